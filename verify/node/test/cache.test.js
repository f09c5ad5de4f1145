import assert from "node:assert/strict";
import { test } from "node:test";
import { TokenCache } from "../src/cache.js";
import { start, stopWallClock, verdict } from "./support/setup.js";
import { follow, newKey } from "./support/stand-in.js";

const countSignatures = (t) => t.mock.method(crypto.subtle, "verify").mock;

test("a signature is checked once, and again only when its key changes", async (t) => {
  const pass = stopWallClock(t);
  const { issuer, verifier } = await follow(t);
  const [token, signatures, [key]] = [await issuer.token(), countSignatures(t), issuer.keys];
  const afterFetching = (keys) => {
    issuer.keys = keys;
    pass(61_000);
    return verifier.verify(token);
  };
  await verifier.verify(token);
  await afterFetching([await newKey(), key]);
  assert.deepEqual([issuer.asked("keys").length, signatures.callCount()], [2, 1]);
  await assert.rejects(afterFetching([await newKey(key.jwk.kid)]), /its signature is wrong/);
  await assert.rejects(afterFetching([await newKey()]), /its key is not one of the issuer's/);
});

test("a remembered token still expires, and a refused one is not remembered", async (t) => {
  let now = Date.now();
  const { issuer, verifier } = await start(t, { now: () => now });
  const [token, signatures] = [await issuer.token(), countSignatures(t)];
  for (const [hours, want, checked] of [[2, "expired", 1], [0, "expired", 2], [-2, "ok", 3], [0, "ok", 3], [2, "expired", 3]]) {
    now += hours * 3_600_000;
    assert.deepEqual([await verdict(verifier, token), signatures.callCount()], [want, checked]);
  }
});

test("what one caller does to its claims reaches no other", async (t) => {
  const { issuer, verifier } = await start(t);
  const token = await issuer.token({ groups: ["a"], app_metadata: { plan: { seats: 1 } } });
  for (let round = 0; round < 3; round++) {
    const claims = await verifier.verify(token);
    assert.deepEqual([claims.role, claims.groups, claims.app_metadata], ["USER", ["a"], { plan: { seats: 1 } }]);
    Object.assign(claims, { role: "OPERATOR", exp: 1 }).groups.push("staff");
    claims.app_metadata.plan.seats++;
  }
});

test("the cache is bounded in tokens and in bytes, and keeps what is in use", () => {
  for (const [length, count, most] of [[10, 25_000, 10_000], [16 << 10, 1300, 512]]) {
    const cache = new TokenCache();
    const tokens = Array.from({ length: count }, (_, i) => String(i).padEnd(length, "x"));
    cache.keep("busy", true);
    for (const token of tokens) {
      cache.keep(token, true);
      cache.keep("busy", cache.get("busy"));
    }
    const kept = tokens.filter((token) => cache.get(token)).length;
    assert.ok(kept <= most && kept >= most / 2 - 1, `${kept} are kept`);
    assert.deepEqual([cache.get("busy"), cache.get(tokens.at(-1)), cache.get(tokens[0])], [true, true, undefined]);
  }
});
