package oauth

import (
	"cmp"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// client authenticates by Basic or by the body (RFC 6749 §2.3.1). A request that names no client is taken to
// be from fallback, if that is set.
func (h *Handlers) client(c echo.Context, params url.Values, fallback string) (*config.Client, error) {
	given := client.Credentials{ID: params.Get("client_id"), Secret: params.Get("client_secret")}
	if id, secret, ok := c.Request().BasicAuth(); ok && id != "" {
		if given.Secret != "" {
			return nil, fault.Invalid("client_secret", "must not be sent as well as Basic authentication")
		}
		given = client.Credentials{ID: id, Secret: secret, Basic: true}
	}
	if given.ID = cmp.Or(given.ID, fallback); given.ID == "" {
		return nil, fault.New(fault.InvalidClient, "Send client_id, or Basic authentication.")
	}
	known, err := client.Authenticate(httpx.Ctx(c), h.Limits, h.Audit, given)
	if err == nil && params.Has("client_id") && params.Get("client_id") != known.ID {
		return nil, fault.Invalid("client_id", "differs from the one in Basic authentication")
	}
	return known, err
}
