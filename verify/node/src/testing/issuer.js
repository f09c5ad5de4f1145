import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { CompactSign, decodeJwt, exportJWK, generateKeyPair } from "jose";
import { TestFeed } from "./feed.js";

/**
 * @import { Actor, Claims, Verifier } from "../../types/index.js"
 * @import * as Declared from "../../types/testing.js"
 */

const AUDIENCE = "https://api.test";
const REVOKE_TIMEOUT_MS = 30_000;

/** @type {typeof Declared.createTestIssuer} */
export const createTestIssuer = async () => {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const jwk = { ...(await exportJWK(publicKey)), kid: randomUUID(), alg: "ES256", use: "sig" };
  const feed = new TestFeed();
  const { url, close } = await serve({
    "/.well-known/openid-configuration": ({ origin }) => ({
      issuer: origin,
      jwks_uri: `${origin}/.well-known/jwks.json`,
      revocation_feed_endpoint: `${origin}/oauth/revocations`,
    }),
    "/.well-known/jwks.json": () => ({ keys: [jwk] }),
    "/oauth/revocations": ({ searchParams }, response) => feed.page(searchParams, response),
  });
  /** @param {string} payload */
  const sign = (payload) => new CompactSign(Buffer.from(payload)).setProtectedHeader({ alg: jwk.alg, kid: jwk.kid, typ: "at+jwt" }).sign(privateKey);

  return {
    url,
    audience: AUDIENCE,
    options: { issuer: url, audience: AUDIENCE, logger: { warn() {}, info() {} } },
    token: (claims = {}) => sign(JSON.stringify(withDefaults(claims, url))),
    sign,
    async revoke(token, ...verifiers) {
      const claims = /** @type {Claims} */ (decodeJwt(token));
      const { sid, jti, act, exp: until } = claims;
      if (!sid && !jti) throw new TypeError("verify: a token with neither sid nor jti cannot be revoked");
      feed.add(sid && !(act && jti) ? { sid, until } : { jti, until });
      // verify refuses a bound token already, so an unbound twin shows when the news has arrived.
      const twin = await sign(JSON.stringify({ ...claims, cnf: undefined }));
      await Promise.all(verifiers.map((verifier) => untilRefused(verifier, twin)));
    },
    close,
  };
};

/**
 * @param {NonNullable<Parameters<Declared.TestIssuer["token"]>[0]>} claims
 * @param {string} iss
 */
function withDefaults(claims, iss) {
  const now = Math.floor(Date.now() / 1000);
  return {
    iss,
    sub: randomUUID(),
    aud: [AUDIENCE],
    exp: now + 3600,
    iat: now,
    jti: randomUUID(),
    client_id: claims.act?.client_id ?? "app",
    token_use: "access",
    ...(!String(claims.sub).startsWith("client:") && { sid: randomUUID(), auth_time: now, role: "USER" }),
    ...claims,
    act: withSubjects(claims.act),
  };
}

/**
 * @param {Actor | undefined} actor
 * @returns {Actor | undefined}
 */
const withSubjects = (actor) => (actor?.client_id ? { sub: `client:${actor.client_id}`, ...actor, act: withSubjects(actor.act) } : actor);

/**
 * @param {Verifier} verifier
 * @param {string} token
 */
async function untilRefused(verifier, token) {
  const deadline = performance.now() + REVOKE_TIMEOUT_MS;
  while (await verifier.verify(token).catch(() => undefined)) {
    if (performance.now() > deadline) throw new Error("verify: a verifier does not follow this issuer; has one of them been closed?");
    await sleep(1);
  }
}

/** @param {Record<string, (url: URL, response: import("node:http").ServerResponse) => object>} routes */
async function serve(routes) {
  const server = createServer(async (request, response) => {
    const asked = new URL(url);
    [asked.pathname = "", asked.search = ""] = (request.url ?? "").split("?");
    const document = await routes[asked.pathname]?.(asked, response);
    response.writeHead(document ? 200 : 404, { "Content-Type": "application/json" }).end(JSON.stringify(document ?? {}));
  });
  server.on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.unref().address()).port}`;
  /** @returns {Promise<void>} */
  const close = () =>
    new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { url, close };
}
