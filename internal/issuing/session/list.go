package session

import (
	"context"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/storage"
)

// Device is a session as the API shows it.
type Device struct {
	ID         string       `json:"id"`
	ClientID   string       `json:"client_id"`
	Kind       string       `json:"kind"`
	IP         string       `json:"ip"`
	UserAgent  string       `json:"user_agent"`
	CreatedAt  storage.Time `json:"created_at"`
	LastUsedAt storage.Time `json:"last_used_at"`
	Current    bool         `json:"current"`
}

// List shows a user's sessions that still have a working token, newest first.
func (s *Service) List(ctx context.Context, userID, currentID string, r paging.Request) (*paging.List[Device], error) {
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.Session, error) { return s.Store.Read(ctx).Sessions(userID, s.Now(), p) },
		func(row *storage.Session) (Device, storage.Position) {
			return Device{row.ID, row.ClientID, row.Kind, row.IP, row.UserAgent, row.CreatedAt, row.RotatedAt, row.ID == currentID},
				storage.Position{At: row.CreatedAt, ID: row.ID}
		})
}
