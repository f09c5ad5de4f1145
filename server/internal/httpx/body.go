// Package httpx holds what every door shares: reading requests, and writing answers and errors.
package httpx

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/session"
)

// MaxBody is the limit on every request body, in bytes.
const MaxBody = 64 << 10

// TooLarge is the answer to a body over MaxBody.
func TooLarge() error { return fault.Say(fault.TooLarge, "error.too_large") }

// Body reads the whole body.
func Body(c echo.Context) ([]byte, error) {
	body, err := io.ReadAll(http.MaxBytesReader(c.Response().Writer, c.Request().Body, MaxBody))
	if tooLarge := (*http.MaxBytesError)(nil); errors.As(err, &tooLarge) {
		return nil, TooLarge()
	}
	if err != nil {
		return nil, fault.Invalid("body", "did not arrive whole and in time")
	}
	return bytes.TrimPrefix(body, []byte("\ufeff")), nil
}

type member struct {
	name  string
	value json.RawMessage
}

// members lists a JSON object's members as they were sent. Unlike decoding into a map, this shows duplicates
// and invalid UTF-8.
func members(body []byte) ([]member, error) {
	if !json.Valid(body) || !looksLikeJSON(body) {
		return nil, fault.Invalid("body", "must be a JSON object")
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	_, _ = decoder.Token() // the opening brace; from here on the syntax is known to be good
	var all []member
	for decoder.More() {
		name, _ := decoder.Token()
		m := member{name: name.(string)}
		_ = decoder.Decode(&m.value)
		if !utf8.Valid(m.value) {
			return nil, fault.Invalid(printable(m.name), "must be UTF-8 text")
		}
		all = append(all, m)
	}
	return all, nil
}

// looksLikeJSON goes by content, because `curl -d` labels JSON as a form.
func looksLikeJSON(body []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(body), []byte("{")) }

// AccessToken reads an Authorization header (RFC 6750 §2.1, RFC 9449 §7.1). With any other scheme, the token is "".
func AccessToken(c echo.Context) session.Presented {
	scheme, token, _ := strings.Cut(c.Request().Header.Get("Authorization"), " ")
	if dpop := strings.EqualFold(scheme, "DPoP"); dpop || strings.EqualFold(scheme, "Bearer") {
		return session.Presented{Token: strings.TrimSpace(token), DPoP: dpop}
	}
	return session.Presented{}
}
