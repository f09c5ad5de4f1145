package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"runtime/debug"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/metrics"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/server/internal/oauth"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// door is a group of routes that share a way of failing and a CORS policy.
type door struct {
	server *Server
	prefix string
	fail   func(echo.Context, *fault.Error) error
	cors   echo.MiddlewareFunc
	// quiet logs successes at debug level, for routes that machines poll.
	quiet bool
	// bodiless ignores a body of any length, for routes that a proxy sends the headers of another request to.
	bodiless bool
	// admit, if set, guards every page and form.
	admit func(pages.Action) pages.Action
}

// add registers a route under the issuer's path and the door's prefix.
func (d door) add(methods, path string, handle echo.HandlerFunc) {
	d.mount(methods, d.server.app.Config().Path(d.prefix+path), handle)
	for method := range strings.FieldsSeq(methods) {
		d.server.routes = append(d.server.routes, method+" "+d.prefix+path)
	}
}

// addAny is add for every method, whatever its name. It is listed under GET.
func (d door) addAny(path string, handle echo.HandlerFunc) {
	full := d.server.app.Config().Path(d.prefix + path)
	serve := d.wrap("ANY "+full, handle)
	for _, form := range []string{full, full + "/"} {
		d.server.echo.Any(form, serve)
		d.server.echo.RouteNotFound(form, serve) // the methods that Echo does not know
	}
	d.server.routes = append(d.server.routes, "GET "+d.prefix+path)
}

func (d door) guarded(action pages.Action) pages.Action {
	if d.admit == nil {
		return action
	}
	return d.admit(action)
}

// page registers a page.
func (d door) page(path string, show pages.Action) {
	d.add("GET HEAD", path, d.server.pages.Page(d.guarded(show)))
}

// action registers a form's target. When it fails, show draws the page that the form is on.
func (d door) action(path string, show, submit pages.Action) {
	d.add("POST", path, d.server.pages.Form(d.guarded(submit), d.guarded(show)))
}

// form registers a page that posts to itself.
func (d door) form(path string, show, submit pages.Action) {
	d.page(path, show)
	d.action(path, show, submit)
}

// mount registers a full path, with and without a last slash.
func (d door) mount(methods, path string, handle echo.HandlerFunc) {
	if d.cors != nil {
		methods += " OPTIONS"
	}
	path = strings.TrimSuffix(path, "/")
	for method := range strings.FieldsSeq(methods) {
		serve := d.wrap(method+" "+cmp.Or(path, "/"), handle)
		d.server.echo.Add(method, path, serve)
		d.server.echo.Add(method, path+"/", serve)
	}
}

// wrap is all that happens around every handler.
func (d door) wrap(route string, handle echo.HandlerFunc) echo.HandlerFunc {
	guarded := d.guard(handle)
	if d.cors != nil {
		guarded = d.cors(guarded)
	}
	return func(c echo.Context) error {
		began := time.Now()
		who := d.server.identify(c)
		var failure *fault.Error
		if err := guarded(c); err != nil {
			failure = fault.From(err)
			if !c.Response().Committed {
				httpx.SetRetryAfter(c, failure)
				_ = d.fail(c, failure) // fails only when the client has gone
			}
		}
		done := metrics.Request{Route: route, Status: c.Response().Status, Took: time.Since(began), Grant: who.Grant, Failure: failure}
		if d.log(c, who, done); d.server.metrics != nil {
			d.server.metrics.Observe(done)
		}
		return nil
	}
}

// guard refuses what no handler should see, and turns a panic into an error.
func (d door) guard(handle echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		r := c.Request()
		if d.bodiless && r.ContentLength != 0 {
			// Otherwise the answer would wait for the body, which a proxy may have announced and left out.
			c.Response().Header().Set("Connection", "close")
		} else if r.ContentLength > httpx.MaxBody {
			c.Response().Header().Set("Connection", "close")
			return httpx.TooLarge()
		}
		if err := input.Storable(r.URL.Path); err != nil {
			return fault.Reject("path", err)
		}
		if r.URL.RawQuery != "" {
			if _, err := httpx.ParseForm(r.URL.RawQuery); err != nil {
				return err
			}
		}
		if r.URL.RawPath != "" { // Echo then routes on it, and leaves the parameters encoded
			for i, value := range c.ParamValues() {
				c.ParamValues()[i], _ = url.PathUnescape(value)
			}
		}
		return handle(c)
	}
}

// log names the route's pattern and never the URL, which may hold a token.
func (d door) log(c echo.Context, who *caller.Info, done metrics.Request) {
	r, status, failure, level := c.Request(), done.Status, done.Failure, slog.LevelInfo
	switch {
	case failure != nil && errors.Is(failure, context.Canceled): // the client hung up
	case status >= http.StatusInternalServerError:
		level = slog.LevelError
	case d.quiet && failure == nil, r.Method == http.MethodOptions:
		level = slog.LevelDebug
	}
	if !d.server.app.Log.Enabled(r.Context(), level) {
		return
	}
	record := slog.NewRecord(time.Now(), level, "request", 0)
	record.AddAttrs(slog.String("route", done.Route), slog.Int("status", status),
		slog.Float64("ms", float64(done.Took.Microseconds())/1000), slog.String("ip", who.IP()), slog.String("request_id", who.RequestID))
	if failure != nil {
		record.AddAttrs(slog.String("code", string(failure.Code)))
		if failure.Cause != nil {
			record.AddAttrs(slog.String("cause", failure.Cause.Error()))
		}
	}
	_ = d.server.app.Log.Handler().Handle(r.Context(), record)
}

// unrouted answers a request that matched no route, in the manner of the door that it was nearest to.
func (s *Server) unrouted(err error, c echo.Context) {
	failure := httpx.NoRoute()
	d := s.apiDoor("")
	d.fail = s.pageOrProblem
	if errors.Is(err, echo.ErrMethodNotAllowed) {
		failure = fault.New(fault.MethodNotAllowed, "This route does not take that method; see the Allow header.")
		failure.Phrase = words.Say("error.form_address") // a reader has opened the address that a form was sent to
		if strings.HasPrefix(c.Request().URL.Path, s.app.Config().Path("/oauth/")) {
			d.fail = oauth.WriteError
		}
	}
	_ = d.wrap("other", func(echo.Context) error { return failure })(c)
}

func (s *Server) pageOrProblem(c echo.Context, f *fault.Error) error {
	if strings.Contains(c.Request().Header.Get("Accept"), "text/html") {
		return s.pages.WriteError(c, f)
	}
	return httpx.Problem(c, f)
}
