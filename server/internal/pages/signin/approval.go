package signin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// approval asks the user to let a client in.
type approval struct {
	Client, UserID string
	Asks           []string
	// The form posts Value as Field to Path.
	Path, Field, Value string
	// Again leads back to the same question, and Switch to it for another user.
	Again, Switch string
	// Stranger is set for a self-registered client, whose name proves nothing.
	Stranger *stranger
}

// stranger is what can be known of a client that nobody has checked.
type stranger struct {
	DocumentHost string
	Return       client.Place
}

// askApproval shows the question, or else what keeps the user from this client.
func askApproval(v *pages.Visit, spec session.Spec, redirectURI, path, field, value string) error {
	tx := v.Store.Read(v.Ctx)
	c, err := v.Sessions.ClientOf(tx, spec)
	if err != nil {
		return err
	}
	a := approval{Client: c.Name, UserID: v.Me.UserID, Path: path, Field: field, Value: value, Again: pages.WithQuery(path, field, value)}
	a.Switch = switchPath(a.Again)
	v.StandsAt(a.Again)
	name := c.Name
	if c.Self != nil {
		a.Stranger, name = &stranger{client.DocumentHost(c), client.PlaceOf(redirectURI)}, v.T("app.quoted_name", "name", c.Name)
	}
	spec, err = v.Sessions.Foresee(tx, spec, v.Me)
	if unmet := client.UnmetIn(err); unmet != nil {
		return showRefusal(v, a, unmet)
	} else if err != nil {
		return err
	}
	a.Asks = slices.Concat(firstPartyPowers(v, c), []string{v.T("consent.identity")}, asks(v, c, spec))
	if path == devicePath {
		return pages.Render(v, "consent", v.T("consent.device_title", "app", name), a)
	}
	return pages.Render(v, "consent", v.T("consent.title", "app", name), a)
}

// asks words the APIs that the config names, and the scopes.
func asks(v *pages.Visit, c *config.Client, spec session.Spec) (lines []string) {
	cfg := v.Config()
	var resources []*config.Resource
	for _, audience := range client.Audience(cfg, c, spec.Scope, spec.Resources, spec.Audience) {
		if r := cfg.Resource(audience); r != nil {
			resources, lines = append(resources, r), append(lines, v.T("consent.use_resource", "name", r.Name))
		}
	}
	for scope := range strings.FieldsSeq(spec.Scope) {
		before, known := len(lines), pages.StandardScope(v.Language(), scope)
		for _, r := range client.Owners(cfg, resources, scope) {
			if description := r.Scopes[scope].Description; description != "" {
				lines = append(lines, description)
			}
		}
		if scope != client.ScopeOpenID && (len(lines) == before || known != "") {
			lines = append(lines, cmp.Or(known, v.T("consent.use_scope", "name", scope)))
		}
	}
	return lines
}

// firstPartyPowers is what a first-party client gets whatever its scope.
func firstPartyPowers(v *pages.Visit, c *config.Client) []string {
	if !c.FirstParty {
		return nil
	}
	powers := []string{
		v.T("consent.full_access"),
		v.T("consent.manage"),
	}
	if v.IsStaff() {
		powers = append(powers, v.T("consent.staff", "role", v.Me.Subject.Role))
	}
	return powers
}
