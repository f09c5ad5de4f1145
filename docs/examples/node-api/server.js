// An API on jose that accepts Mintmark's tokens, and follows the revocation feed.
//
//   npm ci && node docs/examples/node-api/server.js
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { createRemoteJWKSet, errors, jwtVerify } from "jose";

const issuer = process.env.ISSUER ?? "http://localhost:8080";
const audience = process.env.AUDIENCE ?? issuer;

/** @param {string} url */
async function get(url) {
  const response = await fetch(url, { signal: AbortSignal.timeout(35_000) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response.json();
}

const discovery = await get(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`);
// Keys are kept for an hour, which is as long an outage as this survives. An unknown kid fetches them again, and the feed names revoked ones.
const keys = createRemoteJWKSet(new URL(discovery.jwks_uri), { cacheMaxAge: 3_600_000 });

/** @type {Map<string, number>} From "sid …", "jti …" or "kid …" to when the entry can be forgotten. */
const revoked = new Map();
let cursor = "";

/** Reads one page of the feed, and says whether there are more. @param {number} wait in seconds */
async function readFeed(wait) {
  const page = await get(`${discovery.revocation_feed_endpoint}?${new URLSearchParams({ cursor, wait: String(wait) })}`);
  for (const { until, ...id } of page.revoked) revoked.set(Object.entries(id).flat().join(" "), until + 60);
  cursor = page.cursor;
  return page.more;
}

async function followFeed() {
  for (;;) {
    // The pause is for when the issuer fails, or is too busy to hold the request.
    await Promise.all([readFeed(25).catch((error) => console.error(error.message)), sleep(250)]);
  }
}

/** @param {string} token @returns the claims, or null for a token that is not good */
async function verify(token) {
  try {
    const { payload, protectedHeader } = await jwtVerify(token, keys, { issuer, audience, algorithms: ["ES256", "RS256"], requiredClaims: ["exp"] });
    const ids = [`sid ${payload.sid}`, `jti ${payload.jti}`, `kid ${protectedHeader.kid}`];
    // A token with cnf is bound by DPoP, and is worth nothing without a proof.
    return payload.token_use === "access" && !payload.cnf && !ids.some((id) => revoked.has(id)) ? payload : null;
  } catch (error) {
    const keysUnavailable = !(error instanceof errors.JOSEError) || ["ERR_JWKS_TIMEOUT", "ERR_JOSE_GENERIC"].includes(error.code);
    if (keysUnavailable) throw error;
    return null;
  }
}

while (await readFeed(0)); // know everything that is revoked before the first request
followFeed();
setInterval(() => {
  for (const [id, until] of revoked) if (until < Date.now() / 1000) revoked.delete(id);
}, 60_000);

createServer(async (request, response) => {
  try {
    const claims = await verify(request.headers.authorization?.replace(/^Bearer +/i, "") ?? "");
    if (claims) response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify({ sub: claims.sub, email: claims.email }));
    else response.writeHead(401, { "WWW-Authenticate": 'Bearer error="invalid_token"' }).end();
  } catch {
    response.writeHead(503, { "Retry-After": "2" }).end();
  }
}).listen(Number(process.env.PORT ?? 8081), "127.0.0.1");
