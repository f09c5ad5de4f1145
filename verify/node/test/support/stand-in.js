import { randomUUID } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { eventually, listen, startVerifier } from "./setup.js";

export async function newKey(kid = randomUUID(), alg = "ES256") {
  const { publicKey, privateKey } = await generateKeyPair(alg, { extractable: true });
  return { privateKey, jwk: { ...(await exportJWK(publicKey)), kid, alg, use: "sig" } };
}

export const send = (response, document) => response.end(JSON.stringify(document));

/** An issuer whose keys, paging and faults a test controls. */
export class StandIn {
  audience = "https://api.test";
  entries = [];
  pageSize = Infinity;
  /** Of each request: its path without the slash, its query and its socket. */
  requests = [];
  logged = [];
  /** By path, handlers that replace the usual one, which they get as their second argument. */
  faults = {};
  /** The long polls that are waiting, each as the function that answers it. */
  held = new Set();

  static async start(t) {
    const issuer = new StandIn();
    issuer.keys = [await newKey()];
    issuer.url = await listen(t, (request, response) => issuer.#serve(request, response));
    return issuer;
  }

  get options() {
    const logger = { warn: (message) => this.logged.push(`warn ${message}`), info: (message) => this.logged.push(`info ${message}`) };
    return { issuer: this.url, audience: this.audience, logger };
  }

  token(claims, { privateKey, jwk } = this.keys[0]) {
    const exp = Math.floor(Date.now() / 1000) + 86_400;
    return new SignJWT({ iss: this.url, sub: "ada", aud: this.audience, token_use: "access", jti: randomUUID(), exp, ...claims })
      .setProtectedHeader({ alg: jwk.alg, kid: jwk.kid })
      .sign(privateKey);
  }

  /** Tells no poll that is already waiting, as if its connection had died. */
  revokeQuietly(entry) {
    this.entries.push({ until: Math.floor(Date.now() / 1000) + 86_400, ...entry });
  }

  revoke(entry) {
    this.revokeQuietly(entry);
    this.release();
  }

  release() {
    for (const answer of this.held) answer();
  }

  /** Answers 503 on the feed until the function that it returns is called. */
  breakFeed() {
    this.faults.feed = (response) => response.writeHead(503).end();
    for (const { socket } of this.requests) socket.destroy();
    return () => delete this.faults.feed;
  }

  asked(path) {
    return this.requests.filter((request) => request.path === path);
  }

  #serve(request, response) {
    const url = new URL(request.url, this.url);
    const path = url.pathname.replace("/.well-known/openid-configuration", "/discovery").slice(1);
    const query = Object.fromEntries(url.searchParams);
    this.requests.push({ path, ...query, socket: request.socket });
    const usual = () => {
      if (path === "discovery") send(response, { issuer: this.url, jwks_uri: `${this.url}/keys`, revocation_feed_endpoint: `${this.url}/feed` });
      else if (path === "keys") send(response, { keys: this.keys.map(({ jwk }) => jwk) });
      else if (path === "feed") this.#feed(query, response);
      else response.writeHead(404).end();
    };
    (this.faults[path] ?? usual)(response, usual);
  }

  #feed({ cursor, wait }, response) {
    const answer = () => {
      this.held.delete(answer);
      const end = Math.min(this.entries.length, Number(cursor) + this.pageSize);
      send(response, { cursor: String(end), more: end < this.entries.length, revoked: this.entries.slice(Number(cursor), end) });
    };
    if (wait === "0" || Number(cursor) < this.entries.length) return answer();
    this.held.add(answer);
    response.on("close", () => this.held.delete(answer));
  }
}

/** Returns once the verifier's first long poll is waiting. */
export async function follow(t, options) {
  const issuer = await StandIn.start(t);
  const verifier = await startVerifier(t, { ...issuer.options, ...options });
  await eventually(() => issuer.held.size === 1);
  return { issuer, verifier };
}
