import type { Claims, Verifier } from "./index.js";

/** It fits the `AuthInfo` of either major version of the SDK. */
export interface AuthInfo {
  token: string;
  clientId: string;
  scopes: string[];
  /** Unix seconds. */
  expiresAt: number;
  /** The verifier's audience, if that is a URL. */
  resource?: URL;
  extra: { claims: Claims };
}

/**
 * The `verifier` for the SDK's `requireBearerAuth`, which then answers 401 to a bad token, and 500 while the verifier is stale.
 * Import it from `@mintmark/verify/mcp` for `@modelcontextprotocol/server`, and from `/mcp-v1` for `@modelcontextprotocol/sdk`.
 */
export function mcpVerifier(verifier: Verifier): { verifyAccessToken(token: string): Promise<AuthInfo> };
