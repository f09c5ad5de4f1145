/// <reference types="node" />
import type { Agent } from "node:http";
import type { Claims, OrgRole, Role } from "./claims.js";

export type { Actor, Claims, Confirmation, OrgRole, Role } from "./claims.js";

/**
 * Resolves once it has the issuer's keys and every revocation in force, and rejects if the issuer cannot be reached.
 * The verifier then follows both in the background. Make one, and share it.
 *
 *     const verifier = await createVerifier({ issuer: "https://id.example.com", audience: "https://api.example.com" });
 *     const claims = await verifier.verify(token);
 */
export function createVerifier(options: VerifierOptions): Promise<Verifier>;

export interface Verifier {
  /**
   * Checks the algorithm, signature, issuer, audience, use, expiry and revocation of an access token, or rejects with a
   * {@link VerifyError}. Each call gets its own copy of the claims.
   *
   * It refuses a token that is bound to a key, which is good only with a proof. The middleware checks those.
   */
  verify(token: string): Promise<Claims>;
  /** Stops following the issuer. After that, `verify` goes on as in an outage. */
  close(): void;
  /** Where clients find the resource's metadata. It is undefined without the `metadata` option. */
  readonly metadataUrl: string | undefined;
}

export interface VerifierOptions {
  /** Mintmark's `issuer` setting, byte for byte. */
  issuer: string;
  /** The name of this API. A token must have it in `aud`. */
  audience: string;
  /**
   * Refuses every token once the issuer has been silent this long. At least 1. The default, 0, goes on for ever, at the
   * risk of accepting a token that was revoked during an outage.
   */
  maxStalenessSeconds?: number | undefined;
  /** Accepts a token this long past its expiry. At most 60. */
  leewaySeconds?: number | undefined;
  /** Where to reach the issuer, if not at `issuer`: its address inside a cluster, say. */
  baseUrl?: string | undefined;
  /** Makes the connections to the issuer, for a private CA or a proxy. `close` leaves it open. */
  agent?: Agent | undefined;
  /** Is told when the issuer is lost and found again. By default, that goes to stderr. */
  logger?: Logger | undefined;
  /** Milliseconds since 1970, like `Date.now`, which is the default. */
  now?: (() => number) | undefined;
  /**
   * Where clients reach this server's root, with any prefix that a proxy removes. A DPoP proof must name it, followed by
   * the path that the server received. It defaults to the scheme and host of `audience`. If that is not an http or https
   * URL either, tokens that are bound to a key are refused.
   */
  publicUrl?: string | undefined;
  /** A secret of at least 32 bytes, by which an API's replicas accept each other's DPoP nonces. The default is random. */
  nonceKey?: string | Uint8Array | undefined;
  /** Publishes the API as a protected resource (RFC 9728). `{}` is enough. `audience` must be the URL that clients connect to. */
  metadata?: Metadata | undefined;
}

export interface Metadata {
  /** For people to read. */
  name?: string | undefined;
  /** Those that a client should ask for at first. Only `requireScope` enforces a scope. */
  scopes?: readonly string[] | undefined;
}

/** `console` and pino both fit. */
export interface Logger {
  warn(message: string): void;
  info(message: string): void;
}

/**
 * - `invalid`: malformed, forged, not an access token, meant for someone else, or bound to a key.
 * - `expired`: good until its `exp`.
 * - `revoked`: its session has ended, or it was revoked itself or with its key.
 * - `stale`: the issuer has been silent for longer than `maxStalenessSeconds`. The token may be good.
 */
export type VerifyErrorCode = "invalid" | "expired" | "revoked" | "stale";

/** Its message never quotes the token, and can be shown to the client. */
export class VerifyError extends Error {
  constructor(code: VerifyErrorCode, reason?: string);
  readonly code: VerifyErrorCode;
}

export function hasScope(claims: Claims, scope: string): boolean;
/** Whether the user has this role or a higher one. */
export function hasRole(claims: Claims, least: Role): boolean;
/** {@link hasRole} for the role in the token's organization. */
export function hasOrgRole(claims: Claims, least: OrgRole): boolean;
/** The name must match exactly, in case too. */
export function hasGroup(claims: Claims, name: string): boolean;
