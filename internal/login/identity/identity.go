// Package identity links users to their accounts at providers.
package identity

import (
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Audit *audit.Service
}

// Upstream is an account at a provider whose owner has just signed in there.
type Upstream struct {
	Provider string `json:"provider"`
	Issuer   string `json:"issuer"`
	Subject  string `json:"subject"`
	// Email is normalised, or empty.
	Email   string `json:"email,omitempty"`
	Trusted bool   `json:"trusted,omitempty"`

	Name      string `json:"-"`
	AvatarURL string `json:"-"`
	// Groups are ours that the provider manages, with whether the account is in each.
	Groups map[string]bool `json:"-"`
}

// Link gives a locked user the upstream account. Linking it again changes nothing.
func (s *Service) Link(tx *storage.Tx, userID string, u *Upstream) error {
	existing, err := tx.Identity(u.Issuer, u.Subject)
	if errors.Is(err, storage.ErrNotFound) {
		err = tx.InsertIdentity(&storage.Identity{Issuer: u.Issuer, Subject: u.Subject, UserID: userID, Provider: u.Provider, Email: u.Email, CreatedAt: s.Now()})
		if err == nil {
			return s.Audit.Record(tx, audit.IdentityLinked, userID, audit.Details{"provider": u.Provider, "email": u.Email})
		}
	}
	if errors.Is(err, storage.ErrDuplicate) || err == nil && existing.UserID != userID {
		return fault.Say(fault.IdentityTaken, "error.identity_taken")
	}
	return err
}

// ProviderOf returns the provider through which an identity signs in now, or nil when the config has none.
func ProviderOf(cfg *config.Config, i *storage.Identity) *config.Provider {
	if named := cfg.Provider(i.Provider); named != nil && named.Admits(i.Issuer) {
		return named
	}
	for n := range cfg.Providers {
		if p := &cfg.Providers[n]; p.Admits(i.Issuer) || p.Adopts() != "" && i.Issuer == config.Unconfigured+p.Adopts() {
			return p
		}
	}
	return nil
}

// Name is the id by which the API knows an identity's provider.
func Name(cfg *config.Config, i *storage.Identity) string {
	if p := ProviderOf(cfg, i); p != nil {
		return p.ID
	}
	return i.Provider
}
