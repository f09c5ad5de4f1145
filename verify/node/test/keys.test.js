import assert from "node:assert/strict";
import { test } from "node:test";
import { exportJWK } from "jose";
import { eventually, realPatience, startVerifier, stopWallClock, verdict } from "./support/setup.js";
import { follow, newKey, StandIn } from "./support/stand-in.js";

test("a new key is fetched for its first token, but unknown ids cause one fetch in five seconds", async (t) => {
  stopWallClock(t);
  let now = Date.now();
  const { issuer, verifier } = await follow(t, { now: () => now });
  const [stranger, next] = [await newKey(), await newKey("next", "RS256")];
  const forged = await Promise.all(Array.from({ length: 50 }, (_, i) => issuer.token({}, { ...stranger, jwk: { alg: "ES256", kid: `made-up-${i}` } })));
  assert.deepEqual(new Set(await Promise.all(forged.map((token) => verdict(verifier, token)))), new Set(["invalid"]));
  assert.equal(issuer.asked("keys").length, 2);

  issuer.keys.push(next);
  const token = await issuer.token({}, next);
  now += 4999;
  assert.equal(await verdict(verifier, token), "invalid");
  now += 1;
  assert.deepEqual(await Promise.all([verdict(verifier, token), verdict(verifier, token)]), ["ok", "ok"]);
  assert.equal(issuer.asked("keys").length, 3);
});

test("a token does not wait for ever for its key, and others do not wait at all", async (t) => {
  realPatience(t);
  stopWallClock(t);
  const { issuer, verifier } = await follow(t);
  const [good, unknown] = [await issuer.token(), await issuer.token({}, await newKey())];
  issuer.faults.keys = () => {};
  const waiting = verdict(verifier, unknown);
  assert.equal(await Promise.race([waiting, verdict(verifier, good)]), "ok");
  assert.equal(await waiting, "invalid");
  assert.deepEqual(issuer.logged, []); // the fetch has not timed out yet
});

test("a failed fetch keeps the keys, and is logged once", async (t) => {
  stopWallClock(t);
  let now = Date.now();
  const { issuer, verifier } = await follow(t, { now: () => now });
  const [good, unknown, keys] = [await issuer.token(), await issuer.token({}, await newKey()), issuer.keys];
  for (issuer.keys of [[], [], keys]) {
    now += 5000;
    assert.deepEqual([await verdict(verifier, unknown), await verdict(verifier, good)], ["invalid", "ok"]);
  }
  assert.deepEqual(issuer.logged, [
    "warn verify: cannot fetch the issuer's keys, and goes on with those it has: the jwks_uri has no signing keys",
    "info verify: has caught up with the issuer's keys",
  ]);
});

test("keys are fetched unasked once they are a minute old", async (t) => {
  const pass = stopWallClock(t);
  const { issuer, verifier } = await follow(t);
  const token = await issuer.token();
  assert.equal(await verdict(verifier, token), "ok");
  issuer.keys = [await newKey()];
  pass(59_900);
  await eventually(async () => (await verdict(verifier, token)) === "invalid");
});

test("a key that is not understood, not for signing or not public is skipped", async (t) => {
  const issuer = await StandIn.start(t);
  const { privateKey, jwk } = await newKey();
  const odd = [{ use: "enc" }, { use: undefined }, { alg: "RS256" }, { x: "AA" }, { kty: "oct", k: "AAAA" }, await exportJWK(privateKey)];
  issuer.keys.push({ jwk: null }, ...odd.map((change, i) => ({ jwk: { ...jwk, ...change, kid: `odd-${i}` } })));
  const verifier = await startVerifier(t, issuer.options);
  assert.equal(await verdict(verifier, await issuer.token()), "ok");
  for (const i of odd.keys()) {
    await assert.rejects(verifier.verify(await issuer.token({}, { privateKey, jwk: { ...jwk, kid: `odd-${i}` } })), /not one of the issuer's/);
  }
});
