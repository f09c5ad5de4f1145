// Turns a form.passkey into a WebAuthn ceremony: a registration if it has data-options, a sign-in if it has data-begin.
// A sign-in also offers its passkeys in autofill, if the page has a field for that.

/** @param {HTMLFormElement} form */
async function ceremony({ dataset }) {
  if (dataset.options) {
    return navigator.credentials.create({ publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(JSON.parse(dataset.options).publicKey) });
  }
  const response = await fetch(dataset.begin ?? "", { method: "POST" });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.detail);
  return navigator.credentials.get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(answer.publicKey) });
}

/** The browser's and the API's own messages are in English.
 *  @param {Error} error @param {DOMStringMap} words */
function explain({ name, message }, words) {
  if (name === "InvalidStateError") return words.duplicate;
  if (name === "NotAllowedError") return words.cancelled;
  return /^en\b/.test(document.documentElement.lang) ? message : words.failed;
}

/** Null if there is none to wait for. The client is loaded only now, so that the button never depends on it.
 *  @param {HTMLFormElement} form @param {AbortSignal} signal */
async function fromAutofill({ dataset }, signal) {
  if (!dataset.begin || !document.querySelector("input[autocomplete~=webauthn]")) return null;
  if (!(await PublicKeyCredential.isConditionalMediationAvailable?.())) return null;
  /** @type {typeof import("../client/mintmark.js")} */
  const { pickPasskey } = await import(new URL("../mintmark.js", import.meta.url).href);
  return pickPasskey({ signal });
}

/** @param {HTMLFormElement} form @param {HTMLElement} status */
function enable(form, status) {
  let busy = false; // a second click would start a second ceremony, and fail the first
  let autofill = new AbortController();

  /** @param {Credential | null} credential */
  function send(credential) {
    busy = true;
    form.credential.value = JSON.stringify(credential);
    form.submit();
  }

  async function wait() {
    busy = false;
    autofill.abort();
    autofill = new AbortController();
    const picked = await fromAutofill(form, autofill.signal).catch(() => null);
    if (picked && !busy) send(picked);
  }

  form.hidden = false;
  form.querySelector("[autofocus]")?.closest("input")?.focus();
  addEventListener("pageshow", ({ persisted }) => persisted && wait());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    autofill.abort(); // a page can have one request at a time
    status.textContent = "";
    try {
      send(await ceremony(form));
    } catch (error) {
      status.textContent = explain(/** @type {Error} */ (error), status.dataset) ?? "";
      wait();
    }
  });
  wait();
}

const form = document.querySelector("form.passkey");
const status = form?.querySelector("[role=status]");
if (form instanceof HTMLFormElement && status instanceof HTMLElement && "parseRequestOptionsFromJSON" in (window.PublicKeyCredential ?? {})) enable(form, status);
