package admin

import (
	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

func eventFilter(c echo.Context) audit.Filter {
	return audit.Filter{UserID: c.QueryParam("user_id"), Type: c.QueryParam("type"), Since: c.QueryParam("since"), Until: c.QueryParam("until")}
}

func ListEvents(c echo.Context, a admin.Actor) error {
	list, err := a.Events(httpx.Ctx(c), eventFilter(c), httpx.Page(c))
	return httpx.OK(c, list, err)
}

func ExportEvents(c echo.Context, a admin.Actor) error {
	export, err := a.ExportEvents(eventFilter(c), httpx.AccessToken(c).Token)
	if err != nil {
		return err
	}
	return httpx.Attach(c, export.FileName(), audit.CSVType, export.WriteCSV)
}
