package account

import (
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// welcomeTTL is an invitation's: nobody is waiting for this message.
const welcomeTTL = 7 * 24 * time.Hour

// welcome stands in for the verification link, because the way in that it leads to proves the address.
func (s *Service) welcome(tx *storage.Tx, user *storage.User) error {
	if !s.Config().Password.Enabled {
		return s.Mail.Send(tx, s.Mail.Welcome(user.Email))
	}
	return s.mailPasswordLink(tx, user, true)
}

// SendReset is Forgot for staff, who are told why nothing was sent. The user is locked.
func (s *Service) SendReset(tx *storage.Tx, user *storage.User) error {
	switch {
	case !s.Config().Password.Enabled:
		return fault.New(fault.Forbidden, "Passwords are turned off, so there is none to reset.")
	case user.Email == "":
		return fault.New(fault.Forbidden, "This user has no address to send a link to. Give them one first.")
	case user.Banned(s.Now()):
		return fault.New(fault.AccountBanned, "This user is banned, and a new password would not let them in. Lift the ban first.")
	case user.Suspended:
		return fault.New(fault.AccountSuspended, "This user is suspended, and a new password would not let them in. Reactivate them first.")
	}
	if err := s.mailPasswordLink(tx, user, false); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.PasswordResetSent, user.ID, audit.Details{"email": user.Email})
}

func (s *Service) mailPasswordLink(tx *storage.Tx, user *storage.User, welcome bool) error {
	word, ttl := s.Mail.ResetByStaff, resetLink.TTL
	if welcome {
		word, ttl = s.Mail.WelcomeWithLink, welcomeTTL
	}
	token := secret.New()
	if err := s.Mail.Send(tx, word(user.Email, token, ttl)); err != nil {
		return err
	}
	return resetLink.Put(tx, token, ticket.Ticket[verification.Link]{UserID: user.ID, Data: verification.Link{Email: user.Email, Welcome: welcome}, ExpiresAt: s.Now().Add(ttl)})
}
