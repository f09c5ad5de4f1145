package signin

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// A user whom a rule refuses is told what is missing, and led through what they can mend. Each step carries next,
// which leads back to the request.

const accessTOTPPath = "/access/totp"

type accessPage struct {
	approval
	Text string
	// Step is verify, add_address, set_up, passkey, again or empty.
	Step string
}

// showRefusal stands in for an approval's page.
func showRefusal(v *pages.Visit, ask approval, unmet *client.Unmet) error {
	tx := v.Store.Read(v.Ctx)
	user, err := tx.User(v.Me.UserID)
	if err != nil {
		return err
	}
	remedy, err := v.SignIn.RemedyFor(tx, user, unmet)
	if err != nil {
		return err
	}
	p, title := accessPage{approval: ask, Text: v.Language().Text(unmet.Refusal().Phrase)}, v.T("access.title")
	switch {
	case remedy == signin.VerifyAddress && user.Email == "":
		p.Step, title = "add_address", v.T("access.add_address_title")
	case remedy == signin.VerifyAddress:
		p.Step, title = "verify", v.T("verify.title")
	case remedy == signin.SetUpFactor:
		p.Step, title = "set_up", v.T("access.set_up_title")
	case remedy == signin.UseFactor && user.MFAEnabled: // this session passed a passkey that has been removed
		p.Step, title = "again", v.T("access.again")
	case remedy == signin.UseFactor:
		p.Step, title = "passkey", v.T("access.passkey_title")
	default:
		v.Fail(unmet.Refusal())
	}
	return pages.Render(v, "access", title, p)
}

// RequiredFactor is showRefusal for mfa.required_for, where no app is waiting.
func RequiredFactor(v *pages.Visit) error {
	owed := client.OwesFactor(v.Config(), v.Me)
	if owed == nil {
		return v.GoTo(v.Next())
	}
	return showRefusal(v, approval{Again: v.Next(), Switch: switchPath(v.Next())}, owed)
}

// Mending guards those steps. Whoever has been signed out meanwhile goes back to the request, which asks them to sign in.
func Mending(step pages.Action) pages.Action {
	return func(v *pages.Visit) error {
		if v.Me == nil && v.Failure == nil {
			return v.GoTo(v.Next())
		}
		return pages.HalfSignedIn(step)(v)
	}
}

// StepFailed tells why, and leads back.
func StepFailed(v *pages.Visit) error {
	return v.Tell(v.T("failed.title"), pages.Message{Text: v.T("access.unchanged"), Link: v.Next(), LinkText: v.T("access.go_back")})
}

func SendLink(v *pages.Visit) error {
	switch sent, err := v.Accounts.SendVerification(v.Ctx, v.Me); {
	case err != nil:
		return err
	case !sent:
		return v.GoTo(v.Next())
	}
	return v.Tell(v.T("common.check_mail"), pages.Message{
		Text: v.T("access.link_sent", "email", v.Me.Subject.Email),
		Link: v.Next(), LinkText: v.T("common.continue"),
	})
}

func OfferTOTP(v *pages.Visit) error {
	if err := mfa.RequireNoPasskey(v.Store.Read(v.Ctx), v.Config(), v.Me.UserID); err != nil {
		return err
	}
	if _, err := v.MFA.Enroll(v.Ctx, v.Me); err != nil {
		return v.OrSignInAgain(v.Next(), err)
	}
	return v.GoTo(pages.WithQuery(accessTOTPPath, "next", v.Next()))
}

func TOTP(v *pages.Visit) error {
	e, err := v.MFA.Pending(v.Ctx, v.Me)
	switch {
	case fault.Is(err, fault.InvalidLink) && v.Failure != nil:
		return StepFailed(v)
	case fault.Is(err, fault.InvalidLink):
		return v.GoTo(v.Next())
	case err != nil:
		return err
	}
	return pages.Render(v, "totp", v.T("totp.set_up"), pages.ShowSeed(e))
}

func ConfirmTOTP(v *pages.Visit) error {
	codes, err := v.MFA.Confirm(v.Ctx, v.Me, v.Form.Get("code"))
	if err != nil {
		return err
	}
	return pages.Render(v, "recovery", v.T("recovery.title"), codes)
}
