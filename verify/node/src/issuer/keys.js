import { importJWK } from "jose";
import { isObject, isString } from "../json.js";
import { Outage } from "./outage.js";

/**
 * @import { Settings } from "../options.js"
 * @import { Client } from "./client.js"
 */

/**
 * It stays the same object for as long as the issuer publishes the same key under its id.
 * @typedef {{ id: string, algorithm: string, material: string, publicKey: import("jose").CryptoKey }} SigningKey
 */

const INTERVAL_MS = 60_000;
/** Keeps tokens with made-up key ids from becoming requests to the issuer. */
const REFETCH_INTERVAL_MS = 5000;

/** The issuer's signing keys. Fetches take turns, so an older answer never replaces a newer one. */
export class Keys {
  url = "";
  #settings;
  #client;
  #outage;
  /** @type {Map<string, SigningKey>} */
  #byId = new Map();
  /** By the wall clock, when the keys that are held were asked for. */
  #fetchedAt = 0;
  #lastInLine = Promise.resolve();
  #inLine = 0;
  #refetchedAt = -Infinity;
  #refetch = Promise.resolve();

  /**
   * @param {Settings} settings
   * @param {Client} client
   */
  constructor(settings, client) {
    this.#settings = settings;
    this.#client = client;
    this.#outage = new Outage("keys", settings.logger);
  }

  /** @param {string} id */
  get(id) {
    return this.#byId.get(id);
  }

  /** @param {AbortSignal} signal */
  async fetch(signal) {
    const askedAt = Date.now();
    const set = await this.#client.get(this.url, signal);
    const listed = isObject(set) && Array.isArray(set.keys) ? set.keys : [];
    const byId = new Map();
    for (const jwk of listed) {
      const key = await this.#import(jwk);
      if (key) byId.set(key.id, key);
    }
    if (byId.size === 0) throw new Error("the jwks_uri has no signing keys");
    this.#byId = byId;
    this.#fetchedAt = askedAt;
  }

  /**
   * Fetches the keys whenever they are a minute old, and then each minute for as long as that fails.
   * @param {AbortSignal} signal
   */
  follow(signal) {
    if (signal.aborted) return;
    const age = Math.abs(Date.now() - this.#fetchedAt);
    const due = () => {
      timer = setTimeout(due, INTERVAL_MS).unref();
      void this.#takeTurn(() => this.fetch(signal), signal);
    };
    let timer = setTimeout(due, age < INTERVAL_MS ? INTERVAL_MS - age : INTERVAL_MS).unref();
    signal.addEventListener("abort", () => clearTimeout(timer));
  }

  /**
   * Never rejects. It also makes up for a fetch that the freeze cut short.
   * @param {AbortSignal} signal
   */
  async catchUp(signal) {
    if (this.#inLine === 0 && Math.abs(Date.now() - this.#fetchedAt) < INTERVAL_MS) return;
    const attempt = () => this.fetch(signal);
    await this.#takeTurn(() => attempt().catch(attempt), signal);
  }

  /**
   * For an id that is not known. It gives the latest such fetch, which is a new one if it is time, and never rejects.
   * @param {AbortSignal} signal
   */
  refetch(signal) {
    const now = this.#settings.now();
    if (Math.abs(now - this.#refetchedAt) >= REFETCH_INTERVAL_MS && this.#inLine < 2) {
      this.#refetchedAt = now;
      this.#refetch = this.#takeTurn(() => this.fetch(signal), signal);
    }
    return this.#refetch;
  }

  /**
   * @param {() => Promise<void>} attempt
   * @param {AbortSignal} signal
   */
  #takeTurn(attempt, signal) {
    this.#inLine++;
    this.#lastInLine = this.#outage.watch(this.#lastInLine.then(attempt), signal).finally(() => this.#inLine--);
    return this.#lastInLine;
  }

  /**
   * @param {unknown} jwk
   * @returns {Promise<SigningKey | undefined>} undefined for a key that is not understood, which is skipped (RFC 7517 §5)
   */
  async #import(jwk) {
    if (!isObject(jwk) || jwk.use !== "sig" || "d" in jwk) return undefined;
    const { kid: id = "", alg: algorithm, kty, crv, x, y, n, e } = jwk;
    if (!isString(id) || (algorithm !== "ES256" && algorithm !== "RS256")) return undefined;
    const material = JSON.stringify({ kty, crv, x, y, n, e });
    const known = this.#byId.get(id);
    if (known?.material === material && known.algorithm === algorithm) return known;
    const publicKey = await importJWK(JSON.parse(material), algorithm).catch(() => undefined);
    return publicKey && !(publicKey instanceof Uint8Array) ? { id, algorithm, material, publicKey } : undefined;
  }
}
