package signin

import (
	"errors"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// Supersede writes back a locked user whose password or address has changed, and voids every link, code and
// half-finished sign-in from before. Verification links stay: each is bound to its address, and is how the owner of
// that address disowns a stranger's account.
func Supersede(tx *storage.Tx, user *storage.User) error {
	user.CredentialEpoch++
	user.ClaimDue = false
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	return tx.DeleteTickets(user.ID, ticket.Verify)
}

// Claim hands an unproven account to whoever has just proved its address. Every earlier way in and consent goes, because
// anyone could have added it. The caller has replaced or emptied the password.
func (s *Service) Claim(tx *storage.Tx, user *storage.User, via string) error {
	if err := Supersede(tx, user); err != nil {
		return err
	}
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID}); err != nil {
		return err
	}
	if err := errors.Join(tx.DeleteIdentities(user.ID), tx.DeletePasskeys(user.ID), tx.DeleteConsents(user.ID)); err != nil {
		return err
	}
	if err := verification.MarkVerified(tx, s.Audit, user, via); err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.UserClaimed, user.ID, audit.Details{"via": via}); err != nil {
		return err
	}
	return s.Mail.Notify(tx, s.Mail.Claimed(user.Email))
}

// MayLinkByAddress refuses a provider's claim on an account that has its address. Even a trusted provider gets
// no account that was never asked for proof: that may be the real owner's, with everything in it, or a stranger's.
func MayLinkByAddress(cfg *config.Config, user *storage.User, u *identity.Upstream) error {
	if u.Trusted && (user.EmailVerified || verification.Unproven(cfg, user)) {
		return nil
	}
	return fault.New(fault.AccountExists, "An account with this address already exists. Sign in to it another way, and then link this provider.")
}

func (s *Service) linkByAddress(tx *storage.Tx, user *storage.User, u *identity.Upstream) error {
	if err := MayLinkByAddress(s.Config(), user, u); err != nil {
		return err
	}
	if !user.EmailVerified {
		user.PasswordHash = ""
		if err := s.Claim(tx, user, u.Provider); err != nil {
			return err
		}
	}
	return s.Link(tx, user, u)
}

// Link gives a locked user who already had an account another way in, and tells them.
func (s *Service) Link(tx *storage.Tx, user *storage.User, u *identity.Upstream) error {
	if known, err := tx.Identity(u.Issuer, u.Subject); err == nil && known.UserID == user.ID {
		return nil
	} else if err != nil && !errors.Is(err, storage.ErrNotFound) {
		return err
	}
	if err := s.Identities.Link(tx, user.ID, u); err != nil {
		return err
	}
	what := "an account at " + s.providerName(u.Provider)
	if u.Email != "" {
		what += " (" + u.Email + ")"
	}
	return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "identity_linked", "An account was linked", what+" can now sign in"))
}

// Unlinked follows the removal of a locked user's accounts at a provider.
func (s *Service) Unlinked(tx *storage.Tx, user *storage.User, providerID string) error {
	if err := s.RemovedWayIn(tx, user); err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.IdentityUnlinked, user.ID, audit.Details{"provider": providerID}); err != nil {
		return err
	}
	return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "identity_unlinked", "An account was unlinked", s.providerName(providerID)+" no longer signs in"))
}

func (s *Service) providerName(id string) string {
	if p := s.Config().Provider(id); p != nil {
		return p.Name
	}
	return id
}

// RemovedWayIn follows the removal of a way to sign in. It voids any sign-in that is half way through it, and
// fails when none is left.
func (s *Service) RemovedWayIn(tx *storage.Tx, user *storage.User) error {
	user.CredentialEpoch++
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	identities, err := tx.Identities(user.ID)
	works := func(i storage.Identity) bool { return identity.ProviderOf(s.Config(), &i) != nil }
	if err != nil || user.PasswordHash != "" || slices.ContainsFunc(identities, works) {
		return err
	}
	passkeys, err := tx.Passkeys(user.ID)
	if err != nil || slices.ContainsFunc(passkeys, func(p storage.Passkey) bool { return p.RelyingParty == s.Config().Passkeys.RPID }) {
		return err
	}
	return fault.New(fault.LastLoginMethod, "This is your only way to sign in. Set a password first.")
}
