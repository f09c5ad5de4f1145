package admin

import (
	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func ListWebhooks(c echo.Context, a admin.Actor) error {
	list, err := a.WebhookStates(httpx.Ctx(c), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func TestWebhook(c echo.Context, a admin.Actor) error {
	trial, err := a.TestWebhook(httpx.Ctx(c), c.Param("id"))
	return httpx.OK(c, trial, err)
}
