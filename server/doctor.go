package server

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/app/doctor"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// describeRequest tells `mintmark doctor` what is left of its request after the proxies.
func (s *Server) describeRequest(c echo.Context) error {
	token := httpx.AccessToken(c).Token
	switch {
	case token == "":
		return fault.New(fault.InvalidToken, "This route is for `mintmark doctor`.")
	case !doctor.Admits(s.app.Box, token):
		return fault.New(fault.Forbidden, "This route is for `mintmark doctor`, run with this server's master key.")
	}
	return httpx.JSON(c, http.StatusOK, doctor.ViewOf(s.app.Config(), c.Request()))
}
