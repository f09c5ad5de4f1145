const BEAT_MS = 250;
const MAX_GAP_MS = 750;

/**
 * Notices that the process has not been running. It goes by the wall clock, because the monotonic one can stop with the
 * machine. After a thaw anything may run before the timer does, so whatever relies on being up to date calls `check`.
 */
export class Heartbeat {
  #beatAt = Date.now();
  #freezes = 0;
  #onFreeze;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;

  /** @param {() => void} onFreeze */
  constructor(onFreeze) {
    this.#onFreeze = onFreeze;
    this.#timer = setInterval(() => {
      const now = Date.now(); // read once, or a freeze between two readings would be missed
      this.check(now);
      this.#beatAt = now;
    }, BEAT_MS);
  }

  /**
   * Calls alone are no beat. A loop of them can starve the feed, and must then be made to wait for it.
   * @returns {number} how many freezes there have been
   */
  check(now = Date.now()) {
    if (this.#timer && Math.abs(now - this.#beatAt) > MAX_GAP_MS) {
      this.#beatAt = now;
      this.#freezes++;
      this.#onFreeze();
    }
    return this.#freezes;
  }

  /** Until this, it keeps the process alive. */
  unref() {
    this.#timer?.unref();
  }

  stop() {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
