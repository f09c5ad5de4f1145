package client

import (
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
)

const (
	ScopeOpenID  = "openid"
	ScopeProfile = "profile"
	ScopeEmail   = "email"
	ScopeOffline = "offline_access"
	ScopeGroups  = config.ScopeGroups
	ScopeRoles   = config.ScopeRoles
	ScopeAdmin   = config.ScopeAdmin

	// DefaultScope is what a user grant gets when it names none.
	DefaultScope = "profile email"
)

// Has reports whether a space-separated list has an item.
func Has(list, item string) bool {
	for have := range strings.FieldsSeq(list) {
		if have == item {
			return true
		}
	}
	return false
}

// HasAll is Has for every item of another such list.
func HasAll(list, items string) bool {
	return !slices.ContainsFunc(strings.Fields(items), func(item string) bool { return !Has(list, item) })
}

// Union is the items of two space-separated lists, sorted.
func Union(a, b string) string {
	return strings.Join(slices.Compact(slices.Sorted(strings.FieldsSeq(a+" "+b))), " ")
}

// releasesAccess is true of two scopes that are open to every client, until one in the config lists them. That client's
// API may take the scope as its guard.
func releasesAccess(scope string) bool { return scope == ScopeGroups || scope == ScopeRoles }

func allowsUserScope(cfg *config.Config, c *config.Client, scope string) bool {
	return scope != ScopeAdmin && (slices.Contains(config.StandardScopes(), scope) || slices.Contains(c.Scopes, scope) || releasesAccess(scope) && c.Self == nil && !cfg.ListsScope(scope))
}

func without(list string, drop func(string) bool) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(list), drop), " ")
}

// Defined leaves out the scopes that mean nothing to the config or to this client (RFC 6749 §3.3).
func Defined(cfg *config.Config, c *config.Client, asked string) string {
	return without(asked, func(scope string) bool {
		return scope != ScopeAdmin && !allowsUserScope(cfg, c, scope) && !cfg.ListsScope(scope) && cfg.ScopeOwners(scope) == nil
	})
}

// isOptional is true of the scopes that stock clients ask for, and that are left out rather than refused. Two of them have
// nothing to release (OpenID Connect Core §5.4).
func isOptional(scope string) bool {
	return scope == "address" || scope == "phone" || releasesAccess(scope)
}

// UserScope returns the scope that a user grant gets for what it asked.
func UserScope(cfg *config.Config, c *config.Client, asked string) (string, error) {
	allowed := func(scope string) bool { return allowsUserScope(cfg, c, scope) }
	return choose(without(asked, func(scope string) bool { return isOptional(scope) && !allowed(scope) }), DefaultScope, allowed)
}

// MachineScope returns the scope of a client-credentials token. With no user, openid means nothing.
func MachineScope(c *config.Client, asked string) (string, error) {
	own := slices.DeleteFunc(slices.Clone(c.Scopes), func(s string) bool { return s == ScopeOpenID })
	return choose(asked, strings.Join(own, " "), func(scope string) bool { return slices.Contains(own, scope) })
}

// OpenScope returns what a self-registered client may have of what it asked, for some open resources. When that is
// nothing, or only the offline_access that MCP clients add by themselves, it gets their scopes that are for everyone.
func OpenScope(cfg *config.Config, c *config.Client, resources, asked string) string {
	var offered, free []string
	for _, scope := range c.Scopes {
		for _, r := range cfg.ScopeOwners(scope) {
			if !Has(resources, r.ID) {
				continue
			}
			if offered = append(offered, scope); r.Scopes[scope].Allow.IsEmpty() {
				free = append(free, scope)
			}
		}
	}
	allowed := func(scope string) bool {
		return slices.Contains(config.StandardScopes(), scope) || slices.Contains(offered, scope)
	}
	scope, _ := choose(without(asked, func(scope string) bool { return !allowed(scope) }), "", allowed)
	if scope == "" || scope == ScopeOffline {
		return strings.Join(append(slices.Compact(free), strings.Fields(scope)...), " ")
	}
	return scope
}

// ExchangeScope returns the scope of an exchanged token. By default that is the client's scopes, but for other APIs' own.
// The scopes that tell about the user are left out unless the first token had them, or it is groups or roles that the client lists.
func ExchangeScope(cfg *config.Config, c *config.Client, audience, first, asked string) (string, error) {
	allowed := func(scope string) bool { return allowsUserScope(cfg, c, scope) }
	own := without(strings.Join(c.Scopes, " "), func(scope string) bool {
		return !allowed(scope) || cfg.ScopeOwners(scope) != nil && !slices.Contains(cfg.ScopeOwners(scope), cfg.Resource(audience))
	})
	scope, err := choose(asked, own, func(scope string) bool { return allowed(scope) || isOptional(scope) })
	return without(scope, func(scope string) bool {
		personal := slices.Contains(config.StandardScopes(), scope) || releasesAccess(scope) && !slices.Contains(c.Scopes, scope)
		return !allowed(scope) || personal && !Has(first, scope)
	}), err
}

// maxLeftOut is in bytes. The list travels in URLs and is stored with the session.
const maxLeftOut = 1024

// LeftOut lists what was asked for and not granted, so that it is left out again even after the config has defined it.
func LeftOut(asked, granted string) string {
	left := without(asked, func(scope string) bool { return Has(granted, scope) })
	if len(left) > maxLeftOut {
		left = left[:max(strings.LastIndexByte(left[:maxLeftOut+1], ' '), 0)]
	}
	return left
}

// NarrowScope returns the scope of a refreshed token, which never exceeds the session's (RFC 6749 §6). Clients
// repeat what they asked for at the sign-in, so what was left out then, or has been lost since, is left out again.
func NarrowScope(cfg *config.Config, c *config.Client, granted, leftOut, asked string) (string, error) {
	held := without(granted, func(scope string) bool { return !allowsUserScope(cfg, c, scope) })
	asked = without(Defined(cfg, c, asked), func(scope string) bool {
		return !Has(held, scope) && (c.Self != nil || isOptional(scope) || Has(granted, scope) || Has(leftOut, scope))
	})
	if c.Self != nil && asked == ScopeOffline { // as in OpenScope
		return held, nil
	}
	return choose(asked, held, func(scope string) bool { return Has(held, scope) })
}

func choose(asked, fallback string, allowed func(string) bool) (string, error) {
	var chosen []string
	for scope := range strings.FieldsSeq(asked) {
		if !allowed(scope) {
			return "", fault.New(fault.InvalidScope, "The scope "+input.Clean(scope, 64)+" is not allowed here.")
		}
		if !slices.Contains(chosen, scope) {
			chosen = append(chosen, scope)
		}
	}
	if chosen == nil {
		return fallback, nil
	}
	return strings.Join(chosen, " "), nil
}
