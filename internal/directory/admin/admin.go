// Package admin holds what staff do to other people's accounts, to groups and to clients, for the admin API and the command line.
package admin

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/group"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/passkey"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/webhook"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Accounts *account.Service
	Sessions *session.Service
	MFA      *mfa.Service
	Passkeys *passkey.Service
	Orgs     *org.Service
	Groups   *group.Service
	Registry *client.Registry
	Ring     *keys.Ring
	Audit    *audit.Service
	Webhooks *webhook.Service
	Limits   *limit.Service
}

// Actor is who acts. Every operation checks the role itself, so no door can forget to.
type Actor struct {
	*Service
	id, role string
}

// As returns the operations as someone with this role may use them.
func (s *Service) As(id, role string) Actor { return Actor{s, id, role} }

// Require refuses an actor below a role.
func (a Actor) Require(least string) error {
	if !role.AtLeast(a.role, least) {
		return fault.New(fault.Forbidden, "This needs the role "+least+" or higher.")
	}
	return nil
}

// Outranks reports whether the actor may act on a user of this role, or grant it.
func (a Actor) Outranks(other string) bool { return role.Outranks(a.role, other) }

// MayActOn refuses an actor who does not outrank a user of this role.
func (a Actor) MayActOn(other string) error {
	if !a.Outranks(other) {
		return fault.New(fault.Forbidden, "You can act only on users whose role is below your own.")
	}
	return nil
}

func (a Actor) mayGrant(granted string) error {
	if !a.Outranks(granted) {
		return fault.New(fault.Forbidden, "You can grant only roles below your own.")
	}
	return nil
}

func noSuchUser(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return fault.New(fault.NotFound, "There is no such user.")
	}
	return err
}

// asAdmin runs an ADMIN's change to something other than a user.
func (a Actor) asAdmin(ctx context.Context, change func(*storage.Tx) error) error {
	if err := a.Require(role.Admin); err != nil {
		return err
	}
	return a.Store.Write(ctx, func(tx *storage.Tx) error {
		if err := session.HoldCaller(tx); err != nil {
			return err
		}
		return change(tx)
	})
}

// on runs a change to a locked user whom the actor outranks. On the actor's own account it needs a recent
// login, so that being staff is no way around what guards a user's own routes.
func (a Actor) on(ctx context.Context, least, userID string, change func(*storage.Tx, *storage.User) error) error {
	return a.onAnyLogin(ctx, least, userID, func(tx *storage.Tx, user *storage.User) error {
		if err := a.requireRecentIfOwn(tx, user); err != nil {
			return err
		}
		return change(tx, user)
	})
}

func (a Actor) requireRecentIfOwn(tx *storage.Tx, user *storage.User) error {
	id := caller.From(tx.Context()).SessionID
	if id == "" || user.ID != a.id {
		return nil
	}
	mine, err := tx.LockSession(id)
	if err != nil {
		return err
	}
	return a.Sessions.RequireRecent(&storage.LiveSession{Session: *mine})
}

// onAnyLogin is on for a change that neither deletes an account nor touches how it signs in.
func (a Actor) onAnyLogin(ctx context.Context, least, userID string, change func(*storage.Tx, *storage.User) error) error {
	if err := a.Require(least); err != nil {
		return err
	}
	return a.Store.Write(ctx, func(tx *storage.Tx) error {
		user, err := a.lockOutranked(tx, userID)
		if err != nil {
			return err
		}
		return change(tx, user)
	})
}

// lockOutranked locks a user whom the actor outranks, and holds the actor's session.
func (a Actor) lockOutranked(tx *storage.Tx, userID string) (*storage.User, error) {
	user, err := tx.LockUser(userID)
	if err != nil {
		return nil, noSuchUser(err)
	}
	if err := session.HoldCaller(tx); err != nil {
		return nil, err
	}
	return user, a.MayActOn(user.Role)
}

// edit is onAnyLogin for a change to the user's own row, which it writes back and describes.
func (a Actor) edit(ctx context.Context, least, userID string, change func(*storage.Tx, *storage.User) error) (edited *User, err error) {
	err = a.onAnyLogin(ctx, least, userID, func(tx *storage.Tx, user *storage.User) error {
		if err := change(tx, user); err != nil {
			return err
		}
		if err := tx.UpdateUser(user); err != nil {
			return err
		}
		edited, err = a.describe(tx, user)
		return err
	})
	return edited, err
}

// bar is shutOut for a ban or suspension. The user's open invitations go too, or they would be a way back in.
func (a Actor) bar(tx *storage.Tx, user *storage.User) error {
	if err := a.shutOut(tx, user); err != nil {
		return err
	}
	return tx.DeleteAllInvitationsBy(user.ID)
}

// shutOut ends the sessions of a user who is losing their access or some of their rank, and withdraws what they offered as staff.
func (a Actor) shutOut(tx *storage.Tx, user *storage.User) error {
	if err := a.Accounts.RequireOtherOperator(tx, user); err != nil {
		return err
	}
	if _, err := a.Sessions.End(tx, storage.SessionFilter{UserID: user.ID}); err != nil {
		return err
	}
	return tx.DeleteUserInvitationsBy(user.ID)
}
