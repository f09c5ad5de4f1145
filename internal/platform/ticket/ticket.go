// Package ticket issues and redeems short-lived secrets. Only their hashes are stored.
package ticket

import (
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/storage"
)

// Kind is one sort of ticket, which carries a Data. A ticket of one kind is nothing as another.
type Kind[Data any] struct {
	Name string
	TTL  time.Duration
	// Code and Detail are the answer to a ticket that is unknown, used or expired.
	Code   fault.Code
	Detail string
	// Says stands in for Detail where a user can meet the refusal on a page.
	Says words.Phrase
}

// The kinds that go to the account's own address, and so owe nothing to any session.
const (
	Verify = "verify"
	Reset  = "reset"
)

// VoidPending voids whatever a user's sessions and sign-ins have set in motion, such as codes and a change of address.
func VoidPending(tx *storage.Tx, userID string) error { return tx.DeleteTickets(userID, Verify, Reset) }

// Ticket is a ticket that has been found.
type Ticket[Data any] struct {
	UserID    string
	Data      Data
	ExpiresAt storage.Time
}

// Refusal is the kind's one error.
func (k Kind[Data]) Refusal() error {
	if k.Says.ID != "" {
		return fault.Of(k.Code, k.Says)
	}
	return fault.New(k.Code, k.Detail)
}

// Issue returns a new secret. A ticket that names a user is voided when that user's credentials change.
func (k Kind[Data]) Issue(tx *storage.Tx, now storage.Time, userID string, data Data) (string, error) {
	token := secret.New()
	return token, k.Put(tx, token, Ticket[Data]{userID, data, now.Add(k.TTL)})
}

// Put stores a ticket under a secret that the caller chose.
func (k Kind[Data]) Put(tx *storage.Tx, token string, t Ticket[Data]) error {
	return k.write(tx.InsertTicket, token, t)
}

// Save writes back a ticket from Lock.
func (k Kind[Data]) Save(tx *storage.Tx, token string, t Ticket[Data]) error {
	return k.write(tx.UpdateTicket, token, t)
}

func (k Kind[Data]) write(store func(*storage.Ticket) error, token string, t Ticket[Data]) error {
	encoded, err := json.Marshal(t.Data)
	if err != nil {
		return err
	}
	return store(&storage.Ticket{ID: k.id(token), Kind: k.Name, UserID: t.UserID, Data: string(encoded), ExpiresAt: t.ExpiresAt})
}

func (k Kind[Data]) id(token string) string {
	return secret.Digest(k.Name + " " + strings.TrimSpace(token))
}

// Peek reads a ticket without using it up.
func (k Kind[Data]) Peek(tx *storage.Tx, now storage.Time, token string) (*Ticket[Data], error) {
	row, err := tx.Ticket(k.Name, k.id(token))
	return k.decode(now, row, err)
}

// Lock reads a ticket that the transaction may then Save.
func (k Kind[Data]) Lock(tx *storage.Tx, now storage.Time, token string) (*Ticket[Data], error) {
	row, err := tx.LockTicket(k.Name, k.id(token))
	return k.decode(now, row, err)
}

// Take uses a ticket up, provided that the transaction commits.
func (k Kind[Data]) Take(tx *storage.Tx, now storage.Time, token string) (*Ticket[Data], error) {
	row, err := tx.TakeTicket(k.Name, k.id(token))
	return k.decode(now, row, err)
}

// Redeem is Take for a ticket that names a user. It locks the user first, so a change of credentials that
// is under way either voids the ticket or comes after it.
func (k Kind[Data]) Redeem(tx *storage.Tx, now storage.Time, token string) (*Ticket[Data], *storage.User, error) {
	t, err := k.Peek(tx, now, token)
	if err != nil {
		return nil, nil, err
	}
	user, err := tx.LockUser(t.UserID)
	if errors.Is(err, storage.ErrNotFound) {
		return nil, nil, k.Refusal()
	}
	if err != nil {
		return nil, nil, err
	}
	t, err = k.Take(tx, now, token)
	return t, user, err
}

func (k Kind[Data]) decode(now storage.Time, row *storage.Ticket, err error) (*Ticket[Data], error) {
	if errors.Is(err, storage.ErrNotFound) || err == nil && now >= row.ExpiresAt {
		return nil, k.Refusal()
	}
	if err != nil {
		return nil, err
	}
	t := &Ticket[Data]{UserID: row.UserID, ExpiresAt: row.ExpiresAt}
	return t, json.Unmarshal([]byte(row.Data), &t.Data)
}
