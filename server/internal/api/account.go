package api

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/storage"
)

func (h *Handlers) Me(c echo.Context, me *storage.LiveSession) error {
	user, err := h.Accounts.Profile(httpx.Ctx(c), me)
	return httpx.OK(c, user, err)
}

func (h *Handlers) UpdateMe(c echo.Context, me *storage.LiveSession) error {
	change, err := httpx.Decode[account.ProfileChange](c)
	if err != nil {
		return err
	}
	if err := h.Accounts.UpdateProfile(httpx.Ctx(c), me, *change); err != nil {
		return err
	}
	return h.Me(c, me)
}

func (h *Handlers) DeleteMe(c echo.Context, me *storage.LiveSession) error {
	return httpx.Done(c, "The account has been deleted.", h.Accounts.Delete(httpx.Ctx(c), me))
}

func (h *Handlers) ChangePassword(c echo.Context, me *storage.LiveSession) error {
	body, err := httpx.Decode[struct {
		Current string `json:"current_password"`
		New     string `json:"new_password"`
	}](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "The password has been changed.", h.Accounts.ChangePassword(httpx.Ctx(c), me, body.Current, body.New))
}

func (h *Handlers) ForgotPassword(c echo.Context) error {
	body, err := httpx.Decode[emailBody](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "If that address has an account, a link is on its way.", h.Accounts.Forgot(httpx.Ctx(c), body.Email))
}

func (h *Handlers) ResetPassword(c echo.Context) error {
	body, err := httpx.Decode[struct {
		tokenBody
		New string `json:"new_password"`
	}](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "The password has been set. Sign in with it.", h.Accounts.Reset(httpx.Ctx(c), body.Token, body.New))
}

func (h *Handlers) ChangeEmail(c echo.Context, me *storage.LiveSession) error {
	body, err := httpx.Decode[emailBody](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "A link is on its way to the new address.", h.Accounts.RequestEmailChange(httpx.Ctx(c), me, body.Email))
}

func (h *Handlers) ConfirmEmailChange(c echo.Context) error {
	body, err := httpx.Decode[tokenBody](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "The address has been changed.", h.Accounts.ConfirmEmailChange(httpx.Ctx(c), body.Token))
}

func (h *Handlers) SendVerification(c echo.Context, me *storage.LiveSession) error {
	sent, err := h.Accounts.SendVerification(httpx.Ctx(c), me)
	if !sent {
		return httpx.Done(c, "There is nothing to verify.", err)
	}
	return httpx.Done(c, "A link is on its way.", err)
}

// ConfirmVerification is for an app's own page. Mail never links here, so no scanner triggers the GET.
func (h *Handlers) ConfirmVerification(c echo.Context) error {
	body, err := httpx.Decode[tokenBody](c)
	if err != nil {
		return err
	}
	return httpx.Done(c, "The address is verified.", h.Accounts.Verify(httpx.Ctx(c), cmp.Or(body.Token, c.QueryParam("token"))))
}
