import type { FastifyRequest, HookHandlerDoneFunction, RawServerBase, RouteGenericInterface } from "fastify";
import type { Guards } from "./guards.js";
import type { Claims, Verifier } from "./index.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Set by Mintmark's `authenticate`. */
    claims?: Claims;
  }
}

/** For `onRequest`, so that no body is read for a request that will be refused. */
export type Hook = (
  request: Pick<FastifyRequest<RouteGenericInterface, RawServerBase>, "raw" | "originalUrl" | "claims">,
  reply: { code(status: number): unknown; headers(values: Record<string, string>): unknown; send(payload?: unknown): unknown },
  done: HookHandlerDoneFunction,
) => void;

/**
 * Lets through only requests with a good token, bearer or DPoP, and sets `request.claims`. With the `metadata` option it
 * also answers a request for that document. Register CORS before it, because a preflight has no token.
 *
 *     app.addHook("onRequest", authenticate(verifier));
 */
export function authenticate(verifier: Verifier): Hook;

/** Answers a request for the resource's metadata, and passes on the rest. It throws without the `metadata` option. */
export function serveMetadata(verifier: Verifier): Hook;

export const requireRole: Guards<Hook>["requireRole"];
export const requireOrgRole: Guards<Hook>["requireOrgRole"];
export const requireScope: Guards<Hook>["requireScope"];
export const requireGroup: Guards<Hook>["requireGroup"];
export const requireVerifiedEmail: Guards<Hook>["requireVerifiedEmail"];
export const requireMfa: Guards<Hook>["requireMfa"];
