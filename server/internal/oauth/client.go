package oauth

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/server/internal/httpx"
)

// client authenticates by Basic, by a secret in the body (RFC 6749 §2.3.1) or by an assertion (RFC 7521 §4.2). A request
// that names no client is taken to be from fallback, if that is set.
func (h *Handlers) client(c echo.Context, params url.Values, fallback string) (*config.Client, error) {
	given := client.Credentials{ID: params.Get("client_id"), Secret: params.Get("client_secret")}
	if id, secret, ok := c.Request().BasicAuth(); ok && id != "" {
		if given.Secret != "" {
			return nil, fault.Invalid("client_secret", "must not be sent as well as Basic authentication")
		}
		given = client.Credentials{ID: id, Secret: secret, Basic: true}
	}
	if err := h.readAssertion(c, params, &given); err != nil {
		return nil, err
	}
	if given.Assertion == "" {
		if given.ID = cmp.Or(given.ID, fallback); given.ID == "" {
			return nil, fault.New(fault.InvalidClient, "Send client_id, or Basic authentication.")
		}
	}
	known, err := h.Registry.Authenticate(httpx.Ctx(c), given)
	if err == nil && params.Has("client_id") && params.Get("client_id") != known.ID {
		return nil, fault.Invalid("client_id", "differs from the one in Basic authentication")
	}
	return known, err
}

func (h *Handlers) readAssertion(c echo.Context, params url.Values, given *client.Credentials) error {
	switch {
	case !params.Has("client_assertion") && !params.Has("client_assertion_type"):
		return nil
	case params.Get("client_assertion_type") != client.AssertionType || !params.Has("client_assertion"):
		return fault.New(fault.InvalidClient, "Send client_assertion with the client_assertion_type "+client.AssertionType+".")
	case given.Basic || given.Secret != "": // RFC 7521 §4.2.1
		return fault.New(fault.InvalidClient, "Send client_assertion or a secret, and not both.")
	}
	given.Assertion, given.Endpoint = params.Get("client_assertion"), h.Config().Origin()+strings.TrimSuffix(c.Path(), "/")
	return nil
}

// Register is RFC 7591 §3.
func (h *Handlers) Register(c echo.Context) error {
	if !h.Config().TakesRegistrations() {
		return httpx.Problem(c, httpx.NoRoute())
	}
	body, err := httpx.Body(c)
	if err != nil {
		return err
	}
	registered, err := h.Registry.Register(httpx.Ctx(c), body)
	return httpx.Reply(c, http.StatusCreated, registered, err)
}

// Push is RFC 9126 §2.
func (h *Handlers) Push(c echo.Context) error {
	known, params, err := h.fromClient(c, "")
	if err != nil {
		return err
	}
	var key string
	if c.Request().Header["Dpop"] != nil { // even a client with require_dpop may leave the proof for its token request
		if key, err = h.Sessions.KeyFor(httpx.Ctx(c), known); err != nil {
			return err
		}
	}
	pushed, err := h.Authorize.Push(httpx.Ctx(c), known, key, params)
	return httpx.Reply(c, http.StatusCreated, pushed, err)
}
