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

// textParams are the parameters that some endpoint reads, and so must be text.
const textParams = `access_token acr_values actor_token actor_token_type audience claims client_assertion client_assertion_type client_id
	client_secret code code_challenge code_challenge_method code_verifier device_code dpop_jkt error error_code error_description error_message
	error_reason grant_type id_token id_token_hint iss login_hint max_age mfa_token nonce organization_id password prompt provider redirect_uri
	refresh_token request request_uri requested_token_type resource response_mode response_type scope state subject_token subject_token_type
	token token_type_hint ui_locales user username`

// jsonParams takes numbers and booleans as they were written, and a list as repetition. An unknown parameter is ignored whatever it
// holds (RFC 6749 §3.2). It too stays as it was written, so that one which textParams has missed is never dropped in silence.
func jsonParams(body []byte) (url.Values, error) {
	sent, err := members(body)
	if err != nil {
		return nil, err
	}
	params := url.Values{}
	for _, m := range sent {
		var err error
		values := []string{""}
		switch m.value[0] {
		case '[':
			err = json.Unmarshal(m.value, &values)
		case '"', 'n', '{':
			err = json.Unmarshal(m.value, &values[0])
		default:
			values[0] = string(m.value)
		}
		if (err != nil || len(values) > 1) && !slices.Contains(strings.Fields(textParams), m.name) {
			values = []string{string(m.value)}
		} else if err != nil {
			return nil, fault.Invalid(printable(m.name), "must be a string")
		}
		params[m.name] = append(params[m.name], values...)
	}
	return params, tidy(params)
}
