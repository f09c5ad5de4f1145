/**
 * Remembers something about each of the tokens seen lately, in two generations. A token that is still in use moves to
 * the newer one, and the older is dropped whole, so a hit costs a lookup and no bookkeeping.
 * @template Value
 */
export class TokenCache {
  /** @type {Map<string, Value>} */
  #newer = new Map();
  /** @type {Map<string, Value>} */
  #older = new Map();
  #newerBytes = 0;
  #generationTokens;
  #generationBytes;

  constructor({ maxTokens = 10_000, maxBytes = 8 << 20 } = {}) {
    this.#generationTokens = maxTokens / 2;
    this.#generationBytes = maxBytes / 2;
  }

  /** @param {string} token */
  get(token) {
    return this.#newer.get(token) ?? this.#older.get(token);
  }

  /**
   * @param {string} token in ASCII
   * @param {Value} value
   */
  keep(token, value) {
    if (this.#newer.has(token)) {
      this.#newer.set(token, value);
      return;
    }
    if (this.#newer.size >= this.#generationTokens || this.#newerBytes + token.length > this.#generationBytes) {
      [this.#older, this.#newer, this.#newerBytes] = [this.#newer, new Map(), 0];
    }
    // A copy, because V8 keeps the whole of a string alive for as long as a slice of it.
    this.#newer.set(Buffer.from(token, "latin1").toString("latin1"), value);
    this.#newerBytes += token.length;
  }
}
