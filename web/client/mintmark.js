// Mintmark's browser client. Its types, with a comment on every method, are at /mintmark.d.ts.
// It is one file on purpose: apps copy it, or load it from the issuer with no build step.
//
// The access token stays in memory. Tabs share one session, and change it only under a Web Lock, so they never
// race a refresh. It is kept in IndexedDB: localStorage can show the next holder of a lock an old value.
//
// A session is bound to a key that no script can export (DPoP, RFC 9449). Tabs that run earlier copies of this file share
// the database, so its version and store never change, and a session's record can lose any field that they do not know.

/** @import { Claims, Client, Options } from "./mintmark.js" */
/** @typedef {{ access_token: string, expires_in: number, refresh_token?: string, id_token?: string, recovery_codes?: string[] }} Tokens */
/** @typedef {Tokens & { jkt?: string }} Issued With the thumbprint of the key that its refresh token may be bound to. */
/** @typedef {{ user: Claims, clientId: string, refreshToken?: string, idToken?: string, jkt?: string, refusedAt?: number }} Stored
 *    No refreshToken: the cookie has it. refusedAt is when the issuer began to refuse the session's proofs. */
/** @typedef {{ privateKey: CryptoKey, jwk: JsonWebKey, jkt: string }} Key */
/** @typedef {{ token: string, renewAt: number, expiresAt: number }} Access */
/** @typedef {{ code?: string, error?: string, detail?: string, error_description?: string, mfa_token?: string,
 *    remaining_attempts?: number, errors?: { field: string, message: string }[] }} Refusal */

const API = "/api/v1/auth";
/** The issuer's routes that take an access token. */
const ISSUERS_OWN = /^\/(api\/v1\/(auth|admin|orgs|doctor)|oauth\/userinfo)([/?#]|$)/;
const ES256 = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const TIMEOUT = 20_000;
/** How long a session outlasts the refusal of proofs from what seems to be the right key. */
const PATIENCE = 10 * 60_000;
/** How long the issuer takes answers to a passkey's challenge. */
const CHALLENGE_LIFE = 5 * 60_000;

/** A server that renders the app makes a client too. All its visitors share that one, so it must never hold a session. */
const inBrowser = () => "indexedDB" in globalThis;

function needBrowser() {
  if (!inBrowser()) throw new Error("Mintmark's client needs a browser with IndexedDB. Call it from an effect or an event handler, not while a server renders.");
}

/** The folder that this file came from. Not `new URL(".", import.meta.url)`, which bundlers take for an asset to include. */
function ownFolder() {
  const folder = /^https?:[^?#]*\//.exec(import.meta.url ?? "")?.[0];
  if (!folder) throw new TypeError(`Mintmark's client did not come from its issuer. Name it: createClient({ issuer: "https://id.example.com" }).`);
  return folder;
}

export class MintmarkError extends Error {
  /** @param {number} status @param {Refusal} body */
  constructor(status, body) {
    super(body.detail ?? body.error_description ?? `The issuer answered ${status}.`);
    this.name = "MintmarkError";
    this.status = status;
    this.code = body.code ?? body.error ?? "unavailable";
    this.errors = body.errors ?? [];
    this.remainingAttempts = body.remaining_attempts;
    this.mfaToken = body.mfa_token;
  }
}

/** @param {unknown} error @param {...string} codes */
const refusedAs = (error, ...codes) => error instanceof MintmarkError && codes.includes(error.code);

/** Without its token the issuer would only ask for a bearer token. @param {{ code?: string, mfaToken?: string } | undefined} challenge */
function enrolling(challenge) {
  if (challenge?.code !== "mfa_enrollment_required") throw new TypeError("Pass the error with the code mfa_enrollment_required that the sign-in was rejected with.");
  return { mfa_token: challenge.mfaToken };
}

/** @param {Response} response */
async function answer(response) {
  if (response.ok) return response.json();
  throw new MintmarkError(response.status, await response.json().catch(() => ({})));
}

/** @param {ArrayBuffer | Uint8Array} bytes */
const base64url = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

const random = () => base64url(crypto.getRandomValues(new Uint8Array(32)));
const sleep = (/** @type {number} */ ms) => new Promise((resume) => setTimeout(resume, ms));
const utf8 = (/** @type {string} */ text) => new TextEncoder().encode(text);
const digest = async (/** @type {string} */ text) => base64url(await crypto.subtle.digest("SHA-256", utf8(text)));

/** @param {string} token @returns {Claims} */
function claimsOf(token) {
  const binary = atob((token.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/"));
  return JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (c) => c.charCodeAt(0))));
}

/**
 * Runs one request, and resolves when it has committed.
 * @template T @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => IDBRequest<T>} use @returns {Promise<T>}
 */
const database = (mode, use) =>
  new Promise((resolve, reject) => {
    const opening = indexedDB.open("mintmark");
    opening.onupgradeneeded = () => opening.result.createObjectStore("sessions");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      try {
        const transaction = opening.result.transaction("sessions", mode);
        const request = use(transaction.objectStore("sessions"));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error);
      } catch (error) {
        reject(error); // put throws at once for a value that it cannot clone
      }
      opening.result.close();
    };
  });

/** A pair counts only if it signs what its public half verifies: some browsers store a key, and give back null or a husk.
 *  @param {CryptoKeyPair} pair @returns {Promise<Key | undefined>} */
async function usable(pair) {
  try {
    const { privateKey, publicKey } = pair;
    const sample = utf8("sample");
    if (!(await crypto.subtle.verify(ES256, publicKey, await crypto.subtle.sign(ES256, privateKey, sample), sample))) return undefined;
    const { crv, kty, x, y } = await crypto.subtle.exportKey("jwk", publicKey);
    const jwk = { crv, kty, x, y }; // the members and order of a thumbprint (RFC 7638 §3.2)
    return { privateKey, jwk, jkt: await digest(JSON.stringify(jwk)) };
  } catch {
    return undefined;
  }
}

/** The tabs' key. It has a record of its own, out of reach of a tab that rewrites the session's. Only `find` may be
 *  called without the session's lock. @param {string} name */
function keyring(name) {
  /** @type {Key | undefined} */
  let latest;
  const generate = () => crypto.subtle.generateKey(ES256, false, ["sign", "verify"]);
  const read = () => database("readonly", (store) => store.get(name)).then(usable);

  /** Makes a key if there is none, and gives only one that has been committed and read back, so that a session never
   *  depends on this page's memory. A read that fails replaces nothing. */
  async function durable() {
    try {
      const found = await read();
      if (found) return found;
      const pair = await generate();
      await database("readwrite", (store) => store.put(pair, name));
      return await read();
    } catch {
      return undefined;
    }
  }
  return {
    durable,
    /** For the cookie's session, which is never bound, and so can do with a key that this page alone has. */
    any: async () => (latest = (await durable()) ?? latest ?? (await usable(await generate()))),
    /** The key of an access token. Any other earns a 401, and with that a new token. @param {string} jkt */
    find: async (jkt) => (latest?.jkt === jkt ? latest : (latest = (await read()) ?? latest)),
    discard: () => database("readwrite", (store) => store.delete(name)),
  };
}

/** @type {Map<string, string>} The latest nonce from each origin, which is for that origin alone (RFC 9449 §9). */
const nonces = new Map();

/**
 * Sends a request with a new proof, since each works once (RFC 9449 §4.2).
 * @param {Request} request @param {Key | undefined} key @param {string} target its URL as the server knows it @param {string} [token]
 */
async function fetchWithProof(request, key, target, token) {
  if (!key) return fetch(request);
  const { origin } = new URL(request.url);
  const header = { typ: "dpop+jwt", alg: "ES256", jwk: key.jwk };
  const claims = {
    jti: random(),
    htm: request.method,
    htu: target.replace(/[?#].*/, ""),
    iat: Math.floor(Date.now() / 1000),
    ath: token && (await digest(token)),
    nonce: nonces.get(origin),
  };
  const signed = [header, claims].map((part) => base64url(utf8(JSON.stringify(part)))).join(".");
  request.headers.set("DPoP", `${signed}.${base64url(await crypto.subtle.sign(ES256, key.privateKey, utf8(signed)))}`);
  const response = await fetch(request);
  const nonce = response.headers.get("DPoP-Nonce");
  if (nonce) nonces.set(origin, nonce);
  return response;
}

/** @param {object} body @param {boolean} [withCookie] @returns {RequestInit} */
const posting = (body, withCookie) => ({
  method: "POST",
  body: JSON.stringify(body), // as text/plain, which needs no preflight unless there is a proof
  credentials: withCookie ? "include" : "same-origin",
  signal: AbortSignal.timeout(TIMEOUT),
});

/** @param {string} url @param {object} body @param {boolean} [withCookie] */
const post = (url, body, withCookie) => fetch(url, posting(body, withCookie)).then(answer);

/** Asks for tokens. @param {string} issuer @param {ReturnType<typeof keyring>} keys */
function tokenRequests(issuer, keys) {
  /** @type {string | undefined} A proof must name the issuer as it is configured, and a page may reach it by another name. */
  let configured;

  /** A development proxy may pass on little but the API. Then the URL that the refusal asks for has to do.
   *  @param {string} path @param {string} refusal @returns {Promise<string | undefined>} */
  async function discover(path, refusal) {
    const metadata = fetch(`${issuer}/.well-known/openid-configuration`, { cache: "no-cache", signal: AbortSignal.timeout(TIMEOUT) });
    return (await metadata.then(answer).catch(() => null))?.issuer ?? refusal.match(new RegExp(`(https?://\\S+)${path}`))?.[1];
  }

  /**
   * The issuer refuses a proof before it uses anything up, so the request is sent again for as long as a refusal teaches
   * something: that a proof is needed, the issuer's name, or a nonce in place of this machine's clock.
   * @param {string} path @param {object} body
   * @param {{ withCookie?: boolean, prove: boolean, iss?: string }} how Without `prove`, a proof waits to be asked for.
   * @returns {Promise<Issued>}
   */
  return async (path, body, { withCookie, prove, iss }) => {
    const getKey = withCookie ? keys.any : keys.durable;
    let key = prove ? await getKey() : undefined;
    const target = () => (configured ?? iss ?? issuer).replace(/\/$/, "") + path;
    for (let attempt = 1; ; attempt++) {
      const tried = target();
      try {
        const tokens = await fetchWithProof(new Request(issuer + path, posting(body, withCookie)), key, tried).then(answer);
        return { ...tokens, jkt: tokens.refresh_token && key?.jkt };
      } catch (error) {
        if (attempt === 5 || !refusedAs(error, "use_dpop_nonce", "invalid_dpop_proof")) throw error;
        if (refusedAs(error, "use_dpop_nonce")) continue;
        if (key) configured = (await discover(path, String(error))) ?? configured;
        const learned = key ? target() !== tried : (key = await getKey());
        if (!learned) throw error;
      }
    }
  };
}

/** Whether a request may have been carried out, though its answer never came: a gateway's error, a timeout or a broken
 *  connection. A 503 counts too, because gateways also send that. @param {unknown} error */
const unanswered = (error) => !(error instanceof MintmarkError) || error.status === 408 || error.status >= 500;

/** Asks again at once, and once more after a second, which keeps the refresh of an unbound session within its grace.
 *  @template T @param {() => Promise<T>} send @returns {Promise<T>} */
async function insist(send) {
  const began = Date.now();
  for (const pause of [0, 1000]) {
    try {
      return await send();
    } catch (error) {
      if (!unanswered(error) || (pause && Date.now() - began > 30_000)) throw error;
    }
    if (pause) await sleep(pause);
  }
  return send();
}

/** The session that the tabs share.
 *  @param {{ issuer: string, key: string, cookie: boolean, keys: ReturnType<typeof keyring>, ask: ReturnType<typeof tokenRequests> }} parts */
function sharedSession({ issuer, key, cookie, keys, ask }) {
  const tabs = inBrowser() ? new BroadcastChannel(key) : undefined; // an open channel keeps a server's process from ending
  /** @type {Set<(user: Claims | null) => void>} */
  const listeners = new Set();
  /** @type {Claims | null} */
  let user = null;
  /** @type {Claims | null | undefined} The user as of the last change that listeners hear of. */
  let snapshot;
  /** @type {Access | undefined} */
  let access;

  /** @returns {Promise<Stored | undefined>} */
  const read = () => database("readonly", (store) => store.get(key));
  const endingKey = `${key} ending`;
  /** @returns {Promise<Stored | undefined>} */
  const unrevoked = () => database("readonly", (store) => store.get(endingKey));
  /** @template T @param {(stored: Stored | undefined) => Promise<T>} change @returns {Promise<T>} */
  async function locked(change) {
    needBrowser();
    return navigator.locks.request(key, async () => change(await read()));
  }

  /** The stored session decides. A token from another tab counts only if it is that session's latest.
   * @param {Stored | undefined} stored @param {Access} [offered] */
  function adopt(stored, offered) {
    const isLatest = (/** @type {Access | undefined} */ a) => a && JSON.stringify(claimsOf(a.token)) === JSON.stringify(stored?.user);
    access = [offered, access].find(isLatest);
    const lasting = () => JSON.stringify({ ...user, exp: 0, iat: 0, jti: 0 });
    const before = lasting();
    user = stored?.user ?? null;
    if (lasting() === before) return;
    snapshot = user;
    for (const listener of listeners) queueMicrotask(() => listener(user));
  }
  if (tabs) tabs.onmessage = async (event) => adopt(await read(), event.data);

  /** @param {Issued} tokens @param {string} clientId */
  async function keep(tokens, clientId) {
    const stored = { user: claimsOf(tokens.access_token), clientId, refreshToken: tokens.refresh_token, idToken: tokens.id_token, jkt: tokens.jkt };
    await database("readwrite", (store) => store.put(stored, key));
    const life = tokens.expires_in * 1000; // not exp, because this machine's clock may be wrong
    const fresh = { token: tokens.access_token, renewAt: Date.now() + life - Math.min(life / 2, 30_000), expiresAt: Date.now() + life };
    adopt(stored, fresh);
    tabs?.postMessage(fresh);
    return stored.user;
  }

  async function forget() {
    await database("readwrite", (store) => store.delete(key));
    adopt(undefined);
    tabs?.postMessage(undefined);
    await keys.discard(); // so that nothing which was signed ahead of time serves the next session
  }

  /** @param {Stored} stored @param {string} [organization_id] @returns {Promise<Issued>} */
  async function rotate({ user, refreshToken, clientId, jkt }, organization_id) {
    const how = { prove: Boolean(jkt ?? user.cnf), iss: user.iss };
    const tokens = await (refreshToken
      ? ask("/oauth/token", { grant_type: "refresh_token", refresh_token: refreshToken, client_id: clientId, organization_id }, how)
      : ask(`${API}/refresh`, { organization_id }, { ...how, withCookie: true }));
    // A replica that ignores proofs answers to any key, so an answer does not show that the session's key has changed.
    return { ...tokens, jkt: jkt ?? tokens.jkt };
  }

  const revokeCookie = () => post(`${issuer}${API}/logout`, {}, true);
  /** @param {Stored} stored */
  const revoke = ({ refreshToken, clientId }) => (refreshToken ? post(`${issuer}/oauth/revoke`, { token: refreshToken, client_id: clientId }) : revokeCookie());

  /** Judges a refused proof. A key that is gone will not come back, but a proxy that drops the header may soon be mended.
   *  @param {Stored} stored */
  async function beyondProof(stored) {
    const present = stored.jkt && (await keys.durable());
    if (present && present.jkt !== stored.jkt) return true;
    if (stored.refusedAt) return Math.abs(Date.now() - stored.refusedAt) > PATIENCE;
    await database("readwrite", (store) => store.put({ ...stored, refusedAt: Date.now() }, key));
    return false;
  }

  /** Refreshes, unless by its turn this tab has a token that `willDo`.
   * @param {(access: Access) => boolean} willDo @param {string} [organizationId] */
  const renew = (willDo, organizationId) =>
    locked(async (stored) => {
      adopt(stored);
      if (!stored || (access && willDo(access))) return;
      try {
        await keep(await insist(() => rotate(stored, organizationId)), stored.clientId);
      } catch (error) {
        if (refusedAs(error, "invalid_grant", "invalid_refresh_token", "access_denied", "email_not_verified")) return forget();
        if (!refusedAs(error, "invalid_dpop_proof") || !(await beyondProof(stored))) throw error;
        await forget();
        await revoke(stored).catch(() => {}); // a refused proof ends nothing at the issuer
      }
    });

  // Without the lock, which another tab may hold while it waits for an answer. That tab will announce what it changes.
  const restoring = inBrowser() ? read().then((stored) => (adopt(stored), user)) : Promise.resolve(null);
  // Storage that cannot be read counts as signed out, or an app would wait for ever. A server never learns who is there.
  const ready = restoring.finally(() => inBrowser() && (snapshot ??= null));
  return {
    ready,
    renew,
    user: () => user,
    snapshot: () => snapshot,
    /** @param {(user: Claims | null) => void} listener */
    onChange(listener) {
      let stopped = false;
      ready.finally(() => stopped || (listeners.add(listener), listener(user)));
      return () => void ((stopped = true), listeners.delete(listener));
    },
    /** @param {string | null} [refused] a token that an API has turned down */
    async token(refused) {
      const willDo = (/** @type {Access} */ a) => a.token !== refused && Date.now() < a.renewAt;
      if (access && willDo(access)) return access.token;
      await renew(willDo).catch((error) => {
        if (!access || access.token === refused || Date.now() >= access.expiresAt) throw error;
      });
      return access?.token ?? null;
    },
    /** Replaces any earlier session, which nobody could end once its token is gone.
     *  @param {string} clientId @param {() => Promise<Issued>} signIn */
    start: (clientId, signIn) =>
      locked(async (stored) => {
        const earlier = stored ?? (await unrevoked());
        const tokens = await signIn();
        // When a cookie takes a cookie's place, the issuer ends the earlier session. Logging out now would end the new one.
        if (earlier && (earlier.refreshToken || tokens.refresh_token)) await revoke(earlier).catch(() => {});
        await database("readwrite", (store) => store.delete(endingKey));
        return keep(tokens, clientId);
      }),
    /** Signs the tabs out at once. If the issuer cannot be told, the next call tells it.
     *  @param {(idToken?: string) => void} then runs either way */
    end: (then) =>
      locked(async (stored) => {
        const ending = stored ?? (await unrevoked());
        if (stored) await database("readwrite", (store) => store.put(stored, endingKey));
        await forget();
        try {
          // The cookie can outlive what is stored here, which a browser clears by itself.
          const mayHaveCookie = cookie && (!ending || ending.refreshToken);
          await Promise.all([ending && revoke(ending), mayHaveCookie && revokeCookie()]);
          await database("readwrite", (store) => store.delete(endingKey));
        } finally {
          then(ending?.idToken);
        }
      }),
  };
}

/** @param {string} issuer @param {string} [query] */
const passkeyOptions = async (issuer, query = "") =>
  PublicKeyCredential.parseRequestOptionsFromJSON((await post(`${issuer}${API}/passkeys/login/begin${query}`, {})).publicKey);

/** A page can have one WebAuthn request at a time, whichever client it is for. `autofill` ends the call of
 *  `pickPasskey` that is waiting, and `offer` only its current request.
 *  @type {{ autofill?: AbortController, offer?: AbortController, dialogs: number }} */
const webauthn = { dialogs: 0 };

/** Has autofill stand aside for a request that opens the browser's dialog.
 *  @template T @param {() => Promise<T>} ceremony @returns {Promise<T>} */
async function withDialog(ceremony) {
  webauthn.dialogs++;
  webauthn.offer?.abort();
  try {
    return await ceremony();
  } finally {
    webauthn.dialogs--;
  }
}

/**
 * Offers passkeys in autofill under one challenge, and resolves to null when it is time for another. A new request
 * closes a list or a prompt that is open, so it waits for a quiet minute while the challenge has time to spare.
 * @param {string} issuer @param {AbortSignal} stopped
 */
async function offerPasskeys(issuer, stopped) {
  const offer = (webauthn.offer = new AbortController());
  const signal = AbortSignal.any([stopped, offer.signal]);
  const began = Date.now(); // not a timer, which stands still while the machine sleeps
  let touched = 0;
  function check() {
    const age = Math.abs(Date.now() - began);
    const quiet = document.hasFocus() && Date.now() - touched > 60_000;
    // A phone hides the page while its user unlocks a passkey.
    if (!document.hidden && age > CHALLENGE_LIFE * (quiet ? 0.5 : 0.9)) offer.abort();
  }
  const watch = setInterval(check, 1000);
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => (check(), (touched = Date.now())), { signal, capture: true });
  document.addEventListener("visibilitychange", check, { signal });
  addEventListener("pagehide", () => offer.abort(), { signal }); // the request does not survive the back-forward cache
  try {
    const publicKey = await passkeyOptions(issuer, "?mediation=conditional");
    return /** @type {PublicKeyCredential} */ (await navigator.credentials.get({ publicKey, mediation: "conditional", signal }));
  } catch (error) {
    if (signal.aborted) return null;
    throw error;
  } finally {
    clearInterval(watch);
    offer.abort();
  }
}

/** @param {{ issuer?: string, signal?: AbortSignal }} [options] @returns {Promise<PublicKeyCredential | null>} */
export async function pickPasskey({ issuer = ownFolder(), signal } = {}) {
  if (signal?.aborted || !globalThis.PublicKeyCredential?.parseRequestOptionsFromJSON) return null;
  webauthn.autofill?.abort();
  const own = (webauthn.autofill = new AbortController()).signal;
  const stopped = signal ? AbortSignal.any([own, signal]) : own;
  if (!(await PublicKeyCredential.isConditionalMediationAvailable?.())) return null;
  let failures = 0;
  let failedAt = 0;
  while (!stopped.aborted) {
    if (document.hidden || webauthn.dialogs || Math.abs(Date.now() - failedAt) < Math.min(500 * 2 ** failures, 60_000)) {
      await sleep(200);
      continue;
    }
    try {
      const credential = await offerPasskeys(issuer.replace(/\/$/, ""), stopped);
      if (credential) return credential;
      failures = 0;
    } catch {
      // Nobody asked for this request, so nobody is told. It may be an outage, or a prompt that the user closed.
      [failures, failedAt] = [failures + 1, Date.now()];
    }
  }
  return null;
}

/** @param {Options} [options] @returns {Client} */
export function createClient(options = {}) {
  const issuer = (options.issuer ?? ownFolder()).replace(/\/$/, "");
  const { clientId = "app", scope = "profile email", cookie = false } = options;
  const redirectUri = options.redirectUri ?? (inBrowser() ? location.origin + location.pathname : "");
  const key = `mintmark ${issuer} ${clientId}`;
  const keys = keyring(`${key} key`);
  const ask = tokenRequests(issuer, keys);
  const session = sharedSession({ issuer, key, cookie, keys, ask });
  /** @type {WeakSet<object>} Challenges that came from the JSON API, and so are answered there. */
  const fromApi = new WeakSet();

  /** @type {typeof session.start} */
  const start = (as, signIn) => session.start(as, signIn).then((user) => (webauthn.autofill?.abort(), user));
  /** @param {Record<string, string | undefined>} params */
  const grant = (params) => start(clientId, () => ask("/oauth/token", { client_id: clientId, ...params }, { prove: true }));
  /** @param {string} path @param {object} body */
  const askApi = (path, body, withCookie = cookie) => ask(API + path, { ...body, refresh_cookie: withCookie }, { withCookie, prove: !withCookie });
  /** The JSON API always acts as the client `app`. @param {string} path @param {object} body */
  const apiSignIn = (path, body) =>
    start("app", () => askApi(path, body)).catch((error) => {
      fromApi.add(error);
      throw error;
    });
  /** @param {string} method @param {string} path @param {object} [body] */
  const call = (method, path, body) => client.fetch(issuer + API + path, { method, body: JSON.stringify(body) }).then(answer);

  /** Sends a copy of a request with an access token, and with a proof if the token is bound (RFC 9449 §7.1).
   *  @param {Request} request @param {string} token */
  async function present(request, token) {
    const { cnf, iss = issuer } = claimsOf(token);
    const tokenKey = cnf && (await keys.find(cnf.jkt));
    // A development proxy serves the app's own API under the issuer's name too, and that API knows it by no other.
    const path = request.url.startsWith(issuer) ? request.url.slice(issuer.length) : "";
    const target = ISSUERS_OWN.test(path) ? iss.replace(/\/$/, "") + path : request.url;
    const send = () => {
      const copy = request.clone();
      copy.headers.set("Authorization", `${cnf ? "DPoP" : "Bearer"} ${token}`);
      return fetchWithProof(copy, tokenKey, target, token);
    };
    const response = await send();
    return tokenKey && response.status === 401 && response.headers.get("WWW-Authenticate")?.includes("use_dpop_nonce") ? send() : response;
  }

  /** There is no dpop_jkt. The verifier already ties the code to this tab, and a code that was tied to the key as well
   *  would fail after a logout in another tab, or behind a proxy that drops proofs.
   *  @param {string} path @param {Record<string, string>} params */
  async function leave(path, params) {
    needBrowser();
    const [state, verifier] = [random(), random()];
    sessionStorage.setItem(`${key} ${state}`, JSON.stringify({ verifier, linking: params.intent === "link" }));
    const code_challenge = await digest(verifier);
    const own = { client_id: clientId, redirect_uri: redirectUri, response_type: "code", state, code_challenge, code_challenge_method: "S256" };
    location.assign(`${issuer}${path}?${new URLSearchParams({ scope, ...params, ...own })}`);
  }
  const providerPath = (/** @type {string} */ provider, step = "start") => `/oauth/${encodeURIComponent(provider)}/${step}`;

  /** @type {Client} */
  const client = {
    get user() {
      return session.user();
    },
    ready: session.ready,
    onChange: session.onChange,
    snapshot: session.snapshot,
    token: () => session.token(),
    refresh: ({ organizationId } = {}) => session.renew(() => false, organizationId).then(session.user),

    register: (registration) => apiSignIn("/register", registration),
    login: (username, password) => (cookie ? apiSignIn("/login", { username, password }) : grant({ grant_type: "password", username, password, scope })),
    async sendCode(email) {
      needBrowser();
      return (await post(`${issuer}${API}/code/send`, { email })).challenge;
    },
    loginWithCode: (challenge, code, newcomer) => apiSignIn("/code/verify", { ...newcomer, challenge, code }),
    loginWithIdToken: (provider, id_token, more) => apiSignIn(providerPath(provider, "token"), { ...more, id_token }),
    verifyCode: (challenge, code) =>
      fromApi.has(challenge)
        ? apiSignIn("/mfa/verify", { mfa_token: challenge.mfaToken, code })
        : grant({ grant_type: "urn:mintmark:grant-type:mfa", mfa_token: challenge.mfaToken, code }),
    async enrollTotpToSignIn(challenge) {
      needBrowser();
      return post(`${issuer}${API}/mfa/totp`, enrolling(challenge));
    },
    async confirmTotpToSignIn(challenge, code) {
      needBrowser();
      const [path, body] = ["/mfa/totp/confirm", { ...enrolling(challenge), code }];
      if (!fromApi.has(challenge) && clientId !== "app") return { user: null, recoveryCodes: (await post(issuer + API + path, body)).recovery_codes };
      /** @type {string[]} */
      let recoveryCodes = [];
      const user = await start("app", async () => {
        const tokens = await askApi(path, body, cookie && fromApi.has(challenge));
        recoveryCodes = tokens.recovery_codes ?? [];
        return tokens;
      }).catch((error) => {
        if (!recoveryCodes.length) throw error;
        return null; // the session could not be stored, but the factor is on, and its codes come only once
      });
      return { user, recoveryCodes };
    },
    loginWithRedirect: (params) => leave("/oauth/authorize", { scope: `openid ${scope}`, ...params }),
    loginWithProvider: (provider, enrollment) => leave(API + providerPath(provider), { ...enrollment }),
    link: (provider) => leave(API + providerPath(provider), { intent: "link" }),
    unlink: async (provider) => void (await call("POST", "/oauth/unlink", { provider })),

    async handleRedirect() {
      if (!inBrowser()) return null;
      const here = new URL(location.href);
      const { state, code, iss, ...refusal } = Object.fromEntries(here.searchParams);
      const saved = sessionStorage.getItem(`${key} ${state}`);
      if (!saved) return null; // not an answer to this tab
      sessionStorage.removeItem(`${key} ${state}`);
      for (const name of ["state", "code", "iss", "error", "error_description"]) here.searchParams.delete(name);
      history.replaceState(history.state, "", here);
      if (iss?.replace(/\/$/, "") !== issuer) throw new MintmarkError(0, { code: "invalid_request", detail: "The answer came from another issuer." });
      if (!code) throw new MintmarkError(0, refusal);
      const { verifier, linking } = JSON.parse(saved);
      if (!linking) return grant({ grant_type: "authorization_code", code, code_verifier: verifier, redirect_uri: redirectUri });
      await call("POST", "/oauth/link", { code, code_verifier: verifier });
      return session.user();
    },

    logout: ({ returnTo } = {}) =>
      session.end((id_token_hint) => {
        if (!returnTo) return;
        const params = { client_id: clientId, post_logout_redirect_uri: returnTo, ...(id_token_hint && { id_token_hint }) };
        location.assign(`${issuer}/oauth/logout?${new URLSearchParams(params)}`);
      }),

    async fetch(input, init) {
      const request = new Request(input, init);
      const token = await session.token();
      if (!token) return fetch(request);
      const response = await present(request, token);
      // The issuer's own 401 may be for a wrong password, which must not be tried twice.
      const aboutToken = !request.url.startsWith(`${issuer}/api/v1/`) || response.headers.has("WWW-Authenticate");
      if (response.status !== 401 || !aboutToken) return response;
      const renewed = await session.token(token);
      if (!renewed) return response;
      // Another tab may have switched user or organization, and the request was not meant for those.
      const [was, is] = [claimsOf(token), claimsOf(renewed)];
      return is.sub === was.sub && is.org_id === was.org_id ? present(request, renewed) : response;
    },

    reauthenticate: async (password, code) => void (await call("POST", "/reauthenticate", { password, code })),
    async exportData() {
      const response = await client.fetch(issuer + API + "/me/export");
      await answer(response.clone()); // a file that was cut short does not parse
      return response.blob();
    },
    enrollTotp: () => call("POST", "/mfa/totp"),
    confirmTotp: async (code) => (await call("POST", "/mfa/totp/confirm", { code })).recovery_codes,
    removeTotp: async (code) => void (await call("DELETE", "/mfa/totp", { code })),

    async addPasskey(name) {
      const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON((await call("POST", "/passkeys/register/begin")).publicKey);
      const credential = /** @type {PublicKeyCredential} */ (await withDialog(() => navigator.credentials.create({ publicKey })));
      return call("POST", "/passkeys/register/finish", { ...credential.toJSON(), name });
    },
    async loginWithPasskey() {
      needBrowser();
      return withDialog(async () => {
        const credential = /** @type {PublicKeyCredential} */ (await navigator.credentials.get({ publicKey: await passkeyOptions(issuer) }));
        return apiSignIn("/passkeys/login/finish", credential.toJSON());
      });
    },
    async loginWithAutofill({ signal } = {}) {
      needBrowser();
      const credential = await pickPasskey({ issuer, signal });
      return credential && apiSignIn("/passkeys/login/finish", credential.toJSON());
    },
  };
  return client;
}
