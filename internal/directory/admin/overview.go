package admin

import (
	"cmp"
	"context"
	"slices"

	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/platform/audit"
)

// MostCounted is where the count of users stops.
const MostCounted = 100_000

// Overview is the state of the installation at a glance.
type Overview struct {
	Users int64
	Days  []audit.Day
}

func (a Actor) Overview(ctx context.Context) (o Overview, err error) {
	if err := a.Require(role.Moderator); err != nil {
		return o, err
	}
	if o.Users, err = a.Store.Read(ctx).CountUsers(MostCounted); err == nil {
		o.Days, err = a.Audit.Days(ctx)
	}
	return o, err
}

// Operators is how well those who can sign in as OPERATOR are guarded.
type Operators struct {
	Count int
	// Exposed names, in order, those who get in with one factor.
	Exposed []string
}

// Operators counts a passkey only under mfa.required_for. Otherwise a password alone still signs its owner in.
func (a Actor) Operators(ctx context.Context) (o Operators, _ error) {
	if err := a.Require(role.Admin); err != nil {
		return o, err
	}
	tx := a.Store.Read(ctx)
	active, err := tx.ActiveOperators(a.Now())
	if err != nil {
		return o, err
	}
	for _, user := range active {
		if user.MFAEnabled {
			continue
		}
		if guarded, err := mfa.MustUsePasskey(tx, a.Config(), &user); err != nil {
			return o, err
		} else if !guarded {
			o.Exposed = append(o.Exposed, cmp.Or(user.Email, user.Username))
		}
	}
	o.Count = len(active)
	slices.Sort(o.Exposed)
	return o, nil
}
