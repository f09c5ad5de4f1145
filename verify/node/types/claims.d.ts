/** From lowest to highest. */
export type Role = "USER" | "MODERATOR" | "ADMIN" | "OPERATOR";
/** From lowest to highest. */
export type OrgRole = "viewer" | "member" | "admin";

/** Those of an access token, under their own names. Times are Unix seconds. */
export interface Claims {
  iss: string;
  /** The user's id, or `client:ID` for client credentials. */
  sub: string;
  aud: string | string[];
  exp: number;
  token_use: string;
  iat?: number;
  jti?: string;
  client_id?: string;
  /** Space-separated. `hasScope` reads it. */
  scope?: string;
  /** Present when the token is bound to a key. */
  cnf?: Confirmation;
  /** Present when a client got the token in exchange for another of the user's. */
  act?: Actor;

  // Client credentials have none of the rest, unless the client's own claims set them.

  sid?: string;
  auth_time?: number;
  /** How the user signed in. */
  amr?: string[];
  /** `mfa` after two factors, and otherwise `sfa`. */
  acr?: string;
  /** A {@link Role}, unless the client's own claims replace it. */
  role?: string;
  email?: string;
  email_verified?: boolean;
  username?: string;
  /** The session's active organization, which `org_role`, `plan` and `features` are about. */
  org_id?: string;
  org_role?: string;
  plan?: string;
  features?: string[];
  /** Only staff can set it. */
  app_metadata?: Record<string, unknown>;
  /** A client that is not first-party needs the scope `groups` for these. */
  groups?: string[];

  /** Whatever a client's own claims add. */
  [name: string]: unknown;
}

/** RFC 9449 §6.1 */
export interface Confirmation {
  /** The SHA-256 thumbprint of the client's key. */
  jkt?: string;
}

/** The client that acts for the user (RFC 8693 §4.1). */
export interface Actor {
  sub?: string;
  client_id?: string;
  /** The one before it in a chain of exchanges. That is history: decide access by the outermost. */
  act?: Actor;
}
