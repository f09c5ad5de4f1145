import { InvalidTokenError, ServerError } from "@modelcontextprotocol/sdk/server/auth/errors.js";
import { mcpVerifierWith } from "./web/mcp.js";

export const mcpVerifier = mcpVerifierWith({
  invalidToken: (message) => new InvalidTokenError(message),
  serverError: (message) => new ServerError(message),
});
