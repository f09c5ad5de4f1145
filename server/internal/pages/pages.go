// Package pages serves the hosted pages. They work without JavaScript, and load nothing from other hosts.
package pages

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/replay"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/storage"
)

type Handlers struct {
	*app.App
	templates templates
	answers   *replay.Service[answer]
}

func New(a *app.App) *Handlers {
	return &Handlers{App: a, templates: parseTemplates(), answers: &replay.Service[answer]{Core: a.Core, Limits: a.Limits}}
}

// Visit is one request for a page.
type Visit struct {
	*Handlers
	c   echo.Context
	ctx context.Context
	// me is the browser session, or nil.
	me *storage.LiveSession
	// browser is the browser session even if it has lapsed, or nil.
	browser *storage.LiveSession
	// form is the query of a GET, and the body of a POST.
	form url.Values
	// failure is why a form that is being shown again was refused.
	failure *fault.Error
	// left says that the answer leads to another site.
	left bool
	// sessionsSet has each value that the answer gives the session cookie.
	sessionsSet []string
}

// Action shows a page, or does what a form asks.
type Action func(*Visit) error

func (h *Handlers) visit(c echo.Context) *Visit {
	return &Visit{Handlers: h, c: c, ctx: httpx.Ctx(c), form: url.Values{}}
}

// Page serves a GET.
func (h *Handlers) Page(show Action) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		v := h.visit(c)
		if v.onOtherLoopbackName() {
			return v.moveToIssuer()
		}
		if v.form, err = httpx.ParseForm(c.QueryString()); err != nil {
			return err
		}
		if err := v.identify(); err != nil {
			return err
		}
		return show(v)
	}
}

// Form serves a POST. When submit fails, show draws the page again with the errors and what was typed.
func (h *Handlers) Form(submit, show Action) echo.HandlerFunc {
	return func(c echo.Context) error {
		v := h.visit(c)
		if err := v.readBody(); err != nil {
			return err
		}
		if err := v.identify(); err != nil {
			return err
		}
		if err := v.checkCSRF(); err != nil {
			return v.showAgain(show, err)
		}
		return v.once(func() error { return v.showAgain(show, submit(v)) })
	}
}

// showAgain draws a form's page with its failure, if there is one.
func (v *Visit) showAgain(show Action, err error) error {
	if err == nil || v.c.Response().Committed {
		return err
	}
	v.failure = fault.From(err)
	httpx.SetRetryAfter(v.c, v.failure)
	_ = show(v) // if the page cannot be drawn either, the error page tells of the first failure
	return err
}

func (v *Visit) readBody() error {
	body, err := httpx.Body(v.c)
	if err == nil {
		v.form, err = httpx.ParseForm(string(body))
	}
	return err
}

func (v *Visit) identify() error {
	browser, lapsed, err := v.Sessions.Browser(v.ctx, v.cookie(sessionCookie))
	if v.browser = browser; browser != nil && !lapsed {
		who := caller.From(v.ctx)
		v.me, who.ActorID, who.SessionID = browser, browser.UserID, browser.ID
	}
	return err
}

// onOtherLoopbackName catches 127.0.0.1 for localhost, where cookies and passkeys would not carry over.
// The port must be the issuer's, so that a proxy which rewrites Host causes no loop.
func (v *Visit) onOtherLoopbackName() bool {
	cfg := v.Config()
	host, port, _ := net.SplitHostPort(v.c.Request().Host)
	return cfg.Local() && config.IsLoopback(host) && !strings.EqualFold(host, cfg.Hostname()) && strings.HasSuffix(cfg.Origin(), ":"+port)
}

func (v *Visit) moveToIssuer() error {
	return v.c.Redirect(http.StatusTemporaryRedirect, v.Config().Origin()+v.c.Request().URL.RequestURI())
}

// goTo redirects to a path under the issuer.
func (v *Visit) goTo(path string) error { return httpx.Redirect(v.c, v.Config().URL(path)) }

// leave redirects to an app or a provider.
func (v *Visit) leave(address string) error {
	v.left = true
	return httpx.Redirect(v.c, address)
}

// next is where to go after signing in. It is always under the issuer, so it cannot be an open redirect.
func (v *Visit) next() string {
	u, err := url.Parse(v.form.Get("next"))
	if err != nil || u.Host != "" || u.Scheme != "" || !strings.HasPrefix(u.Path, "/") || strings.Contains(u.Path, "..") {
		return "/"
	}
	return u.RequestURI()
}

// withQuery appends pairs of names and values, leaving out the empty ones.
func withQuery(path string, pairs ...string) string {
	query := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			query.Set(pairs[i], pairs[i+1])
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}
