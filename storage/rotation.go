package storage

import (
	"context"
	"strconv"
	"strings"
	"time"
)

// Rotation asks for a session to move to its next generation.
type Rotation struct {
	// The session must match these three, be unexpired, and come from a sign-in less than MaxAge ago.
	HandleHash string
	Generation int64
	ClientID   string
	// ProofKey must match too, if the session has one.
	ProofKey string

	Now         Time
	ExpiresAt   Time // cut short by MaxAge
	MaxAge      time.Duration
	AccessUntil Time

	// Remember is how far back [Trail.ReplacedAt] should reach.
	Remember time.Duration
	// Replica tells this server from others on its host, and is the same after a restart. Without it there is no receipt.
	Replica string
}

// Rotate commits a rotation, sharing the commit with those that run at the same time. It returns nil when
// the session does not match or is busy; [Tx.LockSessionByHandle] then tells why.
func (s *Store) Rotate(ctx context.Context, r Rotation) (*LiveSession, error) {
	return s.rotations.do(ctx, r)
}

// signedInAt is where a session's age counts from.
const signedInAt = "coalesce(nullif(auth_time, 0), created_at)"

// thenKeepTrail ends the CASE for the new replaced_at of a row that rotates: the times of up to 64 rotations before this
// one, newest first, at 14 bytes each. It is empty unless they came in quick succession, to a session that may have a grace.
const thenKeepTrail = "AND (via <> 'direct' OR kind = 'cookie') THEN substr(rotated_at || ' ' || replaced_at, 1, 64 * 14) ELSE '' END"

// SaveRotation writes back a locked session whose previous token is being answered, and leaves a receipt.
// Of r, it reads Remember and Replica.
func (tx *Tx) SaveRotation(s *Session, r Rotation) error {
	var receipt string
	if e, ok := tx.store.engine.(*postgresEngine); ok {
		receipt, tx.ended = e.receipts.open(r.Replica)
	}
	return tx.exec("UPDATE mintmark_sessions SET replaced_at = CASE WHEN generation = ? THEN replaced_at WHEN rotated_at > ? "+thenKeepTrail+`,
		generation = ?, rotated_at = ?, expires_at = ?, access_until = ?, org_id = ?, receipt = ? WHERE id = ?`,
		s.Generation, s.RotatedAt.Add(-r.Remember), s.Generation, s.RotatedAt, s.ExpiresAt, s.AccessUntil, s.OrgID, receipt, s.ID)
}

// Trail is what a session's row says of its latest rotations.
type Trail struct {
	// Receipt names the commit that last served the previous token, for [Store.Unanswered].
	Receipt string
	// ReplacedAt has the time at which each earlier token was replaced, starting with the one before the previous.
	// A time may be too early, but never too late.
	ReplacedAt []Time
}

// Trail reads a session's.
func (tx *Tx) Trail(sessionID string) (Trail, error) {
	row, err := one[struct{ Receipt, ReplacedAt string }](tx, "SELECT receipt, replaced_at FROM mintmark_sessions WHERE id = ?", sessionID)
	if err != nil {
		return Trail{}, err
	}
	trail := Trail{Receipt: row.Receipt}
	for field := range strings.FieldsSeq(row.ReplacedAt) {
		at, _ := strconv.ParseInt(field, 10, 64) // zero is long ago
		trail.ReplacedAt = append(trail.ReplacedAt, Time(at))
	}
	return trail, nil
}
