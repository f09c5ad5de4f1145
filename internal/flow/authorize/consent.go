package authorize

import (
	"cmp"
	"context"
	"errors"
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
func allowed(tx *storage.Tx, userID, clientID string) (*storage.Consent, error) {
	consent, err := tx.Consent(userID, clientID)
	if errors.Is(err, storage.ErrNotFound) {
		return nil, nil
	}
	return consent, err
}

// consented takes an empty redirect URI for a device.
func (s *Service) consented(tx *storage.Tx, userID string, spec session.Spec, redirectURI string) (bool, error) {
	if s.needsNoConsent(spec.ClientID) {
		return true, nil
	}
	have, err := allowed(tx, userID, spec.ClientID)
	if have == nil {
		return false, err
	}
	return client.HasAll(have.Scope, spec.Scope) && approvalsIn(have).cover(s.subjects(spec, redirectURI), spec.Scope), nil
}

// consent adds to what a locked user has allowed before.
func (s *Service) consent(tx *storage.Tx, userID string, spec session.Spec, redirectURI string) error {
	have, err := allowed(tx, userID, spec.ClientID)
	if err != nil || s.needsNoConsent(spec.ClientID) {
		return err
	}
	next := *cmp.Or(have, &storage.Consent{UserID: userID, ClientID: spec.ClientID, CreatedAt: s.Now()})
	next.Scope = client.Union(next.Scope, spec.Scope)
	details := audit.Details{"client_id": spec.ClientID, "scope": spec.Scope}
	if client.IsSelf(s.Config(), spec.ClientID) {
		if err := s.keepClient(tx, spec); err != nil {
			return err
		}
		details["resource"] = spec.Resources
	}
	if subjects := s.subjects(spec, redirectURI); subjects != nil {
		next.Approvals = approvalsIn(&next).with(subjects, spec.Scope)
	}
	if have != nil && next == *have {
		return nil
	}
	if err := tx.PutConsent(&next); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.ConsentGiven, userID, details)
}

// Consent is a consent as the API shows it.
type Consent struct {
	ClientID  string       `json:"client_id"`
	Name      string       `json:"name"`
	Scopes    []string     `json:"scopes"`
	CreatedAt storage.Time `json:"created_at"`
	// LastUsedAt is of the client's live sessions. It tells apart the clients that register again on every start.
	LastUsedAt storage.Time `json:"last_used_at,omitzero"`
	// SelfRegistered says that nobody has checked Name. Only such a client has the other two.
	SelfRegistered bool `json:"self_registered,omitempty"`
	// Hosts are that of its document, and those that the user agreed to be sent to.
	Hosts     []string `json:"hosts,omitempty"`
	Resources []string `json:"resources,omitempty"`
}

func (s *Service) Consents(ctx context.Context, userID string, r paging.Request) (*paging.List[Consent], error) {
	lastUses, err := s.Store.Read(ctx).LastUses(userID, s.Now())
	if err != nil {
		return nil, err
	}
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.Consent, error) { return s.Store.Read(ctx).Consents(userID, p) },
		func(row *storage.Consent) (Consent, storage.Position) {
			shown := Consent{ClientID: row.ClientID, Name: s.Clients.Name(ctx, row.ClientID), Scopes: strings.Fields(row.Scope), CreatedAt: row.CreatedAt, LastUsedAt: lastUses[row.ClientID]}
			if shown.SelfRegistered = client.IsSelf(s.Config(), row.ClientID); shown.SelfRegistered {
				shown.Hosts, shown.Resources = approvalsIn(row).summary(row.ClientID)
			}
			return shown, storage.Position{At: row.CreatedAt, ID: row.ClientID}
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
			return fault.Say(fault.NotFound, "error.no_consent")
		}
		if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID, ClientID: clientID}); err != nil {
			return err
		}
		return s.Audit.Record(tx, audit.ConsentWithdrawn, user.ID, audit.Details{"client_id": clientID})
	})
}
