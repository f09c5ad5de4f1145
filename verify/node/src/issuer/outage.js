/** Logs when something starts to fail and when it recovers, rather than every attempt. */
export class Outage {
  failing = false;
  #what;
  #logger;

  /**
   * @param {string} what
   * @param {import("../../types/index.js").Logger} logger
   */
  constructor(what, logger) {
    this.#what = what;
    this.#logger = logger;
  }

  /**
   * Waits for an attempt, and never rejects for it. One that was abandoned says nothing about the issuer.
   * @param {Promise<unknown>} attempt
   * @param {AbortSignal} signal
   */
  async watch(attempt, signal) {
    const failure = await attempt.then(
      () => undefined,
      (/** @type {Error} */ error) => error,
    );
    if (signal.aborted || Boolean(failure) === this.failing) return;
    this.failing = Boolean(failure);
    this.#log(failure).catch(() => {}); // a logger that fails must stop neither the following nor the process
  }

  /** @param {Error | undefined} failure */
  async #log(failure) {
    if (failure) return this.#logger.warn(`verify: cannot fetch the issuer's ${this.#what}, and goes on with those it has: ${failure.message}`);
    return this.#logger.info(`verify: has caught up with the issuer's ${this.#what}`);
  }
}
