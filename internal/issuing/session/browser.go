package session

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// A browser session is the sign-in on Mintmark's own pages. It has no client and no access tokens. Its cookie
// has the form of a refresh token, and changes only when the user signs in again.

// Browser returns the session of a cookie, or nil when there is none. One that has lapsed signs nobody in, but
// the apps that it opened may still refresh, and signing out must reach them.
func (s *Service) Browser(ctx context.Context, cookie string) (live *storage.LiveSession, lapsed bool, err error) {
	presented, ok := s.decode(cookie)
	if !ok {
		return nil, false, nil
	}
	row, err := s.Store.Read(ctx).SessionByHandle(presented.hash())
	if err == nil && row.Kind == KindBrowser && row.Generation == presented.generation {
		live, err = s.Store.LiveSession(ctx, row.ID)
		lapsed = s.expired(row, s.Now())
	}
	if errors.Is(err, storage.ErrNotFound) {
		return nil, false, nil
	}
	return live, lapsed, err
}

// BrowserMemory is how long after a sign-in its row and cookie are kept: as long as an app that it opened can have a token.
func (s *Service) BrowserMemory() time.Duration {
	return s.Config().Tokens.SessionMaxAge + s.Config().LongestAccessTTL()
}

// supersede deals with the session that a browser had when it signed in. The same user's is continued, so
// that its children still end with it. Someone else's ends.
func (s *Service) supersede(tx *storage.Tx, row *storage.Session, previousID string) (continued bool, err error) {
	previous, err := tx.LockSession(previousID)
	switch {
	case errors.Is(err, storage.ErrNotFound):
		return false, nil
	case err != nil:
		return false, err
	case previous.UserID != row.UserID:
		_, err = s.End(tx, storage.SessionFilter{UserID: previous.UserID, ID: previous.ID})
		return false, err
	}
	row.ID, row.Generation = previous.ID, previous.Generation+1
	return true, tx.UpdateSession(row)
}

func (s *Service) startBrowser(tx *storage.Tx, row *storage.Session, refresh refreshToken, previousID string) (p *Pending, err error) {
	tokens := s.Config().Tokens
	row.ExpiresAt = row.CreatedAt.Add(min(tokens.RefreshTTL, tokens.SessionMaxAge))
	row.SweepAt = row.CreatedAt.Add(s.BrowserMemory())
	continued, err := s.supersede(tx, row, previousID)
	if err == nil && !continued {
		err = tx.InsertSession(row)
	}
	if err != nil {
		return nil, err
	}
	refresh.generation = row.Generation
	return pending(tx, row, refresh, token.Grant{})
}
