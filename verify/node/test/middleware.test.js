import assert from "node:assert/strict";
import { test } from "node:test";
import * as forFastify from "@mintmark/verify/fastify";
import * as forFetch from "@mintmark/verify/fetch";
import { authenticate, protect, requireGroup, requireOrgRole, requireRole, requireScope, serveMetadata } from "@mintmark/verify/http";
import { createTestKey } from "@mintmark/verify/testing";
import express from "express";
import fastify from "fastify";
import { bearer, call, listen, start, startVerifier } from "./support/setup.js";

const wellKnown = "/.well-known/oauth-protected-resource";
const key = await createTestKey();
const serve = (t, verifier, guards = []) => listen(t, protect(verifier, guards, (_, response) => response.end()));

test("a mistake in the wiring throws at once", async (t) => {
  const { verifier } = await start(t);
  const handler = () => {};
  for (const [message, ...mistakes] of [
    [/there is no role/, () => requireRole("admin"), () => requireOrgRole("ADMIN"), () => requireRole()],
    [/requireGroup needs/, () => requireGroup(), () => requireGroup("a", ""), () => requireGroup(["a"])],
    [/requireScope takes/, () => requireScope(["a"]), () => requireScope(undefined)],
    [/await createVerifier/, () => authenticate(Promise.resolve(verifier)), () => forFetch.authenticate()],
    [/metadata option/, () => serveMetadata(verifier)],
    [/protect takes/, () => protect(verifier, handler), () => protect(verifier, [requireRole], handler), () => forFetch.protect(verifier, [])],
  ]) {
    for (const mistake of mistakes) assert.throws(mistake, { name: "TypeError", message });
  }
});

test("the URL that a proof must name", async (t) => {
  for (const [audience, publicUrl, received, htu, want] of [
    ["https://api.test/v1/", undefined, "/v1/orders", "https://API.test:443/v1/orders", /^200/],
    ["https://api.test", undefined, "/a%2Fb%20c", "https://api.test/a%2fb%20c", /^200/],
    ["https://api.test", undefined, "http://inside.test:8081/orders", "https://api.test/orders", /^200/],
    ["https://api.test", undefined, "/a%2Fb", "https://api.test/a/b", /another URL/],
    ["https://api.test", undefined, "/admin/../orders", "https://api.test/orders", /another URL/],
    ["https://api.test", undefined, "//other.test/orders", "https://api.test/orders", /another URL/],
    ["https://api.test", undefined, "/%zz", "", /another URL/],
    ["https://api.test", undefined, "https://other.test/orders", "https://other.test/orders", /another URL/],
    ["https://api.test", "https://edge.test/shop/", "/orders", "https://edge.test/shop/orders", /^200/],
    ["https://api.test", "https://edge.test/shop/", "/orders", "https://api.test/orders", /another URL/],
    ["orders", "https://edge.test", "/orders", "https://edge.test/orders", /^200/],
    ["orders", undefined, "/orders", "https://other.test/orders", /until it sets publicUrl/],
  ]) {
    const { issuer, verifier } = await start(t, { audience, publicUrl });
    const token = await issuer.token({ aud: audience, cnf: key.cnf });
    const { verdict } = await call(await serve(t, verifier), received, { Authorization: `DPoP ${token}`, DPoP: await key.proof("GET", htu, token) });
    assert.match(verdict, want, `${received} as ${htu}`);
  }
});

test("replicas accept each other's nonces only with the same nonceKey", async (t) => {
  const { issuer } = await start(t);
  const token = await issuer.token({ cnf: key.cnf });
  const send = async (nonceKey, nonce) => {
    const origin = await serve(t, await startVerifier(t, { ...issuer.options, nonceKey }));
    return call(origin, "/", { Authorization: `DPoP ${token}`, DPoP: await key.proof("GET", issuer.audience, token, { iat: 1, nonce }) });
  };
  const shared = "é".repeat(16);
  for (const [from, to, status] of [[shared, Buffer.from(shared), 200], [shared, `${shared}2`, 401], [undefined, undefined, 401]]) {
    assert.equal((await send(to, (await send(from)).headers["dpop-nonce"])).status, status);
  }
});

test("the metadata is where the audience implies, and only when asked for", async (t) => {
  for (const [rest, suffix] of Object.entries({ "": "", "/": "", "/a/mcp/": "/a/mcp/", "/{a}%20b": "/%7Ba%7D%20b", "/mcp?team=1": "/mcp?team=1" })) {
    const audience = `https://api.test:8443${rest}`;
    const { verifier } = await start(t, { audience, metadata: {} });
    assert.equal(verifier.metadataUrl, `https://api.test:8443${wellKnown}${suffix}`);
    const origin = await serve(t, verifier, [requireRole("ADMIN")]);
    const document = JSON.parse((await call(origin, wellKnown + suffix)).body);
    assert.deepEqual([document.resource, "resource_name" in document, "scopes_supported" in document], [audience, false, false]);
    assert.equal((await call(origin, `${wellKnown}/other`)).verdict, `401 Bearer resource_metadata="${verifier.metadataUrl}"`);
  }
  const { verifier } = await start(t);
  assert.deepEqual([verifier.metadataUrl, (await call(await serve(t, verifier), wellKnown)).verdict], [undefined, "401 Bearer"]);
});

test("a challenge quotes what it names, in UTF-8", async (t) => {
  const { issuer, verifier } = await start(t);
  const { verdict } = await call(await serve(t, verifier, [requireScope('"日"')]), "/", bearer(await issuer.token()));
  assert.equal(Buffer.from(verdict, "latin1").toString(), String.raw`403 Bearer error="insufficient_scope", scope="\"日\""`);
});

test("a request that a serverless adapter or inject made up is judged by its headers", async (t) => {
  const { issuer, verifier } = await start(t);
  const headers = bearer(await issuer.token({ sub: "ada" }));
  const handler = protect(verifier, [], (_, response, claims) => response.end(claims.sub));
  const origin = await listen(t, (request, response) => handler(Object.assign(request, { headers: request.headers, rawHeaders: [] }), response));
  assert.equal((await call(origin, "/", headers)).body, "ada");
  const app = fastify().addHook("onRequest", forFastify.authenticate(verifier)).get("/", async (request) => request.claims.sub);
  assert.equal((await app.inject({ url: "/", headers })).body, "ada");
});

test("protect passes on a route's further arguments", async (t) => {
  const { issuer, verifier } = await start(t);
  const GET = forFetch.protect(verifier, [], (_, claims, { params }) => Response.json([claims.sub, params]));
  const response = await GET(new Request(issuer.audience, { headers: bearer(await issuer.token({ sub: "ada" })) }), { params: 7 });
  assert.deepEqual(await response.json(), ["ada", 7]);
});

test("an unforeseen failure goes to the framework's error handler, never to the route", async (t) => {
  let now = Date.now;
  const { issuer, verifier } = await start(t, { now: () => now() });
  verifier.close();
  now = () => assert.fail("no clock");
  const headers = bearer(await issuer.token());
  const onError = (error, _request, response, next) => (response.headersSent ? next(error) : response.status(500).end(error.message));
  const origin = await listen(t, express().use(authenticate(verifier), (_, response) => response.end("reached"), onError));
  assert.equal((await call(origin, "/", headers)).body, "no clock");
  const app = fastify().addHook("onRequest", forFastify.authenticate(verifier)).get("/", async () => "reached");
  assert.equal((await app.inject({ url: "/", headers })).statusCode, 500);
});
