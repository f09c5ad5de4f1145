package admin

import (
	"time"

	"github.com/mintmark/mintmark/internal/base/role"
)

// Settings are the parts of the config that staff may see. They hold no secret, so no page can show one.
type Settings struct {
	Clients   []Client
	Providers []Provider
}

type Client struct {
	ID, Name, Algorithm                     string
	Public, FirstParty, Backchannel         bool
	Grants, RedirectURIs, Scopes, Audiences []string
	AccessTTL, RefreshTTL                   time.Duration
}

type Provider struct {
	ID, Name, Type, Issuer, CallbackURL, TrustEmail string
	AllowedDomains                                  []string
}

func (a Actor) Settings() (s Settings, _ error) {
	if err := a.Require(role.Admin); err != nil {
		return s, err
	}
	for _, c := range a.Config().Clients {
		s.Clients = append(s.Clients, Client{
			c.ID, c.Name, c.AccessTokenAlg, c.Public(), c.FirstParty, c.BackchannelLogoutURI != "",
			c.Grants, c.RedirectURIs, c.Scopes, c.Audiences, c.AccessTTL, c.RefreshTTL,
		})
	}
	for _, p := range a.Config().Providers {
		s.Providers = append(s.Providers, Provider{p.ID, p.Name, p.Type, p.Issuer, p.CallbackURL, p.TrustEmail, p.AllowedDomains})
	}
	return s, nil
}
