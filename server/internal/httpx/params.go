package httpx

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// BodyParams reads OAuth parameters from a form or JSON body, and never from the query. Empty values are
// left out, and only resource may repeat (RFC 6749 §3.2, RFC 8707 §2).
func BodyParams(c echo.Context) (url.Values, error) {
	body, err := Body(c)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(c.Request().Header.Get("Content-Type"), "multipart/") {
		return nil, fault.Invalid("body", "must be application/x-www-form-urlencoded or JSON, not multipart")
	}
	params, err := parseParams(body)
	if err != nil || c.Request().URL.RawQuery == "" {
		return params, err
	}
	secrets := []string{"password", "client_secret", "refresh_token", "code", "code_verifier", "device_code", "mfa_token", "token", "client_assertion", "subject_token"}
	for name := range c.QueryParams() {
		if params.Has(name) || slices.Contains(secrets, name) {
			return nil, fault.Invalid(printable(name), "belongs in the request body only, not in the URL")
		}
	}
	return params, nil
}

func parseParams(body []byte) (params url.Values, err error) {
	if looksLikeJSON(body) {
		params, err = jsonParams(body)
	} else {
		params, err = ParseForm(strings.TrimRight(string(body), "\r\n"))
	}
	if err != nil {
		return nil, err
	}
	return params, client.Single(params)
}

// ParseForm reads a form or query, leaving out empty values.
func ParseForm(encoded string) (url.Values, error) {
	params, err := ParseWholeForm(encoded)
	if err != nil {
		return nil, err
	}
	return params, tidy(params)
}

// ParseWholeForm keeps empty values. It takes a semicolon literally, as browsers do.
func ParseWholeForm(encoded string) (url.Values, error) {
	params, err := url.ParseQuery(strings.ReplaceAll(encoded, ";", "%3B"))
	if err != nil {
		return nil, fault.Invalid("request", "is not form-encoded correctly; write a literal % as %25")
	}
	return params, nil
}

func tidy(params url.Values) error {
	for name, values := range params {
		for _, value := range values {
			if err := input.Storable(value); err != nil {
				return fault.Reject(printable(name), err)
			}
		}
		if params[name] = slices.DeleteFunc(values, func(v string) bool { return v == "" }); len(params[name]) == 0 {
			delete(params, name)
		}
	}
	return nil
}

// jsonParams takes numbers and booleans as they were written, and a list as repetition.
func jsonParams(body []byte) (url.Values, error) {
	sent, err := members(body)
	if err != nil {
		return nil, err
	}
	params := url.Values{}
	for _, m := range sent {
		values := []string{""}
		switch m.value[0] {
		case '[':
			err = json.Unmarshal(m.value, &values)
		case '"', 'n', '{':
			err = json.Unmarshal(m.value, &values[0])
		default:
			values[0] = string(m.value)
		}
		if err != nil {
			return nil, fault.Invalid(printable(m.name), "must be a string")
		}
		params[m.name] = append(params[m.name], values...)
	}
	return params, tidy(params)
}
