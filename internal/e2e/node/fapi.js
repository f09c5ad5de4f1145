// PAR, private_key_jwt and DPoP, through openid-client.
import assert from "node:assert/strict";
import * as jose from "jose";
import * as oidc from "openid-client";
import { userAt } from "./browse.js";

const [issuer, username, password, alg, privateJWK] = process.argv.slice(2);
const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
const browse = userAt(issuer, username, password);
const jwk = JSON.parse(privateJWK);

async function signIn(config, DPoP) {
  const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
  const [state, nonce] = [oidc.randomState(), oidc.randomNonce()];
  const code_challenge = await oidc.calculatePKCECodeChallenge(pkceCodeVerifier);
  const parameters = { redirect_uri: "https://app.example.com/cb", scope: "openid email", code_challenge, code_challenge_method: "S256", state, nonce };
  const url = await oidc.buildAuthorizationUrlWithPAR(config, parameters, { DPoP });
  assert.deepEqual([...url.searchParams.keys()].sort(), ["client_id", "request_uri"]);
  return oidc.authorizationCodeGrant(config, await browse(url), { pkceCodeVerifier, expectedState: state, expectedNonce: nonce }, undefined, { DPoP });
}

const bank = await oidc.discovery(new URL(issuer), "bank", undefined, oidc.PrivateKeyJwt({ key: await jose.importJWK(jwk, alg), kid: jwk.kid }), { execute });
const pair = await oidc.randomDPoPKeyPair(alg);
const DPoP = oidc.getDPoPHandle(bank, pair);
const first = await signIn(bank, DPoP);
const { sub } = first.claims();
assert.equal(first.token_type, "dpop");
assert.equal(jose.decodeJwt(first.access_token).cnf.jkt, await jose.calculateJwkThumbprint(await jose.exportJWK(pair.publicKey)));
assert.equal((await oidc.fetchUserInfo(bank, first.access_token, sub, { DPoP })).email, username);
await assert.rejects(oidc.fetchUserInfo(bank, first.access_token, sub), { status: 401 });

for (const change of [{ htu: `${issuer}/oauth/token` }, { htm: "POST" }, { ath: oidc.randomNonce() }]) {
  const wrong = oidc.getDPoPHandle(bank, pair, { [oidc.modifyAssertion]: (_, claims) => Object.assign(claims, change) });
  await assert.rejects(oidc.fetchUserInfo(bank, first.access_token, sub, { DPoP: wrong }), (error) => error.cause[0].parameters.error === "invalid_dpop_proof");
}

// A clock that is an hour slow gets through, by the nonce.
const slow = () => oidc.getDPoPHandle(bank, pair, { [oidc.modifyAssertion]: (_, claims) => (claims.iat -= 3600) });
const second = await oidc.refreshTokenGrant(bank, first.refresh_token, undefined, { DPoP: slow() });
assert.equal((await oidc.fetchUserInfo(bank, second.access_token, sub, { DPoP: slow() })).sub, sub);
assert.equal((await oidc.tokenIntrospection(bank, second.access_token)).token_type, "DPoP");
assert.equal((await oidc.clientCredentialsGrant(bank, undefined, { DPoP })).token_type, "dpop");
await oidc.tokenRevocation(bank, second.refresh_token);
await assert.rejects(oidc.fetchUserInfo(bank, second.access_token, sub, { DPoP }), { status: 401 });

// A public client's proof binds its refresh token alone.
const spa = await oidc.discovery(new URL(issuer), "spa", undefined, oidc.None(), { execute });
const own = oidc.getDPoPHandle(spa, await oidc.randomDPoPKeyPair());
const tokens = await signIn(spa, own);
assert.equal((await oidc.fetchUserInfo(spa, tokens.access_token, sub)).sub, sub);
await assert.rejects(oidc.refreshTokenGrant(spa, tokens.refresh_token), { error: "invalid_dpop_proof" });
await oidc.refreshTokenGrant(spa, tokens.refresh_token, undefined, { DPoP: own });
