import { setTimeout as sleep } from "node:timers/promises";
import { isBoolean, isString, listOf, objectWith } from "../json.js";
import { REQUEST_TIMEOUT_MS } from "./client.js";
import { Outage } from "./outage.js";

/**
 * @import { Claims } from "../../types/index.js"
 * @import { Settings } from "../options.js"
 * @import { Client } from "./client.js"
 * @import { Heartbeat } from "./heartbeat.js"
 * @typedef {{ sid?: string, jti?: string, kid?: string, until?: number }} Entry
 * @typedef {{ cursor?: string, more?: boolean, revoked?: Entry[] }} Page
 */

const LONGEST_WAIT_MS = 25_000;
/** The least time between requests that bring no news, for when the issuer does not hold them. */
const PACE_MS = 250;
const MAX_BACKOFF_MS = 2000;
const PRUNE_INTERVAL_MS = 60_000;
/** How long an entry outlives its `until`: the greatest leeway, and as much again for clocks. */
const KEEP_PAST_MS = 120_000;

const isEntry = objectWith({ sid: isString, jti: isString, kid: isString, until: Number.isInteger });
const isPage = objectWith({ cursor: isString, more: isBoolean, revoked: listOf(isEntry) });

/** The revocations in force. It has one reader at a time: a new one starts only once the signal of the last is aborted. */
export class Feed {
  url = "";
  #settings;
  #client;
  #heartbeat;
  #outage;
  #cursor = "";
  /** @type {Map<string | undefined, number>} From id to `until`. */
  #sessions = new Map();
  /** @type {Map<string | undefined, number>} */
  #tokens = new Map();
  /** @type {Set<string>} Never forgotten: a stolen key can sign any expiry, and they are few. */
  #keys = new Set();
  /** When nothing was last known to be missing. */
  #currentAt = -Infinity;
  #prunedAt = -Infinity;

  /**
   * @param {Settings} settings
   * @param {Client} client
   * @param {Heartbeat} heartbeat
   */
  constructor(settings, client, heartbeat) {
    this.#settings = settings;
    this.#client = client;
    this.#heartbeat = heartbeat;
    this.#outage = new Outage("revocations", settings.logger);
  }

  /** @param {string} id */
  hasKey(id) {
    return this.#keys.has(id);
  }

  /**
   * An exchanged token ends with the user's session, and can also be revoked alone.
   * @param {Claims} claims
   */
  hasToken({ sid, jti }) {
    return this.#sessions.has(sid) || this.#tokens.has(jti);
  }

  /** @param {number} now */
  isStale(now) {
    const { maxStalenessMs } = this.#settings;
    return maxStalenessMs > 0 && now - this.#currentAt > maxStalenessMs;
  }

  /**
   * @param {AbortSignal} signal
   * @param {number} deadline by `performance.now`
   */
  async readToEnd(signal, deadline = Infinity) {
    for (let more = true; more; ) {
      const left = deadline - performance.now();
      if (left <= 0) throw new Error("the feed was not read to its end in time");
      more = await this.#read(signal, 0, Math.min(left, REQUEST_TIMEOUT_MS));
    }
  }

  /**
   * Never rejects: a failure is the start of an outage.
   * @param {AbortSignal} signal
   * @param {number} deadline by `performance.now`
   */
  catchUp(signal, deadline) {
    const attempt = () => this.readToEnd(signal, deadline);
    return this.#outage.watch(attempt().catch(attempt), signal);
  }

  /** @param {AbortSignal} signal */
  async follow(signal) {
    // A quiet feed must not look like a silent one.
    const longestWait = Math.min(LONGEST_WAIT_MS, this.#settings.maxStalenessMs / 2 || Infinity);
    let backoff = PACE_MS;
    while (!signal.aborted) {
      const began = performance.now();
      const before = this.#cursor;
      const wait = this.#outage.failing ? 0 : longestWait; // to learn at once that the issuer is back
      await this.#outage.watch(this.#read(signal, wait, wait + REQUEST_TIMEOUT_MS), signal);
      let pause = this.#cursor === before ? PACE_MS - (performance.now() - began) : 0;
      if (this.#outage.failing) pause = (backoff * (1 + Math.random())) / 2;
      backoff = this.#outage.failing ? Math.min(2 * backoff, MAX_BACKOFF_MS) : PACE_MS;
      if (pause > 0) await sleep(pause, undefined, { signal, ref: false }).catch(() => {}); // it rejects only when aborted
    }
  }

  /**
   * @param {AbortSignal} signal
   * @param {number} waitMs
   * @param {number} timeoutMs
   * @returns {Promise<boolean>} whether there may be more
   */
  async #read(signal, waitMs, timeoutMs) {
    const query = new URLSearchParams({ cursor: this.#cursor, wait: String(Math.floor(waitMs / 1000)) });
    const freezes = this.#heartbeat.check();
    // A freeze aborts the signal, and may be why the request failed.
    const answer = await this.#client.get(`${this.url}?${query}`, signal, timeoutMs).finally(() => this.#heartbeat.check());
    // The time is read first, so that no freeze can come between the check and it.
    const now = this.#settings.now();
    const mayBeOld = this.#heartbeat.check() !== freezes;
    signal.throwIfAborted();

    const { cursor, more, revoked = [] } = isPage(answer) ? /** @type {Page} */ (answer) : {};
    if (!cursor) throw new Error("the revocation_feed_endpoint did not answer as a revocation feed");
    this.#cursor = cursor;
    for (const entry of revoked) this.#add(entry);
    if (Math.abs(now - this.#prunedAt) >= PRUNE_INTERVAL_MS) this.#prune(now);
    if (more || mayBeOld) return true;
    this.#currentAt = now;
    return false;
  }

  /** @param {Entry} entry */
  #add({ sid, jti, kid, until = 0 }) {
    if (sid) this.#sessions.set(sid, Math.max(until, this.#sessions.get(sid) ?? 0));
    else if (jti) this.#tokens.set(jti, until);
    else if (kid) this.#keys.add(kid);
  }

  /** @param {number} now */
  #prune(now) {
    this.#prunedAt = now;
    const cutoff = Math.floor((now - KEEP_PAST_MS) / 1000);
    for (const entries of [this.#sessions, this.#tokens]) {
      for (const [id, until] of entries) if (until < cutoff) entries.delete(id);
    }
  }
}
