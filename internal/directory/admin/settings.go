package admin

import (
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
)

// Settings are the parts of the config that staff may see. They hold no secret, so no page can show one.
type Settings struct {
	Clients   []*Client
	Resources []config.Resource
	Providers []Provider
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
		s.Clients = append(s.Clients, describeClient(&c))
	}
	s.Resources = a.Config().Resources
	for _, p := range a.Config().Providers {
		s.Providers = append(s.Providers, Provider{p.ID, p.Name, p.Type, p.Issuer, p.CallbackURL, p.TrustEmail, p.AllowedDomains})
	}
	return s, nil
}
