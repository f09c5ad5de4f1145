package client

import (
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
)

// reachesIssuer reports whether the client's tokens with this scope may be for Mintmark's own API.
func reachesIssuer(c *config.Client, scope string) bool {
	return c.FirstParty || Has(scope, ScopeAdmin)
}

// audiences lists what the client's tokens with this scope may be for, as the config spells it.
func audiences(cfg *config.Config, c *config.Client, scope string) []string {
	if reachesIssuer(c, scope) {
		return append(slices.Clip(c.Audiences), cfg.Issuer)
	}
	return c.Audiences
}

// spelling finds the audience that a resource names: the same text, or else an equivalent URI.
func spelling(audiences []string, resource string) (audience string, found bool) {
	if slices.Contains(audiences, resource) {
		return resource, true
	}
	resource = input.URI(resource)
	for _, audience := range audiences {
		if input.URI(audience) == resource {
			return audience, true
		}
	}
	return "", false
}

// among returns those of the allowed audiences that a space-separated list names.
func among(allowed []string, resources string) (named []string) {
	for resource := range strings.FieldsSeq(resources) {
		if audience, ok := spelling(allowed, resource); ok && !slices.Contains(named, audience) {
			named = append(named, audience)
		}
	}
	return named
}

// Nameable lists what a resource parameter may name. A grant that was already narrowed to some resources stays within those.
func Nameable(cfg *config.Config, c *config.Client, scope, granted string) []string {
	if granted == "" {
		return audiences(cfg, c, scope)
	}
	return among(audiences(cfg, c, scope), granted)
}

// Resources checks the resource parameters of a request (RFC 8707), and returns them space-separated, as the
// config spells them.
func Resources(cfg *config.Config, c *config.Client, scope, granted string, asked []string) (string, error) {
	if len(asked) == 0 {
		return granted, nil
	}
	allowed, chosen := Nameable(cfg, c, scope, granted), make([]string, len(asked))
	for i, resource := range asked {
		var ok bool
		if chosen[i], ok = spelling(allowed, resource); !ok {
			return "", fault.New(fault.InvalidTarget, "The resource "+input.Clean(resource, 100)+" is not among the audiences allowed here.")
		}
	}
	slices.Sort(chosen)
	return strings.Join(slices.Compact(chosen), " "), nil
}

// OpenResources is Resources for a self-registered client, whose tokens are always for named ones.
func OpenResources(cfg *config.Config, c *config.Client, asked []string) (string, error) {
	if len(asked) == 0 && len(c.Audiences) != 1 {
		return "", fault.New(fault.InvalidTarget, "The app must say which server it wants to use, in the resource parameter.")
	}
	if len(asked) == 0 {
		return c.Audiences[0], nil
	}
	return Resources(cfg, c, "", "", asked)
}

// Serves reports whether a client may exchange a token with this aud.
func Serves(c *config.Client, aud []string) bool {
	return among(c.Serves, strings.Join(aud, " ")) != nil
}

// ExchangeTarget returns the one audience that the resource and audience parameters of an exchange name.
func ExchangeTarget(cfg *config.Config, c *config.Client, asked []string) (string, error) {
	target, err := Resources(cfg, c, "", "", asked)
	switch {
	case err != nil:
		return "", err
	case len(strings.Fields(target)) != 1:
		return "", fault.New(fault.InvalidTarget, "An exchange needs exactly one resource or audience.")
	case cfg.IsOwnAudience(target):
		return "", fault.New(fault.InvalidTarget, "An exchanged token cannot be for the issuer or its userinfo.")
	}
	return target, nil
}

// Choose returns the one of the client's audiences that an audience parameter names, or "".
func Choose(c *config.Client, asked string) string {
	if asked == "" {
		return ""
	}
	audience, _ := spelling(c.Audiences, asked)
	return audience
}

// Audience returns the aud of an access token. It is never empty. A chosen audience that the client has lost is not
// replaced, since the token would then be for an API that nobody asked for.
func Audience(cfg *config.Config, c *config.Client, scope, resources, chosen string) (aud []string) {
	if resources == "" {
		if aud = among(c.Audiences, chosen); chosen == "" {
			aud = append(aud, c.Audiences[:min(1, len(c.Audiences))]...)
		}
		if reachesIssuer(c, scope) && !slices.Contains(aud, cfg.Issuer) {
			aud = append(aud, cfg.Issuer)
		}
	} else {
		aud = among(audiences(cfg, c, scope), resources)
	}
	if len(aud) == 0 {
		return []string{cfg.URL("/oauth/userinfo")}
	}
	return aud
}
