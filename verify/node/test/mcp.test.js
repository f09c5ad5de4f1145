import assert from "node:assert/strict";
import { test } from "node:test";
import { getRequestListener } from "@hono/node-server";
import * as forExpress from "@mintmark/verify/express";
import * as forFetch from "@mintmark/verify/fetch";
import { mcpVerifier } from "@mintmark/verify/mcp";
import { mcpVerifier as mcpVerifierV1 } from "@mintmark/verify/mcp-v1";
import * as client from "@modelcontextprotocol/client";
import { requireBearerAuth as requireBearerAuthOnExpress } from "@modelcontextprotocol/express";
import * as authV1 from "@modelcontextprotocol/sdk/client/auth.js";
import * as clientV1 from "@modelcontextprotocol/sdk/client/index.js";
import * as transportV1 from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { requireBearerAuth as requireBearerAuthV1 } from "@modelcontextprotocol/sdk/server/auth/middleware/bearerAuth.js";
import { McpServer as McpServerV1 } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { createMcpHandler, McpServer, requireBearerAuth } from "@modelcontextprotocol/server";
import express from "express";
import { bearer, call, listen, start } from "./support/setup.js";

const optionsFor = (verifier) => ({ requiredScopes: ["notes.read"], resourceMetadataUrl: verifier.metadataUrl, expectedResource: new URL("/mcp", verifier.metadataUrl) });
const asResult = (authInfo) => ({ content: [{ type: "text", text: JSON.stringify(authInfo) }] });

const versions = {
  "1.x": {
    sdk: { ...authV1, ...clientV1, ...transportV1 },
    build: (verifier) =>
      express()
        .use(forExpress.serveMetadata(verifier))
        .all("/mcp", requireBearerAuthV1({ verifier: mcpVerifierV1(verifier), ...optionsFor(verifier) }), async (request, response) => {
          const server = new McpServerV1({ name: "notes", version: "1" });
          server.registerTool("whoami", {}, ({ authInfo }) => asResult(authInfo));
          const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
          response.on("close", () => server.close());
          await server.connect(transport);
          await transport.handleRequest(request, response);
        }),
  },
  "2.x": {
    sdk: client,
    build(verifier) {
      const gate = requireBearerAuth({ verifier: mcpVerifier(verifier), ...optionsFor(verifier) });
      const handler = createMcpHandler(() => {
        const server = new McpServer({ name: "notes", version: "1" });
        server.registerTool("whoami", {}, (context) => asResult(context.http.authInfo));
        return server;
      });
      const route = async (request) => {
        if (new URL(request.url).pathname !== "/mcp") return forFetch.serveMetadata(verifier)(request);
        const authInfo = await gate(request);
        return authInfo instanceof Response ? authInfo : handler.fetch(request, { authInfo });
      };
      return getRequestListener(route, { overrideGlobalObjects: false });
    },
  },
};

for (const [version, { sdk, build }] of Object.entries(versions)) {
  test(`the SDK's own bearer auth, in ${version}`, async (t) => {
    let skipped = 0;
    const origin = await listen(t, (request, response) => listener(request, response));
    const audience = `${origin}/mcp`;
    const { issuer, verifier } = await start(t, { audience, metadata: {}, maxStalenessSeconds: 600, now: () => Date.now() + skipped });
    const listener = build(verifier);
    const mint = (claims) => issuer.token({ aud: audience, scope: "notes.read email", client_id: "agent", ...claims });
    const token = await mint();

    const found = await sdk.discoverOAuthProtectedResourceMetadata(audience);
    assert.deepEqual([found.resource, found.authorization_servers], [audience, [issuer.url]]);
    const app = new sdk.Client({ name: "app", version: "1" });
    t.after(() => app.close());
    await app.connect(new sdk.StreamableHTTPClientTransport(new URL(audience), { requestInit: { headers: bearer(token) } }));
    const whoami = () => app.callTool({ name: "whoami", arguments: {} });
    const { clientId, scopes, expiresAt, resource, extra } = JSON.parse((await whoami()).content[0].text);
    const claims = await verifier.verify(token);
    assert.deepEqual([clientId, scopes, expiresAt, resource, extra], ["agent", ["notes.read", "email"], claims.exp, audience, { claims }]);

    await issuer.revoke(token, verifier);
    await assert.rejects(whoami(), /revoked/);
    const post = async (made) => (await call(origin, "/mcp", bearer(await made), "POST")).verdict;
    for (const bad of ["junk", token, mint({ exp: 1 }), mint({ aud: "other" }), mint({ cnf: { jkt: "k" } })]) {
      assert.match(await post(bad), /^401 Bearer error="invalid_token", error_description="the token .*resource_metadata=/);
    }
    assert.match(await post(mint({ scope: "email" })), /^403 Bearer error="insufficient_scope"/);
    verifier.close();
    skipped = 601_000;
    assert.equal(await post(mint()), "500");
  });
}

test("2.x on Express, with an audience that is no URL", async (t) => {
  const { issuer, verifier } = await start(t, { audience: "notes" });
  const origin = await listen(t, express().use(requireBearerAuthOnExpress({ verifier: mcpVerifier(verifier) }), (request, response) => response.json(request.auth)));
  const { resource, scopes, extra } = JSON.parse((await call(origin, "/", bearer(await issuer.token({ aud: "notes", sub: "ada" })))).body);
  assert.deepEqual([resource, scopes, extra.claims.sub], [undefined, [], "ada"]);
  assert.equal((await call(origin, "/", bearer("junk"))).status, 401);
});
