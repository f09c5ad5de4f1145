package account

import (
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// CorrectAddress moves a locked user to another address on the word of staff, and writes them back.
func (s *Service) CorrectAddress(tx *storage.Tx, user *storage.User, email string, verified bool) error {
	if err := RequireFreeAddress(tx, email); err != nil { // before a limit is spent on it
		return err
	}
	// The first proof of an unproven address removes every way in. That must go on guarding the owner of the new address against
	// an account that never proved one, and must not cost a settled user their passkeys. An unused account has nothing to lose.
	unused, err := signin.Unused(tx, user)
	if err != nil {
		return err
	}
	user.ProofAsked = !verified && (user.ProofAsked && !user.EmailVerified || unused && s.Config().VerifiesAddresses())

	old := user.Email
	if err := s.Mail.Notify(tx, s.Mail.AddressRemoved(old, email)); err != nil { // while the limits still see whose it is
		return err
	}
	user.EmailVerified = false
	if err := s.move(tx, user, email); err != nil {
		return err
	}
	if err := tx.DeleteTickets(user.ID); err != nil { // verification links too, or moving back would revive them
		return err
	}
	if err := s.Audit.Record(tx, audit.EmailChanged, user.ID, audit.Details{"from": old, "to": email, "via": viaStaff}); err != nil {
		return err
	}
	if verified {
		return verification.MarkVerified(tx, s.Audit, user, viaStaff)
	}
	if err := s.Sessions.Recheck(tx, user.ID); err != nil || !s.Config().VerifiesAddresses() {
		return err
	}
	message, err := verification.Message(tx, s.Mail, user)
	if err != nil {
		return err
	}
	return s.Mail.Send(tx, s.Mail.AddressGiven(message))
}

// move writes back a locked user with a new address.
func (s *Service) move(tx *storage.Tx, user *storage.User, email string) error {
	if err := s.dropInvitation(tx, email); err != nil {
		return err
	}
	user.Email = email
	return taken(signin.Supersede(tx, user))
}
