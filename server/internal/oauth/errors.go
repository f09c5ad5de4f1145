package oauth

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

type errorBody struct {
	Error             fault.Code `json:"error"`
	Description       string     `json:"error_description"`
	RemainingAttempts *int       `json:"remaining_attempts,omitempty"`
	MFAToken          string     `json:"mfa_token,omitempty"`
}

// WriteError answers in the form of RFC 6749 §5.2.
func WriteError(c echo.Context, f *fault.Error) error {
	code, status := f.Code.OAuth(), httpx.Status(f.Code)
	switch f.Code {
	case fault.InvalidCredentials, fault.InvalidRefreshToken, fault.AccountBanned, fault.AccountSuspended, fault.AccountExists, fault.IdentityTaken,
		fault.NotAllowed, fault.EmailNotVerified:
		code, status = fault.InvalidGrant, http.StatusBadRequest
	case fault.NotFound, fault.AccessDenied:
		status = http.StatusBadRequest
	case fault.InvalidClient:
		status = http.StatusUnauthorized
		if c.Request().Header.Get("Authorization") != "" {
			c.Response().Header().Set("WWW-Authenticate", `Basic realm="mintmark"`)
		}
	case fault.InvalidToken, fault.InsufficientScope:
		httpx.Challenge(c, code)
	case fault.InvalidDPoPProof, fault.UseDPoPNonce:
		status = httpx.RefuseProof(c, f)
	}
	return httpx.JSON(c, status, errorBody{code, f.OAuthDescription(), f.RemainingAttempts, f.MFAToken})
}
