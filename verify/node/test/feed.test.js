import assert from "node:assert/strict";
import { test } from "node:test";
import { Client } from "../src/issuer/client.js";
import { eventually, listen, startVerifier, stopWallClock, verdict } from "./support/setup.js";
import { follow, send, StandIn } from "./support/stand-in.js";

test("a session, a token and a key are each refused once the feed names them", async (t) => {
  const { issuer, verifier } = await follow(t);
  for (const entry of [{ sid: "s" }, { jti: "j" }, { kid: issuer.keys[0].jwk.kid }]) {
    const token = await issuer.token(entry);
    assert.equal(await verdict(verifier, token), "ok");
    issuer.revoke(entry);
    await eventually(async () => (await verdict(verifier, token)) === "revoked");
  }
  assert.equal(await verdict(verifier, await issuer.token()), "revoked");
});

test("through an outage it goes on, logs once, and then catches up", async (t) => {
  stopWallClock(t);
  const { issuer, verifier } = await follow(t);
  assert.equal(issuer.asked("feed").at(-1).wait, "25");
  const token = await issuer.token({ sid: "s" });
  const before = issuer.asked("feed").length;
  const mend = issuer.breakFeed();
  issuer.revokeQuietly({ sid: "s" });
  await eventually(() => issuer.asked("feed").length >= before + 3);
  assert.equal(await verdict(verifier, token), "ok");
  assert.equal(issuer.asked("feed").at(-1).wait, "0");
  mend();
  await eventually(() => issuer.held.size === 1);
  assert.equal(await verdict(verifier, token), "revoked");
  assert.deepEqual(issuer.logged, [
    `warn verify: cannot fetch the issuer's revocations, and goes on with those it has: GET ${issuer.url}/feed: 503 Service Unavailable`,
    "info verify: has caught up with the issuer's revocations",
  ]);
});

test("a silent issuer makes it stale, until the last page has been read", async (t) => {
  stopWallClock(t);
  let now = Date.now();
  const { issuer, verifier } = await follow(t, { maxStalenessSeconds: 11, now: () => now });
  assert.equal(issuer.asked("feed").at(-1).wait, "5");
  const [good, ended] = [await issuer.token(), await issuer.token({ sid: "s" })];
  issuer.breakFeed();
  await eventually(() => issuer.logged.length > 0);
  now += 11_000;
  assert.equal(await verdict(verifier, good), "ok");
  now += 1;
  await assert.rejects(verifier.verify(good), { code: "stale", message: "the issuer has been out of reach for too long" });

  issuer.faults.feed = (response) => {
    issuer.faults.feed = (response) => response.writeHead(503).end();
    send(response, { cursor: "0", more: true, revoked: [{ sid: "s", until: 9999999999 }] });
  };
  await eventually(async () => (await verdict(verifier, ended)) === "revoked");
  assert.equal(await verdict(verifier, good), "stale");
  await eventually(() => issuer.logged.length === 3); // lost, found for a page, and lost again
  delete issuer.faults.feed;
  await eventually(async () => (await verdict(verifier, good)) === "ok");
});

test("an entry goes two minutes after its latest until, but a key's never does", async (t) => {
  let now = Math.floor(Date.now() / 1000) * 1000;
  const { issuer, verifier } = await follow(t, { now: () => now });
  const until = now / 1000;
  const stolen = { ...issuer.keys[0], jwk: { ...issuer.keys[0].jwk, kid: "stolen" } };
  const tokens = await Promise.all([...[{ sid: "old" }, { jti: "old" }, { sid: "kept" }].map((claims) => issuer.token(claims)), issuer.token({}, stolen)]);
  const after = async (seconds) => {
    now += seconds * 1000;
    issuer.revoke({ sid: String(now) });
    await eventually(() => issuer.asked("feed").at(-1).cursor === String(issuer.entries.length));
    return Promise.all(tokens.map((token) => verdict(verifier, token)));
  };
  for (const entry of [{ sid: "old" }, { jti: "old" }, { sid: "kept", until: until + 100 }, { sid: "kept" }, { kid: "stolen" }]) issuer.revoke({ until, ...entry });
  assert.deepEqual(await after(120), ["revoked", "revoked", "revoked", "revoked"]);
  assert.deepEqual(await after(60), ["ok", "ok", "revoked", "revoked"]);
});

test("an issuer that holds no poll, or that fails, is not asked in a tight loop", async (t) => {
  stopWallClock(t);
  for (const [answer, leastMs] of [
    [(response) => send(response, { cursor: "0" }), 2 * 250],
    [(response) => response.writeHead(503).end(), 125 + 250],
  ]) {
    const issuer = await StandIn.start(t);
    issuer.faults.feed = (_, usual) => {
      issuer.faults.feed = answer;
      usual();
    };
    const began = performance.now();
    await startVerifier(t, issuer.options);
    await eventually(() => issuer.asked("feed").length >= 4);
    assert.ok(performance.now() - began >= leastMs - 10); // a busy machine only adds to it
  }
});

test("a kept-alive connection that the issuer closes is no outage", async (t) => {
  stopWallClock(t);
  const { issuer } = await follow(t);
  const { socket } = issuer.asked("feed").at(-1);
  socket.destroy();
  await eventually(() => issuer.asked("feed").at(-1).socket !== socket);
  assert.deepEqual(issuer.logged, []);
});

test("a request is given up when its answer does not come, or does not end", async (t) => {
  const url = await listen(t, (request, response) => request.url === "/begun" && response.write("{"));
  for (const path of ["/silent", "/begun"]) await assert.rejects(new Client().get(url + path, new AbortController().signal, 100), /no answer in time/);
});

test("a logger that throws or rejects stops nothing", async (t) => {
  const logger = { warn: t.mock.fn(() => assert.fail("no request")), info: t.mock.fn(async () => assert.fail("no request")) };
  const { issuer, verifier } = await follow(t, { logger });
  const token = await issuer.token({ sid: "s" });
  issuer.faults.feed = (response) => response.destroy();
  issuer.revoke({ sid: "another" });
  await eventually(() => logger.warn.mock.callCount() === 1);
  delete issuer.faults.feed;
  await eventually(() => logger.info.mock.callCount() === 1);
  issuer.revoke({ sid: "s" });
  await eventually(async () => (await verdict(verifier, token)) === "revoked");
});
