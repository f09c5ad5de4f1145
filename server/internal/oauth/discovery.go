package oauth

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/issuing/client"
)

// metadata serves both OpenID Connect Discovery §3 and RFC 8414 §2. It lists only what works.
type metadata struct {
	Issuer        string `json:"issuer"`
	Authorization string `json:"authorization_endpoint"`
	Token         string `json:"token_endpoint"`
	Userinfo      string `json:"userinfo_endpoint"`
	Introspection string `json:"introspection_endpoint"`
	Revocation    string `json:"revocation_endpoint"`
	Device        string `json:"device_authorization_endpoint"`
	Pushed        string `json:"pushed_authorization_request_endpoint"`
	Registration  string `json:"registration_endpoint,omitempty"`
	EndSession    string `json:"end_session_endpoint"`
	JWKS          string `json:"jwks_uri"`
	Feed          string `json:"revocation_feed_endpoint"`

	Scopes            []string `json:"scopes_supported"`
	Claims            []string `json:"claims_supported"`
	ACRValues         []string `json:"acr_values_supported"`
	UILocales         []string `json:"ui_locales_supported"`
	GrantTypes        []string `json:"grant_types_supported"`
	ResponseTypes     []string `json:"response_types_supported"`
	ResponseModes     []string `json:"response_modes_supported"`
	Prompts           []string `json:"prompt_values_supported"`
	ChallengeMethods  []string `json:"code_challenge_methods_supported"`
	SubjectTypes      []string `json:"subject_types_supported"`
	IDTokenAlgs       []string `json:"id_token_signing_alg_values_supported"`
	DPoPAlgs          []string `json:"dpop_signing_alg_values_supported"`
	TokenAuth         []string `json:"token_endpoint_auth_methods_supported"`
	RevocationAuth    []string `json:"revocation_endpoint_auth_methods_supported"`
	IntrospectionAuth []string `json:"introspection_endpoint_auth_methods_supported"`
	TokenAuthAlgs     []string `json:"token_endpoint_auth_signing_alg_values_supported"`
	RevocationAlgs    []string `json:"revocation_endpoint_auth_signing_alg_values_supported"`
	IntrospectionAlgs []string `json:"introspection_endpoint_auth_signing_alg_values_supported"`

	Documents           bool `json:"client_id_metadata_document_supported,omitempty"`
	ISSParameter        bool `json:"authorization_response_iss_parameter_supported"`
	Backchannel         bool `json:"backchannel_logout_supported"`
	BackchannelSession  bool `json:"backchannel_logout_session_supported"`
	ClaimsParameter     bool `json:"claims_parameter_supported"`
	RequestParameter    bool `json:"request_parameter_supported"`
	RequestURIParameter bool `json:"request_uri_parameter_supported"` // left out, it would mean true
}

const maxAge = 5 * time.Minute

func cacheFor(d time.Duration) string { return "public, max-age=" + strconv.Itoa(int(d.Seconds())) }

func (h *Handlers) Discovery(c echo.Context) error {
	cfg, algs := h.Config(), clientjwt.Algorithms()
	clientAuth := []string{client.MethodBasic, client.MethodPost, client.MethodKey, client.MethodNone}
	m := metadata{
		Issuer: cfg.Issuer, JWKS: cfg.URL("/.well-known/jwks.json"), Feed: cfg.URL("/oauth/revocations"),
		Authorization: cfg.URL("/oauth/authorize"), Token: cfg.URL("/oauth/token"), Userinfo: cfg.URL("/oauth/userinfo"),
		Introspection: cfg.URL("/oauth/introspect"), Revocation: cfg.URL("/oauth/revoke"),
		Device: cfg.URL("/oauth/device"), EndSession: cfg.URL("/oauth/logout"), Pushed: cfg.URL("/oauth/par"),

		Scopes:        append(config.StandardScopes(), client.ScopeGroups, client.ScopeRoles),
		UILocales:     cfg.Languages,
		ACRValues:     []string{client.ACRSingle, client.ACRMultiple},
		Claims:        strings.Fields("iss sub aud exp iat auth_time nonce sid amr acr at_hash name preferred_username picture email email_verified groups role roles org_id org_role"),
		ResponseTypes: []string{"code"}, ResponseModes: authorize.ResponseModes(), Prompts: authorize.Prompts(),
		ChallengeMethods: []string{"S256"}, SubjectTypes: []string{"public"}, IDTokenAlgs: []string{"RS256", "ES256"},
		TokenAuth: clientAuth, RevocationAuth: clientAuth, IntrospectionAuth: clientAuth[:3],
		DPoPAlgs: algs, TokenAuthAlgs: algs, RevocationAlgs: algs, IntrospectionAlgs: algs,
		ISSParameter: true, Backchannel: true, BackchannelSession: true, Documents: cfg.TakesDocuments(),
	}
	if cfg.TakesRegistrations() {
		m.Registration = cfg.URL("/oauth/register")
	}
	for _, g := range grants {
		if g.offered(cfg) {
			m.GrantTypes = append(m.GrantTypes, g.name)
		}
	}
	c.Response().Header().Set("Cache-Control", cacheFor(maxAge))
	return c.JSON(http.StatusOK, m)
}

// JWKS is served from memory, so it outlasts a database outage.
func (h *Handlers) JWKS(c echo.Context) error {
	document, etag := h.Keys.JWKS()
	header := c.Response().Header()
	header.Set("Cache-Control", cacheFor(min(maxAge, h.Config().Keys.PublishAhead/2)))
	header.Set("Etag", etag)
	if strings.Contains(c.Request().Header.Get("If-None-Match"), etag) {
		return c.NoContent(http.StatusNotModified)
	}
	return c.Blob(http.StatusOK, echo.MIMEApplicationJSON, document)
}
