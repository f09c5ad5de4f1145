package session

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

const (
	// trimBatch is how many sessions one transaction ends for being over sessions.max_per_user.
	trimBatch = 250
	// trimRound is how many of them the background finds with one read.
	trimRound = 40 * trimBatch
)

// makeRoom holds a user who has just started a session to sessions.max_per_user. For almost everyone that is
// one short count in an index.
func (s *Service) makeRoom(tx *storage.Tx, started *storage.Session) error {
	keep := int64(s.Config().Sessions.MaxPerUser)
	if keep == 0 {
		return nil
	}
	n, err := tx.CountSessions(started.UserID, keep+trimBatch+1)
	if err != nil || n <= keep {
		return err
	}
	if n > keep+trimBatch {
		tx.AfterCommit(func() { s.trimLater(started.UserID) })
		return nil
	}
	idle := storage.IdleFilter{UserID: started.UserID, Keep: keep, Most: trimBatch, Now: s.Now(), StartedID: started.ID}
	if started.Via != ViaDirect {
		idle.SignedInAt = started.AuthTime
	}
	ids, err := tx.IdleSessions(idle)
	if ids = slices.DeleteFunc(ids, func(id string) bool { return id == started.ID }); len(ids) > 0 {
		_, err = s.endIdle(tx, idle, ids)
	}
	return err
}

func (s *Service) endIdle(tx *storage.Tx, idle storage.IdleFilter, ids []string) (int, error) {
	ended, err := tx.DeleteIdleSessions(ids, idle.Now)
	if len(ended) == 0 || err != nil {
		return 0, err
	}
	if err := s.announce(tx, ended); err != nil {
		return 0, err
	}
	details := audit.Details{"sid": ended[0].ID, "reason": "max_per_user", "sessions": strconv.Itoa(len(ended))}
	return len(ended), s.Audit.Record(tx, audit.SessionEnded, idle.UserID, details)
}

// trimLater may lose the request, as a restart would. The user's next sign-in asks again.
func (s *Service) trimLater(userID string) {
	select {
	case s.Crowded <- userID:
	default:
	}
}

// Trim brings users who are far over sessions.max_per_user down to it, until ctx ends.
func (s *Service) Trim(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case userID := <-s.Crowded:
			for more := true; more && ctx.Err() == nil; {
				var err error
				if more, err = s.trimSome(ctx, userID); err != nil && ctx.Err() == nil {
					s.Log.Error("cannot end a user's sessions past sessions.max_per_user", "user_id", userID, "error", err)
				}
			}
		}
	}
}

// trimSome looks outside any transaction, since that is the slow part.
func (s *Service) trimSome(ctx context.Context, userID string) (more bool, err error) {
	idle := storage.IdleFilter{UserID: userID, Keep: int64(s.Config().Sessions.MaxPerUser), Most: trimRound, Now: s.Now()}
	if idle.Keep == 0 { // since a reload
		return false, nil
	}
	ids, err := s.Store.Read(ctx).IdleSessions(idle)
	if err != nil {
		return false, err
	}
	slices.Reverse(ids)
	for batch := range slices.Chunk(ids, trimBatch) {
		err := s.Drain.Batch(ctx, func(tx *storage.Tx) error {
			if _, err := tx.LockUser(userID); err != nil { // so that no child is starting
				return err
			}
			n, err := s.endIdle(tx, idle, batch)
			more = more || n > 0
			return err
		})
		if errors.Is(err, storage.ErrNotFound) {
			return false, nil
		}
		if err != nil {
			return false, err
		}
	}
	return more, nil
}
