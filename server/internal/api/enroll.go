package api

import (
	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// enrollBody is the request of someone who was answered mfa_enrollment_required.
type enrollBody struct {
	Token string `json:"mfa_token"`
	codeBody
	cookieChoice
}

// EnrolleeHandler serves a sign-in that waits for a second factor to be set up.
type EnrolleeHandler func(echo.Context, *signin.Enrollee, *enrollBody) error

// Enrolling is SignedIn for a route that takes an mfa_token in the body in place of a bearer token.
func (h *Handlers) Enrolling(user UserHandler, enrollee EnrolleeHandler) echo.HandlerFunc {
	signedIn := h.SignedIn(user)
	return func(c echo.Context) error {
		body, err := httpx.Peek[enrollBody](c)
		if fault.Is(err, fault.TooLarge) {
			return err
		} else if body == nil || body.Token == "" {
			return signedIn(c)
		} else if err != nil {
			return err
		}
		e, err := h.SignIn.Enrollee(httpx.Ctx(c), body.Token)
		if err != nil {
			return err
		}
		if err := h.Limits.Take(httpx.Ctx(c), limit.API, e.UserID); err != nil {
			return err
		}
		return enrollee(c, e, body)
	}
}

func (h *Handlers) EnrollTOTPToSignIn(c echo.Context, e *signin.Enrollee, _ *enrollBody) error {
	enrollment, err := h.MFA.Offer(httpx.Ctx(c), e.Enrollee)
	return httpx.OK(c, enrollment, err)
}

// ConfirmTOTPToSignIn gives tokens only to app. Any other client has not authenticated here, and signs in again.
func (h *Handlers) ConfirmTOTPToSignIn(c echo.Context, e *signin.Enrollee, body *enrollBody) error {
	if e.Spec.ClientID != config.AppClient {
		codes, err := h.MFA.TurnOn(httpx.Ctx(c), e.Enrollee, body.Code, nil)
		return httpx.OK(c, recoveryCodes{codes}, err)
	}
	if err := h.settleKind(c, &e.Spec, body.cookieChoice); err != nil {
		return err
	}
	issued, codes, err := h.SignIn.FinishEnrolled(httpx.Ctx(c), e, body.Code)
	if err != nil {
		return err
	}
	answer, err := h.tokens(c, issued)
	return httpx.OK(c, struct {
		tokens
		recoveryCodes
	}{answer, recoveryCodes{codes}}, err)
}
