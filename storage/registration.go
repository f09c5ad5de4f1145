package storage

import "math"

// Registration is a client that nobody listed: one that registered itself, or the last good copy of a metadata document.
type Registration struct {
	ID string
	// Serial is as in [Client].
	Serial int64
	// Metadata is a JSON object, with the names of RFC 7591.
	Metadata     string
	SecretDigest string
	Blocked      bool
	// WithdrawnAt is since when a document's host has answered with no document, or a bad one.
	WithdrawnAt Time
	// Network is where the request that stored it came from. It is forgotten once the row is kept.
	Network string
	// FreshUntil is when to fetch a document again.
	FreshUntil Time
	CreatedAt  Time
	// ExpiresAt is for one that no user has approved. See [Registration.Kept].
	ExpiresAt Time
}

const never = Time(math.MaxInt64)

// Kept reports whether it stays until it is deleted.
func (r *Registration) Kept() bool { return r.ExpiresAt == never }

const selectRegistration = "SELECT * FROM mintmark_registrations WHERE "

// Registration finds one that has not expired.
func (tx *Tx) Registration(id string, now Time) (*Registration, error) {
	return one[Registration](tx, selectRegistration+"id = ? AND expires_at > ?", id, now)
}

// Registrations lists those that have not expired, newest first.
func (tx *Tx) Registrations(now Time, p Page) ([]Registration, error) {
	return newest[Registration](tx, p, "created_at", "id", selectRegistration+"expires_at + 0 > ?", now)
}

// HoldRegistration is [Tx.HoldClient] for a registration.
func (tx *Tx) HoldRegistration(id string, serial int64) error {
	return tx.holdClientIn("mintmark_registrations", id, serial)
}

// InsertRegistration adds one, unless another transaction just has. Of those that are not kept there are at most limit: the
// network that has the most loses its oldest, so that a flood pushes out only its own.
func (tx *Tx) InsertRegistration(r *Registration, limit int) error {
	if err := tx.Lock("registrations"); err != nil {
		return err
	}
	if err := tx.exec("DELETE FROM mintmark_registrations WHERE id = ? AND expires_at <= ?", r.ID, r.CreatedAt); err != nil {
		return err
	}
	if found, err := all[Registration](tx, selectRegistration+"id = ?", r.ID); err != nil {
		return err
	} else if len(found) > 0 {
		*r = found[0]
		return nil
	}
	const pending = " FROM mintmark_registrations WHERE expires_at < ?"
	n, err := scalar[int](tx, "SELECT count(*)"+pending, never)
	if err == nil && n >= limit {
		err = tx.exec("DELETE"+pending+" AND id = (SELECT id"+pending+" AND network = (SELECT network"+pending+
			" GROUP BY network ORDER BY count(*) DESC, min(expires_at) LIMIT 1) ORDER BY expires_at LIMIT 1)", never, never, never)
	}
	if err != nil {
		return err
	}
	return tx.insert(r)
}

// KeepRegistration reports whether it was still to expire.
func (tx *Tx) KeepRegistration(id string, serial int64) (bool, error) {
	rows, err := tx.affect("UPDATE mintmark_registrations SET expires_at = ?, network = '' WHERE id = ? AND serial = ? AND expires_at < ?", never, id, serial, never)
	return rows > 0, err
}

// SaveDocument writes back what a fetch changes, unless the row has lost the serial that it was read with. It never
// brings the expiry forward.
func (tx *Tx) SaveDocument(r *Registration) error {
	return tx.exec(`UPDATE mintmark_registrations SET metadata = ?, withdrawn_at = ?, fresh_until = ?,
		expires_at = CASE WHEN expires_at < ? THEN ? ELSE expires_at END WHERE id = ? AND serial = ?`,
		r.Metadata, r.WithdrawnAt, r.FreshUntil, r.ExpiresAt, r.ExpiresAt, r.ID, r.Serial)
}

// TakeRegistration deletes one and returns it. It waits for whoever holds it. [Tx.EndClient] must follow.
func (tx *Tx) TakeRegistration(id string, now Time) (*Registration, error) {
	return one[Registration](tx, "DELETE FROM mintmark_registrations WHERE id = ? AND expires_at > ? RETURNING *", id, now)
}

// RestoreRegistration puts back one that the transaction took, to be kept. It needs a new Serial.
func (tx *Tx) RestoreRegistration(r *Registration) error {
	r.ExpiresAt, r.Network = never, ""
	return tx.insert(r)
}
