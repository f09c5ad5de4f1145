// These read URLs as RFC 3986 does. The URL class also resolves dot segments and backslashes, so that with it a proof for
// one path would pass for another, which a router may treat differently.

/** @typedef {{ origin: string, hasUser: boolean, path: string, query: string }} WebUrl */

const webUrl = /^(https?):\/\/([^/?#]*@)?((?:\[[\w:.%]+\]|[^\s/?#@:[\]\\^`{|}%]+)(?::\d*)?)(\/[^?#]*)?(?:\?([^#]*))?(#.*)?$/i;

/**
 * @param {unknown} address
 * @returns {WebUrl | undefined} undefined for what is not an absolute http or https URL
 */
export function parseWebUrl(address) {
  const match = typeof address === "string" && !/[^ -~\x80-\uffff]/.test(address) && webUrl.exec(address);
  if (!match) return undefined;
  const [, scheme = "", user, host, path = "", query = "", fragment = ""] = match;
  if (/%(?![\da-f]{2})/i.test(`${path} ${fragment}`)) return undefined;
  return { origin: `${scheme.toLowerCase()}://${host}`, hasUser: user !== undefined, path: escapePath(toBytes(path)), query };
}

/**
 * The escaped path of a request's target, which may be a whole URL (RFC 9112 §3.2).
 * @param {string} target
 */
export function pathOf(target) {
  const path = target.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?]*/i, "").replace(/\?.*/s, "");
  return escapePath(path.startsWith("/") ? path : `/${path}`);
}

/**
 * A URL without its query, in the form in which equivalent ones are the same (RFC 3986 §6.2.2 and §6.2.3).
 * @param {unknown} address
 * @returns {string} empty for what is not an http or https URL, or has a user
 */
export function normalUrl(address) {
  const url = parseWebUrl(address);
  if (!url || url.hasUser) return "";
  const origin = url.origin.toLowerCase().replace(url.origin.startsWith("https") ? /:443$/ : /:80$/, "");
  // Segment by segment, because %2F is not a slash.
  const segments = url.path.split("/").map((segment) => decode(segment).replace(/[^\w.~$&+=:@-]/g, encodeByte));
  return origin + (segments.join("/") || "/");
}

/**
 * Text as its UTF-8 bytes, a character each. That is how Node reads and writes the head of a message.
 * @param {string} text
 */
export const toBytes = (text) => Buffer.from(text).toString("latin1");

/** @param {string} path in bytes */
const escapePath = (path) => (/^[\w.~!$&'()*+,;=:@[\]%/-]*$/.test(path) ? path : decode(path).replace(/[^\w.~$&+,;=:@/-]/g, encodeByte));

/** @param {string} escaped */
const decode = (escaped) => escaped.replace(/%[\da-f]{2}/gi, (byte) => String.fromCharCode(parseInt(byte.slice(1), 16)));

/** @param {string} byte */
const encodeByte = (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
