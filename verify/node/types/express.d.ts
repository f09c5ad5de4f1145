import type { Claims } from "./claims.js";

export type { Middleware } from "./http.js";
export { authenticate, requireGroup, requireMfa, requireOrgRole, requireRole, requireScope, requireVerifiedEmail, serveMetadata } from "./http.js";

declare global {
  namespace Express {
    // The name is not `auth`, which the MCP SDK and others declare with types of their own.
    interface Request {
      /** Set by Mintmark's `authenticate`. */
      claims?: Claims;
    }
  }
}
