package pages

import (
	"context"
	"io"
	"net/http"

	"github.com/mintmark/mintmark/server/internal/httpx"
)

// Request is for a page that tells how it arrived.
func (v *Visit) Request() *http.Request { return v.c.Request() }

// Attach answers a GET with a file. A form must lead to such a GET, because a form's answer is held whole, and stored.
func (v *Visit) Attach(name, contentType string, write func(context.Context, io.Writer) error) error {
	return httpx.Attach(v.c, name, contentType, write)
}
