package client

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// Values of acr. A session that passed two factors also has ACRMultiple in its amr (RFC 8176).
const (
	ACRSingle   = "sfa"
	ACRMultiple = "mfa"
)

// Need is what a user lacks. What they cannot mend comes first, so that nobody is led through steps in vain.
type Need int

const (
	NeedsGroup Need = iota + 1
	NeedsRole
	NeedsAddress
	NeedsFactor
)

// Use is what a token is about to be good for.
type Use struct {
	Client   *config.Client
	Scope    string
	Audience []string
	// MFA says that the request asked for two factors, whatever the rules do.
	MFA bool
}

// Unmet is the cause of a refusal by Decide.
type Unmet struct {
	Need Need
	// Name is that of the client or resource whose Rule it is. mfa.required_for has neither.
	Name string
	Rule *config.Allow
	// OnlyResource says that the client itself would let the user in.
	OnlyResource      bool
	UserID, SessionID string
	// stranger says that the client registered itself.
	stranger bool
}

func (u *Unmet) Error() string {
	if u.Rule == nil {
		return "mfa.required_for is not met"
	}
	return "the allow of " + u.Name + " is not met"
}

// UnmetIn returns nil unless err is a refusal by Decide.
func UnmetIn(err error) (unmet *Unmet) {
	errors.As(err, &unmet)
	return unmet
}

// Refusal says what is missing. The Phrase is for the user and the Detail for the client, which learns no group's name if it is a stranger's.
func (u *Unmet) Refusal() *fault.Error {
	if u.Rule == nil {
		return fault.Say(fault.NotAllowed, "error.account_needs_factor").Because(u)
	}
	var app any = u.Name
	if u.Name == config.AppClient {
		app = words.Say("app.this")
	}
	code, needs := fault.NotAllowed, words.Say("error.needs_factor", "app", app)
	switch u.Need {
	case NeedsGroup:
		needs = words.Say("error.needs_group", "app", app, "groups", words.AnyOf(u.Rule.Groups))
	case NeedsRole:
		needs = words.Say("error.needs_role", "app", app, "role", u.Rule.Role)
	case NeedsAddress:
		code, needs = fault.EmailNotVerified, words.Say("error.needs_address", "app", app)
	}
	refusal := fault.Of(code, needs).Because(u)
	if u.stranger && u.Need == NeedsGroup {
		refusal.Detail = "The user is not among those who may use " + u.Name + "."
	}
	return refusal
}

// Decide is the one place where allow is read. It returns the scope without what the user may not have, or a refusal.
// It asks only what the session has with it, so a refresh needs no second query.
func Decide(cfg *config.Config, use Use, me *storage.LiveSession) (scope string, err error) {
	rule := &use.Client.Allow
	unmet := Unmet{Need: lacks(rule, me), Name: use.Client.Name, Rule: rule}
	if unmet.Need == 0 && use.MFA && !PassedTwoFactors(me) {
		unmet.Need = NeedsFactor
	}
	if owed := OwesFactor(cfg, me); owed != nil && unmet.Need == 0 {
		unmet = *owed
	}
	unmet.OnlyResource = unmet.Need == 0
	var resources []*config.Resource
	for _, audience := range use.Audience {
		if r := cfg.Resource(audience); r != nil {
			resources = append(resources, r)
			if need := lacks(&r.Allow, me); need != 0 && (unmet.Need == 0 || need < unmet.Need) {
				unmet.Need, unmet.Name, unmet.Rule = need, r.Name, &r.Allow
			}
		}
	}
	if unmet.Need != 0 {
		unmet.UserID, unmet.SessionID, unmet.stranger = me.UserID, me.ID, use.Client.Self != nil
		return "", new(unmet).Refusal()
	}
	if len(cfg.Resources) == 0 {
		return use.Scope, nil
	}
	return without(use.Scope, func(scope string) bool {
		return slices.ContainsFunc(Owners(cfg, resources, scope), func(r *config.Resource) bool { return lacks(&r.Scopes[scope].Allow, me) != 0 })
	}), nil
}

// OwesFactor returns nil unless mfa.required_for covers the user, as they are now, and the session did not pass two factors.
func OwesFactor(cfg *config.Config, me *storage.LiveSession) *Unmet {
	if !cfg.RequiresMFA(me.Subject.Role) || PassedTwoFactors(me) {
		return nil
	}
	return &Unmet{Need: NeedsFactor, UserID: me.UserID, SessionID: me.ID}
}

// Owners lists the resources whose meaning a scope has in a token for some: those of them that define it, or else all that do.
func Owners(cfg *config.Config, resources []*config.Resource, scope string) []*config.Resource {
	all := cfg.ScopeOwners(scope)
	if named := slices.DeleteFunc(slices.Clone(all), func(r *config.Resource) bool { return !slices.Contains(resources, r) }); len(named) > 0 {
		return named
	}
	return all
}

// lacks returns 0 when the rule holds.
func lacks(rule *config.Allow, me *storage.LiveSession) Need {
	switch user := &me.Subject; {
	case len(rule.Groups) > 0 && !rule.HasAnyGroup(user.GroupNames):
		return NeedsGroup
	case !role.AtLeast(user.Role, cmp.Or(rule.Role, role.User)):
		return NeedsRole
	case rule.VerifiedEmail && (user.Email == "" || !user.EmailVerified):
		return NeedsAddress
	case rule.MFA && !PassedTwoFactors(me):
		return NeedsFactor
	}
	return 0
}

// PassedTwoFactors does not count a factor that has been removed since, as a stolen one would be.
func PassedTwoFactors(me *storage.LiveSession) bool {
	return !me.FactorLost && Has(me.AMR, ACRMultiple)
}
