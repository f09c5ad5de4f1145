package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func ListUserInvitations(c echo.Context, a admin.Actor) error {
	list, err := a.UserInvitations(httpx.Ctx(c), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func InviteUser(c echo.Context, a admin.Actor) error {
	who, err := httpx.Decode[admin.Invitee](c)
	if err != nil {
		return err
	}
	sent, err := a.InviteUser(httpx.Ctx(c), *who)
	return httpx.Reply(c, http.StatusCreated, sent, err)
}

func WithdrawUserInvitation(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The invitation has been withdrawn.", a.WithdrawUserInvitation(httpx.Ctx(c), c.Param("id")))
}
