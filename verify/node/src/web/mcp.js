import { splitScope } from "../claims.js";
import { VerifyError } from "../errors.js";
import { gateOf } from "../verifier.js";

/**
 * Each major version of the SDK knows errors only by its own classes. Neither can answer 503, so a stale verifier is a
 * server error: that, unlike a 401, does not send the user to sign in again.
 * @param {{ invalidToken(message: string): Error, serverError(message: string): Error }} errors
 * @returns {typeof import("../../types/mcp.js").mcpVerifier}
 */
export const mcpVerifierWith = (errors) => (verifier) => {
  const { audience } = gateOf(verifier);
  const isUrl = URL.canParse(audience);
  return {
    async verifyAccessToken(token) {
      const claims = await verifier.verify(token).catch((/** @type {unknown} */ error) => {
        if (!(error instanceof VerifyError)) throw error;
        throw error.code === "stale" ? errors.serverError(error.message) : errors.invalidToken(error.message);
      });
      return {
        token,
        clientId: claims.client_id ?? "",
        scopes: splitScope(claims.scope),
        expiresAt: claims.exp,
        ...(isUrl && { resource: new URL(audience) }),
        extra: { claims },
      };
    },
  };
};
