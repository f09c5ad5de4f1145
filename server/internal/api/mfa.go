package api

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/storage"
)

type codeBody struct {
	Code string `json:"code"`
}

type recoveryCodes struct {
	Codes []string `json:"recovery_codes"`
}

// VerifyCode finishes a sign-in.
func (h *Handlers) VerifyCode(c echo.Context) error {
	body, err := httpx.Decode[struct {
		Token string `json:"mfa_token"`
		codeBody
		cookieChoice
	}](c)
	if err != nil {
		return err
	}
	var missing fault.Fields
	missing.Require("mfa_token", body.Token)
	missing.Require("code", body.Code)
	if err := missing.Err(); err != nil {
		return err
	}
	challenge, err := h.SignIn.Challenge(httpx.Ctx(c), body.Token, config.AppClient)
	if err != nil {
		return err
	}
	if err := h.settleKind(c, &challenge.Spec, body.cookieChoice); err != nil {
		return err
	}
	issued, err := h.SignIn.WithCode(httpx.Ctx(c), challenge, body.Code)
	return h.signedIn(c, http.StatusOK, issued, err)
}

func (h *Handlers) EnrollTOTP(c echo.Context, me *storage.LiveSession) error {
	enrollment, err := h.MFA.Enroll(httpx.Ctx(c), me)
	return httpx.OK(c, enrollment, err)
}

func (h *Handlers) ConfirmTOTP(c echo.Context, me *storage.LiveSession) error {
	return codesFor(c, me, h.MFA.Confirm)
}

func (h *Handlers) ReplaceRecoveryCodes(c echo.Context, me *storage.LiveSession) error {
	return codesFor(c, me, h.MFA.ReplaceRecoveryCodes)
}

func codesFor(c echo.Context, me *storage.LiveSession, issue func(context.Context, *storage.LiveSession, string) ([]string, error)) error {
	body, err := httpx.Decode[codeBody](c)
	if err != nil {
		return err
	}
	codes, err := issue(httpx.Ctx(c), me, body.Code)
	return httpx.OK(c, recoveryCodes{codes}, err)
}

func (h *Handlers) DisableTOTP(c echo.Context, me *storage.LiveSession) error {
	body, err := httpx.Decode[codeBody](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "The second factor has been removed.", h.MFA.Disable(httpx.Ctx(c), me, body.Code))
}
