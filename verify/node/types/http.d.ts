/// <reference types="node" />
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Guards } from "./guards.js";
import type { Claims, Verifier } from "./index.js";

/** It either answers the request, or calls `next`. An argument to `next` is a failure, and must not reach the handler. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

export type Listener = (request: IncomingMessage, response: ServerResponse) => Promise<void>;
export type Handler = (request: IncomingMessage, response: ServerResponse, claims: Claims) => unknown;

/**
 * Wraps a handler of node:http, which then sees only requests with a good token that every guard allows.
 *
 *     createServer(protect(verifier, [requireRole("ADMIN")], (request, response, claims) => response.end(claims.sub)));
 */
export function protect(verifier: Verifier, guards: readonly Middleware[], handler: Handler): Listener;

/**
 * Lets through only requests with a good token, bearer or DPoP, and sets `request.claims`. With the `metadata` option it
 * also answers a request for that document. Put CORS middleware before it, because a preflight has no token.
 */
export function authenticate(verifier: Verifier): Middleware;

/** Answers a request for the resource's metadata, and passes on the rest. It throws without the `metadata` option. */
export function serveMetadata(verifier: Verifier): Middleware;

export const requireRole: Guards<Middleware>["requireRole"];
export const requireOrgRole: Guards<Middleware>["requireOrgRole"];
export const requireScope: Guards<Middleware>["requireScope"];
export const requireGroup: Guards<Middleware>["requireGroup"];
export const requireVerifiedEmail: Guards<Middleware>["requireVerifiedEmail"];
export const requireMfa: Guards<Middleware>["requireMfa"];
