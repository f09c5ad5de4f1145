package pages

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/login/signin"
)

func Home(v *Visit) error {
	return render(v, "home", "Welcome", struct{ CanRegister, IsStaff bool }{v.canRegister(), v.isStaff()})
}

func (v *Visit) canRegister() bool { return v.Accounts.SignupOpen(v.ctx) }

func Login(v *Visit) error {
	return render(v, "login", "Sign in", struct{ CanRegister bool }{v.canRegister()})
}

func SubmitLogin(v *Visit) error {
	if v.form.Has("provider") {
		return v.submitProvider()
	}
	if v.form.Has("credential") {
		return v.signedIn(v.Passkeys.FinishLogin(v.ctx, []byte(v.form.Get("credential")), v.browserSpec()))
	}
	typed := signin.Credentials{Field: "username", Login: v.form.Get("username"), Password: v.form.Get("password")}
	return v.signedIn(v.SignIn.WithPassword(v.ctx, typed, v.browserSpec()))
}

// Code asks for the second factor or, once the sign-in has expired, starts again.
func Code(v *Visit) error {
	if _, err := v.SignIn.Challenge(v.ctx, v.form.Get("mfa_token"), ""); err != nil {
		return Login(v)
	}
	return render(v, "code", "Enter your code", struct{}{})
}

func SubmitCode(v *Visit) error {
	challenge, err := v.SignIn.Challenge(v.ctx, v.form.Get("mfa_token"), "")
	if err != nil {
		return err
	}
	challenge.Spec = v.browserSpec()
	return v.signedIn(v.SignIn.WithCode(v.ctx, challenge, v.form.Get("code")))
}

type registerPage struct {
	config.Signup
	// Offer is the invitation that is being accepted, or nil.
	Offer *org.Offer
}

func Register(v *Visit) (err error) {
	data := registerPage{Signup: v.Config().Signup}
	if token := v.form.Get("invite_token"); token != "" {
		if data.Offer, _, err = v.Orgs.Preview(v.ctx, token); err != nil {
			return err
		}
	} else if !v.canRegister() {
		return fault.New(fault.SignupClosed, "Sign-up is not open. Ask an administrator for an account or an invitation.")
	}
	return render(v, "register", "Create your account", data)
}

func SubmitRegister(v *Visit) error {
	if v.form.Has("provider") {
		return v.submitProvider()
	}
	get := v.form.Get
	return v.signedIn(v.Accounts.Register(v.ctx, account.Registration{
		Draft:      account.Draft{Email: get("email"), Username: get("username"), Name: get("name"), Password: get("password")},
		Enrollment: account.Enrollment{OrganizationName: get("organization_name"), InviteToken: get("invite_token")},
	}, v.browserSpec()))
}
