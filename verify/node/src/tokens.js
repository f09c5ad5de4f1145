import { TokenCache } from "./cache.js";
import { parseClaims } from "./claims.js";
import { BoundTokenError, invalid, VerifyError } from "./errors.js";
import { isSignedBy, parseJws } from "./jws.js";

/**
 * @import { Claims } from "../types/index.js"
 * @import { Follower } from "./issuer/follower.js"
 * @import { SigningKey } from "./issuer/keys.js"
 * @import { Settings } from "./options.js"
 */

/**
 * What cannot change about a token has been checked. The claims are kept as text, so that each caller parses its own.
 * @typedef {{ key: SigningKey, json: string }} Signed
 */

/** Far above the largest token that Mintmark signs. */
const MAX_TOKEN_BYTES = 16 << 10;
const UNKNOWN_KEY = "its key is not one of the issuer's";

/** Judges access tokens by what the follower knows. */
export class Tokens {
  #settings;
  #issuer;
  /** @type {TokenCache<Signed>} */
  #cache = new TokenCache();

  /**
   * @param {Settings} settings
   * @param {Follower} follower
   */
  constructor(settings, follower) {
    this.#settings = settings;
    this.#issuer = follower;
  }

  /** @param {string} token */
  async readBearer(token) {
    const claims = await this.read(token);
    if (claims.cnf) throw new BoundTokenError();
    return claims;
  }

  /**
   * Checks everything but the binding to a key.
   * @param {string} token
   * @returns {Promise<Claims>}
   */
  async read(token) {
    const { keys, feed } = this.#issuer;
    if (typeof token !== "string") throw invalid("it is not a string");
    if (token.length > MAX_TOKEN_BYTES) throw invalid("it is too long");
    if (this.#issuer.isBehind()) await this.#issuer.caughtUp();

    let signed = this.#cache.get(token);
    if (!signed || keys.get(signed.key.id) !== signed.key) {
      signed = await this.#checkSigned(token);
      if (this.#issuer.isBehind()) await this.#issuer.caughtUp();
    }

    // Nothing is awaited from here on, so the verdict is that of one moment.
    if (feed.hasKey(signed.key.id)) throw new VerifyError("revoked");
    if (keys.get(signed.key.id) !== signed.key) throw invalid(UNKNOWN_KEY);
    /** @type {Claims} */
    const claims = JSON.parse(signed.json);
    const now = this.#settings.now();
    // iat is left alone: only a slow clock here could make it matter.
    if (now - this.#settings.leewayMs >= claims.exp * 1000) throw new VerifyError("expired");
    if (feed.hasToken(claims)) throw new VerifyError("revoked");
    if (feed.isStale(now)) throw new VerifyError("stale");
    this.#cache.keep(token, signed);
    return claims;
  }

  /**
   * @param {string} token
   * @returns {Promise<Signed>}
   */
  async #checkSigned(token) {
    const jws = parseJws(token);
    if (jws?.header.alg !== "ES256" && jws?.header.alg !== "RS256") throw invalid("it is not a JWT signed with ES256 or RS256");
    const id = jws.header.kid ?? "";
    if (this.#issuer.feed.hasKey(id)) throw new VerifyError("revoked");
    const key = this.#issuer.keys.get(id) ?? (await this.#issuer.lookForKey(id));
    if (!key || key.algorithm !== jws.header.alg) throw invalid(UNKNOWN_KEY);
    if (!(await isSignedBy(token, jws.header, key.publicKey))) throw invalid("its signature is wrong");

    const claims = parseClaims(jws.payload);
    if (!claims) throw invalid("its claims are malformed");
    if (claims.iss !== this.#settings.issuer) throw invalid("it is from another issuer");
    if (claims.token_use !== "access" || !claims.sub || !claims.exp) throw invalid("it is not an access token");
    if (![claims.aud].flat().includes(this.#settings.audience)) throw invalid("it is for another audience");
    return { key, json: jws.payload.includes("null") ? JSON.stringify(claims) : jws.payload }; // parseClaims changes nothing but nulls
  }
}
