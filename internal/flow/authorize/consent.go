package authorize

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

func (s *Service) firstParty(clientID string) bool {
	c := s.Config().Client(clientID)
	return c != nil && c.FirstParty
}

func (s *Service) needsNoConsent(clientID string) bool {
	c := s.Config().Client(clientID)
	return c != nil && (c.FirstParty || c.SkipConsent)
}

// allowed returns nil when the user has allowed the client nothing.
func allowed(tx *storage.Tx, userID, clientID string) ([]string, error) {
	consent, err := tx.Consent(userID, clientID)
	if errors.Is(err, storage.ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return strings.Fields(consent.Scope), nil
}

func (s *Service) consented(tx *storage.Tx, userID string, spec session.Spec) (bool, error) {
	if s.needsNoConsent(spec.ClientID) {
		return true, nil
	}
	have, err := allowed(tx, userID, spec.ClientID)
	return have != nil && !slices.ContainsFunc(strings.Fields(spec.Scope), func(scope string) bool { return !slices.Contains(have, scope) }), err
}

// consent adds to what a locked user has allowed before.
func (s *Service) consent(tx *storage.Tx, userID string, spec session.Spec) error {
	have, err := allowed(tx, userID, spec.ClientID)
	if err != nil || s.needsNoConsent(spec.ClientID) {
		return err
	}
	scope := client.Union(strings.Join(have, " "), spec.Scope)
	if have != nil && scope == strings.Join(have, " ") {
		return nil
	}
	if err := tx.PutConsent(&storage.Consent{UserID: userID, ClientID: spec.ClientID, Scope: scope, CreatedAt: s.Now()}); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.ConsentGiven, userID, audit.Details{"client_id": spec.ClientID, "scope": spec.Scope})
}

// Consent is a consent as the API shows it.
type Consent struct {
	ClientID  string       `json:"client_id"`
	Name      string       `json:"name"`
	Scopes    []string     `json:"scopes"`
	CreatedAt storage.Time `json:"created_at"`
}

func (s *Service) Consents(ctx context.Context, userID string, r paging.Request) (*paging.List[Consent], error) {
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.Consent, error) { return s.Store.Read(ctx).Consents(userID, p) },
		func(row *storage.Consent) (Consent, storage.Position) {
			return Consent{row.ClientID, s.Config().ClientName(row.ClientID), strings.Fields(row.Scope), row.CreatedAt},
				storage.Position{At: row.CreatedAt, ID: row.ClientID}
		})
}

// Withdraw forgets a consent, and ends that client's sessions.
func (s *Service) Withdraw(ctx context.Context, me *storage.LiveSession, clientID string) error {
	return s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		found, err := tx.DeleteConsent(user.ID, clientID)
		if err != nil {
			return err
		}
		if !found {
			return fault.New(fault.NotFound, "You have not allowed that client anything.")
		}
		if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID, ClientID: clientID}); err != nil {
			return err
		}
		return s.Audit.Record(tx, audit.ConsentWithdrawn, user.ID, audit.Details{"client_id": clientID})
	})
}
