package admin

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/storage"
)

func (a Actor) OrganizationMembers(ctx context.Context, id string, r paging.Request) (*paging.List[*org.Member], error) {
	if _, err := a.Organization(ctx, id); err != nil {
		return nil, err
	}
	return org.MembersOf(a.Store.Read(ctx), id, r)
}

func (a Actor) AddToOrganization(ctx context.Context, id, userID, orgRole string) (added *org.Member, err error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	if userID == "" {
		return nil, fault.Invalid("user_id", "is required")
	}
	err = a.onOrganization(ctx, id, &userID, func(tx *storage.Tx, o *storage.Organization) error {
		added, err = a.Orgs.AddMember(tx, o, userID, orgRole)
		return err
	})
	return added, err
}

func noSuchMember(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return fault.New(fault.NotFound, "That user is not in the organization.")
	}
	return err
}

func (a Actor) SetOrganizationRole(ctx context.Context, id, userID, orgRole string) (changed *org.Member, err error) {
	err = a.onOrganization(ctx, id, &userID, func(tx *storage.Tx, o *storage.Organization) error {
		changed, err = a.Orgs.ChangeRole(tx, o, userID, orgRole)
		return noSuchMember(err)
	})
	return changed, err
}

// RemoveFromOrganization reports whether the organization went with its last member.
func (a Actor) RemoveFromOrganization(ctx context.Context, id, userID string) (deleted bool, err error) {
	err = a.onOrganization(ctx, id, &userID, func(tx *storage.Tx, o *storage.Organization) error {
		deleted = o.UserCount == 1
		return noSuchMember(a.Orgs.RemoveMember(tx, o, userID))
	})
	return deleted && err == nil, err
}

func (a Actor) OrganizationInvitations(ctx context.Context, id string, r paging.Request) (*paging.List[*org.Invitation], error) {
	if _, err := a.Organization(ctx, id); err != nil {
		return nil, err
	}
	return a.Orgs.InvitationsOf(a.Store.Read(ctx), id, r)
}

// InviteToOrganization keeps the actor's own address out of the mail.
func (a Actor) InviteToOrganization(ctx context.Context, id, email, orgRole string) (sent *org.Invitation, err error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	if err := a.Orgs.Mail.Request(ctx); err != nil {
		return nil, err
	}
	err = a.onOrganization(ctx, id, nil, func(tx *storage.Tx, o *storage.Organization) error {
		if err := a.mayInviteToOrganization(tx, email); err != nil {
			return err
		}
		sent, err = a.Orgs.SendInvitation(tx, o, org.Sender{ID: a.id}, email, orgRole)
		return err
	})
	return sent, err
}

// mayInviteToOrganization judges whoever has the address now. Accepting judges whoever has it then.
func (a Actor) mayInviteToOrganization(tx *storage.Tx, typed string) error {
	email, _ := input.Email(typed) // nobody has the empty one, and sending refuses it
	switch user, err := tx.UserByLogin(email); {
	case errors.Is(err, storage.ErrNotFound):
		return nil
	case err != nil:
		return err
	case !a.Outranks(user.Role):
		return fault.New(fault.Forbidden, "You can invite only users whose role is below your own.")
	}
	return nil
}

func (a Actor) WithdrawOrganizationInvitation(ctx context.Context, id, invitationID string) error {
	return a.onOrganization(ctx, id, nil, func(tx *storage.Tx, o *storage.Organization) error {
		return a.Orgs.WithdrawInvitation(tx, o.ID, invitationID)
	})
}
