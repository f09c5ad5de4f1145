// Turns on the buttons that show a password. Their words come from the page, in its language.

/** @param {HTMLButtonElement} button @param {HTMLInputElement} field */
function enable(button, field) {
  const words = { show: button.getAttribute("aria-label") ?? "", hide: button.dataset.hide ?? "" };

  /** @param {boolean} shown */
  function show(shown) {
    field.type = shown ? "text" : "password";
    button.title = shown ? words.hide : words.show;
    button.setAttribute("aria-label", button.title);
  }

  // As text, it could be corrected by a keyboard, or sent away to have its spelling checked.
  field.setAttribute("spellcheck", "false");
  field.setAttribute("autocapitalize", "none");
  field.setAttribute("autocorrect", "off");

  // The focus stays in the field, so that a phone keeps its keyboard and Enter still sends the form.
  button.addEventListener("mousedown", (event) => event.preventDefault());
  button.addEventListener("click", () => {
    const { selectionStart, selectionEnd } = field;
    show(field.type === "password");
    if (document.activeElement !== field) return;
    field.getBoundingClientRect(); // Chromium moves the caret to the start at the next layout, so that has to come first
    field.setSelectionRange(selectionStart, selectionEnd);
  });

  // A browser offers to save only what is a password when it is sent, and keeps other text in its history.
  field.form?.addEventListener("submit", () => show(false));
  addEventListener("pagehide", () => show(false));
  addEventListener("pageshow", ({ persisted }) => persisted && show(false));

  show(false);
  button.hidden = false;
}

for (const button of document.querySelectorAll("button.reveal")) {
  const field = document.getElementById(button.getAttribute("aria-controls") ?? "");
  if (button instanceof HTMLButtonElement && field instanceof HTMLInputElement) enable(button, field);
}
