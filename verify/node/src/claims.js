import { isBoolean, isString, listOf, objectWith, parseJson } from "./json.js";

/** @import { Claims, OrgRole, Role } from "../types/index.js" */

/** @type {readonly Role[]} */
export const roles = ["USER", "MODERATOR", "ADMIN", "OPERATOR"];
/** @type {readonly OrgRole[]} */
export const orgRoles = ["viewer", "member", "admin"];

const isStrings = listOf(isString);
/** @type {import("./json.js").Test} */
const isActor = objectWith({ sub: isString, client_id: isString, act: (earlier) => isActor(earlier) });

const isClaims = objectWith({
  iss: isString,
  sub: isString,
  aud: (aud) => isString(aud) || isStrings(aud),
  exp: Number.isInteger,
  iat: Number.isInteger,
  jti: isString,
  client_id: isString,
  scope: isString,
  token_use: isString,
  cnf: objectWith({ jkt: isString }),
  act: isActor,
  sid: isString,
  auth_time: Number.isInteger,
  amr: isStrings,
  acr: isString,
  role: isString,
  email: isString,
  email_verified: isBoolean,
  username: isString,
  org_id: isString,
  org_role: isString,
  plan: isString,
  features: isStrings,
  groups: isStrings,
});

/**
 * @param {string} payload
 * @returns {Partial<Claims> | undefined} undefined if a claim has the wrong JSON type
 */
export function parseClaims(payload) {
  const claims = parseJson(payload);
  return isClaims(claims) ? /** @type {Partial<Claims>} */ (claims) : undefined;
}

/** @param {string | undefined} scope */
export const splitScope = (scope) => scope?.match(/\S+/g)?.slice() ?? [];

/** @type {typeof import("../types/index.js").hasScope} */
export const hasScope = (claims, scope) => splitScope(claims.scope).includes(scope);

/** @type {typeof import("../types/index.js").hasRole} */
export const hasRole = (claims, least) => atLeast(roles, claims.role, least);

/** @type {typeof import("../types/index.js").hasOrgRole} */
export const hasOrgRole = (claims, least) => atLeast(orgRoles, claims.org_role, least);

/** @type {typeof import("../types/index.js").hasGroup} */
export const hasGroup = (claims, name) => lists(claims.groups, name);

/**
 * Goes by `amr` only for a token with no `acr`.
 * @param {Claims} claims
 */
export const hasMfa = ({ sub, acr, amr }) => !sub.startsWith("client:") && (acr ? acr === "mfa" : lists(amr, "mfa"));

/**
 * Claims can come from elsewhere than a verifier, and a string's `includes` would match a part of it.
 * @param {unknown} list
 * @param {string} member
 */
const lists = (list, member) => Array.isArray(list) && list.includes(member);

/**
 * @param {readonly string[]} ranks
 * @param {string | undefined} have
 * @param {string} want
 */
const atLeast = (ranks, have, want) => ranks.includes(want) && ranks.indexOf(have ?? "") >= ranks.indexOf(want);
