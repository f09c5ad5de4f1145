package httpx

import (
	"bufio"
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

const (
	// attachmentPart is how much of a file is held back. A failure within the first part is an ordinary error.
	attachmentPart = 64 << 10
	// partTimeout stands in for the server's limit on a whole answer, which a long file on a slow line would pass.
	partTimeout = time.Minute
)

// Attach answers with a file of any length, as write produces it. If write fails after some has been sent, the
// connection is broken off, so that the client reports a failed download rather than keep a short file.
func Attach(c echo.Context, name, contentType string, write func(context.Context, io.Writer) error) error {
	file := &attachment{c.Response(), http.NewResponseController(c.Response()), name, contentType}
	if c.Request().Method == http.MethodHead {
		file.begin()
		return nil
	}
	parts := bufio.NewWriterSize(file, attachmentPart)
	err := write(Ctx(c), parts)
	if err == nil {
		err = parts.Flush()
	}
	if err != nil && file.response.Committed {
		_, _ = parts.Flush(), file.control.Flush()         // the writer may have marked its file as broken
		_ = file.control.SetWriteDeadline(time.Unix(1, 0)) // the mark of a whole answer can no longer be written
	}
	return err
}

type attachment struct {
	response          *echo.Response
	control           *http.ResponseController
	name, contentType string
}

func (a *attachment) begin() {
	header := a.response.Header()
	header.Set("Content-Type", a.contentType)
	header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": a.name}))
	header.Set("Cache-Control", "no-store")
	a.response.WriteHeader(http.StatusOK)
}

func (a *attachment) Write(p []byte) (int, error) {
	if !a.response.Committed {
		a.begin()
	}
	_ = a.control.SetWriteDeadline(time.Now().Add(partTimeout)) // a writer with no deadlines has none to extend
	n, err := a.response.Write(p)
	if err != nil { // a client that hangs up must not count as an internal error
		err = errors.Join(context.Canceled, err)
	}
	return n, err
}
