export { hasGroup, hasOrgRole, hasRole, hasScope } from "./claims.js";
export { VerifyError } from "./errors.js";
export { createVerifier } from "./verifier.js";
