package mfa

import (
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/storage"
)

// HasPasskey reports whether a user has a passkey that counts as two factors here.
func HasPasskey(tx *storage.Tx, cfg *config.Config, userID string) (bool, error) {
	passkeys, err := tx.Passkeys(userID)
	return slices.ContainsFunc(passkeys, func(p storage.Passkey) bool { return IsSecondFactor(cfg, &p) }), err
}

// IsSecondFactor is the rule of HasPasskey for one passkey. storage.UserFilter has it in SQL.
func IsSecondFactor(cfg *config.Config, p *storage.Passkey) bool {
	return p.VerifiesUser && p.RelyingParty == cfg.Passkeys.RPID
}

// MustUsePasskey reports whether a user needs a second factor, and has a passkey that is one.
func MustUsePasskey(tx *storage.Tx, cfg *config.Config, user *storage.User) (bool, error) {
	if !cfg.RequiresMFA(user.Role) {
		return false, nil
	}
	return HasPasskey(tx, cfg, user.ID)
}

// RequireNoStronger comes before a session adds or removes a factor. Where a rule asks for two factors, a password alone
// could otherwise enrol its way past the passkey that protects the account.
func RequireNoStronger(tx *storage.Tx, cfg *config.Config, me *storage.LiveSession) error {
	if client.PassedTwoFactors(me) || !cfg.AsksForMFA() {
		return nil
	}
	return RequireNoPasskey(tx, cfg, me.UserID)
}

// RequireNoPasskey refuses a user who could show a second factor, and has not.
func RequireNoPasskey(tx *storage.Tx, cfg *config.Config, userID string) error {
	has, err := HasPasskey(tx, cfg, userID)
	if has {
		return fault.Say(fault.Forbidden, "error.use_passkey")
	}
	return err
}

// RequireOneLeft judges a locked user as they would be after removing a factor of their own.
func RequireOneLeft(tx *storage.Tx, cfg *config.Config, user *storage.User) error {
	if user.MFAEnabled || !cfg.RequiresMFA(user.Role) {
		return nil
	}
	if has, err := HasPasskey(tx, cfg, user.ID); has || err != nil {
		return err
	}
	return fault.Say(fault.Forbidden, "error.factor_needed")
}
