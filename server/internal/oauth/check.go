package oauth

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/gate"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// Check is for a proxy's forward auth. It always sends every header, so that each replaces one that the caller made up.
func (h *Handlers) Check(c echo.Context) error {
	rule, err := ruleOf(c)
	if err != nil {
		return err
	}
	if len(c.Request().Header["Authorization"]) > 1 { // the app might read the one that was not checked
		return fault.Invalid("Authorization", "must be sent only once")
	}
	claims, err := h.Gate.Check(httpx.Ctx(c), rule, httpx.AccessToken(c))
	if err != nil {
		return err
	}
	email, groups := "", make([]string, len(claims.Groups))
	if claims.EmailVerified != nil && *claims.EmailVerified {
		email = claims.Email
	}
	for i, name := range claims.Groups { // a client's own claims can put a comma in one
		groups[i] = strings.ReplaceAll(headerText(name), ",", "%2C")
	}
	header := c.Response().Header()
	values := []string{
		headerText(claims.Subject), headerText(claims.ClientID), headerText(claims.Scope), headerText(email), headerText(claims.Role),
		strings.Join(groups, ","), headerText(claims.OrgID), "no-store",
	}
	for i, name := range []string{"X-Auth-Subject", "X-Auth-Client", "X-Auth-Scope", "X-Auth-Email", "X-Auth-Role", "X-Auth-Groups", "X-Auth-Org", "Cache-Control"} {
		header[name] = values[i : i+1 : i+1]
	}
	return c.NoContent(http.StatusOK)
}

func ruleOf(c echo.Context) (gate.Rule, error) {
	params, err := httpx.ParseWholeForm(c.Request().URL.RawQuery)
	if err != nil {
		return gate.Rule{}, err
	}
	return gate.ParseRule(params)
}

// headerText percent-encodes % and what a header would not carry unchanged, which includes a space at either end.
func headerText(text string) string {
	var encoded strings.Builder
	encoded.Grow(len(text))
	for i, b := range []byte(text) {
		if b == '%' || b < ' ' || b > '~' || b == ' ' && (i == 0 || i == len(text)-1) {
			fmt.Fprintf(&encoded, "%%%02X", b)
		} else {
			encoded.WriteByte(b)
		}
	}
	return encoded.String()
}

// WriteCheckError gives the challenges of the package verify, since the caller takes them for the API's. nginx passes on
// nothing else.
func WriteCheckError(c echo.Context, f *fault.Error) error {
	challenge := "Bearer"
	switch f.Code {
	case fault.InvalidToken:
		if httpx.AccessToken(c).Token != "" { // RFC 6750 §3.1
			challenge += ` error="invalid_token", error_description="` + f.OAuthDescription() + `"`
		}
	case fault.Forbidden:
		challenge += ` error="insufficient_scope"`
	case fault.InsufficientScope:
		rule, _ := ruleOf(c) // which has just been read
		challenge += ` error="insufficient_scope", scope="` + rule.Scope + `"`
	default:
		return WriteError(c, f)
	}
	c.Response().Header().Set("WWW-Authenticate", challenge)
	return httpx.JSON(c, httpx.Status(f.Code), errorBody{Error: f.Code, Description: f.OAuthDescription()})
}
