package httpx

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/fault"
)

// JSON writes an answer that no cache may keep.
func JSON[T any](c echo.Context, status int, value T) error {
	return write(c, status, echo.MIMEApplicationJSON, value)
}

func write[T any](c echo.Context, status int, contentType string, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	header := c.Response().Header()
	header.Set("Cache-Control", "no-store")
	header.Set("Content-Length", strconv.Itoa(len(body)+1))
	return c.Blob(status, contentType, append(body, '\n'))
}

// NoRoute is the answer at an address that is not served.
func NoRoute() *fault.Error { return fault.Say(fault.NotFound, "error.no_route") }

// Message is the body of an answer that has nothing else to say.
type Message struct {
	Message string `json:"message"`
}

// Done answers 200 with a message, unless err is set.
func Done(c echo.Context, message string, err error) error {
	return Reply(c, http.StatusOK, Message{message}, err)
}

// Reply answers with value, unless err is set.
func Reply[T any](c echo.Context, status int, value T, err error) error {
	if err != nil {
		return err
	}
	return JSON(c, status, value)
}

// Status is the HTTP status of a code, outside the OAuth endpoints.
func Status(code fault.Code) int {
	switch code {
	case fault.InvalidCredentials, fault.InvalidToken, fault.InvalidRefreshToken:
		return http.StatusUnauthorized
	case fault.AccountSuspended, fault.AccountBanned, fault.MFARequired, fault.EmailNotVerified, fault.SignupClosed,
		fault.UserLimitReached, fault.ReauthenticationRequired, fault.Forbidden, fault.AccessDenied, fault.InsufficientScope,
		fault.NotAllowed, fault.MFAEnrollmentRequired:
		return http.StatusForbidden
	case fault.NotFound:
		return http.StatusNotFound
	case fault.MethodNotAllowed:
		return http.StatusMethodNotAllowed
	case fault.EmailTaken, fault.UsernameTaken, fault.AccountExists, fault.IdentityTaken, fault.LastLoginMethod, fault.LastAdmin,
		fault.MFAAlreadyEnabled, fault.NameTaken:
		return http.StatusConflict
	case fault.TooLarge:
		return http.StatusRequestEntityTooLarge
	case fault.RateLimited, fault.AccountLocked:
		return http.StatusTooManyRequests
	case fault.Unavailable:
		return http.StatusServiceUnavailable
	case fault.Internal:
		return http.StatusInternalServerError
	default:
		return http.StatusBadRequest
	}
}

// Seconds rounds up, for headers that tell a client how long to wait.
func Seconds(d time.Duration) string {
	return strconv.FormatInt(int64((d+time.Second-1)/time.Second), 10)
}

// SetRetryAfter says when to come back, if the failure does.
func SetRetryAfter(c echo.Context, f *fault.Error) {
	if f.RetryAfter > 0 {
		c.Response().Header().Set("Retry-After", Seconds(f.RetryAfter))
	}
}

// Challenge sets WWW-Authenticate for a refused access token, in the scheme that it came in. A request that had none gets
// no error code (RFC 6750 §3.1).
func Challenge(c echo.Context, code fault.Code) {
	challenge := `Bearer realm="mintmark"`
	if AccessToken(c).DPoP {
		challenge = `DPoP realm="mintmark", algs="` + strings.Join(clientjwt.Algorithms(), " ") + `"`
	}
	if c.Request().Header.Get("Authorization") != "" {
		challenge += `, error="` + string(code) + `"`
	}
	c.Response().Header().Set("WWW-Authenticate", challenge)
}

// RefuseProof sets the headers for a DPoP proof that did not pass, and returns the status: 401 if it came with an access
// token, and 400 if it asked for one (RFC 9449 §5, §7.1).
func RefuseProof(c echo.Context, f *fault.Error) (status int) {
	if f.Nonce != "" {
		c.Response().Header().Set("DPoP-Nonce", f.Nonce)
	}
	if !AccessToken(c).DPoP {
		return http.StatusBadRequest
	}
	Challenge(c, f.Code)
	return http.StatusUnauthorized
}

type problem struct {
	Status            int           `json:"status"`
	Title             string        `json:"title"`
	Code              fault.Code    `json:"code"`
	Detail            string        `json:"detail"`
	RequestID         string        `json:"request_id"`
	Errors            []fault.Field `json:"errors,omitempty"`
	RemainingAttempts *int          `json:"remaining_attempts,omitempty"`
	MFAToken          string        `json:"mfa_token,omitempty"`
}

// Problem writes an error in the form of RFC 9457.
func Problem(c echo.Context, f *fault.Error) error {
	code := f.Code
	switch code {
	case fault.InvalidToken:
		Challenge(c, code)
	case fault.UnauthorizedClient:
		code = fault.Forbidden
	case fault.NotAllowed:
		code = fault.AccessDenied
	}
	status := Status(code)
	if code == fault.InvalidDPoPProof || code == fault.UseDPoPNonce {
		status = RefuseProof(c, f)
	}
	return write(c, status, "application/problem+json", problem{
		Status: status, Title: http.StatusText(status), Code: code, Detail: f.Detail,
		RequestID: caller.From(c.Request().Context()).RequestID,
		Errors:    f.Fields, RemainingAttempts: f.RemainingAttempts, MFAToken: f.MFAToken,
	})
}
