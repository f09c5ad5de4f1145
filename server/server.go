// Package server is Mintmark's HTTP interface. Its handlers decode a request, call one operation, and
// encode the answer.
package server

import (
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/metrics"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// Params are what a Server needs.
type Params struct {
	App *app.App
	// Metrics may be nil.
	Metrics *metrics.Metrics
}

// Server is an [http.Handler] for every route.
type Server struct {
	app     *app.App
	metrics *metrics.Metrics
	echo    *echo.Echo
	pages   *pages.Handlers
	routes  []string

	warnOfProxy sync.Once
}

// New builds the routes under the issuer's path. Each area lists its own, in a file named routes_AREA.go.
func New(p Params) *Server {
	s := &Server{app: p.App, metrics: p.Metrics, echo: echo.New(), pages: pages.New(p.App)}
	s.echo.HTTPErrorHandler = s.unrouted
	s.addProbes()
	s.addOAuth()
	s.addAuthAPI()
	s.addOrgsAPI()
	s.addAdminAPI()
	s.addFiles()
	s.addPages()
	s.addAccountPages()
	s.addConsole()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }

// Routes lists each route relative to the issuer, as in "DELETE /api/v1/auth/sessions/:id".
func (s *Server) Routes() []string { return s.routes }
