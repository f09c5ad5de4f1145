/** @import { VerifyErrorCode } from "../types/index.js" */

const messages = {
  invalid: "the token is invalid",
  expired: "the token has expired",
  revoked: "the token has been revoked",
  stale: "the issuer has been out of reach for too long",
};

export class VerifyError extends Error {
  /**
   * @param {VerifyErrorCode} code
   * @param {string} [reason]
   */
  constructor(code, reason) {
    super(reason ? `${messages[code]}: ${reason}` : messages[code]);
    this.name = "VerifyError";
    /** @readonly */
    this.code = code;
  }
}

/** Its challenge also offers the DPoP scheme. */
export class BoundTokenError extends VerifyError {
  constructor() {
    super("invalid", "it is bound to a key, and needs the DPoP scheme and a proof");
  }
}

/** @param {string} reason */
export const invalid = (reason) => new VerifyError("invalid", reason);

/** For a good token with a bad proof. */
export class ProofError extends Error {
  /** @param {string} fault continues a sentence about the proof, and quotes nothing from it */
  constructor(fault) {
    super(`the DPoP proof ${fault}`);
  }
}

/** For a proof that is good but for its time. A nonce gets a client with a wrong clock through (RFC 9449 §9). */
export class NonceError extends ProofError {
  constructor() {
    super("is not known to be fresh; send a new one with the nonce from the DPoP-Nonce header");
  }
}
