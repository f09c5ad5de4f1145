import { ProofChecker } from "../dpop/checker.js";
import { BoundTokenError, invalid, NonceError, ProofError, VerifyError } from "../errors.js";
import { demand } from "../options.js";
import { ambiguous, noToken, refuse, unauthorized } from "./answers.js";
import { admit } from "./guards.js";
import { answerMetadata } from "./metadata.js";

/**
 * @import { Claims } from "../../types/index.js"
 * @import { Settings } from "../options.js"
 * @import { Tokens } from "../tokens.js"
 * @import { Answer, Scheme } from "./answers.js"
 */

/**
 * A request, in no framework's terms.
 * @typedef {object} Incoming
 * @property {object} request the framework's own, by which guards later know it
 * @property {string} method
 * @property {string} path escaped, and as the server received it
 * @property {(name: "authorization" | "dpop") => string[]} header a value for each time that it was sent
 */

/** Decides on requests for every framework, so that all give the same answers. */
export class Gate {
  #settings;
  #tokens;
  #proofs;

  /**
   * @param {Settings} settings
   * @param {Tokens} tokens
   */
  constructor(settings, tokens) {
    this.#settings = settings;
    this.#tokens = tokens;
    this.#proofs = new ProofChecker(settings);
  }

  get audience() {
    return this.#settings.audience;
  }

  publishedResource() {
    demand(this.#settings.resource, "serveMetadata needs a verifier with the metadata option");
    return this.#settings.resource;
  }

  /**
   * @param {Incoming} incoming
   * @returns {Promise<{ claims: Claims, answer?: undefined } | { answer: Answer }>}
   */
  async decide(incoming) {
    const { resource } = this.#settings;
    if (resource?.path === incoming.path) return { answer: answerMetadata(resource, incoming.method) };
    const all = incoming.header("authorization").map(splitCredentials);
    if (all.length > 1 && all.some((sent) => sent?.scheme === "DPoP")) return { answer: refuse(ambiguous, resource, ["Bearer", "DPoP"]) };
    if (!all[0]) return { answer: refuse(noToken, resource, ["Bearer"]) };
    const { scheme, token } = all[0];
    try {
      const claims = await (scheme === "DPoP" ? this.#readBound(token, incoming) : this.#tokens.readBearer(token));
      admit(incoming.request, { claims, scheme, resource });
      return { claims };
    } catch (error) {
      return { answer: this.#answerError(error, scheme) };
    }
  }

  /**
   * Checks the token first, so that only those who hold one can take up the checker's memory.
   * @param {string} token
   * @param {Incoming} incoming
   */
  async #readBound(token, { method, path, header }) {
    const claims = await this.#tokens.read(token);
    const { publicRoot } = this.#settings;
    if (!claims.cnf) throw invalid("it is not bound to a key, and needs the Bearer scheme");
    if (!claims.cnf.jkt) throw invalid("it is bound by other means than DPoP");
    if (!publicRoot) throw invalid("it is bound to a key, and this API cannot check proofs until it sets publicUrl");
    await this.#proofs.check(header("dpop"), { method, url: publicRoot + path, token, thumbprint: claims.cnf.jkt });
    return claims;
  }

  /**
   * @param {unknown} error
   * @param {Scheme} scheme
   */
  #answerError(error, scheme) {
    const { resource } = this.#settings;
    if (error instanceof NonceError) {
      return refuse({ ...unauthorized("use_dpop_nonce", error.message), headers: { "DPoP-Nonce": this.#proofs.nonce() } }, resource, [scheme]);
    }
    if (error instanceof ProofError) return refuse(unauthorized("invalid_dpop_proof", error.message), resource, [scheme]);
    if (!(error instanceof VerifyError)) throw error;
    if (error.code === "stale") {
      // A 401 would make the client sign its user out.
      return refuse({ status: 503, error: "temporarily_unavailable", description: error.message, headers: { "Retry-After": "2" } }, resource, []);
    }
    return refuse(unauthorized("invalid_token", error.message), resource, error instanceof BoundTokenError ? [scheme, "DPoP"] : [scheme]);
  }
}

/**
 * @param {string} authorization
 * @returns {{ scheme: Scheme, token: string } | undefined} undefined for a scheme that is not ours
 */
function splitCredentials(authorization) {
  const name = /^(bearer|dpop)(?= |$)/i.exec(authorization)?.[0];
  if (!name) return undefined;
  return { scheme: name.toLowerCase() === "dpop" ? "DPoP" : "Bearer", token: authorization.slice(name.length).trim() };
}
