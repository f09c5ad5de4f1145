package api

import (
	"context"
	"io"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/storage"
)

func (h *Handlers) ExportMe(c echo.Context, me *storage.LiveSession) error {
	return httpx.Attach(c, h.OwnData.FileName(), echo.MIMEApplicationJSON, func(ctx context.Context, w io.Writer) error { return h.OwnData.Write(ctx, me, w) })
}
