import { pathOf } from "../urls.js";

/**
 * Reads a request of node:http or node:http2.
 * @param {object} request the framework's own
 * @param {Pick<import("node:http").IncomingMessage, "method" | "headers" | "rawHeaders">} message
 * @param {string} target from the request line, before any router changed it
 * @returns {import("./gate.js").Incoming}
 */
export function fromMessage(request, { method = "", headers, rawHeaders = [] }, target) {
  return {
    request,
    method,
    path: pathOf(target),
    header(name) {
      // `headers` drops a second Authorization, and joins a second DPoP. But it is all that serverless adapters fill in.
      const sent = rawHeaders.filter((_, index) => index % 2 === 1 && rawHeaders[index - 1]?.toLowerCase() === name);
      return sent.length > 1 ? sent : [headers[name] ?? []].flat();
    },
  };
}
