package pages

import (
	"bytes"
	"cmp"
	"net/http"
	"path"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/web"
)

// Asset serves /assets/:name, where "logo" is the operator's or else Mintmark's.
func (h *Handlers) Asset(c echo.Context) error {
	name := c.Param("name")
	if name != "logo" {
		return File("assets/" + name)(c)
	}
	if logo := h.Config().Logo; logo != nil {
		return serveContent(c, logo.Type, logo.Content)
	}
	return File("assets/mark.svg")(c)
}

// File serves one embedded file.
func File(name string) echo.HandlerFunc {
	return func(c echo.Context) error {
		content, err := web.FS.ReadFile(name)
		if err != nil {
			return fault.New(fault.NotFound, "There is no such file.")
		}
		// Not mime.TypeByExtension, whose answers depend on the machine.
		contentType := map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".yaml": "application/yaml"}[path.Ext(name)]
		return serveContent(c, cmp.Or(contentType, "text/plain")+"; charset=utf-8", content)
	}
}

func serveContent(c echo.Context, contentType string, content []byte) error {
	header := c.Response().Header()
	header.Set("Content-Type", contentType)
	header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; sandbox") // for an SVG that is opened by itself
	header.Set("Cache-Control", "no-cache")
	header.Set("Etag", `"`+secret.Digest(string(content))+`"`)
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, bytes.NewReader(content))
	return nil
}
