package pages

import (
	"cmp"

	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// StandardScope says what one of Mintmark's own scopes lets an app do, or is empty.
func StandardScope(l *words.Language, scope string) string {
	return l.Text(map[string]words.Phrase{
		client.ScopeOpenID: words.Say("scope.openid"), client.ScopeProfile: words.Say("scope.profile"), client.ScopeEmail: words.Say("scope.email"),
		client.ScopeOffline: words.Say("scope.offline_access"), client.ScopeGroups: words.Say("scope.groups"), client.ScopeRoles: words.Say("scope.roles"),
	}[scope])
}

// Granted words a scope that the user has allowed, as the consent page did.
func (f frame) Granted(scope string) string {
	var descriptions []string
	for _, r := range f.v.Config().Resources {
		if s := r.Scopes[scope]; s != nil && s.Description != "" {
			descriptions = append(descriptions, s.Description)
		}
	}
	if len(descriptions) != 1 { // of several, the consent does not say which
		descriptions = []string{f.T("consent.use_scope", "name", scope)}
	}
	return cmp.Or(StandardScope(f.language, scope), descriptions[0])
}
