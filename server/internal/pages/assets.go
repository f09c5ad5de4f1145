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

const styleType = "text/css; charset=utf-8"

// Asset serves /assets/:name. The logo and two stylesheets come from the settings.
func (h *Handlers) Asset(c echo.Context) error {
	cfg := h.Config()
	switch name, colors := c.Param("name"), cfg.Theme.Palette; {
	case name == "theme.css" && colors != nil:
		return serveContent(c, styleType, []byte(colors.CSS()))
	case name == "custom.css" && cfg.Theme.CSSFile != "":
		return serveContent(c, styleType, cfg.Theme.CSS)
	case name != "logo":
		return File("assets/" + name)(c)
	case cfg.Logo != nil:
		return serveContent(c, cfg.Logo.Type, cfg.Logo.Content)
	case colors != nil:
		mark, err := markIn(colors.Brand)
		if err != nil {
			return err
		}
		return serveContent(c, "image/svg+xml", mark)
	default:
		return File("assets/mark.svg")(c)
	}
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
