import type { Guards } from "./guards.js";
import type { Claims, Verifier } from "./index.js";

/** Returns the refusal, or undefined to go on. It needs the very `Request` that was authenticated. */
export type Guard = (request: Request) => Response | undefined;

/**
 * Wraps a handler, which then sees only requests with a good token that every guard allows. Further arguments, such as
 * the context of a Next.js route, follow the claims.
 *
 *     export const GET = protect(verifier, [requireRole("ADMIN")], (request, claims) => Response.json(claims.sub));
 */
export function protect<Incoming extends Request, Rest extends unknown[]>(
  verifier: Verifier,
  guards: readonly Guard[],
  handler: (request: Incoming, claims: Claims, ...rest: Rest) => Response | Promise<Response>,
): (request: Incoming, ...rest: Rest) => Promise<Response>;

/**
 * For a framework's own kind of middleware. The function resolves to the claims of a good token, bearer or DPoP, or to
 * a `Response` that you must send: a refusal, or with the `metadata` option that document.
 */
export function authenticate(verifier: Verifier): (request: Request) => Promise<Claims | Response>;

/** A handler for the path of `verifier.metadataUrl`. It throws without the `metadata` option. */
export function serveMetadata(verifier: Verifier): (request: Request) => Response;

export const requireRole: Guards<Guard>["requireRole"];
export const requireOrgRole: Guards<Guard>["requireOrgRole"];
export const requireScope: Guards<Guard>["requireScope"];
export const requireGroup: Guards<Guard>["requireGroup"];
export const requireVerifiedEmail: Guards<Guard>["requireVerifiedEmail"];
export const requireMfa: Guards<Guard>["requireMfa"];
