// Package audit records who did what, in the same transaction as the change itself.
package audit

import (
	"encoding/json"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/storage"
)

// Details must never hold a secret, nor a login name that matched nobody: that may be a mistyped password.
type Details map[string]string

type Service struct{ *core.Core }

// Record adds an event about a user, or about nobody. The actor and address come from the caller.
func (s *Service) Record(tx *storage.Tx, what Type, userID string, details Details) error {
	if details == nil {
		details = Details{}
	}
	encoded, err := json.Marshal(details)
	if err != nil {
		return err
	}
	who := caller.From(tx.Context())
	return tx.InsertEvent(&storage.Event{
		ID: uuid.Must(uuid.NewV7()).String(), Type: string(what), At: s.Now(), UserID: userID,
		ActorID: who.ActorID, IP: who.IP(), UserAgent: who.UserAgent, Details: string(encoded),
	})
}
