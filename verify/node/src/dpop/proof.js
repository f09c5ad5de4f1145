import { createHash, createPublicKey } from "node:crypto";
import { calculateJwkThumbprint } from "jose";
import { ProofError } from "../errors.js";
import { isObject, isString, objectWith, parseUniqueObject } from "../json.js";
import { isSignedBy, parseJws } from "../jws.js";
import { normalUrl } from "../urls.js";

/**
 * @import { KeyObject } from "node:crypto"
 * @import { Header } from "../jws.js"
 * @typedef {{ jti?: string, iat?: number, nbf?: number, htm?: string, htu?: string, ath?: string, nonce?: string }} ProofClaims
 */

/**
 * What a proof must have been made for.
 * @typedef {object} Expected
 * @property {string} method
 * @property {string} url absolute, and as clients see it
 * @property {string} token
 * @property {string} thumbprint of the key that the token is bound to
 */

/** Ed25519 is the name that RFC 9864 gives EdDSA on that curve. WebCrypto clients send it. */
export const algorithms = ["ES256", "PS256", "RS256", "EdDSA", "Ed25519"];

/** Has room for the largest RSA key. */
const MAX_PROOF_BYTES = 8 << 10;
const MALFORMED = "is not a signed JWT, or has a jwk that is not a public key";

/** @param {unknown} value */
const isTime = (value) => typeof value === "number" && Math.abs(value) < 2 ** 62;
const isProofClaims = objectWith({
  ...Object.fromEntries(["iss", "sub", "jti", "htm", "htu", "ath", "nonce"].map((name) => [name, isString])),
  iat: isTime,
  nbf: isTime,
  exp: isTime,
});

/** @param {string} token */
export const tokenHash = (token) => createHash("sha256").update(token).digest("base64url");

/**
 * RFC 9449 §4.3, except for the proof's time and whether it has been used.
 * @param {string[]} values of the DPoP header
 * @param {Expected} expected
 */
export async function readProof([proof, ...others], expected) {
  if (proof === undefined) throw new ProofError("is missing; send one in the DPoP header");
  if (others.length > 0) throw new ProofError("was sent more than once");
  const { header, key, claims } = parse(proof);
  const { jti, iat, nbf, nonce } = claims;
  const target = normalUrl(expected.url);
  // RFC 7515 §4.1.9
  if (!isString(header.typ) || !/^(application\/)?dpop\+jwt$/i.test(header.typ)) throw new ProofError("must have the typ dpop+jwt");
  if (!key) throw new ProofError("must have its public key as jwk");
  if (!jti || iat === undefined) throw new ProofError("must have jti and iat");
  if (claims.htm !== expected.method) throw new ProofError("is for another method; its htm must be that of the request");
  if (!target || normalUrl(claims.htu) !== target) throw new ProofError(`is for another URL; its htu must be ${target}`);
  if (claims.ath !== tokenHash(expected.token)) throw new ProofError("is not for this access token; its ath must be the token's SHA-256");
  if (!isAcceptable(key)) throw new ProofError("has a jwk that must be a public key: P-256, Ed25519, or RSA of 2048 to 4096 bits");

  // The exported form is canonical, so one key has one thumbprint.
  const jwk = key.export({ format: "jwk" });
  if (!canSign(key, header) || !(await isSignedBy(proof, header, jwk))) throw new ProofError("was not signed by the key in its jwk");
  if ((await calculateJwkThumbprint(jwk)) !== expected.thumbprint) throw new ProofError("is from another key than the one that the token is bound to");
  return { jti, iat, nbf, nonce };
}

/** @param {string} proof */
function parse(proof) {
  if (proof.length > MAX_PROOF_BYTES) throw new ProofError("is longer than 8 KiB");
  const jws = parseJws(proof);
  if (!jws) throw new ProofError(MALFORMED);
  const { header } = jws;
  if (!algorithms.some((name) => name === header.alg)) throw new ProofError(`must be signed with one of ${algorithms.join(", ")}`);
  const key = header.jwk === undefined || header.jwk === null ? undefined : importPublicKey(header.jwk);
  const claims = parseUniqueObject(jws.payload);
  if (!isProofClaims(claims)) throw new ProofError("has claims that are malformed, repeated or of the wrong type");
  return { header, key, claims: /** @type {ProofClaims} */ (claims) };
}

/** @param {unknown} jwk */
function importPublicKey(jwk) {
  // Node would derive the public key from a private one, and pass over what is not base64url.
  const isPublic = isObject(jwk) && !("d" in jwk) && [jwk.x, jwk.y, jwk.n, jwk.e].every((part = "") => isString(part) && /^[\w-]*$/.test(part));
  if (!isPublic) throw new ProofError(MALFORMED);
  let key;
  try {
    key = createPublicKey({ key: jwk, format: "jwk" });
  } catch {
    throw new ProofError(MALFORMED);
  }
  if (!isSigningKey(key)) throw new ProofError(MALFORMED);
  return key;
}

/**
 * With an RSA exponent of 1 anyone can sign, and a huge exponent or modulus is slow to check.
 * @param {KeyObject} key
 */
function isSigningKey({ asymmetricKeyType: type, asymmetricKeyDetails: { namedCurve, modulusLength = 0, publicExponent = 0n } = {} }) {
  if (type === "rsa") return modulusLength <= 4096 && publicExponent > 1n && publicExponent < 2n ** 31n;
  return type === "ed25519" || (type === "ec" && namedCurve !== "secp256k1");
}

/** @param {KeyObject} key */
function isAcceptable({ asymmetricKeyType: type, asymmetricKeyDetails: { namedCurve, modulusLength = 0 } = {} }) {
  return type === "ed25519" || namedCurve === "prime256v1" || modulusLength >= 2048;
}

/**
 * A key that names an algorithm is for no other, though an Edwards key's has two names.
 * @param {KeyObject} key
 * @param {Header} header
 */
const canSign = (key, { alg, jwk }) => key.asymmetricKeyType === "ed25519" || (isObject(jwk) && (!jwk.alg || jwk.alg === alg));
