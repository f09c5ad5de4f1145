package audit

import (
	"errors"

	"github.com/mintmark/mintmark/internal/platform/webhook"
	"github.com/mintmark/mintmark/storage"
)

// subject is the user whom an event concerns. As in the API, an address or username that they lack is null.
type subject struct {
	ID       string  `json:"id"`
	Email    *string `json:"email"`
	Username *string `json:"username"`
	Name     string  `json:"name"`
}

// announce reads and writes nothing unless a webhook wants the event.
func (s *Service) announce(tx *storage.Tx, e *storage.Event, find func(id string) (*storage.User, error)) error {
	endpoints := s.Config().Subscribers(e.Type)
	if len(endpoints) == 0 {
		return nil
	}
	var about *subject
	if e.UserID != "" {
		about = &subject{ID: e.UserID} // which is all that is left of a deleted user, while their rows are drained
		if user, err := find(e.UserID); err == nil {
			about.describe(user)
		} else if !errors.Is(err, storage.ErrNotFound) {
			return err
		}
	}
	m, err := message(e, about)
	if err != nil {
		return err
	}
	return s.Webhooks.Queue(tx, endpoints, m)
}

func (s *subject) describe(user *storage.User) {
	if s.Name = user.Name; user.Email != "" {
		s.Email = &user.Email
	}
	if user.Username != "" {
		s.Username = &user.Username
	}
}

func message(e *storage.Event, about *subject) (webhook.Message, error) {
	return webhook.NewMessage(e.ID, e.Type, e.At, struct {
		Event
		User *subject `json:"user,omitempty"`
	}{show(e), about})
}
