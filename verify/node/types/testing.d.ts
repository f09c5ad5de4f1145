import type { Claims, Confirmation, Logger, Verifier } from "./index.js";

/**
 * Starts an issuer inside the test's own process, with a key of its own. It serves discovery, a JWKS and the revocation
 * feed on loopback, and does not keep the process alive.
 *
 *     const issuer = await createTestIssuer();
 *     const verifier = await createVerifier(issuer.options);
 *     const token = await issuer.token({ sub: "ada", role: "ADMIN" });
 */
export function createTestIssuer(): Promise<TestIssuer>;

export interface TestIssuer {
  /** The `iss` of its tokens. */
  readonly url: string;
  /** The default `aud` of its tokens: `https://api.test`. */
  readonly audience: string;
  /** For a verifier that accepts its tokens, and logs nothing. */
  readonly options: { issuer: string; audience: string; logger: Logger };
  /**
   * Signs claims. Those left out get what a USER's token would have, good for an hour, and `undefined` removes one.
   * A `sub` that starts with `client:` gets no session and no role. An `act` makes it an exchanged token, of the actor's client.
   */
  token(claims?: { [Name in keyof Claims]?: Claims[Name] | undefined }): Promise<string>;
  /** Signs a payload exactly as it is, for what `token` cannot express. */
  sign(payload: string): Promise<string>;
  /**
   * Ends a token's session. A token that has none, or has `act`, is revoked alone. It resolves once the given verifiers,
   * which would otherwise learn of it a moment later, refuse the token.
   */
  revoke(token: string, ...verifiers: Verifier[]): Promise<void>;
  /** Its verifiers then behave as in an outage. */
  close(): Promise<void>;
}

/**
 * Makes a client's DPoP key.
 *
 *     const token = await issuer.token({ cnf: key.cnf });
 *     const headers = { Authorization: `DPoP ${token}`, DPoP: await key.proof("GET", `${issuer.audience}/orders`, token) };
 */
export function createTestKey(): Promise<TestKey>;

export interface TestKey {
  /** The claim that binds a token to the key. */
  readonly cnf: Required<Confirmation>;
  /** The `DPoP` header for one request. `url` is the public one, wherever the test's server listens. `claims` add to the proof's, or replace them. */
  proof(method: string, url: string, token: string, claims?: Record<string, unknown>): Promise<string>;
}
