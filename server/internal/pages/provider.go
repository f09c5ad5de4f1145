package pages

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// Depart starts an attempt and sends the browser to the provider.
func (h *Handlers) Depart(c echo.Context, a federation.Attempt) error { return h.visit(c).depart(a) }

func (v *Visit) depart(a federation.Attempt) error {
	if v.onOtherLoopbackName() { // the cookie must be set on the host that the callback comes to
		return v.moveToIssuer()
	}
	d, err := v.Federation.Start(v.ctx, a)
	if err != nil {
		return err
	}
	v.setCookie(d.CookieName, d.CookieValue, federation.AttemptTTL)
	return v.leave(d.URL)
}

func (v *Visit) departFor(a federation.Attempt) error {
	a.Next = v.next()
	if r, _ := v.pending(); r != nil {
		a.Upstream.LoginHint, a.Upstream.Reauthenticate = r.LoginHint, r.Reauthenticates()
	}
	return v.depart(a)
}

// submitProvider serves a provider's button on the sign-in or sign-up form.
func (v *Visit) submitProvider() error {
	return v.departFor(federation.Attempt{
		Provider:   v.form.Get("provider"),
		Enrollment: account.Enrollment{OrganizationName: v.form.Get("organization_name"), InviteToken: v.form.Get("invite_token")},
	})
}

// Return finishes an attempt that began on these pages, unless err is set.
func (h *Handlers) Return(c echo.Context, a *federation.Attempt, u *identity.Upstream, err error) error {
	v := h.visit(c)
	if a.LinkIn != "" {
		return v.finishLink(a, u, err)
	}
	v.form = url.Values{"next": {a.Next}, "invite_token": {a.Enrollment.InviteToken}, "organization_name": {a.Enrollment.OrganizationName}}
	atProvider := err != nil
	if err == nil {
		err = v.identify()
	}
	if err == nil {
		if err = v.signedIn(v.Federation.SignInAs(v.ctx, a, u, v.browserSpec())); err == nil {
			return nil
		}
	}
	needsOrganization := !atProvider && fault.Is(err, fault.ValidationFailed)
	// The app hears of whatever the user cannot mend here, and of everything if it chose the provider itself.
	if r, _ := v.pending(); r != nil && !needsOrganization && (atProvider || r.Provider != "") {
		return v.answer(r, "", err)
	}
	v.failure = fault.From(err)
	httpx.SetRetryAfter(c, v.failure)
	if needsOrganization || a.Enrollment.InviteToken != "" {
		_ = Register(v)
	} else {
		_ = Login(v)
	}
	return err
}
