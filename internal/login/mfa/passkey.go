package mfa

import (
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// HasPasskey reports whether a user has a passkey that counts as two factors here.
func HasPasskey(tx *storage.Tx, cfg *config.Config, userID string) (bool, error) {
	passkeys, err := tx.Passkeys(userID)
	return slices.ContainsFunc(passkeys, func(p storage.Passkey) bool { return p.VerifiesUser && p.RelyingParty == cfg.Passkeys.RPID }), err
}

// RequireNoStronger comes before a session adds or removes a factor. Where a rule asks for two factors, a password alone
// could otherwise enrol its way past the passkey that protects the account.
func RequireNoStronger(tx *storage.Tx, cfg *config.Config, me *storage.LiveSession) error {
	if slices.Contains(strings.Fields(me.AMR), Multiple) || !cfg.AnyRule(func(a *config.Allow) bool { return a.MFA }) {
		return nil
	}
	has, err := HasPasskey(tx, cfg, me.UserID)
	if has {
		return fault.New(fault.Forbidden, "This account has a passkey. Sign in with it, and then make this change.")
	}
	return err
}
