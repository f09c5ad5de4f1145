package session

import (
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// SpecFor checks what a client asks for in a user grant.
func (s *Service) SpecFor(c *config.Client, grant, asked string, resources []string) (spec Spec, err error) {
	if err := client.RequireGrant(c, grant); err != nil {
		return spec, err
	}
	scope := asked
	// Stock apps send a browser with scopes of their own. Whoever writes a password grant is better served by an error.
	if grant != config.GrantPassword {
		scope = client.Defined(s.Config(), scope)
	}
	spec = Spec{Kind: KindToken, ClientID: c.ID}
	if spec.Scope, err = client.UserScope(c, scope); err == nil {
		spec.ScopeLeftOut = client.LeftOut(asked, spec.Scope)
		spec.Resources, err = client.Resources(s.Config(), c, spec.Scope, "", resources)
	}
	return spec, err
}
