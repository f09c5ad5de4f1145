package admin

import (
	"context"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/passkey"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// SetPassword ends every session.
func (a Actor) SetPassword(ctx context.Context, id, typed string) error {
	if err := a.Require(role.Operator); err != nil {
		return err
	}
	before, err := a.Store.Read(ctx).User(id)
	if err != nil {
		return noSuchUser(err)
	}
	hash, err := a.Accounts.HashNew(ctx, before, "password", typed)
	if err != nil {
		return err
	}
	return a.on(ctx, role.Operator, id, func(tx *storage.Tx, user *storage.User) error {
		return a.Accounts.ReplacePassword(tx, user, hash, "", audit.PasswordChanged)
	})
}

// SendReset mails the user a link, which staff never see. It fails unless the message is queued.
func (a Actor) SendReset(ctx context.Context, id string) error {
	if err := a.Require(role.Admin); err != nil {
		return err
	}
	if err := a.Accounts.Mail.Request(ctx); err != nil {
		return err
	}
	return a.onAnyLogin(ctx, role.Admin, id, a.Accounts.SendReset)
}

func (a Actor) Unlock(ctx context.Context, id string) error {
	return a.on(ctx, role.Admin, id, func(tx *storage.Tx, user *storage.User) error {
		counts, err := lockout.All(tx, user)
		if err != nil {
			return err
		}
		if err := lockout.Lift(tx, counts...); err != nil {
			return err
		}
		return a.Audit.Record(tx, audit.UserUnlocked, id, nil)
	})
}

// LockedUntil is zero unless the user's password, mailed codes or second factor are locked now.
func (a Actor) LockedUntil(ctx context.Context, id string) (storage.Time, error) {
	if err := a.Require(role.Moderator); err != nil {
		return 0, err
	}
	tx := a.Store.Read(ctx)
	user, err := tx.User(id)
	if err != nil {
		return 0, noSuchUser(err)
	}
	counts, err := lockout.All(tx, user)
	if err != nil {
		return 0, err
	}
	until, err := lockout.Until(tx, counts...)
	if until <= a.Now() {
		return 0, err
	}
	return until, err
}

// ResetMFA removes a user's TOTP and recovery codes, and tells them by mail.
func (a Actor) ResetMFA(ctx context.Context, id string) error {
	if id == a.id { // or a stolen token would be enough
		return fault.New(fault.Forbidden, "Your own second factor is removed with a code, or from the command line.")
	}
	return a.on(ctx, role.Admin, id, a.MFA.Reset)
}

func (a Actor) UserPasskeys(ctx context.Context, id string, r paging.Request) (*paging.List[*passkey.Passkey], error) {
	if err := a.requireUser(ctx, id); err != nil {
		return nil, err
	}
	return a.Passkeys.List(ctx, id, r)
}

// RemovePasskey is for one that an intruder left behind, which no reset removes.
func (a Actor) RemovePasskey(ctx context.Context, id, passkeyID string) error {
	return a.on(ctx, role.Admin, id, func(tx *storage.Tx, user *storage.User) error {
		if sid := caller.From(ctx).SessionID; sid != "" && id == a.id { // being staff is no way around what guards one's own
			mine, err := tx.LockSession(sid)
			if err != nil {
				return err
			}
			return a.Passkeys.RemoveOwn(tx, user, &storage.LiveSession{Session: *mine}, passkeyID)
		}
		return a.Passkeys.RemoveLocked(tx, user, passkeyID)
	})
}
