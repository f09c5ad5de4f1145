import type { OrgRole, Role } from "./claims.js";

/** Every framework has the same six. A guard goes after `authenticate`, and lets nobody through without it. */
export interface Guards<Guard> {
  /** 403 unless the user has this role or a higher one. It throws on a role that does not exist. */
  requireRole(least: Role): Guard;
  /** The same for the role in the token's organization. The handler must still check that what is asked for belongs to `org_id`. */
  requireOrgRole(least: OrgRole): Guard;
  /** 403 unless the token has every one of the scopes. */
  requireScope(...scopes: string[]): Guard;
  /** 403 unless the user is in at least one of the groups. It throws on no names, or an empty one. */
  requireGroup(...names: string[]): Guard;
  /** 403 unless the address is verified, the role is MODERATOR or above, or the account has only a username. */
  requireVerifiedEmail(): Guard;
  /** 401, with the challenge of RFC 9470, unless the user signed in with two factors. */
  requireMfa(): Guard;
}
