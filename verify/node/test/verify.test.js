import assert from "node:assert/strict";
import { test } from "node:test";
import { hasGroup, hasOrgRole, hasRole, hasScope, VerifyError } from "@mintmark/verify";
import { createTestKey } from "@mintmark/verify/testing";
import { encode, start, verdict } from "./support/setup.js";

function withHeader(token, changes) {
  const [header, ...rest] = token.split(".");
  return [encode(JSON.stringify({ ...JSON.parse(Buffer.from(header, "base64url")), ...changes })), ...rest].join(".");
}

test("each kind of token gets its verdict, the second time too", async (t) => {
  const now = Math.floor(Date.now() / 1000);
  const { issuer, verifier } = await start(t, { leewaySeconds: 5, now: () => now * 1000 + 999 });
  const { issuer: other } = await start(t);
  const [good, ended, machine] = await Promise.all([{}, { sid: "s" }, { sub: "client:job" }].map(issuer.token));
  await issuer.revoke(ended, verifier);
  await issuer.revoke(machine, verifier);
  const [header, payload, signature] = good.split(".");
  const invalid = (reason) => ["invalid", `the token is invalid: ${reason}`];
  const [notJwt, malformed, notAccess] = ["it is not a JWT signed with ES256 or RS256", "its claims are malformed", "it is not an access token"].map(invalid);
  const [revoked, expired] = [["revoked", "the token has been revoked"], ["expired", "the token has expired"]];
  const bound = invalid("it is bound to a key, and needs the DPoP scheme and a proof");

  for (const [name, [made, refusal]] of Object.entries({
    good: [good],
    "aud as a string": [issuer.token({ aud: issuer.audience })],
    "one of many audiences": [issuer.token({ aud: ["a", issuer.audience] })],
    "a slow clock": [issuer.token({ iat: now + 100 })],
    "within the leeway": [issuer.token({ exp: now - 4 })],
    "another of the client": [issuer.token({ sub: "client:job" })],
    "a null cnf": [issuer.token({ cnf: null })],
    expired: [issuer.token({ exp: now - 5 }), expired],
    "expired and revoked": [issuer.token({ exp: 1, sid: "s" }), expired],
    "of an ended session": [issuer.token({ sid: "s" }), revoked],
    revoked: [machine, revoked],
    "no exp": [issuer.token({ exp: undefined }), notAccess],
    "no sub": [issuer.token({ sub: "" }), notAccess],
    "an ID token": [issuer.token({ token_use: "id", aud: "app" }), notAccess],
    "exp as text": [issuer.token({ exp: "9999999999" }), malformed],
    "exp as a boolean": [issuer.token({ exp: true }), malformed],
    "groups as text": [issuer.token({ groups: "staffroom" }), malformed],
    "email_verified as text": [issuer.token({ email_verified: "false" }), malformed],
    "a malformed actor": [issuer.token({ act: { client_id: "a", act: { sub: 1 } } }), malformed],
    "a payload that is no object": [issuer.sign("[]"), malformed],
    "a longer audience": [issuer.token({ aud: `${issuer.audience}.example` }), invalid("it is for another audience")],
    "no audience": [issuer.token({ aud: undefined }), invalid("it is for another audience")],
    "another issuer": [issuer.token({ iss: `${issuer.url}/`, exp: 1 }), invalid("it is from another issuer")],
    "another key": [other.token({ iss: issuer.url }), invalid("its key is not one of the issuer's")],
    "another payload": [`${header}.${ended.split(".")[1]}.${signature}`, invalid("its signature is wrong")],
    "no signature": [`${header}.${payload}.`, invalid("its signature is wrong")],
    "alg none": [withHeader(`${header}.${payload}.`, { alg: "none" }), notJwt],
    "alg HS256": [withHeader(good, { alg: "HS256" }), notJwt],
    "alg RS256": [withHeader(good, { alg: "RS256" }), invalid("its key is not one of the issuer's")],
    "a kid that is no string": [withHeader(good, { kid: 1 }), notJwt],
    padded: [`${good}==`, notJwt],
    bound: [issuer.token({ cnf: { jkt: "k" } }), bound],
    "bound to nothing": [issuer.token({ cnf: {} }), bound],
    "cnf as a list": [issuer.token({ cnf: [] }), malformed],
    "cnf as false": [issuer.token({ cnf: false }), malformed],
    "too long": [issuer.token({ scope: "a".repeat(16 << 10) }), invalid("it is too long")],
    empty: ["", notJwt],
    undefined: [undefined, invalid("it is not a string")],
  })) {
    const token = await made;
    for (let round = 0; round < 2; round++) {
      const outcome = await verifier.verify(token).catch((error) => error);
      assert.deepEqual(outcome instanceof VerifyError ? [outcome.code, outcome.message] : outcome.iss, refusal ?? issuer.url, name);
    }
  }
});

test("claims come whole, but for a null where a type is declared", async (t) => {
  const { issuer, verifier } = await start(t);
  const claims = { iss: issuer.url, sub: "adá", aud: issuer.audience, token_use: "access", exp: 9999999999, "https://example.com/seats": [25], own: null };
  assert.deepEqual(await verifier.verify(await issuer.sign(JSON.stringify({ ...claims, groups: null, amr: [null, "pwd"] }))), { ...claims, amr: ["pwd"] });
});

test("questions about claims match whole names", () => {
  const claims = { scope: "a  orders.read", role: "ADMIN", org_role: "member", groups: ["staff"] };
  assert.deepEqual(["a", "orders.read", "orders", ""].map((scope) => hasScope(claims, scope)), [true, true, false, false]);
  assert.deepEqual(["USER", "ADMIN", "OPERATOR", "admin"].map((role) => hasRole(claims, role)), [true, true, false, false]);
  assert.deepEqual(["viewer", "member", "admin"].map((role) => hasOrgRole(claims, role)), [true, true, false]);
  assert.deepEqual(["staff", "Staff", "sta"].map((name) => hasGroup(claims, name)), [true, false, false]);
  assert.equal(hasGroup({ groups: "staff" }, "staff"), false);
  assert.equal(hasRole({}, undefined), false);
});

test("the test issuer mints tokens like Mintmark's, and revokes as it does", async (t) => {
  const { issuer, verifier } = await start(t);
  const machine = await verifier.verify(await issuer.token({ sub: "client:job" }));
  assert.deepEqual([machine.sid, machine.role, machine.client_id], [undefined, undefined, "app"]);

  const user = await issuer.token({ sid: "s" });
  const exchange = () => issuer.token({ sid: "s", act: { client_id: "agent", act: { client_id: "first" } } });
  const [exchanged, sibling] = [await exchange(), await exchange()];
  const { act, client_id, role } = await verifier.verify(exchanged);
  assert.deepEqual([client_id, role, act], ["agent", "USER", { sub: "client:agent", client_id: "agent", act: { sub: "client:first", client_id: "first" } }]);
  const verdicts = () => Promise.all([user, exchanged, sibling].map((token) => verdict(verifier, token)));
  await issuer.revoke(exchanged, verifier);
  assert.deepEqual(await verdicts(), ["ok", "revoked", "ok"]);
  await issuer.revoke(user, verifier);
  assert.deepEqual(await verdicts(), ["revoked", "revoked", "revoked"]);

  const bound = await issuer.token({ cnf: (await createTestKey()).cnf });
  await issuer.revoke(bound, verifier);
  assert.equal(await verdict(verifier, bound), "revoked");
  await assert.rejects(issuer.revoke(await issuer.token({ sid: undefined, jti: undefined })), /neither sid nor jti/);
});
