package admin

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func ListClients(c echo.Context, a admin.Actor) error {
	list, err := a.Clients(httpx.Ctx(c), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func CreateClient(c echo.Context, a admin.Actor) error {
	fields, err := httpx.DecodeFields(c)
	if err != nil {
		return err
	}
	created, err := a.CreateClient(httpx.Ctx(c), fields)
	return httpx.Reply(c, http.StatusCreated, created, err)
}

func GetClient(c echo.Context, a admin.Actor) error {
	found, err := a.Client(httpx.Ctx(c), c.Param("id"))
	return httpx.OK(c, found, err)
}

func UpdateClient(c echo.Context, a admin.Actor) error {
	fields, err := httpx.DecodeFields(c)
	if err != nil {
		return err
	}
	changed, err := a.UpdateClient(httpx.Ctx(c), c.Param("id"), fields)
	return httpx.OK(c, changed, err)
}

func DeleteClient(c echo.Context, a admin.Actor) error {
	return httpx.Done(c, "The client has been deleted, and its sessions have ended.", a.DeleteClient(httpx.Ctx(c), c.Param("id")))
}

func RotateSecret(c echo.Context, a admin.Actor) error {
	body, err := httpx.Decode[urgency](c)
	if err != nil {
		return err
	}
	secret, err := a.RotateSecret(httpx.Ctx(c), c.Param("id"), body.Now)
	return httpx.OK(c, struct {
		Secret string `json:"secret"`
	}{secret}, err)
}
