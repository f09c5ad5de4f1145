import { createHash } from "node:crypto";
import { NonceError, ProofError } from "../errors.js";
import { makeNonce, nonceTime } from "./nonce.js";
import { readProof } from "./proof.js";

/** How far the `iat` of a proof without a nonce may be from now, either way. */
const WINDOW_MS = 60_000;
const NONCE_LIFE_MS = 300_000;

/** @param {number} began */
const newGeneration = (began) => ({ ids: new Set(), began, last: -Infinity });

/**
 * Accepts each proof once. It remembers them in two generations, and a flood makes it forget early. That neither lets a
 * replay in nor shuts anyone out: a proof that could be among the forgotten gets a nonce, which dates the next one later.
 */
export class ProofChecker {
  #nonceKey;
  #now;
  #generationSize;
  #current = newGeneration(-Infinity);
  #previous = newGeneration(-Infinity);
  /** When the last proof that is no longer remembered was accepted. */
  #forgotten = -Infinity;

  /** @param {{ nonceKey: Buffer, now: () => number }} settings */
  constructor({ nonceKey, now }, generationSize = 100_000) {
    this.#nonceKey = nonceKey;
    this.#now = now;
    this.#generationSize = generationSize;
  }

  nonce() {
    return makeNonce(this.#nonceKey, this.#now());
  }

  /**
   * @param {string[]} values of the DPoP header
   * @param {import("./proof.js").Expected} expected
   */
  async check(values, expected) {
    const { jti, iat, nbf = 0, nonce } = await readProof(values, expected);
    // Nothing is awaited from here on, so of two requests with one proof only the first passes.
    const now = this.#now();
    const issuedAt = Math.trunc(iat) * 1000;
    // `earliest` is the first moment at which this proof could have been accepted.
    const earliest = nonce ? nonceTime(this.#nonceKey, nonce) : issuedAt - WINDOW_MS;
    const life = nonce ? NONCE_LIFE_MS : 2 * WINDOW_MS;
    // The replica that gave a nonce may have a clock that is ahead.
    const dated = nonce ? earliest : Math.max(issuedAt, Math.trunc(nbf) * 1000);
    if (dated > now + WINDOW_MS || now > earliest + life) throw new NonceError();
    this.#useUp(expected.thumbprint + jti, earliest, now);
  }

  /**
   * @param {string} name
   * @param {number} earliest
   * @param {number} now
   */
  #useUp(name, earliest, now) {
    const id = createHash("sha256").update(name).digest().toString("latin1", 0, 16);
    if (this.#current.ids.has(id) || this.#previous.ids.has(id)) throw new ProofError("has been used before; make a new one for each request");
    if (earliest <= this.#forgotten) throw new NonceError();
    if (this.#current.ids.size >= this.#generationSize || now - this.#current.began > NONCE_LIFE_MS + WINDOW_MS) {
      this.#forgotten = Math.max(this.#forgotten, this.#previous.last);
      [this.#previous, this.#current] = [this.#current, newGeneration(now)];
    }
    this.#current.ids.add(id);
    this.#current.last = Math.max(this.#current.last, now, earliest);
  }
}
