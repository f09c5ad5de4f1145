package admin

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/group"
	"github.com/mintmark/mintmark/storage"
)

// ListGroups lists them by name.
func (a Actor) ListGroups(ctx context.Context, r paging.Request) (*paging.List[*group.Group], error) {
	if err := a.Require(role.Moderator); err != nil {
		return nil, err
	}
	tx := a.Store.Read(ctx)
	var failure error
	list, err := paging.Fetch(r, tx.Groups, func(g *storage.Group) (shown *group.Group, _ storage.Position) {
		if failure == nil {
			shown, failure = group.Describe(tx, g)
		}
		return shown, storage.Position{Key: g.NameKey, ID: g.ID}
	})
	return list, errors.Join(err, failure)
}

// GroupNames is the first few hundred, to choose from.
func (a Actor) GroupNames(ctx context.Context) (names []string, _ error) {
	if err := a.Require(role.Moderator); err != nil {
		return nil, err
	}
	groups, err := a.Store.Read(ctx).Groups(storage.Page{Limit: 500})
	for _, g := range groups {
		names = append(names, g.Name)
	}
	return names, err
}

func (a Actor) findGroup(ctx context.Context, id string) (*storage.Group, error) {
	if err := a.Require(role.Moderator); err != nil {
		return nil, err
	}
	g, err := a.Store.Read(ctx).Group(id)
	return g, group.Missing(err)
}

func (a Actor) Group(ctx context.Context, id string) (*group.Group, error) {
	g, err := a.findGroup(ctx, id)
	if err != nil {
		return nil, err
	}
	return group.Describe(a.Store.Read(ctx), g)
}

// ResolveGroup turns a name, in any case, into an id.
func (a Actor) ResolveGroup(ctx context.Context, typed string) (string, error) {
	if err := a.Require(role.Moderator); err != nil {
		return "", err
	}
	name, _ := input.GroupName(typed) // no group has the empty name
	g, err := a.Store.Read(ctx).GroupByKey(input.GroupKey(name))
	if err != nil {
		return "", group.Missing(err)
	}
	return g.ID, nil
}

func (a Actor) CreateGroup(ctx context.Context, d group.Draft) (created *group.Group, err error) {
	err = a.asAdmin(ctx, func(tx *storage.Tx) error {
		g, err := a.Groups.Create(tx, d)
		if err == nil {
			created = &group.Group{ID: g.ID, Name: g.Name, Description: g.Description}
		}
		return err
	})
	return created, err
}

func (a Actor) onGroup(ctx context.Context, id string, change func(*storage.Tx, *storage.Group) error) error {
	return a.asAdmin(ctx, func(tx *storage.Tx) error {
		g, err := tx.LockGroup(id)
		if err != nil {
			return group.Missing(err)
		}
		return change(tx, g)
	})
}

func (a Actor) UpdateGroup(ctx context.Context, id string, c group.Change) (*group.Group, error) {
	if err := a.onGroup(ctx, id, func(tx *storage.Tx, g *storage.Group) error { return a.Groups.Update(tx, g, c) }); err != nil {
		return nil, err
	}
	return a.Group(ctx, id)
}

// DeleteGroup changes every member's groups, so the actor must outrank them all. That is read before the transaction,
// which it would hold up.
func (a Actor) DeleteGroup(ctx context.Context, id string) error {
	if err := a.Require(role.Admin); err != nil {
		return err
	}
	found, err := a.Group(ctx, id)
	if err != nil {
		return err
	}
	if a.role != role.Operator {
		if has, err := a.Store.Read(ctx).GroupHasRole(id, role.Admin, role.Operator); err != nil {
			return err
		} else if has {
			return fault.New(fault.Forbidden, "This group has a member whose role is not below your own, so only an OPERATOR can delete it.")
		}
	}
	return a.onGroup(ctx, id, func(tx *storage.Tx, g *storage.Group) error { return a.Groups.Delete(tx, g, found.MemberCount) })
}

func (a Actor) GroupMembers(ctx context.Context, id string, r paging.Request) (*paging.List[group.Member], error) {
	if _, err := a.findGroup(ctx, id); err != nil {
		return nil, err
	}
	return group.Members(a.Store.Read(ctx), id, r)
}

func (a Actor) AddToGroup(ctx context.Context, id, userID string) error {
	return a.onMembership(ctx, id, userID, a.Groups.Add)
}

func (a Actor) RemoveFromGroup(ctx context.Context, id, userID string) error {
	return a.onMembership(ctx, id, userID, a.Groups.Remove)
}

func (a Actor) onMembership(ctx context.Context, id, userID string, change func(*storage.Tx, *storage.Group, string) error) error {
	return a.onAnyLogin(ctx, role.Admin, userID, func(tx *storage.Tx, _ *storage.User) error {
		g, err := tx.LockGroup(id)
		if err != nil {
			return group.Missing(err)
		}
		return change(tx, g, userID)
	})
}
