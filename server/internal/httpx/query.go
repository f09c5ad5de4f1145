package httpx

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/paging"
)

// Ctx is the request's context, which carries who is calling.
func Ctx(c echo.Context) context.Context { return c.Request().Context() }

// Page reads the limit and cursor of a list.
func Page(c echo.Context) paging.Request {
	return paging.Request{Limit: c.QueryParam("limit"), Cursor: c.QueryParam("cursor")}
}

// OK answers 200 with value, unless err is set.
func OK[T any](c echo.Context, value T, err error) error { return Reply(c, http.StatusOK, value, err) }

// Redirect uses 303, so that a browser never repeats a form's password at the next address (RFC 9700 §4.12).
func Redirect(c echo.Context, address string) error {
	c.Response().Header().Set("Cache-Control", "no-store")
	return c.Redirect(http.StatusSeeOther, address)
}
