import { getRequestListener } from "@hono/node-server";
import * as forExpress from "@mintmark/verify/express";
import * as forFastify from "@mintmark/verify/fastify";
import * as forFetch from "@mintmark/verify/fetch";
import * as forHttp from "@mintmark/verify/http";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";

const routes = (guards) =>
  Object.entries({
    "/orders": [],
    "/admin": [guards.requireRole("ADMIN")],
    "/org": [guards.requireOrgRole("member")],
    "/scope": [guards.requireScope("a", "b")],
    "/group": [guards.requireGroup("staff", "日本")],
    "/verified": [guards.requireVerifiedEmail()],
    "/mfa": [guards.requireMfa()],
    "/both": [guards.requireRole("ADMIN"), guards.requireMfa()],
  });

/**
 * One API on each framework, as a listener for node:http. Its routes are under /v1, and pass their claims to `reached`.
 * /alone has a guard and no middleware. In Express the path loses its prefix, and in Fastify it is rewritten.
 */
export const frameworks = {
  express(verifier, reached) {
    const api = express.Router().use(forExpress.authenticate(verifier));
    const handler = (request, response) => response.json(reached(request.claims));
    for (const [path, guards] of routes(forExpress)) api.all(path, guards, handler);
    const app = express().use("/v1", api);
    if (verifier.metadataUrl) app.use(forExpress.serveMetadata(verifier));
    const pretend = (request, _, next) => next(void (request.claims = { role: "OPERATOR" }));
    return app.get("/alone", pretend, forExpress.requireRole("USER"), handler);
  },

  async fastify(verifier, reached) {
    const app = fastify({ rewriteUrl: ({ url }) => url.replace("/v1", "/api") });
    const handler = async (request) => reached(request.claims);
    if (verifier.metadataUrl) app.addHook("onRequest", forFastify.serveMetadata(verifier));
    app.addHook("onSend", () => new Promise((resolve) => setImmediate(resolve))); // a reply that is slow to leave must still stop the request
    app.get("/alone", { onRequest: forFastify.requireRole("USER") }, handler);
    app.register(async (api) => {
      api.addHook("onRequest", forFastify.authenticate(verifier));
      for (const [path, onRequest] of routes(forFastify)) api.all(`/api${path}`, { onRequest }, handler);
    });
    await app.ready();
    return app.routing;
  },

  hono(verifier, reached) {
    const check = forFetch.authenticate(verifier);
    const asMiddleware = (guard) => (c, next) => guard(c.req.raw) ?? next();
    const handler = (c) => c.json(reached(c.var.claims));
    const app = new Hono().use("/v1/*", async (c, next) => {
      const claims = await check(c.req.raw);
      if (claims instanceof Response) return claims;
      c.set("claims", claims);
      return next();
    });
    for (const [path, guards] of routes(forFetch)) app.all(`/v1${path}`, ...guards.map(asMiddleware), handler);
    if (verifier.metadataUrl) app.all(new URL(verifier.metadataUrl).pathname, (c) => forFetch.serveMetadata(verifier)(c.req.raw));
    return getRequestListener(app.get("/alone", asMiddleware(forFetch.requireRole("USER")), handler).fetch, { overrideGlobalObjects: false });
  },

  fetch(verifier, reached) {
    const handlers = protectAll(forFetch, verifier, (_, claims) => Response.json(reached(claims)));
    handlers["/alone"] = forFetch.requireRole("USER");
    return getRequestListener((request) => (handlers[new URL(request.url).pathname] ?? handlers["/v1/orders"])(request), { overrideGlobalObjects: false });
  },

  http(verifier, reached) {
    const handlers = protectAll(forHttp, verifier, (_, response, claims) => response.end(JSON.stringify(reached(claims))));
    handlers["/alone"] = (request, response) => forHttp.requireRole("USER")(request, response, () => response.end(reached()));
    return (request, response) => (handlers[request.url] ?? handlers["/v1/orders"])(request, response);
  },
};

const protectAll = (adapter, verifier, handler) =>
  Object.fromEntries(routes(adapter).map(([path, guards]) => [`/v1${path}`, adapter.protect(verifier, guards, handler)]));
