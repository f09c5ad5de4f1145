package server

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/server/internal/httpx"
)

type health struct {
	Status string `json:"status"`
}

func (*Server) healthz(c echo.Context) error { return httpx.JSON(c, http.StatusOK, health{"ok"}) }

func (s *Server) readyz(c echo.Context) error {
	return httpx.Reply(c, http.StatusOK, health{"ok"}, s.app.Store.Ping(c.Request().Context()))
}

func (s *Server) addProbes() {
	d := door{server: s, fail: httpx.Problem, quiet: true}
	d.add("GET HEAD", "/healthz", s.healthz)
	d.add("GET HEAD", "/readyz", s.readyz)
	d.add("GET", "/api/v1/doctor", s.describeRequest)
	// A probe need not know the issuer's path.
	d.mount("GET HEAD", "/healthz", s.healthz)
	d.mount("GET HEAD", "/readyz", s.readyz)
}
