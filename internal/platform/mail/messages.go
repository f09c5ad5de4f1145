package mail

import (
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/storage"
)

const kindReset = "reset"

func (s *Service) Verify(to, token string, ttl time.Duration) Message {
	cfg := s.Config()
	footer := words.Say("mail.verify.not_you")
	if strings.HasPrefix(cfg.Email.Links.Verify, cfg.URL("/verify-email?")) { // an app's own page has no such button
		footer = words.Say("mail.verify.disown", "button", words.Say("verify.disown"))
	} else if cfg.Password.Enabled {
		footer = footer.Then(words.Say("mail.verify.take_back", "url", cfg.URL("/forgot-password")))
	}
	return Message{Kind: "verify", To: to, draft: draft{
		subject: words.Say("mail.verify.subject"), body: words.Say("mail.verify.body", "brand", cfg.Name), footer: footer,
	}}.withLink(words.Say("mail.verify.button"), cfg.Email.Links.Verify, token, ttl)
}

func (s *Service) Reset(to, token string, ttl time.Duration) Message {
	cfg := s.Config()
	return Message{Kind: kindReset, To: to, draft: draft{
		subject: words.Say("mail.reset.subject"), body: words.Say("mail.reset.body", "brand", cfg.Name), footer: words.Say("mail.reset.footer"),
	}}.withLink(words.Say("mail.reset.button"), cfg.Email.Links.Reset, token, ttl)
}

func (s *Service) ChangeEmail(to, token string, ttl time.Duration) Message {
	cfg := s.Config()
	return Message{Kind: "change_email", To: to, draft: draft{
		subject: words.Say("mail.change_email.subject"), body: words.Say("mail.change_email.body", "brand", cfg.Name), footer: words.Say("mail.change_email.footer"),
	}}.withLink(words.Say("mail.change_email.button"), cfg.Email.Links.ChangeEmail, token, ttl)
}

// Invitation is from staff when it names no inviter.
func (s *Service) Invitation(to, inviter string, o *storage.Organization, role, token string, ttl time.Duration) Message {
	cfg, as := s.Config(), words.Say("role."+role)
	body := words.Say("mail.invite.body", "inviter", inviter, "organization", o.Name, "brand", cfg.Name, "role", as)
	if inviter == "" {
		body = words.Say("mail.invite.body_from_staff", "organization", o.Name, "brand", cfg.Name, "role", as)
	}
	return Message{Kind: "invite", To: to, organization: o.ID, draft: draft{
		subject: words.Say("mail.invite.subject", "organization", o.Name), body: body, footer: words.Say("mail.invite.footer"),
	}}.withLink(words.Say("mail.invite.button"), cfg.Email.Links.Invite, token, ttl)
}

func (s *Service) PasswordChanged(to string) Message {
	cfg := s.Config()
	return s.SecurityNotice(to, "password_changed", words.Say("mail.password_changed.subject"),
		words.Say("mail.password_changed.body", "brand", cfg.Name, "url", cfg.URL("/account/security")))
}

func (s *Service) EmailChangeAsked(current, wanted string) Message {
	cfg := s.Config()
	footer := words.Say("mail.email_change_asked.reset", "url", cfg.URL("/forgot-password"))
	if !cfg.Password.Enabled {
		footer = words.Say("mail.email_change_asked.sign_out", "url", cfg.URL("/account/devices"))
	}
	return Message{Kind: "email_change_asked", To: current, about: wanted, draft: draft{
		subject: words.Say("mail.email_change_asked.subject"), body: words.Say("mail.email_change_asked.body", "brand", cfg.Name, "email", wanted), footer: footer,
	}}
}

func (s *Service) EmailChanged(old, current string) Message {
	return Message{Kind: "email_changed", To: old, draft: draft{
		subject: words.Say("mail.email_changed.subject"),
		body:    words.Say("mail.email_changed.body", "brand", s.Config().Name, "email", current),
		footer:  words.Say("mail.email_changed.footer"),
	}}
}

func (s *Service) Claimed(to string) Message {
	return Message{Kind: "claimed", To: to, draft: draft{
		subject: words.Say("mail.claimed.subject"), body: words.Say("mail.claimed.body", "brand", s.Config().Name), footer: words.Say("mail.claimed.footer"),
	}}
}

// SecurityNotice tells of a change to how the account signs in, and what to do if someone else made it.
func (s *Service) SecurityNotice(to, kind string, subject, body words.Phrase) Message {
	footer := words.Say("mail.not_you_reset")
	if cfg := s.Config(); !cfg.Password.Enabled {
		footer = words.Say("mail.not_you_sign_out", "url", cfg.URL("/account"))
	}
	return Message{Kind: kind, To: to, draft: draft{subject: subject, body: body, footer: footer}}
}
