package admin

import (
	"context"

	"github.com/mintmark/mintmark/internal/base/role"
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
