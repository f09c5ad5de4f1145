// Shows the buttons that copy a field. Without this script, or without the clipboard, the field can still be selected.
const status = document.getElementById("copied");

for (const button of document.querySelectorAll("button")) {
  const field = document.getElementById(button.dataset.copy ?? "");
  if (!(field instanceof HTMLInputElement) || !status || !navigator.clipboard) continue;
  button.hidden = false;
  button.addEventListener("click", async () => {
    field.select();
    const copied = await navigator.clipboard.writeText(field.value).then(
      () => true,
      () => false,
    );
    status.textContent = copied ? `Copied: ${field.labels?.[0]?.textContent}.` : "The browser refused to copy. The text is selected.";
  });
}
