import { pathOf } from "./urls.js";
import { gateOf } from "./verifier.js";
import { needCallback } from "./web/callback.js";
import { combine, guardsFor } from "./web/guards.js";
import { fromMessage } from "./web/message.js";
import { answerMetadata } from "./web/metadata.js";

/**
 * @import { IncomingMessage, ServerResponse } from "node:http"
 * @import * as Declared from "../types/http.js"
 * @import { Answer } from "./web/answers.js"
 */

/** @type {typeof Declared.protect} */
export const protect = (verifier, guards, handler) => {
  const gate = gateOf(verifier);
  const check = combine(guards, handler);
  return async (request, response) => {
    const verdict = await gate.decide(fromMessage(request, request, targetOf(request)));
    if (verdict.answer) return send(response, verdict.answer);
    const refusal = check(request);
    if (refusal) return send(response, refusal);
    await handler(request, response, verdict.claims);
  };
};

/** @type {typeof Declared.authenticate} */
export const authenticate = (verifier) => {
  const gate = gateOf(verifier);
  // The promise is not returned, because Express 4 would ignore its rejection.
  return (request, response, next) => {
    needCallback(next);
    gate
      .decide(fromMessage(request, request, targetOf(request)))
      .then((verdict) => {
        if (verdict.answer) return send(response, verdict.answer);
        Object.assign(request, { claims: verdict.claims });
        next();
      })
      .catch(next);
  };
};

/** @type {typeof Declared.serveMetadata} */
export const serveMetadata = (verifier) => {
  const resource = gateOf(verifier).publishedResource();
  return (request, response, next) => {
    if (pathOf(targetOf(request)) === resource.path) send(response, answerMetadata(resource, request.method ?? ""));
    else next();
  };
};

export const { requireRole, requireOrgRole, requireScope, requireGroup, requireVerifiedEmail, requireMfa } = guardsFor(
  /** @returns {Declared.Middleware} */
  (check) => (request, response, next) => {
    needCallback(next);
    const refusal = check(request);
    if (refusal) send(response, refusal);
    else next();
  },
);

/**
 * Under a mount, Express and Connect cut the prefix from `url`.
 * @param {IncomingMessage & { originalUrl?: string }} request
 */
const targetOf = (request) => request.originalUrl ?? request.url ?? "/";

/**
 * @param {ServerResponse} response
 * @param {Answer} answer
 */
function send(response, { status, headers, body }) {
  response.statusCode = status;
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  response.end(body);
}
