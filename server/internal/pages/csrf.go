package pages

import (
	"net/http"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// csrfCookie starts the name of every cookie that a form may echo.
const csrfCookie = "mintmark_csrf"

// csrf returns the token that a form must echo, and sets its cookie if need be.
func (v *Visit) csrf() string {
	if token := v.cookie(csrfCookie); token != "" {
		return token
	}
	if tokens := httpx.Cookies(v.c, v.Config(), csrfCookie); len(tokens) > 0 { // another tab's form may have it
		v.setCookie(csrfCookie, tokens[0], 0)
		return tokens[0]
	}
	token := secret.New()
	// Another site's POST comes without cookies every time, so its answers share a name, and replace no page's token.
	if v.c.Request().Method == http.MethodPost {
		v.setCookie(csrfCookie+"_post", token, 0)
		return token
	}
	// Tabs that load at once each find no cookie, and under one name the last would replace the others'. The plain
	// name is the only one that a replica of release 1 reads.
	v.setCookie(csrfCookie+"_"+secret.New()[:8], token, 0)
	v.setCookie(csrfCookie, token, 0)
	return token
}

// checkCSRF wants the form to echo a cookie. A sibling host can plant cookies, so the browser's own word on
// where the form was must agree too.
func (v *Visit) checkCSRF() error {
	origin := v.c.Request().Header.Get("Origin")
	echoed := func(token string) bool { return secret.Equal(token, v.Form.Get("csrf")) }
	switch {
	case origin != "" && origin != v.Config().Origin() && v.c.Request().Header.Get("Sec-Fetch-Site") != "same-origin":
		clear(v.Form) // another site's values must not come back filled in, one click from being sent
		return fault.Say(fault.Forbidden, "error.form_foreign")
	case !slices.ContainsFunc(httpx.Cookies(v.c, v.Config(), csrfCookie), echoed):
		return fault.Say(fault.Forbidden, "error.form_expired")
	}
	return nil
}

// Pass stands in for a form's token in a link that acts, as its parameter pass. It is good for one purpose, in this session.
func (v *Visit) Pass(purpose string) string { return v.Box.Seal("pass "+purpose, []byte(v.Me.ID)) }

// HasPass is false for another site's link, and for a request that only asks about the page.
func (v *Visit) HasPass(purpose string) bool {
	sid, _ := v.Box.Open("pass "+purpose, v.Query("pass"))
	return v.Me != nil && string(sid) == v.Me.ID && v.Opened()
}
