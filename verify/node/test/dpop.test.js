import assert from "node:assert/strict";
import { constants, createHash, generateKeyPair, randomUUID, sign } from "node:crypto";
import { test } from "node:test";
import { promisify } from "node:util";
import { calculateJwkThumbprint } from "jose";
import { ProofChecker } from "../src/dpop/checker.js";
import { NonceError } from "../src/errors.js";
import { normalUrl } from "../src/urls.js";
import { encode } from "./support/setup.js";

const noon = Date.UTC(2030, 0, 31, 12);
const url = "https://api.test/v1/orders";
const ath = createHash("sha256").update("token").digest("base64url");

async function newSigner(type, options) {
  const { publicKey, privateKey } = await promisify(generateKeyPair)(type, options);
  const jwk = publicKey.export({ format: "jwk" });
  return { privateKey, jwk, thumbprint: await calculateJwkThumbprint(jwk) };
}
const [ed, ec, rsa] = await Promise.all([newSigner("ed25519"), newSigner("ec", { namedCurve: "P-256" }), newSigner("rsa", { modulusLength: 2048 })]);

/** Signs without jose, which would refuse to make most of these. */
function proof({ claims, header, signer = ed, edit = (json) => json } = {}) {
  const head = { typ: "dpop+jwt", alg: "EdDSA", jwk: signer.jwk, ...header };
  const body = { jti: randomUUID(), htm: "POST", htu: url, iat: noon / 1000, ath, ...claims };
  const signed = [head, body].map((part) => encode(edit(JSON.stringify(part)))).join(".");
  const key = { key: signer.privateKey, dsaEncoding: "ieee-p1363", ...(head.alg === "PS256" && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 }) };
  return `${signed}.${encode(sign(signer === ed ? null : "sha256", Buffer.from(signed), key))}`;
}

const newChecker = (now = () => noon, key = "k".repeat(32), size) => new ProofChecker({ nonceKey: Buffer.from(key), now }, size);
const check = (checker, values, { thumbprint } = ed) => checker.check([values].flat(), { method: "POST", url, token: "token", thumbprint });

test("every algorithm passes, and only with its own kind of key", async () => {
  for (const [alg, owner] of Object.entries({ ES256: ec, PS256: rsa, RS256: rsa, EdDSA: ed, Ed25519: ed })) {
    for (const signer of [ec, rsa, ed]) {
      if (alg === "PS256" && signer !== rsa) continue;
      const checked = check(newChecker(), proof({ signer, header: { alg } }), signer);
      await (signer === owner ? checked : assert.rejects(checked, /was not signed by/));
    }
  }
});

test("what is wrong with a proof is named", async () => {
  const inHeader = (header) => proof({ header });
  const inClaims = (claims) => proof({ claims });
  const modulus = (bytes) => ({ kty: "RSA", e: "AQAB", n: encode(Buffer.alloc(bytes, 255)) });
  const p384 = await newSigner("ec", { namedCurve: "P-384" });
  for (const good of [
    inHeader({ typ: "application/DPoP+JWT" }),
    inHeader({ jwk: { ...ed.jwk, alg: "Ed25519", key_ops: ["verify"], ext: true } }),
    inClaims({ htu: "HTTPS://API.test:443/v1/%6Frders?a=b#c" }),
    inClaims({ iat: noon / 1000 + 60.5, nbf: noon / 1000 + 60 }),
    inClaims({ nonce: null, own: { 'a":{': "}:", htm: 1 } }),
  ]) {
    await check(newChecker(), good);
  }
  for (const [fault, ...proofs] of [
    [/is missing/, []],
    [/was sent more than once/, [proof(), proof()]],
    [/is longer than 8 KiB/, inClaims({ jti: "a".repeat(9000) })],
    [/is not a signed JWT/, "", "junk", proof({ edit: (json) => json.replace('"alg"', '"alg":"none","alg"') })],
    [/not a public key/, ...[ed.privateKey.export({ format: "jwk" }), { kty: "oct", k: "AAAA" }, { ...ec.jwk, y: ec.jwk.x }, "key"].map((jwk) => inHeader({ jwk }))],
    [/not a public key/, ...[modulus(513), { ...rsa.jwk, e: "AQ" }, { ...ed.jwk, crv: "X25519" }, { ...ed.jwk, x: `${ed.jwk.x}=` }].map((jwk) => inHeader({ jwk }))],
    [/must be signed with one of ES256, PS256, RS256, EdDSA, Ed25519$/, ...["none", "HS256", undefined].map((alg) => inHeader({ alg }))],
    [/malformed, repeated or of the wrong type/, ...[{ iat: "1" }, { iat: true }, { iat: 1e19 }, { jti: 1 }].map(inClaims)],
    [/malformed, repeated or of the wrong type/, proof({ edit: (json) => json.replace('"htm"', '"\\u0068tm":"GET","htm"') })],
    [/must have the typ/, inHeader({ typ: "JWT" }), inHeader({ typ: ["dpop+jwt"] })],
    [/must have its public key as jwk/, inHeader({ jwk: undefined })],
    [/must have jti and iat/, inClaims({ jti: "" }), inClaims({ iat: undefined })],
    [/another method/, inClaims({ htm: "post" })],
    [
      /another URL; its htu must be https:\/\/api.test\/v1\/orders$/,
      ...[["api", "other"], ["https", "http"], ["v1/", "v1%2F"], ["v1/", "v1/a/../"], ["//", "//ada@"], ["orders", "orders/"], [url, ""]].map((change) =>
        inClaims({ htu: url.replace(...change) }),
      ),
    ],
    [/its ath must be/, inClaims({ ath: undefined }), inClaims({ ath: ath.slice(1) })],
    [/RSA of 2048 to 4096 bits/, ...[modulus(255), p384.jwk].map((jwk) => inHeader({ jwk }))],
    [/was not signed by/, proof().replace(/[^.]*$/, encode(Buffer.alloc(64))), inHeader({ crit: ["x"], x: 1 }), inHeader({ crit: ["b64"], b64: false })],
    [/was not signed by/, proof({ signer: rsa, header: { alg: "RS256", jwk: { ...rsa.jwk, alg: "PS256" } } })],
    [/was not signed by/, proof({ signer: rsa, header: { alg: "RS256", jwk: modulus(512) } })],
    [/is from another key/, proof({ signer: ec, header: { alg: "ES256" } })],
    [/not known to be fresh/, inClaims({ nbf: noon / 1000 + 61 })],
  ]) {
    for (const bad of proofs) await assert.rejects(check(newChecker(), bad), fault);
  }
});

test("equivalent URLs have one form", () => {
  for (const [address, normal] of Object.entries({
    "HTTP://Example.com:80": "http://example.com/",
    "http://[::1]:443/a%2fb/%7e?x#y": "http://[::1]:443/a%2Fb/~",
    "https://a.test//é;b,c/(d)@e": "https://a.test//%C3%A9%3Bb%2Cc/%28d%29@e",
    "https://a.test/%zz": "",
    "https://a.test:x/": "",
    "https://a.test/\n": "",
    "/orders": "",
  })) {
    assert.equal(normalUrl(address), normal);
  }
});

test("a nonce has the bytes of Go's", () => {
  assert.equal(newChecker(() => noon + 123).nonce(), "AAa8fCJx8HhHLHNjmprzRstBKU6lAffP");
});

test("a wrong clock gets through with a nonce that is ours and recent", async () => {
  const nonceAt = (seconds, key) => newChecker(() => noon + seconds * 1000, key).nonce();
  const attempt = ([seconds, nonce]) => check(newChecker(), proof({ claims: { iat: noon / 1000 + seconds, nonce } }));
  for (const row of [[-60], [60], [3600, nonceAt(0)], [-1e6, nonceAt(60)], [3600, nonceAt(-300)]]) await attempt(row);
  for (const row of [[-61], [61], [0, nonceAt(-301)], [0, nonceAt(61)], [0, nonceAt(0, "other")], [0, "x"], [0, `${nonceAt(0)}=`]]) {
    await assert.rejects(attempt(row), NonceError);
  }
});

test("of many requests with one proof, one passes", async () => {
  const [checker, once] = [newChecker(), proof()];
  const outcomes = await Promise.allSettled(Array.from({ length: 10 }, () => check(checker, once)));
  assert.equal(outcomes.filter(({ reason }) => /has been used before/.test(reason)).length, 9);
});

test("a flood makes it forget, yet lets no replay in and shuts nobody out", async () => {
  let now = noon;
  const checker = newChecker(() => now, undefined, 10);
  const accepted = [];
  for (let i = 0; i < 60; i++) {
    now++;
    let next = proof({ claims: { iat: noon / 1000 + 60 } });
    await check(checker, next).catch((error) => {
      assert.ok(error instanceof NonceError);
      return check(checker, (next = proof({ claims: { nonce: checker.nonce() } })));
    });
    accepted.push(next);
  }
  for (const wait of [0, 60_000, 240_000, 3_600_000]) {
    now += wait;
    const outcomes = await Promise.allSettled(accepted.map((used) => check(checker, used)));
    assert.ok(outcomes.every(({ status }) => status === "rejected"));
    assert.ok(outcomes.filter(({ reason }) => !(reason instanceof NonceError)).length <= 20);
  }
});
