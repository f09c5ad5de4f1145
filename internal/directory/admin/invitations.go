package admin

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

const userInvitationTTL = 7 * 24 * time.Hour

// Invitee is whom to invite to an account, with no organization.
type Invitee struct {
	Email string `json:"email"`
	// Role defaults to USER.
	Role string `json:"role"`
	// Locale is the language of the mail.
	Locale string `json:"locale"`
}

func describeUserInvitation(i *storage.UserInvitation) (*org.Invitation, storage.Position) {
	shown := &org.Invitation{ID: i.ID, Email: i.Email, Role: i.Role, InvitedBy: i.InvitedBy, CreatedAt: i.CreatedAt, ExpiresAt: i.ExpiresAt}
	return shown, storage.Position{At: i.ExpiresAt, ID: i.ID}
}

func (a Actor) UserInvitations(ctx context.Context, r paging.Request) (*paging.List[*org.Invitation], error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	return paging.Fetch(r, func(p storage.Page) ([]storage.UserInvitation, error) {
		return a.Store.Read(ctx).UserInvitations(a.Now(), p)
	}, describeUserInvitation)
}

// InviteUser mails a link, and voids any earlier one to the same address.
func (a Actor) InviteUser(ctx context.Context, who Invitee) (sent *org.Invitation, err error) {
	if who, err = a.checkInvitee(who); err != nil {
		return nil, err
	}
	if err := a.Accounts.Mail.Request(ctx); err != nil {
		return nil, err
	}
	token, now := secret.New(), a.Now()
	i := &storage.UserInvitation{
		ID: uuid.NewString(), TokenHash: secret.Digest(token), Email: who.Email, Role: who.Role,
		InvitedBy: a.id, CreatedAt: now, ExpiresAt: now.Add(userInvitationTTL),
	}
	sent, _ = describeUserInvitation(i)
	return sent, a.asAdmin(ctx, func(tx *storage.Tx) error {
		if err := a.makeWayFor(tx, i.Email); err != nil {
			return err
		}
		if err := tx.ReplaceUserInvitation(i); err != nil {
			return err
		}
		if err := a.Accounts.Mail.Send(tx, a.Accounts.Mail.UserInvitation(i.Email, i.Role, token, userInvitationTTL).For(who.Locale)); err != nil {
			return err
		}
		return a.Audit.Record(tx, audit.UserInvited, "", audit.Details{"email": i.Email, "role": i.Role})
	})
}

func (a Actor) checkInvitee(who Invitee) (_ Invitee, err error) {
	if err := a.Require(role.Admin); err != nil {
		return who, err
	}
	var bad fault.Fields
	who.Email, err = input.Email(who.Email)
	bad.Check("email", err)
	who.Role, err = role.Parse(cmp.Or(strings.TrimSpace(who.Role), role.User))
	bad.Check("role", err)
	who.Locale, err = input.Locale(who.Locale)
	bad.Check("locale", err)
	if err := bad.Err(); err != nil {
		return who, err
	}
	if a.Config().Signup.Mode == config.SignupClosed {
		return who, fault.New(fault.SignupClosed, "Sign-up is closed, so an invitation would not work. Create the user, or set signup.mode to invite.")
	}
	return who, a.mayGrant(who.Role)
}

// makeWayFor locks an address that has no account, and takes its invitation away if the actor may.
func (a Actor) makeWayFor(tx *storage.Tx, email string) error {
	if err := tx.Lock("invitation " + email); err != nil {
		return err
	}
	earlier, err := tx.TakeUserInvitationTo(email, a.Now())
	if err == nil {
		err = a.mayTakeBack(earlier)
	}
	if err != nil && !errors.Is(err, storage.ErrNotFound) {
		return err
	}
	return account.RequireFreeAddress(tx, email) // last, to see a sign-up that was using that invitation
}

func (a Actor) mayTakeBack(i *storage.UserInvitation) error {
	if !a.Outranks(i.Role) {
		return account.ErrInvitedAbove(i)
	}
	return nil
}

func (a Actor) WithdrawUserInvitation(ctx context.Context, id string) error {
	return a.asAdmin(ctx, func(tx *storage.Tx) error {
		i, err := tx.TakeUserInvitation(id)
		if errors.Is(err, storage.ErrNotFound) {
			return fault.New(fault.NotFound, "There is no such invitation. It may have been used, replaced or withdrawn.")
		} else if err != nil {
			return err
		}
		if err := a.mayTakeBack(i); err != nil {
			return err
		}
		return a.Audit.Record(tx, audit.UserInvitationWithdrawn, "", audit.Details{"email": i.Email})
	})
}
