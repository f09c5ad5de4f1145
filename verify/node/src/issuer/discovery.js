import { isObject, isString } from "../json.js";

/**
 * Finds the keys and the feed, which must be the issuer's own, and gives their addresses under `baseUrl`.
 * @param {import("../options.js").Settings} settings
 * @param {import("./client.js").Client} client
 * @param {AbortSignal} signal
 */
export async function discover({ issuer, baseUrl }, client, signal) {
  const answer = await client.get(`${baseUrl}/.well-known/openid-configuration`, signal);
  const found = isObject(answer) ? answer : {};
  if (found.issuer !== issuer) {
    throw new Error(`the issuer calls itself ${JSON.stringify(found.issuer ?? "")}, not ${JSON.stringify(issuer)}; set the issuer option to that`);
  }
  const root = issuer.replace(/\/?$/, "/");
  /** @param {unknown} address */
  const reach = (address) => {
    if (isString(address) && address.startsWith(root)) return `${baseUrl}/${address.slice(root.length)}`;
    throw new Error(`${issuer} has no jwks_uri or revocation_feed_endpoint of its own; is it Mintmark?`);
  };
  return { keysUrl: reach(found.jwks_uri), feedUrl: reach(found.revocation_feed_endpoint) };
}
