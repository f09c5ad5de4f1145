package signin

import (
	"errors"
	"html/template"
	"net/url"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// Authorize is the authorization endpoint.
func Authorize(v *pages.Visit) error {
	r, err := v.Authorize.Parse(v.Ctx, v.Form, v.Me)
	if r == nil {
		return err
	}
	if v.FollowApp(r); err != nil {
		return answer(v, r, "", err)
	}
	return proceed(v, r, false)
}

func reopen(v *pages.Visit) (*authorize.Request, error) {
	r, _, err := v.Authorize.Open(v.Ctx, v.Form.Get("request"))
	if err == nil && r.Language != "" {
		v.FollowApp(r)
	}
	return r, err
}

func Continue(v *pages.Visit) error {
	r, err := reopen(v)
	if err != nil {
		return err
	}
	if v.Failure != nil { // a refused form issues no code
		return v.Failure
	}
	return proceed(v, r, false)
}

func SubmitConsent(v *pages.Visit) error {
	r, err := reopen(v)
	if err != nil {
		return err
	}
	if v.Form.Get("decision") != "allow" {
		return sendBack(v, r, "", declined(v, r))
	}
	return proceed(v, r, sameUser(v))
}

// declined tells the app what was missing, when the user turned back from a refusal.
func declined(v *pages.Visit, r *authorize.Request) error {
	if sameUser(v) {
		if _, err := v.Sessions.Foresee(v.Store.Read(v.Ctx), r.Spec, v.Me); client.UnmetIn(err) != nil {
			return fault.New(fault.AccessDenied, fault.From(err).Detail)
		}
	}
	return fault.New(fault.AccessDenied, "The user declined.")
}

// sameUser reports whether an approval is for the user whom its page named. Another tab may have signed in since.
func sameUser(v *pages.Visit) bool { return v.Me != nil && v.Form.Get("as") == v.Me.UserID }

func proceed(v *pages.Visit, r *authorize.Request, consenting bool) error {
	step, err := v.Authorize.Next(v.Ctx, r, v.Me)
	if err != nil {
		return answer(v, r, "", err)
	}
	if step == authorize.Ready || step == authorize.NeedsConsent && consenting {
		code, err := v.Authorize.Approve(v.Ctx, r, v.Me, consenting)
		return answer(v, r, code, err)
	}
	sealed := v.Authorize.Seal(r)
	next := pages.WithQuery(pages.ContinuePath, "request", sealed)
	switch step {
	case authorize.NeedsConsent, authorize.NeedsAccess:
		return askApproval(v, r.Spec, r.RedirectURI, pages.ContinuePath, "request", sealed)
	case authorize.NeedsProvider:
		v.Form = url.Values{"next": {next}}
		if err := departFor(v, federation.Attempt{Provider: r.Provider}); err != nil {
			return answer(v, r, "", err)
		}
		return nil
	case authorize.NeedsSignUp:
		if canRegister(v) {
			return v.GoTo(pages.WithQuery("/register", "next", next, "email", r.LoginHint))
		}
	}
	return v.GoTo(pages.WithQuery("/login", "next", next, "username", r.LoginHint))
}

// answer is sendBack, except that a stranger's client hears of no failure that the user has not chosen to send it.
func answer(v *pages.Visit, r *authorize.Request, code string, failure error) error {
	if failure != nil && r.SelfRegistered {
		return failure
	}
	return sendBack(v, r, code, failure)
}

// sendBack sends the browser back to the client. It returns the failure too, for the log.
func sendBack(v *pages.Visit, r *authorize.Request, code string, failure error) error {
	params := v.Authorize.Answer(r.Callback, code, failure)
	if r.Mode != authorize.ModeFormPost {
		return errors.Join(v.Leave(r.URL(params)), failure)
	}
	v.Leaving()
	v.StandsAt("")
	return errors.Join(pages.Render(v, "form_post", v.T("consent.returning"), struct {
		URI    template.URL // registered, and of no scheme that runs a script
		Params url.Values
	}{template.URL(r.RedirectURI), params}), failure)
}
