package httpx

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
)

func TestAFailedAttachmentNeverLooksWhole(t *testing.T) {
	for _, major := range []int{1, 2} {
		for _, c := range []struct {
			size          int
			fails, broken bool
			status        int
		}{{3 * attachmentPart, false, false, 200}, {100, true, false, 500}, {3 * attachmentPart, true, true, 200}} {
			t.Run(fmt.Sprintf("HTTP %d %+v", major, c), func(t *testing.T) {
				e := echo.New()
				e.GET("/", func(ctx echo.Context) error {
					return Attach(ctx, "file.txt", "text/plain", func(_ context.Context, w io.Writer) error {
						_, err := io.WriteString(w, strings.Repeat("x", c.size))
						if c.fails {
							return errors.New("the database has gone")
						}
						return err
					})
				})
				server := httptest.NewUnstartedServer(e)
				server.EnableHTTP2 = major == 2
				server.StartTLS()
				defer server.Close()
				response, err := server.Client().Get(server.URL)
				if err != nil {
					t.Fatal(err)
				}
				defer response.Body.Close()
				body, err := io.ReadAll(response.Body)
				attached := response.Header.Get("Content-Disposition") != ""
				if response.ProtoMajor != major || response.StatusCode != c.status || attached != (c.status == http.StatusOK) || (err != nil) != c.broken || !c.fails && len(body) != c.size {
					t.Fatalf("got %s %s, attached: %t, %d bytes and the error %v", response.Proto, response.Status, attached, len(body), err)
				}
			})
		}
	}
}
