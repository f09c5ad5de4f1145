package transfer

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/storage"
)

// exported is one line of an export, in the plain format.
type exported struct {
	ID                string          `json:"id"`
	Email             string          `json:"email,omitempty"`
	Username          string          `json:"username,omitempty"`
	Name              string          `json:"name,omitempty"`
	AvatarURL         string          `json:"avatar_url,omitempty"`
	Locale            string          `json:"locale,omitempty"`
	Role              string          `json:"role"`
	EmailVerified     bool            `json:"email_verified"`
	ProofAsked        bool            `json:"proof_asked,omitempty"`
	IsActive          bool            `json:"is_active"`
	PasswordHash      string          `json:"password_hash,omitempty"`
	AppMetadata       json.RawMessage `json:"app_metadata,omitempty"`
	CreatedAt         storage.Time    `json:"created_at"`
	LastLoginAt       storage.Time    `json:"last_login_at,omitzero"`
	PasswordChangedAt storage.Time    `json:"password_changed_at,omitzero"`

	BannedAt    storage.Time `json:"banned_at,omitzero"`
	BannedUntil storage.Time `json:"banned_until,omitzero"`
	BannedBy    string       `json:"banned_by,omitempty"`
	BanReason   string       `json:"ban_reason,omitempty"`

	TOTPSecret   string `json:"totp_secret,omitempty"`
	TOTPLastStep int64  `json:"totp_last_step,omitempty"`
	// RecoveryDigests is space-separated.
	RecoveryDigests string `json:"recovery_digests,omitempty"`

	Groups        []string               `json:"groups,omitempty"`
	Identities    []exportedIdentity     `json:"identities,omitempty"`
	Passkeys      []exportedPasskey      `json:"passkeys,omitempty"`
	Consents      []exportedConsent      `json:"consents,omitempty"`
	Organizations []exportedOrganization `json:"organizations,omitempty"`
}

type exportedIdentity struct {
	Issuer    string       `json:"issuer"`
	Subject   string       `json:"subject"`
	UserID    string       `json:"-"`
	Provider  string       `json:"provider"`
	Email     string       `json:"email,omitempty"`
	CreatedAt storage.Time `json:"created_at"`
}

type exportedPasskey struct {
	ID             string       `json:"id"`
	UserID         string       `json:"-"`
	Name           string       `json:"name"`
	RelyingParty   string       `json:"relying_party"`
	CredentialID   string       `json:"credential_id"`
	PublicKey      string       `json:"public_key"`
	Transports     string       `json:"transports,omitempty"`
	SignCount      int64        `json:"sign_count"`
	VerifiesUser   bool         `json:"verifies_user"`
	BackupEligible bool         `json:"backup_eligible"`
	CreatedAt      storage.Time `json:"created_at"`
	LastUsedAt     storage.Time `json:"last_used_at,omitzero"`
}

type exportedConsent struct {
	UserID    string       `json:"-"`
	ClientID  string       `json:"client_id"`
	Scope     string       `json:"scope"`
	CreatedAt storage.Time `json:"created_at"`
}

type exportedOrganization struct {
	ID        string       `json:"id"`
	Name      string       `json:"name"`
	Slug      string       `json:"slug"`
	Plan      string       `json:"plan"`
	CreatedAt storage.Time `json:"created_at"`
	Role      string       `json:"role"`
	JoinedAt  storage.Time `json:"joined_at"`
	// Recency is highest for the one that the user chose last.
	Recency int64 `json:"recency,omitempty"`
}

// Export writes every user as JSON Lines, in order of id. It returns how many.
func (s *Service) Export(ctx context.Context, to io.Writer) (n int, err error) {
	buffered := bufio.NewWriter(to)
	encoder := json.NewEncoder(buffered)
	for after := ""; ; {
		accounts, err := s.Store.Read(ctx).Accounts(after, 1000)
		if len(accounts) == 0 || err != nil {
			return n, cmp.Or(err, buffered.Flush())
		}
		for i := range accounts {
			e, err := s.describe(&accounts[i])
			if err != nil {
				return n, err
			}
			if err := encoder.Encode(e); err != nil {
				return n, err
			}
			n, after = n+1, e.ID
		}
	}
}

func (s *Service) describe(a *storage.Account) (*exported, error) {
	u := &a.User
	e := &exported{
		ID: u.ID, Email: u.Email, Username: u.Username, Name: u.Name, AvatarURL: u.AvatarURL, Locale: u.Locale, Role: u.Role, EmailVerified: u.EmailVerified,
		ProofAsked: u.ProofAsked, IsActive: !u.Suspended, PasswordHash: u.PasswordHash, AppMetadata: json.RawMessage(u.AppMetadata),
		CreatedAt: u.CreatedAt, LastLoginAt: u.LastLoginAt, PasswordChangedAt: u.PasswordChangedAt,
	}
	if u.Banned(s.Now()) {
		e.BannedAt, e.BannedUntil, e.BannedBy, e.BanReason = u.BannedAt, u.BannedUntil, u.BannedBy, u.BanReason
	}
	for _, seed := range a.TOTPSeeds { // unsealed, so that it works under another master key
		plain, err := s.Box.Open(mfa.SeedPurpose(u.ID), seed.Sealed)
		if err != nil {
			return nil, fmt.Errorf("the TOTP seed of %s: %w", u.ID, err)
		}
		e.TOTPSecret, e.TOTPLastStep = string(plain), seed.LastStep
	}
	for _, code := range a.RecoveryCodes {
		e.RecoveryDigests = strings.TrimSpace(e.RecoveryDigests + " " + code.Digest)
	}
	for _, g := range a.Groups {
		e.Groups = append(e.Groups, g.Name)
	}
	for _, i := range a.Identities {
		e.Identities = append(e.Identities, exportedIdentity(i))
	}
	for _, p := range a.Passkeys {
		e.Passkeys = append(e.Passkeys, exportedPasskey(p))
	}
	for _, c := range a.Consents {
		e.Consents = append(e.Consents, exportedConsent{c.UserID, c.ClientID, c.Scope, c.CreatedAt})
	}
	for i, o := range a.Organizations {
		m := a.Memberships[i]
		e.Organizations = append(e.Organizations, exportedOrganization{o.ID, o.Name, o.Slug, o.Plan, o.CreatedAt, m.Role, m.CreatedAt, int64(m.UsedAt)})
	}
	return e, nil
}
