package account

import (
	"context"
	"slices"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/storage"
)

// erasureWait is how long a deletion's answer waits for the last of the user's rows to go.
const erasureWait = 10 * time.Second

// Delete removes the caller's own account.
func (s *Service) Delete(ctx context.Context, me *storage.LiveSession) error {
	if err := s.Sessions.AsRecentCaller(ctx, me, s.Erase); err != nil {
		return err
	}
	s.AwaitErasure(ctx, me.UserID)
	return nil
}

// Erase removes a locked user and all that is theirs, unless that would leave an organization without an admin.
// The audit log keeps its events until they age out.
func (s *Service) Erase(tx *storage.Tx, user *storage.User) error {
	if err := s.RequireOtherOperator(tx, user); err != nil {
		return err
	}
	if err := s.Orgs.RequireOtherAdmins(tx, user.ID); err != nil {
		return err
	}
	return s.erase(tx, user, false)
}

// Expel is Erase for staff, which hands such organizations over. A user could otherwise become undeletable by
// inviting someone.
func (s *Service) Expel(tx *storage.Tx, user *storage.User) error {
	if err := s.RequireOtherOperator(tx, user); err != nil {
		return err
	}
	return s.erase(tx, user, true)
}

// erase takes the account away in this transaction, even when some of its rows are left to be drained.
func (s *Service) erase(tx *storage.Tx, user *storage.User, handOver bool) error {
	if err := tx.DeleteTickets(user.ID); err != nil {
		return err
	}
	if err := tx.DeleteAllInvitationsBy(user.ID); err != nil {
		return err
	}
	more, err := s.eraseSome(tx, user.ID, handOver)
	if more && err == nil {
		tx.AfterCommit(s.Sessions.Drain.Wake)
		err = tx.EndUser(user.ID, caller.From(tx.Context()).ActorID)
	}
	if err != nil {
		return err
	}
	return s.Audit.RecordDeletion(tx, user)
}

// EraseSome carries a deletion on by one batch, and reports whether there is more. It is too late to refuse,
// so an organization that has lost its other admins meanwhile is handed over.
func (s *Service) EraseSome(tx *storage.Tx, userID string) (more bool, err error) {
	return s.eraseSome(tx, userID, true)
}

func (s *Service) eraseSome(tx *storage.Tx, userID string, handOver bool) (more bool, err error) {
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: userID}); err != nil {
		return false, err
	}
	endings, err := tx.Endings()
	// An organization would take all of its invitations with it at once, so those must be gone first.
	if err != nil || slices.ContainsFunc(endings, func(e storage.Ending) bool { return e.UserID == userID && e.What != storage.EndingUser }) {
		return true, err
	}
	if more, err = s.Orgs.LeaveSome(tx, userID, handOver); more || err != nil {
		return more, err
	}
	if left, err := tx.CountSessions(userID, 1); left > 0 || err != nil {
		return true, err
	}
	return false, tx.DeleteUser(userID)
}

// AwaitErasure follows a deletion that has committed. That stands whatever happens here, and servers finish it.
func (s *Service) AwaitErasure(ctx context.Context, userID string) {
	ctx, cancel := context.WithTimeout(ctx, erasureWait)
	defer cancel()
	if err := s.Sessions.Drain.Finish(ctx, userID); err != nil {
		s.Log.Info("the rest of a deleted user's rows are left to the background", "user_id", userID, "reason", err)
	}
}

// RequireOtherOperator comes before anything that would stop a user from acting as OPERATOR.
func (s *Service) RequireOtherOperator(tx *storage.Tx, user *storage.User) error {
	if user.Role != role.Operator {
		return nil
	}
	if err := tx.Lock("operators"); err != nil {
		return err
	}
	other, err := tx.OtherActiveOperator(user.ID, s.Now())
	if err == nil && !other {
		return fault.Say(fault.LastAdmin, "error.last_operator")
	}
	return err
}
