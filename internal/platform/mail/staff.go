package mail

import (
	"fmt"
	"time"

	"github.com/mintmark/mintmark/internal/base/role"
)

// byStaff gives what staff send an allowance of its own, which nobody else can use up.
const byStaff = "staff"

// UserInvitation is to an account alone. It does not name the member of staff.
func (s *Service) UserInvitation(to, granted, token string, ttl time.Duration) Message {
	cfg := s.Config()
	body := fmt.Sprintf("An administrator invited you to create an account on %s.", cfg.Name)
	if granted != role.User {
		body = fmt.Sprintf("An administrator invited you to create an account on %s, with the role %s.", cfg.Name, granted)
	}
	return Message{
		Kind: "invite", To: to, Subject: "You are invited to " + cfg.Name, Body: body,
		Footer: "If you do not want an account, ignore this message.",
	}.withLink("Create your account", cfg.Email.Links.Invite, token, ttl)
}

// Welcome leads to the sign-in page, for an account that needs no password.
func (s *Service) Welcome(to string) Message {
	cfg := s.Config()
	return Message{
		Kind: "welcome", To: to, Subject: "Welcome to " + cfg.Name,
		Body:   fmt.Sprintf("An administrator made a %s account for you, with this address.", cfg.Name),
		Action: "Sign in", Link: cfg.URL("/login"),
		Footer: "If you did not expect it, ignore this message.",
	}
}

// WelcomeWithLink has a reset's link, for the first password.
func (s *Service) WelcomeWithLink(to, token string, ttl time.Duration) Message {
	return s.Welcome(to).withLink("Choose your password", s.Config().Email.Links.Reset, token, ttl)
}

func (s *Service) ResetByStaff(to, token string, ttl time.Duration) Message {
	cfg := s.Config()
	return Message{
		Kind: kindReset, To: to, about: byStaff, Subject: "Reset your password",
		Body:   fmt.Sprintf("An administrator sent you this link to choose a new password for your %s account.", cfg.Name),
		Footer: "If you do not need it, ignore this message: your password stays as it is.",
	}.withLink("Choose a new password", cfg.Email.Links.Reset, token, ttl)
}

// AddressRemoved tells nothing of the account, not even its new address: a mistyped one belongs to a stranger.
func (s *Service) AddressRemoved(old, current string) Message {
	return Message{
		Kind: "email_changed", To: old, about: current, Subject: "Your email address was removed from an account",
		Body:   fmt.Sprintf("An administrator gave a %s account another address in place of this one, which no longer signs in or gets its mail.", s.Config().Name),
		Footer: "If the account is yours and you did not ask for this, contact the service's support at once. If you have no account there, there is nothing to do.",
	}
}

// AddressGiven rewords a message from Verify, for an address that staff put on an account.
func (s *Service) AddressGiven(verify Message) Message {
	verify.about = byStaff
	verify.Body = fmt.Sprintf("An administrator changed the address of a %s account to this one. Confirm it if that account is yours.", s.Config().Name)
	return verify
}
