package storage

import (
	"context"
	"strconv"
	"time"
)

// endingBatch is how many rows of a table one transaction ends.
const endingBatch = 250

// firstRows ends a query for the first n of what may be very many rows. Statistics that predate a flood make
// PostgreSQL expect so few that it would read them all, for each batch. A limit that it cannot see makes it
// choose the plan that starts fastest.
func firstRows(n int) string { return " LIMIT (SELECT " + strconv.Itoa(n) + ")" }

// What an [Ending] is of.
const (
	endingSessions     = "sessions"
	endingTickets      = "tickets"
	endingInvitations  = "invitations"
	endingOrganization = "organization"

	endingUserInvitations = "user_invitations"

	// EndingUser is the one that [Tx.Drain] leaves to its caller, because leaving an organization has rules.
	EndingUser = "user"
)

// Ending stands for rows that have ended, but were too many to delete in one transaction. From its commit on,
// reads pass over them.
type Ending struct {
	// Seq rises in commit order. A row notes the latest when it is made, and only later endings cover it,
	// so the cut-off owes nothing to any clock.
	Seq  int64 `gorm:"primaryKey;autoIncrement:false"`
	What string
	// Each of these that is set narrows it, as in [SessionFilter] and [VisitFilter]. Of tickets, ExceptID has
	// the kinds that are spared, each between spaces.
	UserID    string
	SessionID string
	ExceptID  string
	ClientID  string
	OrgID     string
	Since     Time
	// GroupID selects the sessions of a deleted group's members.
	GroupID string
	// TokensUntil is the least that the sessions' AccessUntil is taken to be.
	TokensUntil Time
	// ActorID is who deleted the user.
	ActorID string
	// Turns counts the batches so far.
	Turns int64
}

func (tx *Tx) insertEnding(e Ending) (err error) {
	if e.Seq, err = scalar[int64](tx, "UPDATE mintmark_counters SET value = value + 1 WHERE name = 'endings' RETURNING value"); err != nil {
		return err
	}
	return tx.insert(&e)
}

func (tx *Tx) lastEnding() (int64, error) {
	return scalar[int64](tx, "SELECT value FROM mintmark_counters WHERE name = 'endings'")
}

// Endings lists those that still have rows to delete, oldest first. Almost always there are none.
func (tx *Tx) Endings() ([]Ending, error) {
	return all[Ending](tx, "SELECT * FROM mintmark_endings WHERE seq > 0 ORDER BY seq")
}

// TakeTurn comes before each batch of an ending. It reports false if someone else has had a turn since e was read.
func (tx *Tx) TakeTurn(e *Ending) (bool, error) {
	rows, err := tx.affect("UPDATE mintmark_endings SET turns = turns + 1 WHERE seq = ? AND turns = ?", e.Seq, e.Turns)
	return rows == 1, err
}

// DeleteEnding is for one that has no rows left.
func (tx *Tx) DeleteEnding(e *Ending) error {
	return tx.exec("DELETE FROM mintmark_endings WHERE seq = ?", e.Seq)
}

// Drain deletes one batch of an ending's rows, and reports whether there are more. It returns the sessions
// among them, as [Tx.EndSessions] does.
func (tx *Tx) Drain(e *Ending) (ended []Session, more bool, err error) {
	switch e.What {
	case endingTickets, endingInvitations, endingUserInvitations:
		more, err = tx.deleteVoided(e)
		return nil, more, err
	case endingOrganization:
		if more, err = tx.dissolveSome(e.OrgID); more || err != nil {
			return nil, more, err
		}
		// A session that held its membership at the time may have entered as the organization was being deleted.
		ended, _, err = tx.EndVisitingSessions(VisitFilter{OrgID: e.OrgID, Since: e.Since})
		return ended, false, err
	}
	switch {
	case e.GroupID != "":
		return tx.drainGroup(e)
	case e.ClientID != "" && e.UserID == "":
		return tx.drainClient(e)
	}
	ended, more, err = tx.deleteCovered(e)
	for i := range ended {
		if row := &ended[i]; row.ClientID != "" { // a browser session has no tokens
			row.AccessUntil = max(row.AccessUntil, e.TokensUntil)
		}
	}
	// Whoever held one of these rows may have started a session from it, so it takes an empty batch to be sure.
	return ended, more || len(ended) > 0, err
}

// WriteBatch is [Store.Write] for one of many transactions in a row. On SQLite it then stands back, because
// a writer in another process is in no queue: it tries for the lock now and again, at least every 100 ms.
func (s *Store) WriteBatch(ctx context.Context, fn func(*Tx) error) error {
	began := time.Now()
	err := s.Write(ctx, fn)
	if !s.isPostgres() {
		select {
		case <-time.After(min(time.Since(began)/2, 110*time.Millisecond)):
		case <-ctx.Done():
		}
	}
	return err
}
