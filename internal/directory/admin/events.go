package admin

import (
	"cmp"
	"context"
	"slices"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/platform/audit"
)

func (a Actor) Events(ctx context.Context, f audit.Filter, r paging.Request) (*paging.List[audit.Event], error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	return a.Audit.List(ctx, f, r)
}

// Names gives the address or username of each user in some events who still exists, by id.
func (a Actor) Names(ctx context.Context, events []audit.Event) (map[string]string, error) {
	if err := a.Require(role.Moderator); err != nil {
		return nil, err
	}
	var ids []string
	for _, e := range events {
		ids = append(ids, e.UserID, e.ActorID)
	}
	return a.namesOf(ctx, ids)
}

func (a Actor) namesOf(ctx context.Context, ids []string) (map[string]string, error) {
	slices.Sort(ids)
	users, err := a.Store.Read(ctx).UsersByID(slices.Compact(ids))
	names := map[string]string{}
	for _, u := range users {
		names[u.ID] = cmp.Or(u.Email, u.Username)
	}
	return names, err
}
