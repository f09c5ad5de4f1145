// Package verification says what it means for a user's email address to be verified.
package verification

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// MarkVerified records a proof of a locked user's address, and writes the user back if that is news.
func MarkVerified(tx *storage.Tx, log *audit.Service, user *storage.User, via string) error {
	if user.EmailVerified {
		return nil
	}
	user.EmailVerified, user.ProofAsked = true, false
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	return log.Record(tx, audit.EmailVerified, user.ID, audit.Details{"via": via})
}

// Gated reports whether a user must verify their address before doing more.
func Gated(cfg *config.Config, u *storage.Subject) bool {
	return cfg.Email.Verification && u.Role == role.User && u.Email != "" && !u.EmailVerified
}

// RequireVerified is the verification gate. It reads the account rather than the token, so confirming lifts it at once.
func RequireVerified(cfg *config.Config, me *storage.LiveSession) error {
	if Gated(cfg, &me.Subject) {
		return fault.Say(fault.EmailNotVerified, "error.verify_first")
	}
	return nil
}

// Unproven reports whether an account was asked to verify its address and never did. Anyone could have
// registered it, so whoever first proves the address takes it over clean.
func Unproven(cfg *config.Config, user *storage.User) bool {
	return user.ProofAsked && !user.EmailVerified && cfg.VerifiesAddresses()
}
