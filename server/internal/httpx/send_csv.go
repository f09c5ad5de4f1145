package httpx

import (
	"context"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// stallTime is how long a client may take over one write. It stands in for the server's limit on a whole answer.
const stallTime = time.Minute

// SendCSV streams a file of any length. A failure before the first byte is answered as any other. A later one breaks the
// connection, so that no client takes what it has for the whole.
func SendCSV(c echo.Context, name string, write func(context.Context, io.Writer) error) error {
	out := download{c.Response(), http.NewResponseController(c.Response().Writer), name}
	if c.Request().Method == http.MethodHead {
		out.begin()
		return nil
	}
	err := write(Ctx(c), out)
	if err != nil && c.Response().Committed {
		// With its deadline past, HTTP/1 cannot send the last chunk, and HTTP/2 resets the stream.
		_ = out.control.Flush()
		_ = out.control.SetWriteDeadline(time.Unix(1, 0))
	}
	return err
}

type download struct {
	response *echo.Response
	control  *http.ResponseController
	name     string
}

func (d download) begin() {
	header := d.response.Header()
	header.Set("Content-Type", "text/csv; charset=utf-8")
	header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": d.name}))
	header.Set("Cache-Control", "no-store")
	d.response.WriteHeader(http.StatusOK)
}

func (d download) Write(p []byte) (int, error) {
	_ = d.control.SetWriteDeadline(time.Now().Add(stallTime)) // a writer without deadlines has no limit to lift
	if !d.response.Committed {
		d.begin()
	}
	n, err := d.response.Write(p)
	if err != nil { // the client has gone or stalled, which is no fault of the server's
		return n, context.Canceled
	}
	return n, nil
}
