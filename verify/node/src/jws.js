import { compactVerify } from "jose";
import { isString, objectWith, parseUniqueObject } from "./json.js";

/** @typedef {{ alg?: unknown, kid?: string, typ?: unknown, jwk?: unknown, crit?: unknown }} Header */

const isHeader = objectWith({ kid: isString });

/**
 * Nothing in the result is to be believed before isSignedBy.
 * @param {string} compact
 * @returns {{ header: Header, payload: string } | undefined} undefined for what is not a compact JWS
 */
export function parseJws(compact) {
  // Decoders pass over padding and spaces, which would give one token many spellings.
  const parts = /^([\w-]+)\.([\w-]*)\.([\w-]*)$/.exec(compact)?.slice(1);
  if (!parts || parts.some((part) => part.length % 4 === 1)) return undefined;
  const [headerText = "", payload = ""] = parts.slice(0, 2).map((part) => Buffer.from(part, "base64url").toString());
  const header = parseUniqueObject(headerText);
  return header && isHeader(header) ? { header, payload } : undefined;
}

/**
 * @param {string} compact
 * @param {Header} header whose `alg` the caller has allowed
 * @param {import("jose").CryptoKey | import("jose").JWK} key
 */
export async function isSignedBy(compact, header, key) {
  if (header.crit !== undefined) return false; // jose would honour b64, under which the payload means something else
  try {
    await compactVerify(compact, key);
    return true;
  } catch {
    return false;
  }
}
