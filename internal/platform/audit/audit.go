// Package audit records who did what, and queues the webhooks that tell of it, in the same transaction as the change itself.
package audit

import (
	"encoding/json"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/platform/webhook"
	"github.com/mintmark/mintmark/storage"
)

// Details must never hold a secret, nor a login name that matched nobody: that may be a mistyped password.
type Details map[string]string

type Service struct {
	*core.Core
	Webhooks *webhook.Service
}

// Record adds an event about a user, or about nobody. The actor and address come from the caller.
// Webhooks get the user as the transaction has them now, so write a new address, username or name first.
func (s *Service) Record(tx *storage.Tx, what Type, userID string, details Details) error {
	e, err := s.insert(tx, what, userID, details)
	if err != nil {
		return err
	}
	return s.announce(tx, e, tx.User)
}

// RecordDeletion is Record for a user who can no longer be read.
func (s *Service) RecordDeletion(tx *storage.Tx, was *storage.User) error {
	e, err := s.insert(tx, UserDeleted, was.ID, nil)
	if err != nil {
		return err
	}
	return s.announce(tx, e, func(string) (*storage.User, error) { return was, nil })
}

// RecordTest returns the message for the one webhook that is being tested, and queues none.
func (s *Service) RecordTest(tx *storage.Tx, webhookID string) (webhook.Message, error) {
	e, err := s.insert(tx, WebhookTest, "", Details{"webhook_id": webhookID})
	if err != nil {
		return webhook.Message{}, err
	}
	return message(e, nil)
}

func (s *Service) insert(tx *storage.Tx, what Type, userID string, details Details) (*storage.Event, error) {
	if details == nil {
		details = Details{}
	}
	encoded, err := json.Marshal(details)
	if err != nil {
		return nil, err
	}
	who := caller.From(tx.Context())
	e := &storage.Event{
		ID: uuid.Must(uuid.NewV7()).String(), Type: string(what), At: s.Now(), UserID: userID,
		ActorID: who.ActorID, IP: who.IP(), UserAgent: who.UserAgent, Details: string(encoded),
	}
	return e, tx.InsertEvent(e)
}
