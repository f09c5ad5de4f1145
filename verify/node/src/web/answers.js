import { algorithms } from "../dpop/proof.js";
import { toBytes } from "../urls.js";

/**
 * @import { Resource } from "./metadata.js"
 * @typedef {"Bearer" | "DPoP"} Scheme
 * @typedef {{ status: number, headers: Record<string, string>, body?: Buffer<ArrayBuffer> }} Answer
 */

/**
 * @typedef {object} Refusal
 * @property {number} status
 * @property {string} error
 * @property {string} description
 * @property {Record<string, string>} [params] of the challenge
 * @property {Record<string, string>} [headers]
 */

/** @type {Refusal} A request that had no token gets no error code in its challenge (RFC 6750 §3.1). */
export const noToken = { status: 401, error: "invalid_token", description: "a bearer token is required" };

/** @type {Refusal} RFC 9449 §7.2 */
export const ambiguous = { status: 400, error: "invalid_request", description: "send only one Authorization header", params: { error: "invalid_request" } };

/** @type {(error: string, description: string, params?: Record<string, string>) => Refusal} */
export const unauthorized = (error, description, params) => ({ status: 401, error, description, params: { error, error_description: description, ...params } });

/** @type {(error: string, description: string, params?: Record<string, string>) => Refusal} */
export const forbidden = (error, description, params) => ({ status: 403, error, description, params: { error: "insufficient_scope", ...params } });

/**
 * Has a challenge for each scheme. Only the first tells of the error; the rest are offers (RFC 9449 §7.2).
 * @param {Refusal} refusal
 * @param {Resource | undefined} resource
 * @param {Scheme[]} schemes
 * @returns {Answer}
 */
export function refuse({ status, error, description, params, headers }, resource, schemes) {
  const challenges = schemes.map((scheme, index) => {
    const all = Object.entries({
      ...(index === 0 && params),
      ...(scheme === "DPoP" && { algs: algorithms.join(" ") }),
      ...(resource && { resource_metadata: resource.url }),
      // In a 403, scope would claim that those scopes cure it. Only requireScope knows of any that do.
      ...(status === 401 && resource?.scope && { scope: resource.scope }),
    });
    return `${scheme} ${all.map(([name, value]) => `${name}=${JSON.stringify(value)}`).join(", ")}`.trim();
  });
  return {
    status,
    headers: {
      ...headers,
      ...(challenges.length > 0 && { "WWW-Authenticate": toBytes(challenges.join(", ")) }),
      "Content-Type": "application/json",
      "Cache-Control": "no-store",
    },
    body: jsonBody({ error, error_description: description }),
  };
}

/**
 * Bytes, to which no framework adds a charset. A description can have the request's path in it, so what HTML would read is escaped.
 * @param {object} document
 */
export const jsonBody = (document) => Buffer.from(JSON.stringify(document).replace(/[<>&]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`));
