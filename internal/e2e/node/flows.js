// Every flow, through openid-client.
import assert from "node:assert/strict";
import * as oidc from "openid-client";
import { userAt } from "./browse.js";

const [issuer, username, password] = process.argv.slice(2);
const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
const discover = (id, auth, algorithm) => oidc.discovery(new URL(issuer), id, undefined, auth, { execute, algorithm });

const browse = userAt(issuer, username, password);

async function codeFlow(config, parameters) {
  const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
  const [state, nonce] = [oidc.randomState(), oidc.randomNonce()];
  const code_challenge = await oidc.calculatePKCECodeChallenge(pkceCodeVerifier);
  const url = oidc.buildAuthorizationUrl(config, { code_challenge, code_challenge_method: "S256", state, nonce, max_age: 600, ...parameters });
  return oidc.authorizationCodeGrant(config, await browse(url), { pkceCodeVerifier, expectedState: state, expectedNonce: nonce, maxAge: 600 });
}

const app = await discover("app", oidc.None());
const web = await discover("web", oidc.ClientSecretBasic("web secret"));
const machine = await discover("machine", oidc.ClientSecretPost("machine secret"), "oauth2");
const tv = await discover("tv", oidc.None());
const toApp = { redirect_uri: "https://app.example.com/cb", scope: "openid email" };

await assert.rejects(codeFlow(app, { ...toApp, prompt: "none" }), { error: "login_required" });
const first = await codeFlow(app, toApp);
const { sub } = first.claims();
assert.equal((await oidc.fetchUserInfo(app, first.access_token, sub)).email, username);
const refreshed = await oidc.refreshTokenGrant(app, first.refresh_token, { resource: "https://files.example.com" });
assert.equal((await oidc.tokenIntrospection(machine, refreshed.access_token)).aud, "https://files.example.com");

const consented = await codeFlow(web, { redirect_uri: "https://web.example.com/cb", scope: "openid offline_access" });
assert.equal(consented.claims().auth_time, first.claims().auth_time);
await oidc.tokenRevocation(web, consented.refresh_token);
await assert.rejects(oidc.fetchUserInfo(web, consented.access_token, sub), { status: 401 });

const own = await oidc.clientCredentialsGrant(machine, { scope: "reports" });
assert.equal((await oidc.tokenIntrospection(machine, own.access_token)).sub, "client:machine");

const device = await oidc.initiateDeviceAuthorization(tv, { scope: "openid" });
await browse(device.verification_uri_complete);
assert.equal((await oidc.pollDeviceAuthorizationGrant(tv, device)).claims().sub, sub);

const bye = "https://app.example.com/bye";
assert.equal(String(await browse(oidc.buildEndSessionUrl(app, { id_token_hint: first.id_token, post_logout_redirect_uri: bye, state: "s" }))), `${bye}?state=s`);
assert.equal((await oidc.tokenIntrospection(machine, refreshed.access_token)).active, false);
await assert.rejects(codeFlow(app, { ...toApp, prompt: "none" }), { error: "login_required" });
