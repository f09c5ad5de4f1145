package signin

import (
	"net/url"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/server/internal/pages"
)

func departFor(v *pages.Visit, a federation.Attempt) error {
	a.Next = v.Along(v.Next())
	if r, _ := v.Pending(); r != nil {
		a.Upstream.LoginHint, a.Upstream.Reauthenticate = r.LoginHint, r.Reauthenticates()
	}
	return v.Depart(a)
}

// submitProvider serves a provider's button on the sign-in or sign-up form.
func submitProvider(v *pages.Visit) error {
	return departFor(v, federation.Attempt{Provider: v.Form.Get("provider"), Enrollment: enrollment(v)})
}

// Return finishes an attempt that began on these pages, unless err is set.
func Return(v *pages.Visit, a *federation.Attempt, u *identity.Upstream, err error) error {
	v.Form = url.Values{"next": {a.Next}, "invite_token": {a.Enrollment.InviteToken}, "organization_name": {a.Enrollment.OrganizationName}}
	atProvider := err != nil
	if err == nil {
		err = v.Identify()
	}
	if err == nil {
		v.Language() // a new account starts with it
		issued, refusal := v.Federation.SignInAs(v.Ctx, a, u, browserSpec(v))
		if err = signedIn(v, issued, refusal); err == nil {
			return nil
		}
	}
	needsOrganization := !atProvider && fault.Is(err, fault.ValidationFailed)
	// The app hears of whatever the user cannot mend here, and of everything if it chose the provider itself.
	if r, _ := v.Pending(); r != nil && !needsOrganization && (atProvider || r.Provider != "") {
		v.StopAtSignIn() // or an app that tries again at once would go round in circles
		return answer(v, r, "", err)
	}
	v.Fail(err)
	if needsOrganization || a.Enrollment.InviteToken != "" {
		_ = Register(v)
	} else {
		_ = Login(v)
	}
	return err
}
