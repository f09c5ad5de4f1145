package mail

import (
	"time"

	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/words"
)

// byStaff gives what staff send an allowance of its own, which nobody else can use up.
const byStaff = "staff"

// UserInvitation is to an account alone. It does not name the member of staff.
func (s *Service) UserInvitation(to, granted, token string, ttl time.Duration) Message {
	cfg := s.Config()
	body := words.Say("mail.user_invite.body", "brand", cfg.Name)
	if granted != role.User {
		body = words.Say("mail.user_invite.body_with_role", "brand", cfg.Name, "role", granted)
	}
	return Message{Kind: "invite", To: to, draft: draft{
		subject: words.Say("mail.user_invite.subject", "brand", cfg.Name), body: body, footer: words.Say("mail.user_invite.footer"),
	}}.withLink(words.Say("mail.user_invite.button"), cfg.Email.Links.Invite, token, ttl)
}

// Welcome leads to the sign-in page, for an account that needs no password.
func (s *Service) Welcome(to string) Message {
	cfg := s.Config()
	return Message{Kind: "welcome", To: to, Link: cfg.URL("/login"), draft: draft{
		subject: words.Say("mail.welcome.subject", "brand", cfg.Name), body: words.Say("mail.welcome.body", "brand", cfg.Name),
		action: words.Say("mail.welcome.sign_in"), footer: words.Say("mail.welcome.footer"),
	}}
}

// WelcomeWithLink has a reset's link, for the first password.
func (s *Service) WelcomeWithLink(to, token string, ttl time.Duration) Message {
	return s.Welcome(to).withLink(words.Say("mail.welcome.choose_password"), s.Config().Email.Links.Reset, token, ttl)
}

func (s *Service) ResetByStaff(to, token string, ttl time.Duration) Message {
	cfg := s.Config()
	return Message{Kind: kindReset, To: to, about: byStaff, draft: draft{
		subject: words.Say("mail.reset.subject"), body: words.Say("mail.reset_by_staff.body", "brand", cfg.Name), footer: words.Say("mail.reset_by_staff.footer"),
	}}.withLink(words.Say("mail.reset.button"), cfg.Email.Links.Reset, token, ttl)
}

// AddressRemoved tells nothing of the account, not even its new address: a mistyped one belongs to a stranger.
func (s *Service) AddressRemoved(old, current string) Message {
	return Message{Kind: "email_changed", To: old, about: current, draft: draft{
		subject: words.Say("mail.address_removed.subject"),
		body:    words.Say("mail.address_removed.body", "brand", s.Config().Name),
		footer:  words.Say("mail.address_removed.footer"),
	}}
}

// AddressGiven rewords a message from Verify, for an address that staff put on an account.
func (s *Service) AddressGiven(verify Message) Message {
	verify.about, verify.draft.body = byStaff, words.Say("mail.address_given.body", "brand", s.Config().Name)
	return verify
}
