import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, realPatience, startVerifier, stopWallClock, verdict } from "./support/setup.js";
import { follow, newKey, StandIn } from "./support/stand-in.js";

/** A verifier that has accepted a token, whose session has since ended unknown to it. */
async function unaware(t, options) {
  const freeze = stopWallClock(t);
  const { issuer, verifier } = await follow(t, options);
  const token = await issuer.token({ sid: "s" });
  assert.equal(await verdict(verifier, token), "ok");
  issuer.revokeQuietly({ sid: "s" });
  const [{ socket: poll }] = issuer.requests.splice(0).slice(-1);
  return { issuer, verifier, token, freeze, poll, reads: () => issuer.asked("feed").filter(({ wait }) => wait === "0").length };
}

test("after a freeze, either way, every call waits for one catch-up of every page", async (t) => {
  for (const gap of [751, -751]) {
    await t.test(`${gap} ms`, async (t) => {
      const { issuer, verifier, token, freeze, poll, reads } = await unaware(t);
      const fresh = await issuer.token({ jti: "j" });
      issuer.pageSize = 1;
      issuer.revokeQuietly({ jti: "j" });
      freeze(gap);
      assert.deepEqual(await Promise.all([token, fresh, token].map((one) => verdict(verifier, one))), ["revoked", "revoked", "revoked"]);
      assert.deepEqual([reads(), issuer.asked("keys").length, issuer.logged], [2, 0, []]);
      await eventually(() => poll.destroyed && issuer.held.size === 1);
    });
  }
});

test("a shorter gap is no freeze, and nor is a jump of the now option", async (t) => {
  let skew = 0;
  const { verifier, token, freeze, reads } = await unaware(t, { now: () => Date.now() + skew });
  freeze(750);
  skew = 60_000;
  assert.deepEqual([await verdict(verifier, token), reads()], ["ok", 0]);
});

test("the heartbeat catches up with no call to prompt it", async (t) => {
  const { freeze, reads } = await unaware(t);
  freeze(5000);
  await eventually(() => reads() === 1);
});

test("calls that never let the event loop turn do not hide a logout", async (t) => {
  const { verifier, token, freeze } = await unaware(t);
  const verdicts = [];
  for (let call = 0; call < 2; call++) {
    freeze(400);
    verdicts.push(await verdict(verifier, token));
  }
  assert.deepEqual(verdicts, ["ok", "revoked"]);
});

test("keys over a minute old are fetched too, and a try that fails at once is repeated", async (t) => {
  const { issuer, verifier, token, freeze } = await unaware(t);
  const retired = issuer.keys[0];
  const ofRetiredKey = await issuer.token();
  issuer.keys = [await newKey()];
  for (const path of ["feed", "keys"]) {
    issuer.faults[path] = (response) => {
      delete issuer.faults[path];
      response.writeHead(502).end();
    };
  }
  freeze(61_000);
  assert.equal(await verdict(verifier, ofRetiredKey), "invalid");
  issuer.keys.push(retired);
  freeze(61_000);
  assert.deepEqual([await verdict(verifier, token), issuer.logged], ["revoked", []]);
});

test("a catch-up that fails or hangs is an ordinary outage, for which later calls do not wait", async (t) => {
  for (const [name, fault] of Object.entries({ fails: (response) => response.destroy(), hangs() {} })) {
    await t.test(name, async (t) => {
      const { issuer, verifier, token, freeze } = await unaware(t, { maxStalenessSeconds: 10 });
      realPatience(t);
      issuer.faults.feed = fault;
      freeze(5000);
      assert.equal(await verdict(verifier, token), "ok");
      const nextTurn = new Promise((resolve) => setImmediate(resolve, "waited"));
      assert.equal(await Promise.race([verdict(verifier, token), nextTurn]), "ok");
      await eventually(() => issuer.logged.length === 1);
      issuer.breakFeed();
      freeze(6000);
      assert.equal(await verdict(verifier, token), "stale");
      delete issuer.faults.feed;
      await eventually(async () => (await verdict(verifier, token)) === "revoked");
    });
  }
});

test("an answer from before the freeze does not count as current", async (t) => {
  const freeze = stopWallClock(t);
  const { issuer, verifier } = await follow(t, { maxStalenessSeconds: 10 });
  const token = await issuer.token();
  issuer.faults.feed = (response) => response.writeHead(503).end();
  issuer.release();
  freeze(20_000);
  await eventually(() => issuer.logged.length === 1);
  assert.equal(await verdict(verifier, token), "stale");
});

test("a second freeze starts another catch-up, which a call that is waiting waits for too", async (t) => {
  const { issuer, verifier, freeze, reads } = await unaware(t);
  const token = await issuer.token({ sid: "later" });
  issuer.faults.feed = (_, usual) => {
    delete issuer.faults.feed;
    usual();
    issuer.revokeQuietly({ sid: "later" });
    freeze(5000);
  };
  freeze(5000);
  assert.deepEqual([await verdict(verifier, token), reads()], ["revoked", 2]);
});

test("a freeze while it starts makes it read the feed again", async (t) => {
  const freeze = stopWallClock(t);
  const issuer = await StandIn.start(t);
  issuer.faults.feed = (_, usual) => {
    issuer.faults.feed = (_, usual) => issuer.requests.at(-1).wait === "0" && usual();
    usual();
    issuer.revokeQuietly({ sid: "s" });
    freeze(5000);
  };
  assert.equal(await verdict(await startVerifier(t, issuer.options), await issuer.token({ sid: "s" })), "revoked");
});

test("a freeze while a new key is being fetched does not refuse its token", async (t) => {
  const { issuer, verifier, freeze } = await unaware(t);
  issuer.keys.unshift(await newKey());
  issuer.faults.keys = () => {
    delete issuer.faults.keys;
    freeze(1000);
  };
  assert.equal(await verdict(verifier, await issuer.token()), "ok");
});

test("a process that keeps stalling does not hold a call for ever", async (t) => {
  const { issuer, verifier, token, freeze, reads } = await unaware(t);
  issuer.faults.feed = () => {};
  freeze(800);
  const waiting = verdict(verifier, token);
  for (let asked = 1; asked <= 3; asked++) {
    await eventually(() => reads() === asked);
    freeze(800);
  }
  assert.equal(await waiting, "stale");
});
