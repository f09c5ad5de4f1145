package session

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// standing is how a genuine refresh token relates to its session's row.
type standing int

const (
	// newest rotates.
	newest standing = iota
	// repeated is an earlier token within its grace. It gets the current one.
	repeated
	// owed is the previous token, which was told 503 when it was good. It gets the current one, as if that were new.
	owed
	// reused is any other earlier token. One of its holders is a thief.
	reused
	// overtaking is newer than its row, whose last commits a promoted standby lacked. It rotates.
	overtaking
	// ahead is newer than its row for any other reason, which means a restored backup.
	ahead
)

// promotionSlack allows for a tab with an older token, which may refresh first after a failover.
const promotionSlack = time.Minute

// attempt is one presentation of a token, with what has been found out about it outside any transaction.
type attempt struct {
	token  refreshToken
	client *config.Client
	key    string
	came   storage.Time
	// lost says of each receipt that has been asked about whether its commit went unanswered.
	lost       map[string]bool
	promotedAt storage.Time
}

// unaskedReceipt stops a judgement until the receipt has been asked about, which can take too long to hold a lock.
type unaskedReceipt string

func (unaskedReceipt) Error() string { return "the last rotation's receipt has not been asked about" }

// asking runs something that judges the token, again for as long as that needs a receipt asked about.
func (s *Service) asking(ctx context.Context, a *attempt, run func() error) error {
	for {
		err := run()
		var receipt unaskedReceipt
		if !errors.As(err, &receipt) {
			return err
		}
		if a.lost[string(receipt)], err = s.Store.Unanswered(ctx, s.Config().Listen, string(receipt)); err != nil {
			return err
		}
	}
}

func (s *Service) judge(tx *storage.Tx, a *attempt, row *storage.Session) (standing, error) {
	behind := row.Generation - a.token.generation
	switch unproved := RequireKey("refresh token", row.ProofKey, a.key); {
	case !client.Owns(a.client, row):
		return 0, deadToken("it belongs to another client")
	case s.expired(row, s.Now()):
		return 0, deadToken("its session has expired")
	case unproved != nil: // before reuse, so that a copy ends nothing
		return 0, unproved
	case behind == 0:
		return newest, nil
	case behind < 0 && a.promotedAt != 0 && row.RotatedAt < a.promotedAt.Add(promotionSlack):
		return overtaking, nil
	case behind < 0:
		return ahead, nil
	}
	trail, err := tx.Trail(row.ID)
	if err != nil {
		return 0, err
	}
	grace, lastServed := graceOf(a.client, row), max(row.RotatedAt, row.AccessUntil.Add(-a.client.AccessTTL))
	switch {
	case grace.covers(behind, row, trail, a.came):
		return repeated, nil
	case behind > 1:
		return reused, nil
	case s.Store.TurnedAway().Between(row.HandleHash, a.token.generation, lastServed, row.RotatedAt.Add(grace.period)):
		return owed, nil
	}
	switch lost, asked := a.lost[trail.Receipt]; {
	case lost:
		return owed, nil
	case !asked && trail.Receipt != "":
		return 0, unaskedReceipt(trail.Receipt)
	}
	return reused, nil
}

func (s *Service) endReused(tx *storage.Tx, row *storage.Session, presented refreshToken) error {
	after := max(s.Now().Sub(row.RotatedAt), 0)
	details := audit.Details{"sid": row.ID, "client_id": row.ClientID, "after_rotation": after.String()}
	if presented.generation == row.Generation-1 && after < time.Minute {
		details["hint"] = "So soon after the rotation, this is probably a retry or a second tab. Set or raise refresh_grace for this client."
	}
	tx.AfterCommit(func() {
		s.Log.Warn("a refresh token was reused, so its session was ended", "user_id", row.UserID, "details", details)
	})
	if _, err := s.End(tx, storage.SessionFilter{UserID: row.UserID, ID: row.ID}); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.RefreshReused, row.UserID, details)
}

// endAhead does not let the session go on, because the restore may have undone its logout.
func (s *Service) endAhead(tx *storage.Tx, row *storage.Session) error {
	tx.AfterCommit(func() {
		s.Log.Warn("a refresh token is newer than the database, so its session was ended; after a restore, run `mintmark users logout --all`",
			"user_id", row.UserID, "sid", row.ID)
	})
	if _, err := s.End(tx, storage.SessionFilter{UserID: row.UserID, ID: row.ID}); err != nil {
		return err
	}
	return s.recordAhead(tx, row, "ended")
}

func (s *Service) recordAhead(tx *storage.Tx, row *storage.Session, outcome string) error {
	return s.Audit.Record(tx, audit.RefreshAhead, row.UserID, audit.Details{"sid": row.ID, "client_id": row.ClientID, "session": outcome})
}
