import { hasGroup, hasMfa, hasOrgRole, hasRole, hasScope, orgRoles, roles, splitScope } from "../claims.js";
import { isString } from "../json.js";
import { demand } from "../options.js";
import { forbidden, noToken, refuse, unauthorized } from "./answers.js";

/**
 * @import { Claims } from "../../types/index.js"
 * @import { Answer, Refusal, Scheme } from "./answers.js"
 * @typedef {{ claims: Claims, scheme: Scheme, resource: import("./metadata.js").Resource | undefined }} Admission
 * @typedef {(request: object) => Answer | undefined} Check gives the refusal, if any
 */

/** @type {WeakMap<object, Admission>} Guards read this, not `request.claims`, which other code could set from a token that nobody checked. */
const admissions = new WeakMap();
/** @type {WeakMap<object, Check>} From a guard in its framework's form. */
const checks = new WeakMap();

/**
 * @param {object} request
 * @param {Admission} admission
 */
export function admit(request, admission) {
  admissions.set(request, admission);
}

/**
 * The six guards, in the form that a framework wants.
 * @template {object} Guard
 * @param {(check: Check) => Guard} adapt
 * @returns {import("../../types/guards.js").Guards<Guard>}
 */
export function guardsFor(adapt) {
  /**
   * @param {(claims: Claims) => boolean} allows
   * @param {Refusal} otherwise
   */
  function guard(allows, otherwise) {
    /** @type {Check} */
    const check = (request) => {
      const admission = admissions.get(request);
      if (!admission) return refuse(noToken, undefined, ["Bearer"]);
      return allows(admission.claims) ? undefined : refuse(otherwise, admission.resource, [admission.scheme]);
    };
    const adapted = adapt(check);
    checks.set(adapted, check);
    return adapted;
  }

  return {
    requireRole(least) {
      demandOneOf(roles, least);
      return guard((claims) => hasRole(claims, least), forbidden("forbidden", `This needs the role ${least} or higher`));
    },
    requireOrgRole(least) {
      demandOneOf(orgRoles, least);
      return guard((claims) => hasOrgRole(claims, least), forbidden("forbidden", `This needs the organization role ${least} or higher`));
    },
    requireScope(...scopes) {
      demand(scopes.every(isString), "requireScope takes each scope as a string");
      const scope = scopes.join(" ");
      const needed = splitScope(scope);
      return guard((claims) => needed.every((one) => hasScope(claims, one)), forbidden("insufficient_scope", `This needs the scope ${scope}`, { scope }));
    },
    requireGroup(...names) {
      demand(names.length > 0 && names.every((name) => isString(name) && name), "requireGroup needs at least one name, each a string that is not empty");
      return guard((claims) => names.some((name) => hasGroup(claims, name)), forbidden("forbidden", `This needs the group ${names.join(" or ")}`));
    },
    requireVerifiedEmail: () => guard(needsNoVerifying, forbidden("email_not_verified", "Email not verified")),
    // RFC 9470 §3
    requireMfa: () => guard(hasMfa, unauthorized("insufficient_user_authentication", "This needs a sign-in with a second factor", { acr_values: "mfa" })),
  };
}

/**
 * A token shows that the account has only a username by having the email scope and no address.
 * @param {Claims} claims
 */
const needsNoVerifying = (claims) =>
  claims.email_verified === true || hasRole(claims, "MODERATOR") || (Boolean(claims.username) && !claims.email && hasScope(claims, "email"));

/**
 * @param {readonly string[]} known
 * @param {string} role
 */
function demandOneOf(known, role) {
  demand(known.includes(role), `there is no role ${JSON.stringify(role)}; use one of ${known.join(", ")}`);
}

/**
 * Gives the checks behind the guards that `protect` was handed. Anything else in the list, such as a factory that was not
 * called, must fail now rather than let requests through.
 * @param {readonly object[]} guards
 * @param {unknown} handler
 * @returns {Check}
 */
export function combine(guards, handler) {
  const usage = "protect takes a verifier, an array of Mintmark's guards, which may be empty, and a handler";
  demand(Array.isArray(guards) && typeof handler === "function", usage);
  const all = guards.map((guard) => {
    const check = checks.get(guard);
    demand(check, usage);
    return check;
  });
  return (request) => all.map((check) => check(request)).find(Boolean);
}
