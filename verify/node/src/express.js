// The middleware needs nothing of Express. This entry adds only the type of `request.claims`.
export { authenticate, requireGroup, requireMfa, requireOrgRole, requireRole, requireScope, requireVerifiedEmail, serveMetadata } from "./http.js";
