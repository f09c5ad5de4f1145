import { OAuthError, OAuthErrorCode } from "@modelcontextprotocol/server";
import { mcpVerifierWith } from "./web/mcp.js";

export const mcpVerifier = mcpVerifierWith({
  invalidToken: (message) => new OAuthError(OAuthErrorCode.InvalidToken, message),
  serverError: (message) => new OAuthError(OAuthErrorCode.ServerError, message),
});
