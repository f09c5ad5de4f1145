import { VerifyError } from "../errors.js";
import { Client } from "./client.js";
import { discover } from "./discovery.js";
import { Feed } from "./feed.js";
import { Heartbeat } from "./heartbeat.js";
import { Keys } from "./keys.js";

/** How long a token waits for the issuer: to catch up after a freeze, or to look for its key. Only tests change it. */
export const patience = { ms: 2000 };
const MAX_CATCH_UPS = 3;

/** Keeps the issuer's keys and revocations up to date in the background, without keeping the process alive. */
export class Follower {
  keys;
  feed;
  #settings;
  #client;
  #heartbeat;
  #started = false;
  /** Everything in flight runs under its signal, and is abandoned by a freeze or by `close`. */
  #run = new AbortController();
  /** @type {Wait | undefined} */
  #catchUp;

  /** @param {import("../options.js").Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.#client = new Client(settings.agent);
    this.#heartbeat = new Heartbeat(() => this.#started && this.#thaw());
    this.keys = new Keys(settings, this.#client);
    this.feed = new Feed(settings, this.#client, this.#heartbeat);
  }

  async start() {
    const { signal } = this.#run;
    try {
      const found = await discover(this.#settings, this.#client, signal);
      this.keys.url = found.keysUrl;
      this.feed.url = found.feedUrl;
      await this.keys.fetch(signal);
      await this.feed.readToEnd(signal);
    } catch (error) {
      this.close();
      throw new Error(`verify: ${/** @type {Error} */ (error).message}`, { cause: error });
    }
    this.#started = true;
    this.#heartbeat.unref();
    this.keys.follow(signal);
    void this.feed.follow(signal);
  }

  close() {
    this.#heartbeat.stop();
    this.#run.abort();
    this.#client.dropConnections();
  }

  isBehind() {
    this.#heartbeat.check();
    return this.#catchUp !== undefined;
  }

  /** Another freeze during the wait starts another catch-up, and the caller needs that one too, but not without end. */
  async caughtUp() {
    for (let awaited = 0; this.isBehind(); awaited++) {
      if (awaited === MAX_CATCH_UPS) throw new VerifyError("stale");
      await this.#catchUp?.join();
    }
  }

  /**
   * @param {string} id
   * @returns undefined for a key that the issuer does not have either
   */
  async lookForKey(id) {
    await new Wait(this.keys.refetch(this.#run.signal)).join();
    await this.caughtUp();
    return this.keys.get(id);
  }

  #thaw() {
    this.#run.abort();
    this.#client.dropConnections();
    this.#run = new AbortController();
    const { signal } = this.#run;
    const feed = this.feed.catchUp(signal, performance.now() + patience.ms);
    void feed.then(() => this.feed.follow(signal));
    const keys = this.keys.catchUp(signal);
    this.keys.follow(signal);
    if (signal !== this.#run.signal) return; // frozen again already, and the later catch-up stands
    const catchUp = new Wait(Promise.all([feed, keys]), () => {
      if (this.#catchUp === catchUp) this.#catchUp = undefined;
    });
    this.#catchUp = catchUp;
  }
}

/** Lasts until some work is done or patience runs out. It keeps the process alive only once somebody has joined it. */
class Wait {
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #over;

  /**
   * @param {Promise<unknown>} work
   * @param {() => void} [onEnd] runs before those who have joined
   */
  constructor(work, onEnd) {
    const timeout = new Promise((resolve) => (this.#timer = setTimeout(resolve, patience.ms).unref()));
    this.#over = Promise.race([work, timeout]).finally(() => {
      clearTimeout(this.#timer);
      onEnd?.();
    });
  }

  join() {
    this.#timer?.ref();
    return this.#over;
  }
}
