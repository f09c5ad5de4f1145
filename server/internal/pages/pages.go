// Package pages is the frame that the hosted pages share: the visit, its cookies, forms and drawing. The pages
// are in the packages below it. They work without JavaScript, and load nothing from other hosts.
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
	"github.com/mintmark/mintmark/internal/base/role"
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
	*app.App
	Ctx context.Context
	// Me is the browser session, or nil.
	Me *storage.LiveSession
	// Browser is the browser session even if it has lapsed, or nil.
	Browser *storage.LiveSession
	// Form is the query of a GET, and the body of a POST.
	Form url.Values
	// Failure is why a form that is being shown again was refused.
	Failure *fault.Error

	handlers *Handlers
	c        echo.Context
	// left says that the answer leads to another site.
	left bool
	// sessionsSet has each value that the answer gives the session cookie.
	sessionsSet []string
	wishes      wishes
	// again is the path of StandsAt.
	again string
	// placed has the failing fields whose notes the page shows.
	placed map[string]bool
}

// visitKey lets the error page find the visit that failed.
const visitKey = "visit"

// Action shows a page, or does what a form asks.
type Action func(*Visit) error

// Visit begins one, for a handler that is not a page but may end in one.
func (h *Handlers) Visit(c echo.Context) *Visit {
	v := &Visit{App: h.App, handlers: h, c: c, Ctx: httpx.Ctx(c), Form: url.Values{}}
	v.wishes.asked = v.offered(c.QueryParam(localesParam))
	c.Set(visitKey, v)
	return v
}

// Page serves a GET.
func (h *Handlers) Page(show Action) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		v := h.Visit(c)
		if v.onOtherLoopbackName() {
			return v.moveToIssuer()
		}
		if v.Form, err = httpx.ParseForm(c.QueryString()); err != nil {
			return err
		}
		if err := v.Identify(); err != nil {
			return err
		}
		v.again = v.wayBack()
		return show(v)
	}
}

// Form serves a POST. When submit fails, show draws the page again with the errors and what was typed.
func (h *Handlers) Form(submit, show Action) echo.HandlerFunc {
	return func(c echo.Context) error {
		v := h.Visit(c)
		if err := v.readBody(); err != nil {
			return err
		}
		if err := v.Identify(); err != nil {
			return err
		}
		v.Language()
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
	v.Fail(err)
	_ = show(v) // if the page cannot be drawn either, the error page tells of the first failure
	return err
}

// Fail makes the next page that is drawn tell of a failure.
func (v *Visit) Fail(err error) {
	v.Failure = fault.From(err)
	httpx.SetRetryAfter(v.c, v.Failure)
}

// Param is a part of the route's path.
func (v *Visit) Param(name string) string { return v.c.Param(name) }

// Opened reports whether the browser came to this page, rather than sent a form or only asked about it.
func (v *Visit) Opened() bool { return v.c.Request().Method == http.MethodGet }

// Query is from the URL, even for a POST.
func (v *Visit) Query(name string) string { return v.c.QueryParam(name) }

func (v *Visit) readBody() error {
	body, err := httpx.Body(v.c)
	if err == nil {
		v.Form, err = httpx.ParseForm(string(body))
	}
	return err
}

func (v *Visit) Identify() error {
	browser, lapsed, err := v.Sessions.Browser(v.Ctx, v.cookie(sessionCookie))
	if v.Browser = browser; browser != nil && !lapsed {
		who := caller.From(v.Ctx)
		v.Me, who.ActorID, who.SessionID = browser, browser.UserID, browser.ID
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

func (v *Visit) IsStaff() bool { return v.Me != nil && role.AtLeast(v.Me.Subject.Role, role.Moderator) }
