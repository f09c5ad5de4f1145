package signin

import (
	"cmp"
	"strings"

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
	// Switch leads to the same question for another user.
	Switch string
}

func newApproval(v *pages.Visit, spec session.Spec, path, field, value string) approval {
	a := approval{
		Client: v.Config().ClientName(spec.ClientID), UserID: v.Me.UserID, Path: path, Field: field, Value: value,
		Switch: pages.WithQuery("/login", "next", pages.WithQuery(path, field, value)),
		Asks:   append(firstPartyPowers(v, spec), "Know who you are, with your role and organization"),
	}
	known := map[string]string{
		client.ScopeProfile: "See your name, username and picture",
		client.ScopeEmail:   "See your email address",
		client.ScopeOffline: "Keep this access while you are away",
	}
	for scope := range strings.FieldsSeq(spec.Scope) {
		if scope != client.ScopeOpenID {
			a.Asks = append(a.Asks, cmp.Or(known[scope], "Use “"+scope+"” on your behalf"))
		}
	}
	return a
}

// firstPartyPowers is what a first-party client gets whatever its scope.
func firstPartyPowers(v *pages.Visit, spec session.Spec) []string {
	if c := v.Config().Client(spec.ClientID); c == nil || !c.FirstParty {
		return nil
	}
	powers := []string{
		"Have full access to your account, and act as you until you sign it out",
		"See and change your profile, manage your organizations, and sign your other devices out",
	}
	if v.IsStaff() {
		powers = append(powers, "Manage other people’s accounts, with your role "+v.Me.Subject.Role)
	}
	return powers
}
