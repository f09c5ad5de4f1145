package owndata

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/storage"
)

type linkedAccount struct {
	Provider string       `json:"provider"`
	Issuer   string       `json:"issuer"`
	Subject  string       `json:"subject"`
	Email    string       `json:"email"`
	LinkedAt storage.Time `json:"linked_at"`
}

type security struct {
	LastPasswordChange storage.Time `json:"last_password_change"`
	// LastNetwork is where the last sign-in or reset came from.
	LastNetwork       string `json:"last_network"`
	RecoveryCodesLeft int    `json:"recovery_codes_left"`
}

// writeAccount writes the parts that cannot be long.
func (s *Service) writeAccount(d *document, tx *storage.Tx, user *storage.User) error {
	profile := s.Accounts.Describe(user)
	if err := s.Accounts.Complete(tx, profile); err != nil {
		return err
	}
	identities, err := tx.Identities(user.ID)
	if err != nil {
		return err
	}
	codes, err := tx.RecoveryCodes(user.ID)
	if err != nil {
		return err
	}
	linked := make([]linkedAccount, len(identities))
	for n, i := range identities {
		linked[n] = linkedAccount{identity.Name(s.Config(), &i), i.Issuer, i.Subject, i.Email, i.CreatedAt}
	}
	field(d, "profile", profile)
	field(d, "app_metadata", json.RawMessage(cmp.Or(user.AppMetadata, "{}")))
	field(d, "security", security{user.PasswordChangedAt, user.LastNetwork, len(codes)})
	field(d, "linked_accounts", linked)
	field(d, "groups", profile.Groups)
	return nil
}

type membership struct {
	ID       string       `json:"id"`
	Name     string       `json:"name"`
	Slug     string       `json:"slug"`
	Role     string       `json:"role"`
	JoinedAt storage.Time `json:"joined_at"`
}

func memberships(tx *storage.Tx, userID string, r paging.Request) (*paging.List[membership], error) {
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.Affiliation, error) { return tx.Affiliations(userID, p) },
		func(a *storage.Affiliation) (membership, storage.Position) {
			return membership{a.ID, a.Name, a.Slug, a.Role, a.JoinedAt}, storage.Position{At: a.JoinedAt, ID: a.ID}
		})
}

type invitation struct {
	Organization string       `json:"organization"`
	Role         string       `json:"role"`
	CreatedAt    storage.Time `json:"created_at"`
	ExpiresAt    storage.Time `json:"expires_at"`
}

// invitations has none for an address that is not verified, since anyone can register one.
func (s *Service) invitations(tx *storage.Tx, user *storage.User, r paging.Request) (*paging.List[invitation], error) {
	if !user.EmailVerified {
		return &paging.List[invitation]{}, nil
	}
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.NamedInvitation, error) {
			return tx.InvitationsTo(user.Email, s.Now(), p)
		},
		func(i *storage.NamedInvitation) (invitation, storage.Position) {
			return invitation{i.OrgName, i.Role, i.CreatedAt, i.ExpiresAt}, storage.Position{At: i.CreatedAt, ID: i.ID}
		})
}

type event struct {
	Type      string       `json:"type"`
	At        storage.Time `json:"at"`
	IP        string       `json:"ip,omitempty"`
	UserAgent string       `json:"user_agent,omitempty"`
}

func (s *Service) activity(ctx context.Context, userID string, r paging.Request) (*paging.List[event], error) {
	own, err := s.Audit.Own(ctx, userID, r)
	if err != nil {
		return nil, err
	}
	page := &paging.List[event]{Next: own.Next}
	for _, e := range own.Items {
		page.Items = append(page.Items, event{e.Type, e.At, e.IP, e.UserAgent})
	}
	return page, nil
}
