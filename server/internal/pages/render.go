package pages

import (
	"bytes"
	"html/template"
	"io"
	"io/fs"
	"net/http"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/server/internal/httpx"
	"github.com/mintmark/mintmark/web"
)

// contentPolicy has no form-action: browsers apply that to the redirect after a sign-in, which goes to the client.
const contentPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'"

// templates has each page with the shared parts, by name. Parsing waits for first use, to keep an idle server small.
type templates map[string]func() *template.Template

func parseTemplates() templates {
	all := templates{}
	for _, folder := range []string{"pages", "pages/account", "pages/console"} {
		files, _ := fs.Glob(web.FS, folder+"/*.html")
		for _, file := range files {
			all[strings.TrimSuffix(strings.TrimPrefix(file, "pages/"), ".html")] = sync.OnceValue(func() *template.Template {
				return template.Must(template.New("").Funcs(wording()).ParseFS(web.FS, "pages/shared/*.html", file))
			})
		}
	}
	return all
}

// view is what a template sees.
type view[Data any] struct {
	frame
	Data Data
}

// Render draws a page. The status is that of the failure, if there is one.
func Render[Data any](v *Visit, name, title string, data Data) error {
	return draw(v, name, "page", view[Data]{v.frame(title, Panel{}), data})
}

func draw[Data any](v *Visit, name, layout string, content view[Data]) error {
	if v.placed = map[string]bool{}; v.Failure != nil && len(v.Failure.Fields) > 0 { // the alert comes first, and must know what the fields will say
		_ = v.handlers.templates[name]().ExecuteTemplate(io.Discard, "main", content)
	}
	var page bytes.Buffer
	if err := v.handlers.templates[name]().ExecuteTemplate(&page, layout, content); err != nil {
		return err
	}
	header := v.c.Response().Header()
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("Content-Language", content.Language().Tag)
	header.Set("X-Frame-Options", "DENY")
	header.Set("Referrer-Policy", "same-origin") // a mailed link has its token in the URL
	header.Set("Cache-Control", "no-store")
	status := http.StatusOK
	if v.Failure != nil {
		status = httpx.Status(v.Failure.Code)
	}
	return v.c.HTMLBlob(status, page.Bytes())
}

// Message is a page that only tells something, with at most one link onward.
type Message struct{ Text, Link, LinkText string }

func (v *Visit) Tell(title string, m Message) error { return Render(v, "message", title, m) }

// WriteError draws the error page.
func (h *Handlers) WriteError(c echo.Context, f *fault.Error) error {
	v, begun := c.Get(visitKey).(*Visit)
	if !begun {
		v = h.Visit(c)
		if f.Code == fault.NotFound {
			_ = v.Identify() // only for the user's language
		}
	}
	v.Failure, v.again = f, ""
	return Render(v, "error", v.Language().Text(errorTitle(f.Code)), caller.From(v.Ctx).RequestID)
}
