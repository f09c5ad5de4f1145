import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { createTestKey } from "@mintmark/verify/testing";
import { frameworks } from "./support/frameworks.js";
import { bearer, call, listen, start } from "./support/setup.js";

const algs = 'algs="ES256 PS256 RS256 EdDSA Ed25519"';
const orders = "https://api.test/v1/orders";
const wellKnown = "/.well-known/oauth-protected-resource";
const key = await createTestKey();
const presenting = async (token, url = orders, claims) => ({ Authorization: `dpop ${token}`, DPoP: await key.proof("GET", url, token, claims) });

for (const [name, build] of Object.entries(frameworks)) {
  /** `get` also checks that the handler ran for a 200, and for nothing else. */
  async function serve(t, options) {
    const { issuer, verifier } = await start(t, options);
    const reached = t.mock.fn((claims) => claims);
    const origin = await listen(t, await build(verifier, reached));
    const get = async (path, headers) => {
      reached.mock.resetCalls();
      const answer = await call(origin, path, headers);
      assert.equal(reached.mock.callCount(), answer.status === 200 ? 1 : 0);
      return answer;
    };
    return { issuer, verifier, origin, get };
  }

  describe(name, () => {
    test("only a good token reaches the handler", async (t) => {
      const { issuer, verifier, get } = await serve(t);
      const token = await issuer.token({ sub: "ada" });
      assert.deepEqual(JSON.parse((await get("/v1/orders?a=b", { Authorization: `bEARER  ${token}` })).body), await verifier.verify(token));
      for (const [path, headers] of [["/v1/orders"], ["/v1/orders", { Authorization: "Basic YTpi" }], ["/v1/orders", { Authorization: `Bearer${token}` }], ["/alone", bearer(token)]]) {
        const { verdict, body, headers: got } = await get(path, headers);
        assert.deepEqual([verdict, got["content-type"], got["cache-control"]], ["401 Bearer", "application/json", "no-store"]);
        assert.equal(body, '{"error":"invalid_token","error_description":"a bearer token is required"}');
      }
      assert.equal((await get("/v1/orders", { Authorization: [`Bearer ${token}`, "Bearer junk"] })).status, 200);
      assert.equal((await get("/v1/orders", { Authorization: ["Bearer junk", `Bearer ${token}`] })).status, 401);
      await issuer.revoke(token, verifier);
      assert.equal((await get("/v1/orders", bearer(token))).verdict, '401 Bearer error="invalid_token", error_description="the token has been revoked"');
    });

    test("each guard asks for its claim", async (t) => {
      const { issuer, get } = await serve(t);
      const forbidden = '403 Bearer error="insufficient_scope"';
      const mfa = "This needs a sign-in with a second factor";
      for (const [path, allowed, refused, ...answer] of [
        ["admin", [{ role: "ADMIN" }, { role: "OPERATOR" }], [{ role: "MODERATOR" }, { role: "authenticated" }, { sub: "client:job" }], forbidden, "forbidden", "This needs the role ADMIN or higher"],
        ["org", [{ org_role: "admin" }], [{ org_role: "viewer", role: "OPERATOR" }], forbidden, "forbidden", "This needs the organization role member or higher"],
        ["scope", [{ scope: "b c a" }], [{ scope: "a bb" }, {}], `${forbidden}, scope="a b"`, "insufficient_scope", "This needs the scope a b"],
        ["group", [{ groups: ["x", "日本"] }], [{ groups: ["Staff", "staff/eu"], role: "OPERATOR" }, {}], forbidden, "forbidden", "This needs the group staff or 日本"],
        [
          "verified",
          [{ email_verified: true }, { role: "MODERATOR" }, { username: "ada", scope: "email" }],
          [{ username: "ada", scope: "profile" }, { username: "ada", scope: "email", email: "a@example.com" }, { scope: "email" }],
          forbidden, "email_not_verified", "Email not verified",
        ],
        [
          "mfa",
          [{ acr: "mfa" }, { amr: ["pwd", "mfa"] }],
          [{ amr: ["pwd"] }, { acr: "sfa", amr: ["mfa"] }, { sub: "client:job", acr: "mfa" }],
          `401 Bearer error="insufficient_user_authentication", error_description="${mfa}", acr_values="mfa"`, "insufficient_user_authentication", mfa,
        ],
        ["both", [{ role: "ADMIN", acr: "mfa" }], [{ acr: "mfa" }, {}], forbidden, "forbidden", "This needs the role ADMIN or higher"],
      ]) {
        const ask = async (claims) => get(`/v1/${path}`, bearer(await issuer.token(claims)));
        for (const claims of allowed) assert.equal((await ask(claims)).status, 200, path);
        for (const claims of refused) {
          const { verdict, body } = await ask(claims);
          assert.deepEqual([verdict, ...Object.values(JSON.parse(body))], answer);
        }
      }
      assert.equal((await get("/v1/both", bearer(await issuer.token({ role: "ADMIN" })))).status, 401);
    });

    test("a bound token needs its proof, for the path that the server received", async (t) => {
      const { issuer, get } = await serve(t);
      const token = await issuer.token({ cnf: key.cnf });
      const good = await presenting(token);
      assert.equal((await get("/v1/orders?page=2", good)).status, 200);
      const badProof = (fault) => `401 DPoP error="invalid_dpop_proof", error_description="the DPoP proof ${fault}", ${algs}`;
      const badToken = (fault) => `401 DPoP error="invalid_token", error_description="the token ${fault}", ${algs}`;
      const elsewhere = { Host: "other.test", "X-Forwarded-Host": "other.test" };
      for (const [headers, want] of [
        [good, badProof("has been used before; make a new one for each request")],
        [{ Authorization: good.Authorization }, badProof("is missing; send one in the DPoP header")],
        [{ ...good, DPoP: [(await presenting(token)).DPoP, good.DPoP] }, badProof("was sent more than once")],
        [await presenting(token, "https://api.test/orders"), badProof(`is for another URL; its htu must be ${orders}`)],
        [{ ...(await presenting(token, "http://other.test/v1/orders")), ...elsewhere }, badProof(`is for another URL; its htu must be ${orders}`)],
        [await presenting(await issuer.token()), badToken("is invalid: it is not bound to a key, and needs the Bearer scheme")],
        [await presenting(await issuer.token({ cnf: {} })), badToken("is invalid: it is bound by other means than DPoP")],
        [{ Authorization: `DPoP ${await issuer.token({ cnf: key.cnf, exp: 1 })}` }, badToken("has expired")],
        [
          { ...good, ...bearer(token) },
          `401 Bearer error="invalid_token", error_description="the token is invalid: it is bound to a key, and needs the DPoP scheme and a proof", DPoP ${algs}`,
        ],
        [{ ...good, Authorization: [`Bearer ${await issuer.token()}`, good.Authorization] }, `400 Bearer error="invalid_request", DPoP ${algs}`],
      ]) {
        const answer = await get("/v1/orders", headers);
        assert.deepEqual([answer.verdict, answer.headers["dpop-nonce"]], [want, undefined]);
      }
      assert.equal((await get("/v1/admin", await presenting(token, "https://api.test/v1/admin"))).verdict, `403 DPoP error="insufficient_scope", ${algs}`);

      const late = await get("/v1/orders", await presenting(token, orders, { iat: 1 }));
      assert.match(late.verdict, /^401 DPoP error="use_dpop_nonce"/);
      assert.equal((await get("/v1/orders", await presenting(token, orders, { iat: 1, nonce: late.headers["dpop-nonce"] }))).status, 200);
    });

    test("a stale verifier answers 503, with no challenge", async (t) => {
      let skipped = 0;
      const { issuer, verifier, get } = await serve(t, { maxStalenessSeconds: 60, metadata: {}, now: () => Date.now() + skipped });
      verifier.close();
      skipped = 61_000;
      const { verdict, headers, body } = await get("/v1/orders", bearer(await issuer.token()));
      assert.deepEqual([verdict, headers["retry-after"], JSON.parse(body).error], ["503", "2", "temporarily_unavailable"]);
    });

    test("challenges point to the metadata, which any origin may read", async (t) => {
      const { issuer, origin, get } = await serve(t, { metadata: { name: "Orders", scopes: ["a", "c"] } });
      const pointer = `resource_metadata="https://api.test${wellKnown}"`;
      assert.equal((await get("/v1/orders")).verdict, `401 Bearer ${pointer}, scope="a c"`);
      const token = bearer(await issuer.token());
      assert.equal((await get("/v1/admin", token)).verdict, `403 Bearer error="insufficient_scope", ${pointer}`);
      assert.equal((await get("/v1/scope", token)).verdict, `403 Bearer error="insufficient_scope", scope="a b", ${pointer}`);

      const document = JSON.stringify({
        resource: issuer.audience,
        resource_name: "Orders",
        authorization_servers: [issuer.url],
        scopes_supported: ["a", "c"],
        bearer_methods_supported: ["header"],
        dpop_signing_alg_values_supported: ["ES256", "PS256", "RS256", "EdDSA", "Ed25519"],
      });
      for (const [method, header, ...want] of [
        ["GET", "content-type", 200, "application/json", document],
        ["HEAD", "cache-control", 200, "max-age=300", ""],
        ["OPTIONS", "access-control-allow-headers", 204, "*", ""],
        ["POST", "allow", 405, "GET, HEAD, OPTIONS", ""],
      ]) {
        const { status, headers, body } = await call(origin, wellKnown, {}, method);
        assert.deepEqual([status, headers[header], body, headers["access-control-allow-origin"]], [...want, "*"]);
      }
    });
  });
}

test("middleware that is awaited, where it needs a callback, fails rather than let the request go on", async (t) => {
  const { verifier } = await start(t);
  for (const { authenticate, requireMfa } of [await import("@mintmark/verify/fastify"), await import("@mintmark/verify/express")]) {
    for (const middleware of [authenticate(verifier), requireMfa()]) assert.throws(() => middleware({}, {}), /cannot be awaited/);
  }
});
