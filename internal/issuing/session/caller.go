package session

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// recentLogin is how long after proving who they are a user may make a sensitive change.
const recentLogin = 10 * time.Minute

// RequireRecent guards what a stolen token must not be enough for.
func (s *Service) RequireRecent(me *storage.LiveSession) error {
	if s.Now().Sub(me.ConfirmedAt) > recentLogin {
		return fault.Say(fault.ReauthenticationRequired, "error.needs_recent_login")
	}
	return nil
}

// LockCaller locks the user of a session, and checks that the session has not ended since the request was
// let in. So a request that was in flight during a reset or a ban changes nothing after it.
func LockCaller(tx *storage.Tx, me *storage.LiveSession) (*storage.User, error) {
	user, err := tx.LockUser(me.UserID)
	if err == nil {
		_, err = tx.LockSession(me.ID)
	}
	return user, ended(err)
}

// AsCaller runs a change that a user makes to their own account, with the user locked.
func (s *Service) AsCaller(ctx context.Context, me *storage.LiveSession, change func(*storage.Tx, *storage.User) error) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		user, err := LockCaller(tx, me)
		if err != nil {
			return err
		}
		return change(tx, user)
	})
}

// AsRecentCaller is AsCaller for a change that needs a recent login.
func (s *Service) AsRecentCaller(ctx context.Context, me *storage.LiveSession, change func(*storage.Tx, *storage.User) error) error {
	if err := s.RequireRecent(me); err != nil {
		return err
	}
	return s.AsCaller(ctx, me, change)
}

// HoldCaller is LockCaller for a change to something other than the caller's own account. Losing a role ends
// the session, so while the session is held, the rank that the request was let in with still stands.
func HoldCaller(tx *storage.Tx) error {
	id := caller.From(tx.Context()).SessionID
	if id == "" { // a client or the command line
		return nil
	}
	_, err := tx.LockSession(id)
	return ended(err)
}

// Remember keeps a session's row until some time, even if it expires, so that until then a missing row means that it was ended.
func Remember(tx *storage.Tx, id string, until storage.Time) error {
	row, err := tx.LockSession(id)
	if err != nil || row.SweepAt >= until {
		return ended(err)
	}
	row.SweepAt = until
	return tx.UpdateSession(row)
}

func ended(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return token.Invalid(errors.New("its session has ended"))
	}
	return err
}
