package signin

import (
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// Opening a mailed link changes nothing, because scanners open them too. Each page has a button.

func Forgot(v *pages.Visit) error {
	if err := password.RequireEnabled(v.Config()); err != nil {
		return err
	}
	v.StandsAt("/forgot-password", "next")
	return pages.Render(v, "forgot", v.T("forgot.title"), struct{}{})
}

func SubmitForgot(v *pages.Visit) error {
	if err := v.Accounts.Forgot(v.Ctx, v.Form.Get("email")); err != nil {
		return err
	}
	return v.Tell(v.T("common.check_mail"), pages.Message{
		Text: v.T("forgot.sent", "email", v.Form.Get("email")),
		Link: pages.WithQuery("/login", "next", v.Form.Get("next")), LinkText: v.T("common.back_to_sign_in"),
	})
}

func Reset(v *pages.Visit) error {
	owner, err := v.Accounts.ResetOwner(v.Ctx, v.Form.Get("token"))
	if fault.Is(err, fault.InvalidLink) && (v.Failure == nil || v.Failure.Code == fault.InvalidLink) { // not over a forged form's refusal
		v.Fail(err)
		return errors.Join(v.Tell(v.T("failed.link"), pages.Message{Link: "/forgot-password", LinkText: v.T("access.new_link")}), err)
	} else if err != nil {
		return err
	}
	v.FollowOwner(owner.Locale)
	v.StandsAt("/reset-password", "token")
	return pages.Render(v, "reset", v.T("reset.title"), owner.Email)
}

func SubmitReset(v *pages.Visit) error {
	owner, err := v.Accounts.ResetOwner(v.Ctx, v.Form.Get("token"))
	if err != nil {
		return err
	}
	if err := v.Accounts.Reset(v.Ctx, v.Form.Get("token"), v.Form.Get("new_password")); err != nil {
		return err
	}
	if owner.Welcomed {
		return v.Tell(v.T("reset.ready_title"), pages.Message{Text: v.T("reset.ready_text"), Link: pages.WithQuery("/login", "username", owner.Email), LinkText: v.T("login.submit")})
	}
	return v.Tell(v.T("reset.done_title"), pages.Message{
		Text: v.T("reset.done_text"),
		Link: "/login", LinkText: v.T("login.submit"),
	})
}

// confirmation is a page with one button, which posts the link's token.
type confirmation struct{ Path, Text, Button string }

func VerifyEmail(v *pages.Visit) error {
	signUp, err := v.Accounts.SignUpOf(v.Ctx, v.Form.Get("token"))
	if err != nil {
		return err
	}
	v.FollowOwner(signUp.Locale)
	return pages.Render(v, "verify", v.T("verify.title"), signUp)
}

func SubmitVerifyEmail(v *pages.Visit) error {
	if v.Form.Get("do") == "disown" {
		return disown(v)
	}
	if err := v.Accounts.Verify(v.Ctx, v.Form.Get("token")); err != nil {
		return err
	}
	return v.Tell(v.T("verify.done_title"), pages.Message{Text: v.T("verify.done_text")})
}

func disown(v *pages.Visit) error {
	if err := v.Accounts.Disown(v.Ctx, v.Form.Get("token")); err != nil {
		return err
	}
	m := pages.Message{Text: v.T("verify.freed_text")}
	if canRegister(v) {
		m.Link, m.LinkText = "/register", v.T("verify.register")
	}
	return v.Tell(v.T("verify.freed_title"), m)
}

// ConfirmEmail needs the account's own sign-in. Anyone can have the link sent to any address, whose owner would
// otherwise give it away with one press.
func ConfirmEmail(v *pages.Visit) error {
	return withOwnChange(v, func(email string) error {
		return pages.Render(v, "link", v.T("new_address.title"), confirmation{"/confirm-email", v.T("new_address.text", "email", email), v.T("new_address.submit")})
	})
}

func SubmitConfirmEmail(v *pages.Visit) error {
	return withOwnChange(v, func(string) error {
		if err := v.Accounts.ConfirmEmailChange(v.Ctx, v.Form.Get("token")); err != nil {
			return err
		}
		return v.Tell(v.T("new_address.done_title"), pages.Message{Text: v.T("new_address.done_text")})
	})
}

func withOwnChange(v *pages.Visit, then func(email string) error) error {
	token := v.Form.Get("token")
	change, err := v.Accounts.PendingChangeOf(v.Ctx, token)
	if err != nil {
		return err
	}
	here := pages.WithQuery("/confirm-email", "token", token)
	switch {
	case v.Me == nil || v.Me.UserID != change.UserID:
	case v.OwesFactor():
		return v.GoToFactor(here)
	default:
		return then(change.Email)
	}
	return v.Tell(v.T("new_address.title"), pages.Message{
		Text: v.T("new_address.sign_in_text", "email", change.Email),
		Link: pages.WithQuery("/login", "next", here), LinkText: v.T("new_address.sign_in"),
	})
}

// Invitation asks someone who has an account to sign in first. The token alone must not add that account:
// it may be one that a stranger registered under the invited address.
func Invitation(v *pages.Visit) error {
	token := v.Form.Get("token")
	offer, hasAccount, err := v.Accounts.PreviewInvitation(v.Ctx, token)
	if err != nil {
		return err
	}
	if offer.Organization == nil { // from staff, to an address with no account
		return v.GoTo(pages.WithQuery("/register", "invite_token", token))
	}
	title := v.T("invitation.title", "organization", offer.Organization.Name)
	text := v.T("invitation.text", "email", offer.Email, "role", v.T("role."+offer.Role))
	here := pages.WithQuery("/invitation", "token", token)
	switch invited := v.Me != nil && v.Me.Subject.Email == offer.Email; {
	case invited && v.OwesFactor():
		return v.GoToFactor(here)
	case invited:
		return pages.Render(v, "link", title, confirmation{"/invitation", text, v.T("invitation.accept")})
	case hasAccount:
		return v.Tell(title, pages.Message{
			Text: text,
			Link: pages.WithQuery("/login", "next", here, "username", offer.Email), LinkText: v.T("invitation.sign_in"),
		})
	}
	return v.GoTo(pages.WithQuery("/register", "invite_token", token))
}

func SubmitInvitation(v *pages.Visit) error {
	if v.Me == nil || v.OwesFactor() {
		return Invitation(v)
	}
	joined, err := v.Orgs.Accept(v.Ctx, v.Me, v.Form.Get("token"))
	if err != nil {
		return err
	}
	return v.Tell(v.T("invitation.joined_title", "organization", joined.Name), pages.Message{Text: v.T("invitation.joined_text")})
}
