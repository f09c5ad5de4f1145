package config

import (
	"fmt"
	"net/url"
	"slices"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/input"
)

// The checks of a client's keys, of token exchange and of FAPI.

func (l *loader) checkClientKeys(c *Client, at string) {
	path := at + "jwks_uri"
	if c.JWKS != nil {
		path = at + "jwks"
	}
	switch u, err := url.Parse(c.JWKSURI); {
	case !c.HasKeys():
	case c.ID == AppClient:
		l.fail(path, "must be left out for %q, because the JSON API acts as it without keys; add a client with another id", AppClient)
	case c.HasSecret():
		l.fail(path, "stands in place of a secret, and this client has one")
	case c.JWKS != nil && c.JWKSURI != "":
		l.fail(path, "must not be given as well as jwks_uri")
	case c.JWKS != nil:
		if c.Keys, err = clientjwt.ParseKeys(c.JWKS); err != nil {
			l.fail(path, "%v", err)
		}
	case err != nil || !isWeb(u) || u.User != nil || u.Scheme == "http" && !IsLoopback(u.Hostname()) && !c.AllowHTTP:
		l.fail(path, "must be an https URL (or http on loopback) with no password in it; for a private network, set allow_http: true on this client")
	}
}

// IsOwnAudience reports whether an audience is Mintmark's API or its userinfo.
func (c *Config) IsOwnAudience(audience string) bool {
	return slices.Contains([]string{input.URI(c.Issuer), input.URI(c.URL("")), input.URI(c.URL("/")), input.URI(c.URL("/oauth/userinfo"))}, input.URI(audience))
}

func (l *loader) checkExchange(c *Client, at string) {
	for i, audience := range c.Serves {
		path := fmt.Sprintf("%sserves[%d]", at, i)
		if l.checkAudience(path, audience); l.IsOwnAudience(audience) {
			l.fail(path, "cannot be the issuer or its userinfo; name the API that this client is")
		}
	}
	switch {
	case !c.Allows(GrantExchange):
		if len(c.Serves) > 0 {
			l.warn("client %q has serves but not the token_exchange grant, so it exchanges nothing", c.ID)
		}
	case c.Public():
		l.fail(at+"grants", "has token_exchange, which needs a secret, or keys in jwks or jwks_uri")
	case len(c.Serves) == 0 || len(c.Audiences) == 0:
		l.warn("client %q has the token_exchange grant, but exchanges nothing until it has both serves and audiences", c.ID)
	}
}

// checkProfile refuses what FAPI 2.0 §5.3.2 and §5.4 forbid.
func (l *loader) checkProfile(c *Client, at string) {
	if !c.FAPI2() {
		return
	}
	for _, rule := range []struct {
		broken         bool
		field, message string
	}{
		{!c.HasKeys(), "profile", "is fapi2, which needs keys in jwks or jwks_uri, and no secret"},
		{c.Allows(GrantPassword), "grants", "has password, which fapi2 forbids"},
		{c.AllowHTTP, "allow_http", "is forbidden by fapi2"},
		{c.GraceSet, "refresh_grace", "must be left out, because under fapi2 a refresh token is not replaced"},
		{c.IDTokenAlg == "RS256", "id_token_alg", "must be ES256 under fapi2"},
		{c.AccessTokenAlg == "RS256", "access_token_alg", "must be ES256 under fapi2"},
	} {
		if rule.broken {
			l.fail(at+rule.field, "%s", rule.message)
		}
	}
	if !l.Secure() {
		l.warn("client %q has the profile fapi2, which also needs the issuer to be on https", c.ID)
	}
}
