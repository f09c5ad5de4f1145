package storage

import (
	"math"
	"time"
)

// Client is an OAuth client that was added while Mintmark ran.
type Client struct {
	ID string
	// Serial tells it from every other client that has had its id. [Tx.InsertClient] sets it.
	Serial int64
	// Settings is a JSON object, with the keys of a client in the config.
	Settings string
	// SecretDigest is empty for a public client. OldDigest is that of the secret before, which works until OldDigestUntil.
	SecretDigest   string
	OldDigest      string
	OldDigestUntil Time
	CreatedAt      Time
}

// ClientsRevision changes with every change to a client.
func (tx *Tx) ClientsRevision() (int64, error) {
	return scalar[int64](tx, "SELECT value FROM mintmark_counters WHERE name = 'clients'")
}

// reviseClients keeps up with the clock, so that numbers are not used again after a backup is restored.
func (tx *Tx) reviseClients() (int64, error) {
	floor := time.Now().UnixMicro()
	return scalar[int64](tx, "UPDATE mintmark_counters SET value = CASE WHEN value > ? THEN value ELSE ? END + 1 WHERE name = 'clients' RETURNING value", floor, floor)
}

// Clients lists them all.
func (tx *Tx) Clients() ([]Client, error) {
	return all[Client](tx, "SELECT * FROM mintmark_clients ORDER BY id")
}

// LockClient comes before any change to a client.
func (tx *Tx) LockClient(id string) (*Client, error) {
	return one[Client](tx, "SELECT * FROM mintmark_clients WHERE id = ?"+tx.locking(), id)
}

// HoldClient keeps a client from being deleted until the transaction ends, and holds up nothing else. It fails with
// [ErrNotFound] when that has happened already.
func (tx *Tx) HoldClient(id string, serial int64) error {
	return tx.holdClientIn("mintmark_clients", id, serial)
}

func (tx *Tx) holdClientIn(table, id string, serial int64) error {
	sql := "SELECT serial FROM " + table + " WHERE id = ? AND serial = ?"
	if tx.store.isPostgres() {
		sql += " FOR KEY SHARE"
	}
	_, err := scalar[int64](tx, sql, id, serial)
	return err
}

// InsertClient fails with [ErrDuplicate] when the id is taken.
func (tx *Tx) InsertClient(c *Client) (err error) {
	if c.Serial, err = tx.reviseClients(); err != nil {
		return err
	}
	return tx.insert(c)
}

// UpdateClient writes back a locked client.
func (tx *Tx) UpdateClient(c *Client) error {
	if _, err := tx.reviseClients(); err != nil {
		return err
	}
	return tx.update(c.ID, c)
}

// RenewClient gives a locked client a new Serial, for [Tx.UpdateClient] to write. Whatever has the earlier one is then void.
func (tx *Tx) RenewClient(c *Client) (err error) {
	c.Serial, err = tx.reviseClients()
	return err
}

// DeleteClient deletes a locked client. [Tx.EndClient] must follow.
func (tx *Tx) DeleteClient(id string) error {
	if err := tx.exec("DELETE FROM mintmark_clients WHERE id = ?", id); err != nil {
		return err
	}
	_, err := tx.reviseClients()
	return err
}

// EndClient is [Tx.EndSessions] for every user's sessions of a client id, and deletes the consents to it as well. With
// more, an [Ending] remains, and the id must not be given to a client until that is gone.
func (tx *Tx) EndClient(id string) (ended []Session, more bool, err error) {
	if id == "" { // which in an ending would be every client
		return nil, false, nil
	}
	e := Ending{What: endingSessions, ClientID: id, Seq: math.MaxInt64}
	if pending, err := tx.ClientEnding(id); pending || err != nil {
		return nil, true, err
	}
	if ended, more, err = tx.drainClient(&e); more && err == nil {
		err = tx.insertEnding(e)
	}
	return ended, more, err
}

// ClientEnding reports whether an [Ending] from [Tx.EndClient] remains.
func (tx *Tx) ClientEnding(id string) (bool, error) {
	pending, err := all[int64](tx, "SELECT seq FROM mintmark_endings WHERE seq > 0 AND user_id = '' AND client_id = ?", id)
	return len(pending) > 0, err
}

func (tx *Tx) drainClient(e *Ending) (ended []Session, more bool, err error) {
	if ended, more, err = tx.deleteCovered(e); more || err != nil {
		return ended, more, err
	}
	users, err := all[string](tx, "SELECT user_id FROM mintmark_consents WHERE client_id = ? AND client_id <> ''"+firstRows(endingBatch), e.ClientID)
	if len(users) > 0 {
		err = tx.exec("DELETE FROM mintmark_consents WHERE user_id IN ? AND client_id || '' = ?", users, e.ClientID)
	}
	return ended, len(users) == endingBatch, err
}
