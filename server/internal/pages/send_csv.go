package pages

import (
	"context"
	"io"

	"github.com/mintmark/mintmark/server/internal/httpx"
)

// SendCSV answers with a file in place of a page.
func (v *Visit) SendCSV(name string, write func(context.Context, io.Writer) error) error {
	return httpx.SendCSV(v.c, name, write)
}
