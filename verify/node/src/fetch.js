import { pathOf } from "./urls.js";
import { gateOf } from "./verifier.js";
import { combine, guardsFor } from "./web/guards.js";
import { answerMetadata } from "./web/metadata.js";

/** @import * as Declared from "../types/fetch.js" */

/** @type {typeof Declared.protect} */
export const protect = (verifier, guards, handler) => {
  const gate = gateOf(verifier);
  const check = combine(guards, handler);
  return async (request, ...rest) => {
    const verdict = await gate.decide(fromRequest(request));
    if (verdict.answer) return respond(request, verdict.answer);
    const refusal = check(request);
    return refusal ? respond(request, refusal) : handler(request, verdict.claims, ...rest);
  };
};

/** @type {typeof Declared.authenticate} */
export const authenticate = (verifier) => {
  const gate = gateOf(verifier);
  return async (request) => {
    const verdict = await gate.decide(fromRequest(request));
    return verdict.answer ? respond(request, verdict.answer) : verdict.claims;
  };
};

/** @type {typeof Declared.serveMetadata} */
export const serveMetadata = (verifier) => {
  const resource = gateOf(verifier).publishedResource();
  return (request) => respond(request, answerMetadata(resource, request.method));
};

export const { requireRole, requireOrgRole, requireScope, requireGroup, requireVerifiedEmail, requireMfa } = guardsFor(
  /** @returns {Declared.Guard} */
  (check) => (request) => {
    const refusal = check(request);
    return refusal && respond(request, refusal);
  },
);

/**
 * @param {Request} request
 * @returns {import("./web/gate.js").Incoming}
 */
const fromRequest = (request) => ({
  request,
  method: request.method,
  path: pathOf(request.url),
  // Headers joins repeated values this way, and neither a token nor a proof has a comma.
  header: (name) => request.headers.get(name)?.split(", ") ?? [],
});

/**
 * @param {Request} request
 * @param {import("./web/answers.js").Answer} answer
 */
const respond = (request, { status, headers, body }) => new Response(request.method === "HEAD" ? null : body, { status, headers });
