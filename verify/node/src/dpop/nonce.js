import { createHmac, timingSafeEqual } from "node:crypto";

// A nonce is a time with an HMAC, so that handing one out stores nothing. The format is that of Mintmark's other
// verifiers, whose replicas may share a key with these: 8 bytes of Unix microseconds, and 16 of the HMAC.

/**
 * @param {Buffer} key
 * @param {number} now
 */
export function makeNonce(key, now) {
  const time = Buffer.alloc(8);
  time.writeBigInt64BE(BigInt(Math.round(now * 1000)));
  return seal(key, time).toString("base64url");
}

/**
 * @param {Buffer} key
 * @param {string} nonce
 * @returns {number} when it was made, or -Infinity if it is not one of ours
 */
export function nonceTime(key, nonce) {
  if (!/^[\w-]{32}$/.test(nonce)) return -Infinity;
  const sealed = Buffer.from(nonce, "base64url");
  return timingSafeEqual(sealed, seal(key, sealed.subarray(0, 8))) ? Number(sealed.readBigInt64BE()) / 1000 : -Infinity;
}

/**
 * @param {Buffer} key
 * @param {Buffer} time
 */
const seal = (key, time) => Buffer.concat([time, createHmac("sha256", key).update("DPoP nonce ").update(time).digest()], 24);
