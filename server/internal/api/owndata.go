package api

import (
	"io"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/storage"
)

func (h *Handlers) ExportMe(c echo.Context, me *storage.LiveSession) error {
	return httpx.Attach(c, h.OwnData.FileName(), echo.MIMEApplicationJSON, func(w io.Writer) error { return h.OwnData.Write(httpx.Ctx(c), me, w) })
}
