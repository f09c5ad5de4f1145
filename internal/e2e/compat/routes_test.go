package compat

import (
	"regexp"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// The pages are not in openapi.yaml, and a route that is there may still have stopped being served.
func TestEveryRouteIsStillServed(t *testing.T) {
	today := routes(t)
	eachRelease(t, func(t *testing.T, r release) { r.judge(t, routeGuard, lost(r.lines(t, "routes.txt"), today)) })
}

var routeParameterRE = regexp.MustCompile(`:\w+`)

// routes leaves out the names of parameters, which no request shows.
func routes(t *testing.T) (all []string) {
	for _, route := range Start(t, Setup{DB: SQLite.Ready(t)}).Routes {
		all = append(all, routeParameterRE.ReplaceAllString(route, "{}"))
	}
	return all
}
