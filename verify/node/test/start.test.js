import assert from "node:assert/strict";
import { Agent } from "node:http";
import { test } from "node:test";
import { createVerifier } from "@mintmark/verify";
import { eventually, startVerifier, stopWallClock, verdict } from "./support/setup.js";
import { send, StandIn } from "./support/stand-in.js";

test("options that cannot be safe are refused before any request", async (t) => {
  const issuer = await StandIn.start(t);
  await assert.rejects(createVerifier(), /needs options/);
  for (const [message, ...changes] of [
    [/no option "\w+"; use one of .*maxStalenessSeconds/, { maxStaleness: 30 }, { baseURL: undefined }],
    [/issuer must be a URL/, { issuer: "id.example.com" }, { issuer: undefined }, { issuer: "ftp://id.example.com" }, { issuer: new URL(issuer.url) }],
    [/audience is required/, { audience: "" }, { audience: undefined }, { audience: ["a"] }],
    [/maxStalenessSeconds/, ...[0.5, -1, NaN, "30", null].map((maxStalenessSeconds) => ({ maxStalenessSeconds }))],
    [/leewaySeconds/, ...[61, -1, NaN, "5", true].map((leewaySeconds) => ({ leewaySeconds }))],
    [/baseUrl/, { baseUrl: "mintmark:8080" }],
    [/agent/, { agent: {} }],
    [/logger/, { logger: null }, { logger: { warn() {} } }],
    [/now must/, { now: 5 }, { now: () => new Date() }],
    [/nonceKey/, { nonceKey: "short" }, { nonceKey: new Uint8Array(31) }, { nonceKey: 32 }],
    [/publicUrl/, ...["api.test", "https://api.test/?", "https://ada@api.test"].map((publicUrl) => ({ publicUrl }))],
    [/metadata must be an object/, { metadata: true }],
    [/no member of metadata "scope"/, { metadata: { scope: "a" } }],
    [/metadata.name/, { metadata: { name: 1 } }],
    [/metadata.scopes must be an array/, { metadata: { scopes: "a" } }],
    [/not one scope/, ...["a b", 'a"', "a\\", "", "é", 1].map((scope) => ({ metadata: { scopes: [scope] } }))],
    [/audience must be the URL/, ...["orders", "https://api.test/#a", "https://ada@api.test"].map((audience) => ({ audience, metadata: {} }))],
  ]) {
    for (const change of changes) await assert.rejects(createVerifier({ ...issuer.options, ...change }), { name: "TypeError", message });
  }
  assert.deepEqual(issuer.requests, []);
});

test("it does not start without the issuer's own keys and feed", async (t) => {
  const issuer = await StandIn.start(t);
  const answering = (document) => (response) => send(response, document);
  const discovery = { issuer: issuer.url, jwks_uri: `${issuer.url}/keys`, revocation_feed_endpoint: `${issuer.url}/feed` };
  for (const [message, faults] of [
    [/calls itself ".*\/", not/, { discovery: answering({ ...discovery, issuer: `${issuer.url}/` }) }],
    [/is it Mintmark/, { discovery: answering({ ...discovery, revocation_feed_endpoint: undefined }) }],
    [/is it Mintmark/, { discovery: answering({ ...discovery, jwks_uri: `${issuer.url}0/keys` }) }],
    [/GET .*openid-configuration: 404 Not Found/, { discovery: (response) => response.writeHead(404).end() }],
    [/not JSON/, { discovery: (response) => response.end("<html>") }],
    [/socket hang up/, { discovery: (response) => response.destroy() }],
    [/too many redirects/, { keys: (response) => response.writeHead(302, { Location: "/keys" }).end() }],
    [/over 4 MiB/, { keys: (response) => response.write(" ".repeat((4 << 20) + 1)) }],
    [/no signing keys/, { keys: answering({ keys: [] }) }],
    [/503/, { feed: (response) => response.writeHead(503).end() }],
    [/did not answer as a revocation feed/, { feed: answering({}) }],
    [/did not answer as a revocation feed/, { feed: answering({ cursor: "1", revoked: [{ sid: 1 }] }) }],
  ]) {
    issuer.faults = faults;
    await assert.rejects(createVerifier(issuer.options), { message });
  }
  await eventually(() => issuer.requests.every(({ socket }) => socket.destroyed));
});

test("it has read every page before it answers", async (t) => {
  stopWallClock(t);
  const issuer = await StandIn.start(t);
  issuer.pageSize = 2;
  for (const sid of "abcde") issuer.revoke({ sid });
  const token = await issuer.token({ sid: "e" });
  const verifier = await startVerifier(t, issuer.options);
  assert.deepEqual(issuer.asked("feed").slice(0, 3).map(({ cursor, wait }) => [cursor, wait]), [["", "0"], ["2", "0"], ["4", "0"]]);
  assert.equal(await verdict(verifier, token), "revoked");
});

test("baseUrl reaches the issuer elsewhere, through the given agent and a redirect", async (t) => {
  const issuer = await StandIn.start(t);
  const name = "https://id.test/auth";
  issuer.faults.discovery = (response) => send(response, { issuer: name, jwks_uri: `${name}/moved`, revocation_feed_endpoint: `${name}/feed` });
  issuer.faults.moved = (response) => response.writeHead(308, { Location: "/keys" }).end();
  const agent = new Agent();
  const connect = t.mock.method(agent, "createConnection");
  const verifier = await startVerifier(t, { ...issuer.options, issuer: name, baseUrl: `${issuer.url}/`, agent });
  assert.equal(await verdict(verifier, await issuer.token({ iss: name })), "ok");
  assert.ok(connect.mock.callCount() >= 4);
});

test("an error does not quote the password in baseUrl", async (t) => {
  const issuer = await StandIn.start(t);
  const baseUrl = `${issuer.url.replace("//", "//ada:hunter2@")}/elsewhere`;
  await assert.rejects(createVerifier({ ...issuer.options, baseUrl }), ({ message }) => message.includes("404") && !message.includes("hunter2"));
});
