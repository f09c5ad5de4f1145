package session

import (
	"context"
	"errors"
	"strconv"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// mostCounted keeps a count for the audit log from holding a logout up.
const mostCounted = 500_000

// End is the only way that sessions end early. The transaction has locked the user, so no new session can
// slip past it. However many they are, all are refused from the commit on. It deletes and announces one batch,
// and returns that batch's size; the rest are drained.
func (s *Service) End(tx *storage.Tx, which storage.SessionFilter) (int, error) {
	if which.ID == "" && which.ClientID == "" {
		if err := ticket.VoidPending(tx, which.UserID); err != nil {
			return 0, err
		}
	}
	ended, more, err := tx.EndSessions(which)
	if err != nil {
		return 0, err
	}
	if more {
		tx.AfterCommit(s.Drain.Wake)
	}
	return len(ended), s.announce(tx, ended)
}

// EndClient ends every user's sessions of a client id, and removes the consents to it. It reports whether some are
// left to be drained.
func (s *Service) EndClient(tx *storage.Tx, id string) (more bool, err error) {
	ended, more, err := tx.EndClient(id)
	if err != nil {
		return false, err
	}
	if more {
		tx.AfterCommit(s.Drain.Wake)
	}
	return more, s.announce(tx, ended)
}

// EndSome deletes and announces the next batch of an ending, and reports whether there is more.
func (s *Service) EndSome(tx *storage.Tx, e *storage.Ending) (more bool, err error) {
	ended, more, err := tx.Drain(e)
	if err != nil {
		return false, err
	}
	return more, s.announce(tx, ended)
}

// LogoutEveryone ends every session of every user, and returns once all are announced. In a restored backup
// the rows know nothing of later refreshes, so each is revoked for as long as a token signed now could live.
func (s *Service) LogoutEveryone(ctx context.Context) error {
	err := s.Store.Write(ctx, func(tx *storage.Tx) error {
		if err := tx.EndAllSessions(s.Now().Add(s.Config().LongestAccessTTL() + ClockSkew)); err != nil {
			return err
		}
		return s.Audit.Record(tx, audit.SessionsEnded, "", audit.Details{"users": "all"})
	})
	for more := true; more && err == nil; {
		err = s.Drain.Batch(ctx, func(tx *storage.Tx) (err error) {
			more, err = tx.DeleteAnyonesTickets(ticket.Verify, ticket.Reset)
			return err
		})
	}
	if err != nil {
		return err
	}
	return s.Drain.Finish(ctx, "")
}

// announce tells the world about sessions that have just been deleted.
func (s *Service) announce(tx *storage.Tx, ended []storage.Session) error {
	for _, row := range ended {
		if row.AccessUntil > s.Now().Add(-ClockSkew) {
			tx.Revoke(storage.Revocation{Claim: "sid", Value: row.ID, ExpiresAt: row.AccessUntil})
		}
		if err := s.queueNotice(tx, &row); err != nil {
			return err
		}
	}
	return nil
}

// LogoutLocked is Logout inside a transaction that has locked the user.
func (s *Service) LogoutLocked(tx *storage.Tx, userID, id string) (int, error) {
	n, err := s.End(tx, storage.SessionFilter{UserID: userID, ID: id})
	switch {
	case err != nil || n == 0:
		return 0, err
	case id != "":
		return n, s.Audit.Record(tx, audit.SessionEnded, userID, audit.Details{"sid": id})
	}
	draining, err := tx.CountSessions(userID, mostCounted)
	if err != nil {
		return 0, err
	}
	n += int(draining)
	return n, s.Audit.Record(tx, audit.SessionsEnded, userID, audit.Details{"sessions": strconv.Itoa(n)})
}

// Logout ends one of a user's sessions with its children, or all of them when id is empty. It returns how
// many it ended; none is no error.
func (s *Service) Logout(ctx context.Context, userID, id string) (n int, err error) {
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		if _, err = tx.LockUser(userID); err == nil {
			n, err = s.LogoutLocked(tx, userID, id)
		}
		return err
	})
	if errors.Is(err, storage.ErrNotFound) {
		return 0, nil
	}
	return n, err
}

// LogoutByToken ends the session of a refresh token of any generation. A token that leads to no session is
// no error, but another client's is.
func (s *Service) LogoutByToken(ctx context.Context, c *config.Client, refresh string) error {
	row, _, err := s.find(ctx, refresh)
	if row == nil {
		return err
	}
	if row.ClientID != c.ID {
		return deadToken("it belongs to another client")
	}
	_, err = s.Logout(ctx, row.UserID, row.ID)
	return err
}

// find returns the session that a refresh token of any generation leads to, or nil.
func (s *Service) find(ctx context.Context, refresh string) (row *storage.Session, current bool, err error) {
	presented, ok := s.decode(refresh)
	if !ok {
		return nil, false, nil
	}
	row, err = s.Store.Read(ctx).SessionByHandle(presented.hash())
	if errors.Is(err, storage.ErrNotFound) {
		return nil, false, nil
	}
	return row, err == nil && presented.generation == row.Generation && !s.expired(row, s.Now()), err
}

// LogoutByAccess ends the session of an access token that this issuer signed, expired or not.
func (s *Service) LogoutByAccess(ctx context.Context, given Presented) error {
	claims, err := s.Tokens.ReadAccess(given.Token)
	if err == nil {
		err = s.checkHolder(ctx, claims, s.Config().Client(claims.ClientID), given)
	}
	if err != nil {
		return err
	}
	return s.revokeAccess(ctx, claims)
}

func (s *Service) revokeAccess(ctx context.Context, claims *token.Access) error {
	if claims.SessionID == "" || claims.Actor != nil {
		return s.revokeOwnID(ctx, claims)
	}
	_, err := s.Logout(ctx, claims.Subject, claims.SessionID)
	return err
}

// LogoutDevice ends a session that the user picked from their list.
func (s *Service) LogoutDevice(ctx context.Context, userID, id string) (err error) {
	n := 0
	if id != "" {
		n, err = s.Logout(ctx, userID, id)
	}
	if n == 0 && err == nil {
		return fault.Say(fault.NotFound, "error.no_session")
	}
	return err
}
