// Package signin has the pages on the way in and out: signing in and up, consent, devices, mailed links and logout.
package signin

import (
	"cmp"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/server/internal/pages"
)

func Home(v *pages.Visit) error {
	if v.OwesFactor() {
		return v.GoToFactor("/")
	}
	unverified := v.Me != nil && v.Me.Subject.Email != "" && !v.Me.Subject.EmailVerified && v.Config().VerifiesAddresses()
	return pages.Render(v, "home", v.T("home.title"), struct{ CanRegister, IsStaff, Unverified bool }{canRegister(v), v.IsStaff(), unverified})
}

func canRegister(v *pages.Visit) bool { return v.Accounts.SignupOpen(v.Ctx) }

func Login(v *pages.Visit) (failure error) {
	if p := v.Config().OnlyProvider(); p != nil && goesStraight(v) {
		if failure = departFor(v, federation.Attempt{Provider: p.ID}); failure == nil {
			return nil
		}
		v.Fail(failure)
	}
	v.StandsAt("/login", "next", "choose")
	return cmp.Or(pages.Render(v, "login", v.T("login.title"), struct{ CanRegister bool }{canRegister(v)}), failure)
}

// goesStraight is false where the provider would undo a logout, repeat an error, or bring back the account that the user is leaving.
func goesStraight(v *pages.Visit) bool {
	pending, _ := v.Pending()
	return v.Opened() && v.Failure == nil && !v.StopsAtSignIn() && !v.Form.Has("choose") && (v.Me == nil || pending != nil)
}

// switchPath is the sign-in page for someone who wants another account, or their passkey.
func switchPath(next string) string { return pages.WithQuery("/login", "next", next, "choose", "1") }

func enrollment(v *pages.Visit) account.Enrollment {
	return account.Enrollment{OrganizationName: v.Form.Get("organization_name"), InviteToken: v.Form.Get("invite_token")}
}

func SubmitLogin(v *pages.Visit) error {
	if v.Form.Has("provider") {
		return submitProvider(v)
	}
	if wantsCode(v) {
		return sendCode(v, "username")
	}
	if v.Form.Has("credential") {
		issued, err := v.Passkeys.FinishLogin(v.Ctx, []byte(v.Form.Get("credential")), browserSpec(v))
		return signedIn(v, issued, err)
	}
	typed := signin.Credentials{Field: "username", Login: v.Form.Get("username"), Password: v.Form.Get("password")}
	issued, err := v.SignIn.WithPassword(v.Ctx, typed, browserSpec(v))
	return signedIn(v, issued, err)
}

// Code asks for the second factor or, once the sign-in has expired, starts again.
func Code(v *pages.Visit) error {
	if _, err := v.SignIn.Challenge(v.Ctx, v.Form.Get("mfa_token"), ""); err != nil {
		return Login(v)
	}
	return pages.Render(v, "code", v.T("code.title"), struct{}{})
}

func SubmitCode(v *pages.Visit) error {
	challenge, err := v.SignIn.Challenge(v.Ctx, v.Form.Get("mfa_token"), "")
	if err != nil {
		return err
	}
	challenge.Spec = browserSpec(v)
	issued, err := v.SignIn.WithCode(v.Ctx, challenge, v.Form.Get("code"))
	return signedIn(v, issued, err)
}

type registerPage struct {
	config.Signup
	// Offer is the invitation that is being accepted, or nil.
	Offer *org.Offer
}

func Register(v *pages.Visit) (err error) {
	data := registerPage{Signup: v.Config().Signup}
	if token := v.Form.Get("invite_token"); token != "" {
		if data.Offer, _, err = v.Accounts.PreviewInvitation(v.Ctx, token); err != nil {
			return err
		}
	} else if !canRegister(v) {
		return fault.Say(fault.SignupClosed, "error.signup_not_open")
	}
	v.StandsAt("/register", "next", "invite_token")
	return pages.Render(v, "register", v.T("register.title"), data)
}

func SubmitRegister(v *pages.Visit) error {
	if v.Form.Has("provider") {
		return submitProvider(v)
	}
	if wantsCode(v) {
		return sendCode(v, "email")
	}
	get := v.Form.Get
	issued, err := v.Accounts.Register(v.Ctx, account.Registration{
		Draft:      account.Draft{Email: get("email"), Username: get("username"), Name: get("name"), Password: get("password")},
		Enrollment: enrollment(v),
	}, browserSpec(v))
	return signedIn(v, issued, err)
}
