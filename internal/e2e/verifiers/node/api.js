// The API that the table of cases probes, on one framework: node api.js express|fastify|fetch
import { createServer } from "node:http";
import { createVerifier } from "@mintmark/verify";

const { env } = process;
const host = "127.0.0.1";
const port = Number(env.PORT);
// As in Go. With Node's 16 KiB, a token that is too long would never reach the verifier.
const serverOptions = { maxHeaderSize: 1 << 20 };

/**
 * @template Guard
 * @param {import("../../../../verify/node/types/guards.js").Guards<Guard>} guards
 * @returns {[string, Guard[]][]}
 */
const routes = (guards) => [
  ["/hello", []],
  ["/admin", [guards.requireRole("ADMIN")]],
  ["/org", [guards.requireOrgRole("admin")]],
  ["/scope", [guards.requireScope("orders.read")]],
  ["/group", [guards.requireGroup("staff")]],
  ["/verified", [guards.requireVerifiedEmail()]],
  ["/mfa", [guards.requireMfa()]],
];

/** @type {Record<string, (verifier: import("@mintmark/verify").Verifier) => Promise<void>>} */
const frameworks = {
  async express(verifier) {
    const { default: express } = await import("express");
    const mintmark = await import("@mintmark/verify/express");
    const app = express().use(mintmark.authenticate(verifier));
    for (const [path, guards] of routes(mintmark)) app.all(path, ...guards, (request, response) => void response.json(request.claims));
    createServer(serverOptions, app).listen(port, host);
  },

  async fastify(verifier) {
    const { default: fastify } = await import("fastify");
    const mintmark = await import("@mintmark/verify/fastify");
    const app = fastify({ http: serverOptions }).addHook("onRequest", mintmark.authenticate(verifier));
    // Like the others, it takes a POST with any body or none.
    app.removeAllContentTypeParsers();
    app.addContentTypeParser("*", (_request, _body, done) => done(null));
    for (const [path, onRequest] of routes(mintmark)) app.all(path, { onRequest }, async (request) => request.claims);
    await app.listen({ port, host });
  },

  async fetch(verifier) {
    const { serve } = await import("@hono/node-server");
    const mintmark = await import("@mintmark/verify/fetch");
    const handlers = new Map(routes(mintmark).map(([path, guards]) => [path, mintmark.protect(verifier, guards, (_request, claims) => Response.json(claims))]));
    const otherwise = mintmark.protect(verifier, [], () => new Response(null, { status: 404 }));
    serve({ port, hostname: host, serverOptions, fetch: (request) => (handlers.get(new URL(request.url).pathname) ?? otherwise)(request) });
  },
};

const listen = frameworks[process.argv[2] ?? ""];
if (!listen || !port) throw new Error(`usage: PORT=… ISSUER=… AUDIENCE=… node api.js ${Object.keys(frameworks).join("|")}`);

await listen(
  await createVerifier({
    issuer: env.ISSUER ?? "",
    audience: env.AUDIENCE ?? "",
    baseUrl: env.BASE_URL,
    publicUrl: env.PUBLIC_URL,
    maxStalenessSeconds: Number(env.MAX_STALENESS ?? 0),
    nonceKey: env.NONCE_KEY,
    metadata: env.METADATA_SCOPES ? { name: "Probe", scopes: env.METADATA_SCOPES.split(" ").filter(Boolean) } : undefined,
  }),
);
