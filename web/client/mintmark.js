// Mintmark's browser client. Its types, with a comment on every method, are at /mintmark.d.ts.
//
// The access token stays in memory. Tabs share one session, and change it only under a Web Lock, so they never
// race a refresh. It is kept in IndexedDB: localStorage can show the next holder of a lock an old value.

/** @import { Claims, Client, Options } from "./mintmark.js" */
/** @typedef {{ access_token: string, expires_in: number, refresh_token?: string, id_token?: string }} Tokens */
/** @typedef {{ user: Claims, clientId: string, refreshToken?: string, idToken?: string }} Stored No refreshToken: the cookie has it. */
/** @typedef {{ token: string, renewAt: number, expiresAt: number }} Access */
/** @typedef {{ code?: string, error?: string, detail?: string, error_description?: string, mfa_token?: string,
 *    remaining_attempts?: number, errors?: { field: string, message: string }[] }} Refusal */

const API = "/api/v1/auth";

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

/** @param {Response} response */
async function answer(response) {
  if (response.ok) return response.json();
  throw new MintmarkError(response.status, await response.json().catch(() => ({})));
}

/** @param {ArrayBuffer | Uint8Array} bytes */
const base64url = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

const random = () => base64url(crypto.getRandomValues(new Uint8Array(32)));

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
      const transaction = opening.result.transaction("sessions", mode);
      const request = use(transaction.objectStore("sessions"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });

/** @param {string} url @param {object} body @param {boolean} [withCookie] */
const post = (url, body, withCookie) =>
  fetch(url, {
    method: "POST",
    body: JSON.stringify(body), // as text/plain, which needs no preflight
    credentials: withCookie ? "include" : "same-origin",
    signal: AbortSignal.timeout(20_000),
  }).then(answer);

/** Whether a request may have been carried out, though its answer never came: a gateway's error, a timeout or a broken
 *  connection. A 503 counts too, because gateways also send that. @param {unknown} error */
const unanswered = (error) => !(error instanceof MintmarkError) || error.status === 408 || error.status >= 500;

/** Asks again at once, and once more after a second, which keeps a refresh within its grace.
 *  @template T @param {() => Promise<T>} send @returns {Promise<T>} */
async function insist(send) {
  const began = Date.now();
  for (const pause of [0, 1000]) {
    try {
      return await send();
    } catch (error) {
      if (!unanswered(error) || (pause && Date.now() - began > 30_000)) throw error;
    }
    if (pause) await new Promise((resume) => setTimeout(resume, pause));
  }
  return send();
}

/** The session that the tabs share. @param {string} issuer @param {string} key @param {boolean} cookie */
function sharedSession(issuer, key, cookie) {
  const tabs = new BroadcastChannel(key);
  /** @type {Set<(user: Claims | null) => void>} */
  const listeners = new Set();
  /** @type {Claims | null} */
  let user = null;
  /** @type {Access | undefined} */
  let access;

  /** @returns {Promise<Stored | undefined>} */
  const read = () => database("readonly", (store) => store.get(key));
  const endingKey = `${key} ending`;
  /** @returns {Promise<Stored | undefined>} */
  const unrevoked = () => database("readonly", (store) => store.get(endingKey));
  /** @template T @param {(stored: Stored | undefined) => Promise<T>} change @returns {Promise<T>} */
  const locked = async (change) => navigator.locks.request(key, async () => change(await read()));

  /** The stored session decides. A token from another tab counts only if it is that session's latest.
   * @param {Stored | undefined} stored @param {Access} [offered] */
  function adopt(stored, offered) {
    const isLatest = (/** @type {Access | undefined} */ a) => a && JSON.stringify(claimsOf(a.token)) === JSON.stringify(stored?.user);
    access = [offered, access].find(isLatest);
    const lasting = () => JSON.stringify({ ...user, exp: 0, iat: 0, jti: 0 });
    const before = lasting();
    user = stored?.user ?? null;
    if (lasting() !== before) for (const listener of listeners) queueMicrotask(() => listener(user));
  }
  tabs.onmessage = async (event) => adopt(await read(), event.data);

  /** @param {Tokens} tokens @param {string} clientId */
  async function keep(tokens, clientId) {
    const stored = { user: claimsOf(tokens.access_token), clientId, refreshToken: tokens.refresh_token, idToken: tokens.id_token };
    await database("readwrite", (store) => store.put(stored, key));
    const life = tokens.expires_in * 1000; // not exp, because this machine's clock may be wrong
    const fresh = { token: tokens.access_token, renewAt: Date.now() + life - Math.min(life / 2, 30_000), expiresAt: Date.now() + life };
    adopt(stored, fresh);
    tabs.postMessage(fresh);
    return stored.user;
  }

  async function forget() {
    await database("readwrite", (store) => store.delete(key));
    adopt(undefined);
    tabs.postMessage(undefined);
  }

  /** @param {Stored} stored @param {string} [organization_id] @returns {Promise<Tokens>} */
  const rotate = ({ refreshToken, clientId }, organization_id) =>
    refreshToken
      ? post(`${issuer}/oauth/token`, { grant_type: "refresh_token", refresh_token: refreshToken, client_id: clientId, organization_id })
      : post(`${issuer}${API}/refresh`, { organization_id }, true);

  const revokeCookie = () => post(`${issuer}${API}/logout`, {}, true);
  /** @param {Stored} stored */
  const revoke = ({ refreshToken, clientId }) => (refreshToken ? post(`${issuer}/oauth/revoke`, { token: refreshToken, client_id: clientId }) : revokeCookie());

  /** Refreshes, unless by its turn this tab has a token that `willDo`.
   * @param {(access: Access) => boolean} willDo @param {string} [organizationId] */
  const renew = (willDo, organizationId) =>
    locked(async (stored) => {
      adopt(stored);
      if (!stored || (access && willDo(access))) return;
      try {
        await keep(await insist(() => rotate(stored, organizationId)), stored.clientId);
      } catch (error) {
        if (!(error instanceof MintmarkError && ["invalid_grant", "invalid_refresh_token", "access_denied", "email_not_verified"].includes(error.code))) throw error;
        await forget();
      }
    });

  const ready = locked(async (stored) => (adopt(stored), user));
  return {
    ready,
    renew,
    user: () => user,
    /** @param {(user: Claims | null) => void} listener */
    onChange(listener) {
      let stopped = false;
      ready.then(() => stopped || (listeners.add(listener), listener(user)));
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
     *  @param {string} clientId @param {() => Promise<Tokens>} signIn */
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

/** @param {Options} [options] @returns {Client} */
export function createClient(options = {}) {
  const issuer = (options.issuer ?? new URL(".", import.meta.url).href).replace(/\/$/, "");
  const { clientId = "app", scope = "profile email", cookie = false } = options;
  const redirectUri = options.redirectUri ?? location.origin + location.pathname;
  const key = `mintmark ${issuer} ${clientId}`;
  const session = sharedSession(issuer, key, cookie);
  /** @type {WeakSet<object>} Challenges that came from the JSON API, and so are answered there. */
  const fromApi = new WeakSet();

  /** @param {Record<string, string | undefined>} params */
  const grant = (params) => session.start(clientId, () => post(`${issuer}/oauth/token`, { client_id: clientId, ...params }));
  /** The JSON API always acts as the client `app`. @param {string} path @param {object} body */
  const apiSignIn = (path, body) =>
    session.start("app", () => post(issuer + API + path, { ...body, refresh_cookie: cookie }, cookie)).catch((error) => {
      fromApi.add(error);
      throw error;
    });
  /** @param {string} method @param {string} path @param {object} [body] */
  const call = (method, path, body) => client.fetch(issuer + API + path, { method, body: JSON.stringify(body) }).then(answer);

  /** @param {string} path @param {Record<string, string>} params */
  async function leave(path, params) {
    const [state, verifier] = [random(), random()];
    sessionStorage.setItem(`${key} ${state}`, JSON.stringify({ verifier, linking: params.intent === "link" }));
    const code_challenge = base64url(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier)));
    const own = { client_id: clientId, redirect_uri: redirectUri, response_type: "code", state, code_challenge, code_challenge_method: "S256" };
    location.assign(`${issuer}${path}?${new URLSearchParams({ scope, ...params, ...own })}`);
  }
  const providerPath = (/** @type {string} */ provider) => `${API}/oauth/${encodeURIComponent(provider)}/start`;

  /** @type {Client} */
  const client = {
    get user() {
      return session.user();
    },
    ready: session.ready,
    onChange: session.onChange,
    token: () => session.token(),
    refresh: ({ organizationId } = {}) => session.renew(() => false, organizationId).then(session.user),

    register: (registration) => apiSignIn("/register", registration),
    login: (username, password) => (cookie ? apiSignIn("/login", { username, password }) : grant({ grant_type: "password", username, password, scope })),
    verifyCode: (challenge, code) =>
      fromApi.has(challenge)
        ? apiSignIn("/mfa/verify", { mfa_token: challenge.mfaToken, code })
        : grant({ grant_type: "urn:mintmark:grant-type:mfa", mfa_token: challenge.mfaToken, code }),
    loginWithRedirect: (params) => leave("/oauth/authorize", { scope: `openid ${scope}`, ...params }),
    loginWithProvider: (provider, enrollment) => leave(providerPath(provider), { ...enrollment }),
    link: (provider) => leave(providerPath(provider), { intent: "link" }),
    unlink: async (provider) => void (await call("POST", "/oauth/unlink", { provider })),

    async handleRedirect() {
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
      const send = (/** @type {Request} */ copy, /** @type {string | null} */ token) => {
        if (token) copy.headers.set("Authorization", `Bearer ${token}`);
        return fetch(copy);
      };
      const token = await session.token();
      const response = await send(request.clone(), token);
      // The issuer's own 401 may be for a wrong password, which must not be tried twice.
      const aboutToken = !request.url.startsWith(`${issuer}/api/v1/`) || response.headers.has("WWW-Authenticate");
      if (!token || response.status !== 401 || !aboutToken) return response;
      const renewed = await session.token(token);
      if (!renewed) return response;
      // Another tab may have switched user or organization, and the request was not meant for those.
      const [was, is] = [claimsOf(token), claimsOf(renewed)];
      return is.sub === was.sub && is.org_id === was.org_id ? send(request, renewed) : response;
    },

    reauthenticate: async (password, code) => void (await call("POST", "/reauthenticate", { password, code })),
    enrollTotp: () => call("POST", "/mfa/totp"),
    confirmTotp: async (code) => (await call("POST", "/mfa/totp/confirm", { code })).recovery_codes,
    removeTotp: async (code) => void (await call("DELETE", "/mfa/totp", { code })),

    async addPasskey(name) {
      const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON((await call("POST", "/passkeys/register/begin")).publicKey);
      const credential = /** @type {PublicKeyCredential} */ (await navigator.credentials.create({ publicKey }));
      return call("POST", "/passkeys/register/finish", { ...credential.toJSON(), name });
    },
    async loginWithPasskey() {
      const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON((await post(`${issuer}${API}/passkeys/login/begin`, {})).publicKey);
      const credential = /** @type {PublicKeyCredential} */ (await navigator.credentials.get({ publicKey }));
      return apiSignIn("/passkeys/login/finish", credential.toJSON());
    },
  };
  return client;
}
