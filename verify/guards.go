package verify

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// RequireRole answers 403 unless the user has this role or a higher one. Like every guard, it goes inside
// [Verifier.Middleware], and lets nobody through without it. It panics on a role that does not exist.
func RequireRole(least string) func(http.Handler) http.Handler {
	mustBeOneOf(roles, least)
	return guard(func(c *Claims) bool { return c.HasRole(least) }, forbidden("forbidden", "This needs the role "+least+" or higher"))
}

// RequireOrgRole is [RequireRole] for the role in the token's organization. The handler must still check that
// what is asked for belongs to [Claims.OrgID].
func RequireOrgRole(least string) func(http.Handler) http.Handler {
	mustBeOneOf(orgRoles, least)
	return guard(func(c *Claims) bool { return c.HasOrgRole(least) }, forbidden("forbidden", "This needs the organization role "+least+" or higher"))
}

// RequireScope answers 403 unless the token has every one of the scopes.
func RequireScope(scopes ...string) func(http.Handler) http.Handler {
	needed := strings.Join(scopes, " ")
	f := forbidden("insufficient_scope", "This needs the scope "+needed)
	f.params = append(f.params, param("scope", needed))
	return guard(func(c *Claims) bool {
		return !slices.ContainsFunc(strings.Fields(needed), func(scope string) bool { return !c.HasScope(scope) })
	}, f)
}

// RequireVerifiedEmail answers 403 unless the user's address is verified. MODERATOR and above are exempt. So
// are accounts that have only a username, which a token shows by having the email scope and no address.
func RequireVerifiedEmail() func(http.Handler) http.Handler {
	return guard(func(c *Claims) bool {
		return c.EmailVerified || c.HasRole(RoleModerator) || c.Username != "" && c.Email == "" && c.HasScope("email")
	}, forbidden("email_not_verified", "Email not verified"))
}

// RequireGroup answers 403 unless the user is in at least one of the groups, as [Claims.HasGroup] matches them.
// It panics on no names, or an empty one.
func RequireGroup(names ...string) func(http.Handler) http.Handler {
	if len(names) == 0 || slices.Contains(names, "") {
		panic("verify: RequireGroup needs at least one name, and none may be empty")
	}
	names = slices.Clone(names)
	return guard(func(c *Claims) bool { return slices.ContainsFunc(names, c.HasGroup) },
		forbidden("forbidden", "This needs the group "+strings.Join(names, " or ")))
}

// RequireMFA answers 401 unless the user signed in with two factors. Its challenge is that of RFC 9470 §3, which tells
// the client to authorize again with acr_values=mfa. A token from client credentials never passes.
func RequireMFA() func(http.Handler) http.Handler {
	f := unauthorized("insufficient_user_authentication", "This needs a sign-in with a second factor")
	f.params = append(f.params, param("acr_values", "mfa"))
	return guard((*Claims).hasMFA, f)
}

func mustBeOneOf(known []string, role string) {
	if !slices.Contains(known, role) {
		panic(fmt.Sprintf("verify: there is no role %q; use one of %v", role, known))
	}
}

func guard(allows func(*Claims) bool, otherwise refusal) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			published, _ := r.Context().Value(resourceKey{}).(*resource)
			switch claims := FromContext(r.Context()); {
			case claims == nil:
				noToken.write(w, published, schemeBearer)
			case !allows(claims):
				otherwise.write(w, published, schemeOf(claims))
			default:
				next.ServeHTTP(w, r)
			}
		})
	}
}
