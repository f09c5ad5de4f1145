package verify_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/verify"
	"github.com/mintmark/mintmark/verify/verifytest"
)

const wellKnown = "/.well-known/oauth-protected-resource"

func TestTheChallengeLeadsToTheDocument(t *testing.T) {
	for rest, suffix := range map[string]string{"": "", "/": "", "/mcp": "/mcp", "/a/mcp/": "/a/mcp/", "/{a}%20b": "/%7Ba%7D%20b", "/mcp?team=1": "/mcp?team=1"} {
		audience, address := "https://api.test:8443"+rest, "https://api.test:8443"+wellKnown+suffix
		issuer, v := start(t, func(c *verify.Config) { c.Audience, c.Metadata = audience, &verify.Metadata{} })
		if got, want := verdict(get(v.Middleware(ok), "/")), fmt.Sprintf("401 Bearer resource_metadata=%q", address); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
		mux := http.NewServeMux()
		mux.Handle(v.MetadataHandler())
		want := fmt.Sprintf(`{"resource":%q,"authorization_servers":[%q],"bearer_methods_supported":["header"],`+
			`"dpop_signing_alg_values_supported":["ES256","PS256","RS256","EdDSA","Ed25519"]}`, audience, issuer.URL)
		for _, handler := range []http.Handler{mux, v.Middleware(ok)} {
			if w := get(handler, address); w.Body.String() != want || w.Header().Get("Content-Type") != "application/json" {
				t.Errorf("%s: got %d %s\nwant %s", address, w.Code, w.Body, want)
			}
		}
		if w := get(v.Middleware(ok), wellKnown+"/other"); w.Code != http.StatusUnauthorized {
			t.Errorf("%s: another path gave %d", audience, w.Code)
		}
	}
}

func TestAnyOriginReadsTheDocument(t *testing.T) {
	_, v := start(t, func(c *verify.Config) { c.Metadata = &verify.Metadata{Name: "Orders", Scopes: []string{"a", "b"}} })
	for method, status := range map[string]int{"GET": 200, "HEAD": 200, "OPTIONS": 204, "POST": 405} {
		w := httptest.NewRecorder()
		v.Middleware(ok).ServeHTTP(w, httptest.NewRequest(method, wellKnown, nil))
		if w.Code != status || w.Header().Get("Access-Control-Allow-Origin") != "*" || method == "OPTIONS" && w.Header().Get("Access-Control-Allow-Headers") != "*" {
			t.Errorf("%s: got %d %v", method, w.Code, w.Header())
		}
	}
	if body := get(v.Middleware(ok), wellKnown).Body.String(); !strings.Contains(body, `"resource_name":"Orders"`) || !strings.Contains(body, `"scopes_supported":["a","b"]`) {
		t.Errorf("got %s", body)
	}
}

func TestEveryChallengePointsToTheDocument(t *testing.T) {
	issuer, v := start(t, func(c *verify.Config) { c.Metadata = &verify.Metadata{Scopes: []string{"a", "b"}} })
	const pointer = `resource_metadata="https://api.test` + wellKnown + `"`
	const first = pointer + `, scope="a b"`
	key := verifytest.NewKey()
	bound := issuer.Token(verify.Claims{Confirmation: key.Confirmation()})
	bearer := func(c verify.Claims) []string { return []string{"Authorization", "Bearer " + issuer.Token(c)} }
	for _, c := range []struct {
		guard   func(http.Handler) http.Handler
		headers []string
		want    string
	}{
		{verify.RequireScope(), nil, "401 Bearer " + first},
		{verify.RequireScope(), bearer(verify.Claims{ExpiresAt: 1}), `401 Bearer error="invalid_token", error_description="the token has expired", ` + first},
		{verify.RequireScope(), presenting(key, orders, bound)[:2], `header", ` + algs + ", " + first},
		{verify.RequireMFA(), bearer(verify.Claims{}), `acr_values="mfa", ` + first},
		{verify.RequireRole(verify.RoleAdmin), bearer(verify.Claims{}), `403 Bearer error="insufficient_scope", ` + pointer},
		{verify.RequireScope("c"), bearer(verify.Claims{}), `403 Bearer error="insufficient_scope", scope="c", ` + pointer},
		{verify.RequireScope("c"), presenting(key, orders, bound), `403 DPoP error="insufficient_scope", scope="c", ` + algs + ", " + pointer},
		{verify.RequireScope(), bearer(verify.Claims{}), "200"},
	} {
		if got := verdict(get(v.Middleware(c.guard(ok)), "/orders", c.headers...)); !strings.HasSuffix(got, c.want) {
			t.Errorf("got %s\nwant it to end with %s", got, c.want)
		}
	}
}

func TestNothingIsPublishedUnasked(t *testing.T) {
	_, v := start(t, nil)
	if got := verdict(get(v.Middleware(ok), wellKnown)); got != "401 Bearer" {
		t.Errorf("got %s", got)
	}
	defer func() {
		if recover() == nil {
			t.Error("MetadataHandler did not panic")
		}
	}()
	v.MetadataHandler()
}

func TestNewRefusesAddressesAndKeysThatCannotWork(t *testing.T) {
	issuer, _ := start(t, nil)
	for want, changes := range map[string][]func(*verify.Config){
		"NonceKey": {func(c *verify.Config) { c.NonceKey = []byte("short") }},
		"PublicURL": {
			func(c *verify.Config) { c.PublicURL = "api.test" },
			func(c *verify.Config) { c.PublicURL = "https://api.test/?" },
			func(c *verify.Config) { c.PublicURL = "https://ada@api.test" },
		},
		"Audience must be the URL": {
			func(c *verify.Config) { c.Audience, c.Metadata = "orders", &verify.Metadata{} },
			func(c *verify.Config) { c.Audience, c.Metadata = "https://api.test/#a", &verify.Metadata{} },
		},
		"not one scope": {
			func(c *verify.Config) { c.Metadata = &verify.Metadata{Scopes: []string{"a b"}} },
			func(c *verify.Config) { c.Metadata = &verify.Metadata{Scopes: []string{`a"`}} },
			func(c *verify.Config) { c.Metadata = &verify.Metadata{Scopes: []string{""}} },
		},
	} {
		for _, change := range changes {
			config := issuer.Config()
			change(&config)
			if _, err := verify.New(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v; want %q", err, want)
			}
		}
	}
}
