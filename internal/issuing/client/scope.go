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
	ScopeAdmin   = config.ScopeAdmin

	// DefaultScope is what a user grant gets when it names none.
	DefaultScope = "profile email"
)

// StandardScopes are open to every client in a user grant.
func StandardScopes() []string { return []string{ScopeOpenID, ScopeProfile, ScopeEmail, ScopeOffline} }

// Has reports whether a space-separated list has an item.
func Has(list, item string) bool {
	for have := range strings.FieldsSeq(list) {
		if have == item {
			return true
		}
	}
	return false
}

func allowsUserScope(c *config.Client, scope string) bool {
	return scope != ScopeAdmin && (slices.Contains(StandardScopes(), scope) || slices.Contains(c.Scopes, scope))
}

func without(list string, drop func(string) bool) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(list), drop), " ")
}

// Defined leaves out the scopes that mean nothing to any client here (RFC 6749 §3.3).
func Defined(cfg *config.Config, asked string) string {
	return without(asked, func(scope string) bool {
		lists := func(c config.Client) bool { return slices.Contains(c.Scopes, scope) }
		return scope != ScopeAdmin && !slices.Contains(StandardScopes(), scope) && !slices.ContainsFunc(cfg.Clients, lists)
	})
}

// isVoid is true of two standard scopes that clients ask for, though there is nothing to release (OpenID Connect Core §5.4).
func isVoid(scope string) bool { return scope == "address" || scope == "phone" }

// UserScope returns the scope that a user grant gets for what it asked.
func UserScope(c *config.Client, asked string) (string, error) {
	asked = without(asked, func(scope string) bool { return isVoid(scope) && !slices.Contains(c.Scopes, scope) })
	return choose(asked, DefaultScope, func(scope string) bool { return allowsUserScope(c, scope) })
}

// MachineScope returns the scope of a client-credentials token. With no user, openid means nothing.
func MachineScope(c *config.Client, asked string) (string, error) {
	own := slices.DeleteFunc(slices.Clone(c.Scopes), func(s string) bool { return s == ScopeOpenID })
	return choose(asked, strings.Join(own, " "), func(scope string) bool { return slices.Contains(own, scope) })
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
	held := without(granted, func(scope string) bool { return !allowsUserScope(c, scope) })
	asked = without(Defined(cfg, asked), func(scope string) bool {
		return !Has(held, scope) && (isVoid(scope) || Has(granted, scope) || Has(leftOut, scope))
	})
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
