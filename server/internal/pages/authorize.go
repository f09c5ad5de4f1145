package pages

import (
	"errors"
	"html/template"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/flow/federation"
)

// continuePath is where a sealed authorization request is picked up again.
const continuePath = "/continue"

// AsGet turns another site's POST into a GET, with which the browser sends its SameSite cookie.
func (h *Handlers) AsGet(path string) echo.HandlerFunc {
	return func(c echo.Context) error {
		v := h.visit(c)
		if err := v.readBody(); err != nil {
			return err
		}
		return v.goTo(path + "?" + v.form.Encode())
	}
}

// Authorize is the authorization endpoint.
func Authorize(v *Visit) error {
	r, err := v.Authorize.Parse(v.form, v.me)
	switch {
	case r == nil:
		return err
	case err != nil:
		return v.answer(r, "", err)
	}
	return v.proceed(r, false)
}

func Continue(v *Visit) error {
	r, _, err := v.Authorize.Open(v.form.Get("request"))
	if err != nil {
		return err
	}
	if v.failure != nil { // a refused form issues no code
		return v.failure
	}
	return v.proceed(r, false)
}

func SubmitConsent(v *Visit) error {
	r, _, err := v.Authorize.Open(v.form.Get("request"))
	if err != nil {
		return err
	}
	if v.form.Get("decision") != "allow" {
		return v.answer(r, "", fault.New(fault.AccessDenied, "The user declined."))
	}
	return v.proceed(r, v.sameUser())
}

// sameUser reports whether an approval is for the user whom its page named. Another tab may have signed in since.
func (v *Visit) sameUser() bool { return v.me != nil && v.form.Get("as") == v.me.UserID }

func (v *Visit) proceed(r *authorize.Request, consenting bool) error {
	step, err := v.Authorize.Next(v.ctx, r, v.me)
	if err != nil {
		return v.answer(r, "", err)
	}
	if step == authorize.Ready || step == authorize.NeedsConsent && consenting {
		code, err := v.Authorize.Approve(v.ctx, r, v.me, consenting)
		return v.answer(r, code, err)
	}
	sealed := v.Authorize.Seal(r)
	next := withQuery(continuePath, "request", sealed)
	switch step {
	case authorize.NeedsConsent:
		ask := v.approval(r.Spec, continuePath, "request", sealed)
		return render(v, "consent", "Allow "+ask.Client+"?", ask)
	case authorize.NeedsProvider:
		v.form = url.Values{"next": {next}}
		if err := v.departFor(federation.Attempt{Provider: r.Provider}); err != nil {
			return v.answer(r, "", err)
		}
		return nil
	case authorize.NeedsSignUp:
		if v.canRegister() {
			return v.goTo(withQuery("/register", "next", next, "email", r.LoginHint))
		}
	}
	return v.goTo(withQuery("/login", "next", next, "username", r.LoginHint))
}

// answer sends the browser back to the client. It returns the failure too, for the log.
func (v *Visit) answer(r *authorize.Request, code string, failure error) error {
	params := v.Authorize.Answer(r.Callback, code, failure)
	if r.Mode != authorize.ModeFormPost {
		return errors.Join(v.leave(r.URL(params)), failure)
	}
	v.left = true
	return errors.Join(render(v, "form_post", "Returning to the app", struct {
		URI    template.URL // registered in the config
		Params url.Values
	}{template.URL(r.RedirectURI), params}), failure)
}

// pending returns the authorization request that this sign-in is for, if any.
func (v *Visit) pending() (*authorize.Request, *config.Client) {
	next, _ := url.Parse(v.next())
	if next == nil || next.Path != continuePath {
		return nil, nil
	}
	r, c, _ := v.Authorize.Open(next.Query().Get("request"))
	return r, c
}
