import { algorithms } from "../dpop/proof.js";
import { jsonBody } from "./answers.js";

/** @typedef {ReturnType<typeof describeResource>} Resource The API as its metadata publishes it (RFC 9728). */

/** @param {{ id: import("../urls.js").WebUrl, audience: string, issuer: string, name: string, scopes: readonly string[] }} api */
export function describeResource({ id, audience, issuer, name, scopes }) {
  // §3.1: the well-known name goes between the host and the path.
  const path = `/.well-known/oauth-protected-resource${id.path === "/" ? "" : id.path}`;
  return {
    path,
    url: id.origin + path + (id.query && `?${id.query}`),
    scope: scopes.join(" "),
    document: jsonBody({
      resource: audience,
      resource_name: name || undefined,
      authorization_servers: [issuer],
      scopes_supported: scopes.length > 0 ? scopes : undefined,
      bearer_methods_supported: ["header"],
      dpop_signing_alg_values_supported: algorithms,
    }),
  };
}

/**
 * Any origin may read the document, which is public.
 * @param {Resource} resource
 * @param {string} method
 * @returns {import("./answers.js").Answer}
 */
export function answerMetadata(resource, method) {
  const open = { "Access-Control-Allow-Origin": "*" };
  switch (method) {
    case "GET":
    case "HEAD":
      return { status: 200, headers: { ...open, "Content-Type": "application/json", "Cache-Control": "max-age=300" }, body: resource.document };
    case "OPTIONS":
      return { status: 204, headers: { ...open, "Access-Control-Allow-Headers": "*" } }; // MCP clients send MCP-Protocol-Version
    default:
      return { status: 405, headers: { ...open, Allow: "GET, HEAD, OPTIONS" } };
  }
}
