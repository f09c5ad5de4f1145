package storage

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
)

// Lockout counts wrong guesses at one secret.
type Lockout struct {
	ID          string
	Failures    int
	WindowEnds  Time
	LockedUntil Time
	// InFlight counts guesses that are being checked. It is void after LeaseUntil, in case a replica died.
	InFlight   int
	LeaseUntil Time
	ExpiresAt  Time
	// Locks counts the locks since the last right guess, where each is longer than the one before.
	Locks int
}

// Lockout finds a counter.
func (tx *Tx) Lockout(id string) (*Lockout, error) {
	return one[Lockout](tx, "SELECT * FROM mintmark_lockouts WHERE id = ?", id)
}

// LockoutIDs lists the counters whose ids are ASCII and have a prefix.
func (tx *Tx) LockoutIDs(prefix string) ([]string, error) {
	return all[string](tx, "SELECT id FROM mintmark_lockouts WHERE id >= ? AND id < ?", prefix, prefix+"\x7f")
}

// LockLockout locks a counter, and creates it if need be.
func (tx *Tx) LockLockout(id string) (*Lockout, error) {
	return one[Lockout](tx, "INSERT INTO mintmark_lockouts AS l (id) VALUES (?) ON CONFLICT (id) DO UPDATE SET failures = l.failures RETURNING *", id)
}

// OpenLockout creates a counter with one guess in flight, and reports false if there is a counter already. Every replica
// sees it at once, but it does not wait for the disk, so a crash of the database can lose it.
func (s *Store) OpenLockout(ctx context.Context, id string, leaseUntil Time) (bool, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout)
	defer cancel()
	result, err := s.openLockout(ctx, id, leaseUntil)
	if err = classify(err); errors.Is(err, errDeadlock) { // a stricter isolation level says so of a counter that has just been made
		return false, nil
	} else if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows == 1, classify(err)
}

const insertLockout = "INSERT INTO mintmark_lockouts (id, in_flight, lease_until, expires_at) "

func (e *postgresEngine) openLockout(ctx context.Context, id string, leaseUntil Time) (sql.Result, error) {
	return e.db.ExecContext(ctx, insertLockout+`SELECT $1::text, 1, $2::bigint, $2::bigint
		WHERE set_config('synchronous_commit', 'off', true) = 'off' ON CONFLICT (id) DO NOTHING`, id, int64(leaseUntil))
}

// openLockout has to change a setting of the one writing connection, which SQLite does not allow within a transaction.
func (e *sqliteEngine) openLockout(ctx context.Context, id string, leaseUntil Time) (sql.Result, error) {
	conn, err := e.writer.Conn(ctx)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	ctx = context.WithoutCancel(ctx) // the busy timeout bounds the rest
	defer func() {
		if _, err := conn.ExecContext(ctx, "PRAGMA synchronous = FULL"); err != nil {
			_ = conn.Raw(func(any) error { return driver.ErrBadConn }) // closes it, so that no other write has the weaker setting
		}
	}()
	if _, err := conn.ExecContext(ctx, "PRAGMA synchronous = NORMAL"); err != nil {
		return nil, err
	}
	return conn.ExecContext(ctx, insertLockout+"VALUES (?1, 1, ?2, ?2) ON CONFLICT (id) DO NOTHING", id, int64(leaseUntil))
}

// UpdateLockout writes back a locked counter.
func (tx *Tx) UpdateLockout(l *Lockout) error { return tx.update(l.ID, l) }

// DeleteLockout forgets a counter.
func (tx *Tx) DeleteLockout(id string) error {
	return tx.exec("DELETE FROM mintmark_lockouts WHERE id = ?", id)
}
