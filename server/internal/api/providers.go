package api

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/server/internal/httpx"
	accountpages "github.com/mintmark/mintmark/server/internal/pages/account"
	signinpages "github.com/mintmark/mintmark/server/internal/pages/signin"
	"github.com/mintmark/mintmark/storage"
)

type providerName struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

func (h *Handlers) ListProviders(c echo.Context) error {
	list := paging.List[providerName]{Items: []providerName{}}
	for _, p := range h.Config().Providers {
		list.Items = append(list.Items, providerName{p.ID, p.Name})
	}
	return httpx.OK(c, list, nil)
}

// StartProvider sends the browser to a provider, on behalf of a first-party app.
func (h *Handlers) StartProvider(c echo.Context) error {
	params, err := httpx.ParseForm(c.QueryString())
	if err != nil {
		return err
	}
	a := federation.Attempt{
		Provider: c.Param("provider"), Link: params.Get("intent") == "link",
		Enrollment: account.Enrollment{OrganizationName: params.Get("organization_name"), InviteToken: params.Get("invite_token")},
	}
	if params.Has("redirect_uri") || params.Has("client_id") || params.Has("code_challenge") || params.Has("intent") {
		if a.App, err = h.Authorize.ParseDirect(httpx.Ctx(c), params); a.App == nil {
			return err
		}
		a.Upstream.LoginHint, a.Upstream.Reauthenticate = a.App.LoginHint, a.App.Reauthenticates()
	}
	if err == nil && params.Has("intent") && !a.Link {
		err = fault.Invalid("intent", "must be link, or be left out")
	}
	if err == nil {
		err = h.depart(c, a)
	}
	if err != nil && a.App != nil {
		return h.backToApp(c, &a, "", err)
	}
	return err
}

// depart counts a browser with the refresh cookie as signed in, like one that has a session on the pages.
func (h *Handlers) depart(c echo.Context, a federation.Attempt) error {
	v := h.Pages.Visit(c)
	if err := v.Identify(); err != nil {
		return err
	}
	if cookie, _ := h.cookie(c); cookie != "" && a.SignsIn() { // it grants nothing here, so its origin does not matter
		switch _, err := h.Sessions.Peek(v.Ctx, cookie); {
		case err == nil:
			a.Upstream.Reauthenticate = true
		case !fault.Is(err, fault.InvalidRefreshToken):
			return err
		}
	}
	return v.Depart(a)
}

// ProviderCallbackByPost sends the browser on to ProviderCallback. A POST from another site has none of our cookies, and
// the GET that follows it has them.
func (h *Handlers) ProviderCallbackByPost(c echo.Context) error {
	form, err := httpx.BodyParams(c)
	if err != nil {
		return err
	}
	query, err := h.Federation.Fold(httpx.Ctx(c), c.Param("provider"), form)
	if err != nil {
		return err
	}
	return httpx.Redirect(c, h.Config().URL("/api/v1/auth/oauth/"+c.Param("provider")+"/callback?"+query.Encode()))
}

// ProviderCallback finishes an attempt in the way that it was started.
func (h *Handlers) ProviderCallback(c echo.Context) error {
	ctx, cookie := httpx.Ctx(c), federation.CookieName(c.QueryParam("state"))
	callback, err := h.Federation.Unfold(c.Param("provider"), c.QueryParams())
	if err != nil {
		return err
	}
	a, err := h.Federation.Resume(ctx, c.Param("provider"), c.QueryParam("state"), httpx.Cookie(c, h.Config(), cookie))
	if err != nil {
		return err
	}
	httpx.SetCookie(c, h.Config(), cookie, "", 0)
	upstream, err := h.Federation.Identify(ctx, a, callback)
	switch {
	case a.Next != "" && a.LinkIn != "":
		return accountpages.FinishLink(h.Pages.Visit(c), a, upstream, err)
	case a.Next != "":
		return signinpages.Return(h.Pages.Visit(c), a, upstream, err)
	case a.App != nil:
		var code string
		if err == nil {
			code, err = h.Federation.CodeFor(ctx, a, upstream)
		}
		return h.backToApp(c, a, code, err)
	}
	var issued *session.Issued
	if err == nil {
		issued, err = h.Federation.SignInAs(ctx, a, upstream, h.specFor(cookieChoice{}))
	}
	if err = h.signedIn(c, http.StatusOK, issued, err); err != nil { // JSON was asked for, even if by a browser
		httpx.SetRetryAfter(c, fault.From(err))
		_ = httpx.Problem(c, fault.From(err))
	}
	return err
}

// backToApp returns the failure too, for the log.
func (h *Handlers) backToApp(c echo.Context, a *federation.Attempt, code string, failure error) error {
	return errors.Join(httpx.Redirect(c, a.App.URL(h.Authorize.Answer(a.App.Callback, code, failure))), failure)
}

func (h *Handlers) Link(c echo.Context, me *storage.LiveSession) error {
	body, err := httpx.Decode[struct {
		Code     string `json:"code"`
		Verifier string `json:"code_verifier"`
	}](c)
	if err != nil {
		return err
	}
	if err := h.Federation.Link(httpx.Ctx(c), me, body.Code, body.Verifier); err != nil {
		return err
	}
	return h.Me(c, me)
}

func (h *Handlers) Unlink(c echo.Context, me *storage.LiveSession) error {
	body, err := httpx.Decode[struct {
		Provider string `json:"provider"`
	}](c)
	if err != nil {
		return err
	}
	if err := h.Federation.Unlink(httpx.Ctx(c), me, body.Provider); err != nil {
		return err
	}
	return h.Me(c, me)
}
