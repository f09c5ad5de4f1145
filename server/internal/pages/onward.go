package pages

import (
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/flow/federation"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// ContinuePath is where a sealed authorization request is picked up again.
const ContinuePath = "/continue"

// GoTo redirects to a path under the issuer.
func (v *Visit) GoTo(path string) error { return httpx.Redirect(v.c, v.Config().URL(v.Along(path))) }

// Leave redirects to an app or a provider.
func (v *Visit) Leave(address string) error {
	v.Leaving()
	return httpx.Redirect(v.c, address)
}

// Next is where to go after signing in. It is always under the issuer, so it cannot be an open redirect.
func (v *Visit) Next() string {
	u, err := url.Parse(v.Form.Get("next"))
	if err != nil || u.Host != "" || u.Scheme != "" || !strings.HasPrefix(u.Path, "/") || strings.HasPrefix(u.Path, "//") || strings.Contains(u.Path, "..") {
		return "/"
	}
	return u.RequestURI()
}

// Pending returns the authorization request that this sign-in is for, if any.
func (v *Visit) Pending() (*authorize.Request, *config.Client) {
	next, _ := url.Parse(v.Next())
	if next == nil || next.Path != ContinuePath {
		return nil, nil
	}
	r, c, _ := v.Authorize.Open(v.Ctx, next.Query().Get("request"))
	return r, c
}

// AsGet turns another site's POST into a GET, with which the browser sends its SameSite cookie.
func (h *Handlers) AsGet(path string) echo.HandlerFunc {
	return func(c echo.Context) error {
		v := h.Visit(c)
		if err := v.readBody(); err != nil {
			return err
		}
		v.wishes.asked = "" // the body speaks, as for every other parameter
		return v.GoTo(path + "?" + v.Form.Encode())
	}
}

// Depart starts an attempt and sends the browser to the provider. Every sign-in counts as a recent login, so the provider must
// ask again of a browser that is signed in already. Otherwise one click at an unattended one would pass for its user.
func (v *Visit) Depart(a federation.Attempt) error {
	if v.onOtherLoopbackName() { // the cookie must be set on the host that the callback comes to
		return v.moveToIssuer()
	}
	if v.Me != nil && a.SignsIn() {
		a.Upstream.Reauthenticate = true
	}
	d, err := v.Federation.Start(v.Ctx, a)
	if err != nil {
		return err
	}
	v.setCookie(d.CookieName, d.CookieValue, federation.AttemptTTL)
	return v.Leave(d.URL)
}

// WithQuery appends pairs of names and values, leaving out the empty ones.
func WithQuery(path string, pairs ...string) string {
	query := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			query.Set(pairs[i], pairs[i+1])
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}
