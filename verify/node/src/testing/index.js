export { createTestIssuer } from "./issuer.js";
export { createTestKey } from "./key.js";
