package server

import (
	"net/http"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
)

// corsBase leaves AllowHeaders empty, which allows whichever headers a preflight asks for.
func corsBase() middleware.CORSConfig {
	return middleware.CORSConfig{
		AllowMethods:  []string{"GET", "POST", "PUT", "PATCH", "DELETE"},
		ExposeHeaders: []string{"Retry-After", "RateLimit-Limit", "RateLimit-Remaining", "RateLimit-Reset", "WWW-Authenticate", "DPoP-Nonce", "X-Request-Id"},
		MaxAge:        7200,
	}
}

// anyOrigin is for endpoints that use no cookie.
func anyOrigin() echo.MiddlewareFunc {
	policy := corsBase()
	policy.AllowOrigins = []string{"*"}
	full, everyone := middleware.CORSWithConfig(policy), []string{"*"}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		fromPage := full(next)
		return func(c echo.Context) error {
			if r := c.Request(); r.Header["Origin"] != nil || r.Method == http.MethodOptions {
				return fromPage(c)
			}
			c.Response().Header()["Access-Control-Allow-Origin"] = everyone // so that a cache may give this answer to a page
			return next(c)
		}
	}
}

// trustedOrigins lets cors_origins call with credentials.
func (s *Server) trustedOrigins() echo.MiddlewareFunc {
	policy := corsBase()
	policy.AllowCredentials = true
	policy.AllowOriginFunc = func(origin string) (bool, error) { return s.app.Config().TrustsOrigin(origin), nil }
	return middleware.CORSWithConfig(policy)
}
