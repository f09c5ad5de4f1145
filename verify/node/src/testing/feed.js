/** A revocation feed whose cursor is the number of entries that the follower has. */
export class TestFeed {
  /** @type {import("../issuer/feed.js").Entry[]} */
  #entries = [];
  /** @type {Set<() => void>} */
  #held = new Set();

  /** @param {import("../issuer/feed.js").Entry} entry */
  add(entry) {
    this.#entries.push(entry);
    for (const release of this.#held) release();
  }

  /**
   * @param {URLSearchParams} query
   * @param {import("node:http").ServerResponse} response whose end also ends the wait
   */
  async page(query, response) {
    const cursor = query.get("cursor") ?? "";
    const isKnown = /^\d+$/.test(cursor) && Number(cursor) <= this.#entries.length;
    const after = isKnown ? Number(cursor) : 0;
    if (isKnown && after === this.#entries.length) await this.#hold(Number(query.get("wait")) || 0, response);
    return { cursor: String(this.#entries.length), more: false, revoked: this.#entries.slice(after) };
  }

  /**
   * @param {number} seconds
   * @param {import("node:http").ServerResponse} response
   * @returns {Promise<void>}
   */
  #hold(seconds, response) {
    return new Promise((resolve) => {
      const release = () => {
        clearTimeout(timer);
        this.#held.delete(release);
        resolve();
      };
      const timer = setTimeout(release, seconds * 1000).unref();
      this.#held.add(release);
      response.once("close", release);
    });
  }
}
