package storage

import "context"

// sweepBatch keeps each deletion short, so that requests never wait long behind one.
const sweepBatch = 500

// Cutoffs give, for each kind of row, the time before which it is of no more use.
type Cutoffs struct {
	// Tokens is for sessions and revocations.
	Tokens   Time
	Lockouts Time
	// Tickets is for registrations too.
	Tickets     Time
	Invitations Time
	Events      Time
	// Keys is for signing keys, reckoned from when the last token of each expired.
	Keys Time
}

// Sweep deletes what has expired. Replicas may run it at the same time.
func (s *Store) Sweep(ctx context.Context, c Cutoffs) error {
	expire := func(table, key, column string, before Time) func(*Tx) (int64, error) {
		return func(tx *Tx) (int64, error) {
			return tx.affect("DELETE FROM "+table+" WHERE "+key+" IN (SELECT "+key+" FROM "+table+" WHERE "+column+" < ? ORDER BY "+column+" LIMIT ?"+tx.skippingLocked()+")",
				before, sweepBatch)
		}
	}
	for _, step := range []func(*Tx) (int64, error){
		func(tx *Tx) (int64, error) { return tx.sweepSessions(c.Tokens) },
		expire("mintmark_revocations", "seq", "expires_at", c.Tokens),
		expire("mintmark_lockouts", "id", "expires_at", c.Lockouts),
		expire("mintmark_tickets", "id", "expires_at", c.Tickets),
		expire("mintmark_registrations", "id", "expires_at", c.Tickets),
		expire("mintmark_invitations", "id", "expires_at", c.Invitations),
		expire("mintmark_user_invitations", "id", "expires_at", c.Invitations),
		expire("mintmark_events", "id", "at", c.Events),
		expire("mintmark_tallies", "hour", "hour", c.Events),
		expire("mintmark_signing_keys", "id", "nullif(retired_at, 0) + token_ttl_millis", c.Keys),
	} {
		for rows := int64(sweepBatch); rows == sweepBatch && ctx.Err() == nil; {
			err := s.WriteBatch(ctx, func(tx *Tx) (err error) {
				rows, err = step(tx)
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// sweepSessions deletes those that are due and dead, and looks again later at those that have been refreshed.
func (tx *Tx) sweepSessions(before Time) (int64, error) {
	ids, err := all[string](tx, "SELECT id FROM mintmark_sessions WHERE sweep_at < ? ORDER BY sweep_at LIMIT ?"+tx.skippingLocked(), before, sweepBatch)
	if len(ids) == 0 {
		return 0, err
	}
	if err := tx.exec("DELETE FROM mintmark_sessions WHERE id IN ? AND expires_at < ? AND access_until < ?", ids, before, before); err != nil {
		return 0, err
	}
	return int64(len(ids)), tx.exec(`UPDATE mintmark_sessions
		SET sweep_at = CASE WHEN expires_at > access_until THEN expires_at ELSE access_until END WHERE id IN ?`, ids)
}
