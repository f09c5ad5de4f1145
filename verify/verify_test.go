package verify_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mintmark/mintmark/verify"
	"github.com/mintmark/mintmark/verify/verifytest"
)

func start(t testing.TB, change func(*verify.Config)) (*verifytest.Issuer, *verify.Verifier) {
	issuer := verifytest.NewIssuer()
	t.Cleanup(issuer.Close)
	config := issuer.Config()
	if change != nil {
		change(&config)
	}
	v, err := verify.New(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	return issuer, v
}

// withHeader keeps a token's payload and signature, under a changed header.
func withHeader(token, old, replacement string) string {
	header, rest, _ := strings.Cut(token, ".")
	decoded, _ := base64.RawURLEncoding.DecodeString(header)
	return base64.RawURLEncoding.EncodeToString(bytes.Replace(decoded, []byte(old), []byte(replacement), 1)) + "." + rest
}

func TestVerify(t *testing.T) {
	now := time.Now()
	issuer, v := start(t, func(c *verify.Config) { c.Leeway, c.Now = 5*time.Second, func() time.Time { return now } })
	other, _ := start(t, nil)
	good, ended, machine := issuer.Token(verify.Claims{}), issuer.Token(verify.Claims{SessionID: "s"}), issuer.Token(verify.Claims{Subject: "client:job"})
	issuer.Revoke(ended, v)
	issuer.Revoke(machine, v)
	parts := strings.Split(good, ".")
	raw := func(more string) string {
		return issuer.Sign(fmt.Appendf(nil, `{"iss":%q,"sub":"ada","aud":%q,"token_use":"access"%s}`, issuer.URL, verifytest.Audience, more))
	}
	for name, c := range map[string]struct {
		token string
		want  error
	}{
		"good":                  {good, nil},
		"aud as a string":       {raw(`,"exp":9999999999`), nil},
		"one of many audiences": {issuer.Token(verify.Claims{Audience: []string{"a", verifytest.Audience}}), nil},
		"a slow clock":          {issuer.Token(verify.Claims{IssuedAt: now.Unix() + 2}), nil},
		"within the leeway":     {issuer.Token(verify.Claims{ExpiresAt: now.Unix() - 4}), nil},
		"another of the client": {issuer.Token(verify.Claims{Subject: "client:job"}), nil},
		"expired":               {issuer.Token(verify.Claims{ExpiresAt: now.Unix() - 5}), verify.ErrExpired},
		"of an ended session":   {issuer.Token(verify.Claims{SessionID: "s"}), verify.ErrRevoked},
		"revoked":               {machine, verify.ErrRevoked},
		"no exp":                {raw(""), verify.ErrInvalid},
		"exp as text":           {raw(`,"exp":"9999999999"`), verify.ErrInvalid},
		"another audience":      {issuer.Token(verify.Claims{Audience: []string{"a"}}), verify.ErrInvalid},
		"another issuer":        {issuer.Token(verify.Claims{Issuer: issuer.URL + "/"}), verify.ErrInvalid},
		"another use":           {issuer.Token(verify.Claims{TokenUse: "id"}), verify.ErrInvalid},
		"another key":           {other.Token(verify.Claims{Issuer: issuer.URL}), verify.ErrInvalid},
		"another payload":       {parts[0] + "." + strings.Split(ended, ".")[1] + "." + parts[2], verify.ErrInvalid},
		"alg none":              {withHeader(parts[0]+"."+parts[1]+".", "ES256", "none"), verify.ErrInvalid},
		"alg HS256":             {withHeader(good, "ES256", "HS256"), verify.ErrInvalid},
		"alg RS256":             {withHeader(good, "ES256", "RS256"), verify.ErrInvalid},
		"too long":              {issuer.Token(verify.Claims{Scope: strings.Repeat("a", 16<<10)}), verify.ErrInvalid},
		"empty":                 {"", verify.ErrInvalid},
	} {
		if claims, err := v.Verify(t.Context(), c.token); !errors.Is(err, c.want) || (claims == nil) != (c.want != nil) {
			t.Errorf("%s: got %v, %v; want %v", name, claims, err, c.want)
		}
	}
}

func TestNewRefusesWhatCannotBeSafe(t *testing.T) {
	issuer, _ := start(t, nil)
	for want, change := range map[string]func(*verify.Config){
		"Audience is required": func(c *verify.Config) { c.Audience = "" },
		"must be a URL":        func(c *verify.Config) { c.Issuer = "id.example.com" },
		"calls itself":         func(c *verify.Config) { c.Issuer += "/" },
		"404":                  func(c *verify.Config) { c.Issuer += "/elsewhere" },
		"Leeway":               func(c *verify.Config) { c.Leeway = time.Hour },
		"MaxStaleness":         func(c *verify.Config) { c.MaxStaleness = 30 },
	} {
		config := issuer.Config()
		change(&config)
		if _, err := verify.New(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

type keyFetches struct{ atomic.Int32 }

func (n *keyFetches) RoundTrip(r *http.Request) (*http.Response, error) {
	if strings.HasSuffix(r.URL.Path, "jwks.json") {
		n.Add(1)
	}
	return http.DefaultTransport.RoundTrip(r)
}

func TestUnknownKeysCauseOneRefetch(t *testing.T) {
	now, fetches := time.Now(), new(keyFetches)
	issuer, v := start(t, func(c *verify.Config) {
		c.HTTPClient, c.Now = &http.Client{Transport: fetches}, func() time.Time { return now }
	})
	var all sync.WaitGroup
	for i := range 100 {
		all.Go(func() {
			_, _ = v.Verify(t.Context(), withHeader(issuer.Token(verify.Claims{}), `"kid":"`, fmt.Sprint(`"kid":"`, i)))
		})
	}
	if all.Wait(); fetches.Load() != 2 {
		t.Fatalf("the keys were fetched %d times; want once at the start and once more", fetches.Load())
	}
}

func TestMiddlewareAndGuards(t *testing.T) {
	issuer, v := start(t, nil)
	open := func(next http.Handler) http.Handler { return next }
	as := func(c verify.Claims) string { return "bearer " + issuer.Token(c) }
	for i, c := range []struct {
		guard         func(http.Handler) http.Handler
		authorization string
		want          string
	}{
		{open, as(verify.Claims{Subject: "ada"}), "200  ada"},
		{open, "", "401 Bearer {"},
		{open, "Basic YTpi", "401 Bearer {"},
		{open, as(verify.Claims{ExpiresAt: 1}), `401 Bearer error="invalid_token", error_description="the token has expired"`},
		{verify.RequireRole(verify.RoleAdmin), as(verify.Claims{Role: "OPERATOR"}), "200"},
		{verify.RequireRole(verify.RoleAdmin), as(verify.Claims{Role: "MODERATOR"}), "403"},
		{verify.RequireRole(verify.RoleUser), as(verify.Claims{Subject: "client:job"}), "403"},
		{verify.RequireOrgRole(verify.OrgMember), as(verify.Claims{OrgRole: "admin"}), "200"},
		{verify.RequireOrgRole(verify.OrgMember), as(verify.Claims{OrgRole: "viewer", Role: "OPERATOR"}), "403"},
		{verify.RequireGroup("a", "b"), as(verify.Claims{Groups: []string{"b", "c"}}), "200"},
		{verify.RequireGroup("staff"), as(verify.Claims{Groups: []string{"Staff", "staff/eu"}, Role: "OPERATOR"}), "403"},
		{verify.RequireGroup(`"é"`), as(verify.Claims{}), `403 Bearer error="insufficient_scope" {"error":"forbidden"`},
		{verify.RequireMFA(), as(verify.Claims{ACR: "mfa"}), "200"},
		{verify.RequireMFA(), as(verify.Claims{AMR: []string{"pwd", "otp", "mfa"}}), "200"},
		{verify.RequireMFA(), as(verify.Claims{AMR: []string{"pwd"}}), `401 Bearer error="insufficient_user_authentication"`},
		{verify.RequireMFA(), as(verify.Claims{ACR: "sfa", AMR: []string{"mfa"}}), "401"},
		{verify.RequireMFA(), as(verify.Claims{Subject: "client:job", ACR: "mfa", AMR: []string{"mfa"}}), "401"},
		{verify.RequireRole(verify.RoleUser), as(verify.Claims{Role: "authenticated"}), "403"},
		{verify.RequireScope("a", "b"), as(verify.Claims{Scope: "b c a"}), "200"},
		{verify.RequireScope("a", "b"), as(verify.Claims{Scope: "a bb"}), `403 Bearer error="insufficient_scope", scope="a b"`},
		{verify.RequireVerifiedEmail(), as(verify.Claims{EmailVerified: true}), "200"},
		{verify.RequireVerifiedEmail(), as(verify.Claims{Role: "MODERATOR"}), "200"},
		{verify.RequireVerifiedEmail(), as(verify.Claims{Username: "ada", Scope: "email"}), "200"},
		{verify.RequireVerifiedEmail(), as(verify.Claims{Username: "ada", Scope: "profile"}), "403"},
		{verify.RequireVerifiedEmail(), as(verify.Claims{Username: "ada", Scope: "email", Email: "a@example.com"}), "403"},
	} {
		handler := c.guard(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, verify.FromContext(r.Context()).Subject) }))
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Header.Set("Authorization", c.authorization)
		v.Middleware(handler).ServeHTTP(w, r)
		if got := fmt.Sprintf("%d %s %s", w.Code, w.Header().Get("WWW-Authenticate"), w.Body); !strings.HasPrefix(got, c.want) {
			t.Errorf("case %d: got %s; want %s", i, got, c.want)
		}
	}
	w := httptest.NewRecorder()
	if verify.RequireScope()(http.NotFoundHandler()).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil)); w.Code != http.StatusUnauthorized {
		t.Errorf("a guard with no middleware gave %d", w.Code)
	}
}

func TestAStaleVerifierAnswers503(t *testing.T) {
	var skipped atomic.Int64
	issuer, v := start(t, func(c *verify.Config) {
		c.MaxStaleness, c.Now = time.Minute, func() time.Time { return time.Now().Add(time.Duration(skipped.Load())) }
	})
	issuer.Close()
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
	r.Header.Set("Authorization", "Bearer "+issuer.Token(verify.Claims{}))
	for range 10 { // an answer that was on its way may count as fresh once
		skipped.Add(int64(2 * time.Minute))
		w = httptest.NewRecorder()
		if v.Middleware(http.NotFoundHandler()).ServeHTTP(w, r); w.Code == http.StatusServiceUnavailable {
			return
		}
	}
	t.Fatalf("got %d %s", w.Code, w.Body)
}
