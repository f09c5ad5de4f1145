import { Follower } from "./issuer/follower.js";
import { readOptions } from "./options.js";
import { Tokens } from "./tokens.js";
import { Gate } from "./web/gate.js";

/** @import { Verifier } from "../types/index.js" */

/** @type {WeakMap<Verifier, Gate>} */
const gates = new WeakMap();

/** @type {typeof import("../types/index.js").createVerifier} */
export const createVerifier = async (options) => {
  const settings = readOptions(options);
  const follower = new Follower(settings);
  await follower.start();
  const tokens = new Tokens(settings, follower);
  /** @type {Verifier} */
  const verifier = {
    verify: (token) => tokens.readBearer(token),
    close: () => follower.close(),
    metadataUrl: settings.resource?.url,
  };
  gates.set(verifier, new Gate(settings, tokens));
  return verifier;
};

/**
 * How the adapters reach what a verifier does not show its users.
 * @param {Verifier} verifier
 */
export function gateOf(verifier) {
  const gate = gates.get(verifier);
  if (!gate) throw new TypeError("verify: this needs a verifier, from `await createVerifier(options)`");
  return gate;
}
