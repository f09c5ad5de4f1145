package signin

import (
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/storage"
)

// RemovedWayIn follows the removal of a way to sign in. It voids any sign-in that is half way through it, and
// fails when none is left.
func (s *Service) RemovedWayIn(tx *storage.Tx, user *storage.User) error {
	user.CredentialEpoch++
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	cfg := s.Config()
	if has, err := s.hasCredential(tx, user); has || err != nil || cfg.Email.SignIn && user.EmailVerified {
		return err
	}
	if cfg.Password.Enabled {
		return fault.Say(fault.LastLoginMethod, "error.only_way_set_password")
	}
	return fault.Say(fault.LastLoginMethod, "error.only_way_add_another")
}

// hasCredential reports whether a user has a password, linked account or passkey that works under the present config.
func (s *Service) hasCredential(tx *storage.Tx, user *storage.User) (bool, error) {
	cfg := s.Config()
	if cfg.Password.Enabled && user.PasswordHash != "" {
		return true, nil
	}
	identities, err := tx.Identities(user.ID)
	if err != nil {
		return false, err
	}
	passkeys, err := tx.Passkeys(user.ID)
	return slices.ContainsFunc(identities, func(i storage.Identity) bool { return identity.ProviderOf(cfg, &i) != nil }) ||
		slices.ContainsFunc(passkeys, func(p storage.Passkey) bool { return p.RelyingParty == cfg.Passkeys.RPID }), err
}
