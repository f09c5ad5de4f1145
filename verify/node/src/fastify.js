import { pathOf } from "./urls.js";
import { gateOf } from "./verifier.js";
import { needCallback } from "./web/callback.js";
import { guardsFor } from "./web/guards.js";
import { fromMessage } from "./web/message.js";
import { answerMetadata } from "./web/metadata.js";

/** @import * as Declared from "../types/fastify.js" */

// The hooks take a callback. One that never calls it stops the request for certain, even while the reply is still on its way.

/** @type {typeof Declared.authenticate} */
export const authenticate = (verifier) => {
  const gate = gateOf(verifier);
  return (request, reply, done) => {
    needCallback(done);
    gate
      .decide(fromMessage(request, request.raw, request.originalUrl))
      .then((verdict) => {
        if (verdict.answer) return send(reply, verdict.answer);
        request.claims = verdict.claims;
        done();
      })
      .catch(done);
  };
};

/** @type {typeof Declared.serveMetadata} */
export const serveMetadata = (verifier) => {
  const resource = gateOf(verifier).publishedResource();
  return (request, reply, done) => {
    if (pathOf(request.originalUrl) === resource.path) send(reply, answerMetadata(resource, request.raw.method ?? ""));
    else done();
  };
};

export const { requireRole, requireOrgRole, requireScope, requireGroup, requireVerifiedEmail, requireMfa } = guardsFor(
  /** @returns {Declared.Hook} */
  (check) => (request, reply, done) => {
    needCallback(done);
    const refusal = check(request);
    if (refusal) send(reply, refusal);
    else done();
  },
);

/**
 * @param {Parameters<Declared.Hook>[1]} reply
 * @param {import("./web/answers.js").Answer} answer
 */
function send(reply, { status, headers, body }) {
  reply.code(status);
  reply.headers(headers);
  reply.send(body);
}
