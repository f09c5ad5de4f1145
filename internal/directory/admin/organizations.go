package admin

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/storage"
)

// Organizations lists them, newest first, or searches them.
func (a Actor) Organizations(ctx context.Context, query string, r paging.Request) (*paging.List[*org.Organization], error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	return a.Orgs.Find(a.Store.Read(ctx), query, r)
}

// UserOrganizations has the user's role in each.
func (a Actor) UserOrganizations(ctx context.Context, userID string, r paging.Request) (*paging.List[*org.Organization], error) {
	if err := a.requireUser(ctx, userID); err != nil {
		return nil, err
	}
	return a.Orgs.List(ctx, userID, r)
}

func noSuchOrganization(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return fault.New(fault.NotFound, "There is no such organization.")
	}
	return err
}

func (a Actor) Organization(ctx context.Context, id string) (*org.Organization, error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	o, err := a.Store.Read(ctx).Organization(id)
	if err != nil {
		return nil, noSuchOrganization(err)
	}
	return a.Orgs.Describe(o, ""), nil
}

// onOrganization runs a change to a locked organization, and to a user whom the actor outranks unless userID is nil.
// The locks come in the order in which an organization's own members take them: it, the user, and then sessions.
func (a Actor) onOrganization(ctx context.Context, id string, userID *string, change func(*storage.Tx, *storage.Organization) error) error {
	if err := a.Require(role.Admin); err != nil {
		return err
	}
	return a.Store.Write(ctx, func(tx *storage.Tx) error {
		o, err := tx.LockOrganization(id)
		if err != nil {
			return noSuchOrganization(err)
		}
		if userID == nil {
			err = session.HoldCaller(tx)
		} else {
			_, err = a.lockOutranked(tx, *userID)
		}
		if err != nil {
			return err
		}
		return change(tx, o)
	})
}

// OrganizationDraft needs only a name. Without AdminID, the organization has no member yet.
type OrganizationDraft struct {
	Name    string `json:"name"`
	Plan    string `json:"plan"`
	AdminID string `json:"admin_id"`
}

func (a Actor) CreateOrganization(ctx context.Context, d OrganizationDraft) (created *org.Organization, err error) {
	create := func(tx *storage.Tx) error {
		o, err := a.Orgs.Establish(tx, a.id, d.Name, d.Plan)
		if err == nil && d.AdminID != "" {
			_, err = a.Orgs.AddMember(tx, o, d.AdminID, org.RoleAdmin)
		}
		if err == nil {
			created = a.Orgs.Describe(o, "")
		}
		return err
	}
	if d.AdminID == "" {
		err = a.asAdmin(ctx, create)
	} else {
		err = a.onAnyLogin(ctx, role.Admin, d.AdminID, func(tx *storage.Tx, _ *storage.User) error { return create(tx) })
	}
	return created, err
}

func (a Actor) UpdateOrganization(ctx context.Context, id string, c org.Change) (changed *org.Organization, err error) {
	err = a.onOrganization(ctx, id, nil, func(tx *storage.Tx, o *storage.Organization) error {
		err := a.Orgs.Update(tx, o, c)
		changed = a.Orgs.Describe(o, "")
		return err
	})
	return changed, err
}

// DeleteOrganization ends every membership, so the actor must outrank every member. That is read before the
// transaction, which it would hold up.
func (a Actor) DeleteOrganization(ctx context.Context, id string) error {
	if _, err := a.Organization(ctx, id); err != nil {
		return err
	}
	if a.role != role.Operator {
		if has, err := a.Store.Read(ctx).OrganizationHasRank(id, role.Admin, role.Operator); err != nil {
			return err
		} else if has {
			return fault.New(fault.Forbidden, "This organization has a member whose role is not below your own, so only an OPERATOR or its own admin can delete it.")
		}
	}
	return a.onOrganization(ctx, id, nil, a.Orgs.Dissolve)
}
