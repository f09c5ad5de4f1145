package signin

import (
	"errors"
	"maps"
	"slices"

	"github.com/mintmark/mintmark/internal/base/words"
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
	if err := s.Clear(tx, user); err != nil {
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

// Clear writes back a locked user without what its last holder may have left: sessions, linked accounts, passkeys,
// consents, and a language that the next may not read.
func (s *Service) Clear(tx *storage.Tx, user *storage.User) error {
	user.Locale = ""
	if err := Supersede(tx, user); err != nil {
		return err
	}
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID}); err != nil {
		return err
	}
	linked, err := tx.Identities(user.ID)
	if err != nil {
		return err
	}
	if err := s.dropGroups(tx, user.ID, linked); err != nil {
		return err
	}
	return errors.Join(tx.DeleteIdentities(user.ID), tx.DeletePasskeys(user.ID), tx.DeleteConsents(user.ID))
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
	brand, provider := s.Config().Name, s.providerName(u.Provider)
	body := words.Say("mail.identity_linked.body", "brand", brand, "provider", provider)
	if u.Email != "" {
		body = words.Say("mail.identity_linked.body_with_email", "brand", brand, "provider", provider, "email", u.Email)
	}
	return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "identity_linked", words.Say("mail.identity_linked.subject"), body))
}

// Unlinked follows the removal of a locked user's accounts at a provider.
func (s *Service) Unlinked(tx *storage.Tx, user *storage.User, providerID string, removed []storage.Identity) error {
	if err := s.RemovedWayIn(tx, user); err != nil {
		return err
	}
	if err := s.dropGroups(tx, user.ID, removed); err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.IdentityUnlinked, user.ID, audit.Details{"provider": providerID}); err != nil {
		return err
	}
	return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "identity_unlinked", words.Say("mail.identity_unlinked.subject"),
		words.Say("mail.identity_unlinked.body", "brand", s.Config().Name, "provider", s.providerName(providerID))))
}

func (s *Service) providerName(id string) string {
	if p := s.Config().Provider(id); p != nil {
		return p.Name
	}
	return id
}

// dropGroups takes from a locked user the groups that some identities could have given them, through any provider.
func (s *Service) dropGroups(tx *storage.Tx, userID string, removed []storage.Identity) error {
	groups := map[string]bool{}
	for _, p := range s.Config().Providers {
		if slices.ContainsFunc(removed, func(i storage.Identity) bool { return p.Admits(i.Issuer) || p.ID == i.Provider }) {
			maps.Copy(groups, p.Groups.Ours(nil))
		}
	}
	return s.SetGroups(tx, userID, groups)
}
