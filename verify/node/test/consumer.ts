// What a TypeScript user writes. It is never run: tsc checks it, with every framework's own declarations loaded.
import { createServer } from "node:http";
import { type Claims, createVerifier, hasRole, VerifyError } from "@mintmark/verify";
import * as forExpress from "@mintmark/verify/express";
import * as forFastify from "@mintmark/verify/fastify";
import * as forFetch from "@mintmark/verify/fetch";
import * as forHttp from "@mintmark/verify/http";
import { mcpVerifier } from "@mintmark/verify/mcp";
import { mcpVerifier as mcpVerifierV1 } from "@mintmark/verify/mcp-v1";
import { createTestIssuer, createTestKey } from "@mintmark/verify/testing";
import { requireBearerAuth as requireBearerAuthV1 } from "@modelcontextprotocol/sdk/server/auth/middleware/bearerAuth.js";
import { requireBearerAuth } from "@modelcontextprotocol/server";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";

const issuer = await createTestIssuer();
const verifier = await createVerifier({ ...issuer.options, logger: fastify().log, baseUrl: process.env.BASE_URL });
// @ts-expect-error The name has the unit.
await createVerifier({ ...issuer.options, leeway: 5 });

try {
  const claims = await verifier.verify(await issuer.token({ cnf: (await createTestKey()).cnf, sid: undefined, seats: 25 }));
  claims.sub satisfies string;
  // @ts-expect-error A client's own claims are unknown.
  claims.seats satisfies number;
  // @ts-expect-error There is no such role.
  hasRole(claims, "admin");
} catch (error) {
  if (error instanceof VerifyError) error.code satisfies "invalid" | "expired" | "revoked" | "stale";
}

const app = express().use(forExpress.authenticate(verifier));
app.get("/orders/:id", forExpress.requireRole("ADMIN"), (request, response) => {
  request.claims satisfies Claims | undefined;
  request.auth?.clientId satisfies string | undefined;
  response.json(request.params.id);
});
app.use("/mcp", requireBearerAuthV1({ verifier: mcpVerifierV1(verifier), resourceMetadataUrl: verifier.metadataUrl }));
requireBearerAuth({ verifier: mcpVerifier(verifier), resourceMetadataUrl: verifier.metadataUrl });

fastify()
  .addHook("onRequest", forFastify.authenticate(verifier))
  .get("/admin", { onRequest: forFastify.requireMfa() }, async (request) => request.claims?.sub satisfies string | undefined)
  .get<{ Params: { id: string }; Reply: { id: string } }>("/:id", { onRequest: [forFastify.requireScope("a")] }, async (request) => request.params);
fastify({ http2: true }).addHook("onRequest", forFastify.authenticate(verifier));

createServer(forHttp.protect(verifier, [forHttp.requireGroup("staff")], (_request, response, claims) => response.end(claims.sub)));

const route = forFetch.protect(verifier, [forFetch.requireOrgRole("admin")], async (_request, claims, context: { params: Promise<{ id: string }> }) =>
  Response.json([claims.sub, (await context.params).id]),
);
route satisfies (request: Request, context: { params: Promise<{ id: string }> }) => Promise<Response>;

const check = forFetch.authenticate(verifier);
const admin = forFetch.requireRole("ADMIN");
new Hono<{ Variables: { claims: Claims } }>()
  .use(async (c, next) => {
    const claims = await check(c.req.raw);
    if (claims instanceof Response) return claims;
    c.set("claims", claims);
    return next();
  })
  .get("/admin", async (c, next) => admin(c.req.raw) ?? next(), (c) => c.text(c.var.claims.sub));
