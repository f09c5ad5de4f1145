package api

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/storage"
)

// Refresh answers in the way that it was asked: a token from the cookie never shows up in a body.
func (h *Handlers) Refresh(c echo.Context) error {
	body, err := httpx.Decode[struct {
		RefreshToken   string `json:"refresh_token"`
		OrganizationID string `json:"organization_id"`
	}](c)
	if err != nil {
		return err
	}
	request := session.Refresh{Token: body.RefreshToken, Client: h.Config().App(), OrgID: body.OrganizationID}
	byCookie := request.Token == ""
	if byCookie {
		if request.Token, err = h.cookie(c); err != nil {
			return err
		}
	}
	if request.Token == "" {
		return fault.New(fault.InvalidRefreshToken, "Send refresh_token, or the refresh cookie.")
	}
	issued, err := h.Sessions.Refresh(httpx.Ctx(c), request)
	if err != nil {
		return h.SignIn.MailLinkFor(httpx.Ctx(c), err)
	}
	if byCookie {
		h.renewCookie(c, issued)
	}
	return httpx.OK(c, issued.Set, nil)
}

// Logout ends the session of each credential that came with the request.
func (h *Handlers) Logout(c echo.Context) error {
	ctx := httpx.Ctx(c)
	if err := h.Limits.TakeAddress(ctx, limit.Logout); err != nil {
		return err
	}
	body, err := httpx.Decode[struct {
		RefreshToken string `json:"refresh_token"`
	}](c)
	if err != nil {
		return err
	}
	cookie, err := h.cookie(c)
	if err != nil {
		return err
	}
	// A bad credential is reported, but does not keep a good one's session alive.
	var failures [3]error
	if cookie != "" {
		if failures[0] = h.Sessions.LogoutByToken(ctx, h.Config().App(), cookie); failures[0] == nil {
			h.setCookie(c, "", -1)
		}
	}
	if body.RefreshToken != "" {
		failures[1] = cmp.Or(h.Sessions.CheckIssued(body.RefreshToken), h.Sessions.LogoutByToken(ctx, h.Config().App(), body.RefreshToken))
	}
	// A proxy's Basic authentication is not meant for us.
	if _, _, basic := c.Request().BasicAuth(); !basic && c.Request().Header.Get("Authorization") != "" {
		failures[2] = h.Sessions.LogoutByAccess(ctx, httpx.AccessToken(c))
	}
	return httpx.Done(c, "Logged out.", cmp.Or(failures[:]...))
}

func (h *Handlers) LogoutAll(c echo.Context, me *storage.LiveSession) error {
	if err := h.Limits.TakeAddress(httpx.Ctx(c), limit.Logout); err != nil {
		return err
	}
	_, err := h.Sessions.Logout(httpx.Ctx(c), me.UserID, "")
	return httpx.Done(c, "Logged out of every session.", err)
}

func (h *Handlers) ListSessions(c echo.Context, me *storage.LiveSession) error {
	list, err := h.Sessions.List(httpx.Ctx(c), me.UserID, me.ID, httpx.Page(c))
	return httpx.OK(c, list, err)
}

func (h *Handlers) EndSession(c echo.Context, me *storage.LiveSession) error {
	return httpx.Done(c, "The session has ended.", h.Sessions.LogoutDevice(httpx.Ctx(c), me.UserID, c.Param("id")))
}

func (h *Handlers) ListConsents(c echo.Context, me *storage.LiveSession) error {
	list, err := h.Authorize.Consents(httpx.Ctx(c), me.UserID, httpx.Page(c))
	return httpx.OK(c, list, err)
}

func (h *Handlers) WithdrawConsent(c echo.Context, me *storage.LiveSession) error {
	return httpx.Done(c, "The client no longer has access.", h.Authorize.Withdraw(httpx.Ctx(c), me, c.Param("client_id")))
}
