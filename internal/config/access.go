package config

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
)

// Allow says who may use a client, a resource or a scope. All that is given must hold.
type Allow struct {
	// Groups lets in the members of any of them.
	Groups        []string `yaml:"groups" json:"groups"`
	Role          string   `yaml:"role" json:"role"`
	VerifiedEmail bool     `yaml:"verified_email" json:"verified_email"`
	MFA           bool     `yaml:"mfa" json:"mfa"`

	groupKeys []string
}

// IsEmpty reports whether it lets in everyone.
func (a *Allow) IsEmpty() bool {
	return len(a.Groups) == 0 && a.Role == role.User && !a.VerifiedEmail && !a.MFA
}

// HasAnyGroup reports whether Groups has one of some comma-separated names, in any case.
func (a *Allow) HasAnyGroup(names string) bool {
	for name := range strings.SplitSeq(names, ",") {
		if slices.Contains(a.Groups, name) || slices.Contains(a.groupKeys, input.GroupKey(name)) {
			return true
		}
	}
	return false
}

// Resource is an API. Its id is an audience.
type Resource struct {
	ID     string            `yaml:"id"`
	Name   string            `yaml:"name"`
	Open   bool              `yaml:"open"`
	Allow  Allow             `yaml:"allow"`
	Scopes map[string]*Scope `yaml:"scopes"`
}

// Scope is one of a resource's.
type Scope struct {
	Description string `yaml:"description"`
	Allow       Allow  `yaml:"allow"`
}

// The scopes that release a user's groups and roles.
const (
	ScopeGroups = "groups"
	ScopeRoles  = "roles"
)

// StandardScopes are open to every client in a user grant.
func StandardScopes() []string { return []string{"openid", "profile", "email", "offline_access"} }

// Resource returns nil for an audience that the config says nothing about. An equivalent URI finds it too, or a client
// that spelled it another way would get past its rules.
func (c *Config) Resource(audience string) *Resource {
	if r, found := c.audiences[audience]; found || len(c.resources) == 0 {
		return r
	}
	return c.resources[input.URI(audience)]
}

// ListsScope reports whether a client in the config has a scope under its scopes. Stored clients do not count, so that
// adding one changes nothing for any other.
func (c *Config) ListsScope(scope string) bool { return c.listedScopes[scope] }

// ScopeOwners lists the resources that define a scope.
func (c *Config) ScopeOwners(scope string) []*Resource { return c.scopeOwners[scope] }

// AnyRule reports whether some client, resource or scope has an allow of which a test is true.
func (c *Config) AnyRule(test func(*Allow) bool) bool {
	for _, client := range c.clients {
		if test(&client.Allow) {
			return true
		}
	}
	return slices.ContainsFunc(c.Resources, func(r Resource) bool {
		return test(&r.Allow) || slices.ContainsFunc(slices.Collect(maps.Values(r.Scopes)), func(s *Scope) bool { return test(&s.Allow) })
	})
}

// VerifiesAddresses reports whether users have any reason to verify theirs.
func (c *Config) VerifiesAddresses() bool {
	return c.Email.Verification || c.Email.SignIn || c.AnyRule(func(a *Allow) bool { return a.VerifiedEmail })
}

var conditionRE = regexp.MustCompile(`^(?:clients|resources)\[.*\.allow\.(?:groups|role|verified_email|mfa)$`)

// isCondition is true of a key of an allow. One that is left blank by mistake must not let everyone in.
func (s setting) isCondition() bool { return conditionRE.MatchString(s.path) }

const blankCondition = "is empty, which would let everyone in; give it a value, or remove it"

func (l *loader) checkAllow(a *Allow, at string) {
	a.Role = cmp.Or(a.Role, role.User)
	l.oneOf(at+"allow.role", &a.Role, role.All()...)
	for i, typed := range a.Groups {
		var err error
		if a.Groups[i], err = input.GroupName(typed); err != nil {
			l.fail(fmt.Sprintf("%sallow.groups[%d]", at, i), "%v", err)
		}
		a.groupKeys = append(a.groupKeys, input.GroupKey(a.Groups[i]))
	}
	if a.Groups == nil {
		a.Groups = []string{}
	}
}

func (l *loader) checkLine(path string, text *string) {
	var err error
	if *text, err = input.Line(*text, input.MaxName); err != nil {
		l.fail(path, "%v", err)
	}
}

func (l *loader) checkResources() {
	l.resources, l.nearResources, l.scopeOwners = map[string]*Resource{}, map[string]*Resource{}, map[string][]*Resource{}
	for i := range l.Resources {
		r, at := &l.Resources[i], fmt.Sprintf("resources[%d].", i)
		if l.checkAudience(at+"id", r.ID); l.Resource(r.ID) != nil {
			l.fail(at+"id", "%q is listed twice; give each resource its own id", r.ID)
		}
		l.checkLine(at+"name", &r.Name)
		r.Name = cmp.Or(r.Name, r.ID)
		l.checkAllow(&r.Allow, at)
		l.checkResourceScopes(r, at)
		l.resources[input.URI(r.ID)], l.nearResources[looseURI(r.ID)] = r, r
	}
}

func (l *loader) checkResourceScopes(r *Resource, at string) {
	for _, name := range slices.Sorted(maps.Keys(r.Scopes)) {
		path := at + "scopes." + name
		if !scopeRE.MatchString(name) || name == ScopeAdmin || slices.Contains(StandardScopes(), name) {
			l.fail(path, "must be a scope of the API's own, without spaces or quotes")
		}
		l.checkLine(path+".description", &r.Scopes[name].Description)
		l.checkAllow(&r.Scopes[name].Allow, path+".")
		l.scopeOwners[name] = append(l.scopeOwners[name], r)
	}
}

// warnOfNearMiss is for an audience that was probably meant to be a resource, and that its rules do not guard.
func (l *loader) warnOfNearMiss(c *Client, audience string) {
	if len(l.resources) == 0 || l.Resource(audience) != nil {
		return
	}
	if r := l.nearResources[looseURI(audience)]; r != nil {
		l.warn("the audience %s of client %q is not the resource %s, whose rules therefore do not guard it; spell them alike", audience, c.ID, r.ID)
	}
}

func looseURI(uri string) string { return strings.ToLower(strings.TrimRight(input.URI(uri), "/")) }
