// The types of /mintmark.js. Without the package, save this file beside your copy, or map your import to it in tsconfig.json.

export interface Options {
  /** Defaults to where this module was loaded from, so set it when you bundle or copy the module. */
  issuer?: string;
  /** Defaults to `app`. */
  clientId?: string;
  /** Defaults to `profile email`. A sign-in by redirect adds `openid`. */
  scope?: string;
  /** Keep the refresh token in an HttpOnly cookie, instead of IndexedDB. The page's origin must be in `cors_origins`. */
  cookie?: boolean;
  /** Where redirects come back to. Defaults to this page, without its query. */
  redirectUri?: string;
}

/** The access token's claims. They are for display: only your API can trust them, after verifying the token. */
export interface Claims {
  iss?: string;
  sub: string;
  sid: string;
  exp: number;
  scope: string;
  role: "USER" | "MODERATOR" | "ADMIN" | "OPERATOR";
  amr: string[];
  email?: string;
  email_verified: boolean;
  username?: string;
  org_id?: string;
  org_role?: "admin" | "member" | "viewer";
  plan?: string;
  features?: string[];
  app_metadata?: Record<string, unknown>;
  /** The thumbprint of the key that the token is bound to, for a client with `require_dpop`. */
  cnf?: { jkt: string };
}

export interface Enrollment {
  organization_name?: string;
  invite_token?: string;
}

/** These count only if the sign-in creates an account. */
export interface Newcomer extends Enrollment {
  name?: string;
}

export interface TotpOffer {
  secret: string;
  otpauth_uri: string;
  /** A data URL for an `img`. */
  qr_code: string;
}

export interface Registration extends Enrollment {
  email?: string;
  username?: string;
  name?: string;
  password: string;
}

export interface Client {
  /** The signed-in user, or null. After a reload it is known as soon as `ready` resolves. */
  readonly user: Claims | null;
  /** Resolves when the stored session has been read. It needs no network. */
  readonly ready: Promise<Claims | null>;
  /** Calls the listener once the user is known, and on every change in any tab. Returns a function that stops it. */
  onChange(this: void, listener: (user: Claims | null) => void): () => void;
  /**
   * The user for a store such as React's `useSyncExternalStore`: undefined until the stored session has been read, and
   * on a server. It is the same object until `onChange` reports a change, so its `exp` can be that of an earlier token.
   */
  snapshot(this: void): Claims | null | undefined;

  register(registration: Registration): Promise<Claims>;
  /** Takes an address or a username. Rejects with the code `mfa_required` when `verifyCode` must follow. */
  login(login: string, password: string): Promise<Claims>;
  /** Mails a code, and resolves to the challenge for `loginWithCode`, alike for every address. Needs `email.sign_in`. */
  sendCode(email: string): Promise<string>;
  /** Signs in, or up, with the mailed code. After a wrong one, call it again with the same challenge. */
  loginWithCode(challenge: string, code: string, newcomer?: Newcomer): Promise<Claims>;
  /**
   * Signs in, or up, with the ID token of Google's or Apple's native SDK. Needs the provider's `native_client_ids`.
   * If the SDK was given a nonce, pass `nonce` as it was before you hashed it.
   */
  loginWithIdToken(provider: string, idToken: string, more?: Newcomer & { nonce?: string }): Promise<Claims>;
  /** Finishes a sign-in that was rejected with `mfa_required`, with a TOTP or recovery code. */
  verifyCode(challenge: MintmarkError, code: string): Promise<Claims>;
  /** `enrollTotp` for a sign-in that was rejected with `mfa_enrollment_required`. */
  enrollTotpToSignIn(challenge: MintmarkError): Promise<TotpOffer>;
  /**
   * Turns that factor on and finishes the sign-in. The recovery codes are shown this once. `user` is null when the
   * user must sign in again: after a sign-in as another client than `app`, or if the session could not be stored.
   */
  confirmTotpToSignIn(challenge: MintmarkError, code: string): Promise<{ user: Claims | null; recoveryCodes: string[] }>;
  /** Needs `passkeys.rp_id` to cover this page's host. */
  loginWithPasskey(): Promise<Claims>;
  /**
   * Signs in with the passkey that the user picks in a field with `autocomplete="username webauthn"`. It waits and
   * resolves to null as `pickPasskey` does, and rejects only once a passkey has been picked.
   */
  loginWithAutofill(options?: { signal?: AbortSignal }): Promise<Claims | null>;
  /** Leaves for the hosted pages. `params` go to /oauth/authorize, such as `prompt` or `provider`. */
  loginWithRedirect(params?: Record<string, string>): Promise<void>;
  /** Leaves for a provider, with no hosted page between. For first-party clients. */
  loginWithProvider(provider: string, enrollment?: Enrollment): Promise<void>;
  /** Leaves for a provider, to add that account to the signed-in user. */
  link(provider: string): Promise<void>;
  unlink(provider: string): Promise<void>;
  /** Call it on every load of `redirectUri`. It finishes a sign-in or link, and resolves to null if there was none. */
  handleRedirect(): Promise<Claims | null>;
  /**
   * Signs every tab out, and then rejects if the issuer could not be told. With `returnTo`, it also leaves to
   * sign out of the hosted pages, and comes back there.
   */
  logout(options?: { returnTo?: string }): Promise<void>;

  /**
   * An access token with some life left, or null when nobody is signed in. An outage rejects, and signs nobody out.
   * With `require_dpop` the token is of no use without a proof, so call `fetch` instead.
   */
  token(): Promise<string | null>;
  /**
   * `fetch` with the access token, and a DPoP proof if the token is bound. After a 401 it is sent once more with a
   * new token, unless that is for another user or organization. Use it only for your own APIs.
   */
  fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response>;
  /** Gets new claims now, as after verifying an address. It can switch the active organization. */
  refresh(options?: { organizationId?: string }): Promise<Claims | null>;

  /** Counts as a recent login, which changes to the ways of signing in need. */
  reauthenticate(password: string, code?: string): Promise<void>;
  /** All that the issuer holds about the user, as a JSON file to save. Needs a recent login. */
  exportData(): Promise<Blob>;
  /** Nothing changes until `confirmTotp`. */
  enrollTotp(): Promise<TotpOffer>;
  /** Resolves to the recovery codes, which are shown this once. */
  confirmTotp(code: string): Promise<string[]>;
  removeTotp(code: string): Promise<void>;
  addPasskey(name?: string): Promise<{ id: string; name: string }>;
}

/** On a server it makes a client that has no user, and whose calls reject, so a module can make one as it loads. */
export function createClient(options?: Options): Client;

/**
 * The first half of `loginWithAutofill`, for a form that sends the credential on itself. It waits for as long as it
 * takes, renews its challenge, and outlasts failures in silence. It resolves to null in a browser that has no autofill
 * for passkeys, when `signal` aborts, when it is called again, and when a client in this page signs in another way.
 */
export function pickPasskey(options?: { issuer?: string; signal?: AbortSignal }): Promise<PublicKeyCredential | null>;

/** A refusal from the issuer. A network failure is the browser's own error instead. */
export class MintmarkError extends Error {
  /** As in the JSON API or OAuth, such as `invalid_grant` or `mfa_required`. */
  code: string;
  /** 0 for an error that came back in a redirect. */
  status: number;
  errors: { field: string; message: string }[];
  remainingAttempts?: number;
  mfaToken?: string;
}
