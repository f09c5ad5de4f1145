package verify_test

import (
	"crypto"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mintmark/mintmark/verify"
	"github.com/mintmark/mintmark/verify/verifytest"
)

const (
	orders = verifytest.Audience + "/orders"
	algs   = `algs="ES256 PS256 RS256 EdDSA Ed25519"`
)

var ok = http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})

// get takes headers as pairs of a name and a value.
func get(handler http.Handler, target string, headers ...string) *httptest.ResponseRecorder {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, target, nil)
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Add(pair[0], pair[1])
	}
	handler.ServeHTTP(w, r)
	return w
}

// verdict is the status and the challenge.
func verdict(w *httptest.ResponseRecorder) string {
	return strings.TrimSpace(fmt.Sprint(w.Code, " ", strings.Join(w.Header().Values("WWW-Authenticate"), " | ")))
}

func presenting(key *verifytest.Key, url, token string) []string {
	return []string{"Authorization", "DPoP " + token, "DPoP", key.Proof(http.MethodGet, url, token)}
}

func withConfirmation(issuer *verifytest.Issuer, cnf string) string {
	return issuer.Sign(fmt.Appendf(nil, `{"iss":%q,"sub":"ada","aud":%q,"token_use":"access","exp":9999999999,"cnf":%s}`, issuer.URL, verifytest.Audience, cnf))
}

func TestVerifyRefusesBoundTokens(t *testing.T) {
	issuer, v := start(t, nil)
	for _, cnf := range []string{`{"jkt":"k"}`, `{"x5t#S256":"c"}`, `{}`, `"k"`, `[]`} {
		if claims, err := v.Verify(t.Context(), withConfirmation(issuer, cnf)); !errors.Is(err, verify.ErrInvalid) || claims != nil {
			t.Errorf("%s: got %+v, %v", cnf, claims, err)
		}
	}
}

func TestTheMiddlewareTakesABoundTokenOnlyWithItsProof(t *testing.T) {
	issuer, v := start(t, nil)
	key, handler := verifytest.NewKey(), v.Middleware(ok)
	mint := func(c verify.Claims) string {
		c.Confirmation = key.Confirmation()
		return issuer.Token(c)
	}
	token, revoked, unbound := mint(verify.Claims{}), mint(verify.Claims{}), issuer.Token(verify.Claims{})
	issuer.Revoke(revoked, v)
	proof := func() string { return key.Proof(http.MethodGet, orders, token) }
	with := func(proof string) []string { return []string{"Authorization", "dpop " + token, "DPoP", proof} }
	used := proof()
	get(handler, "/orders", with(used)...)
	const badProof, badToken = `401 DPoP error="invalid_dpop_proof", error_description="the DPoP proof `, `401 DPoP error="invalid_token", error_description="the token `
	for name, c := range map[string]struct {
		headers []string
		want    string
	}{
		"good":                   {with(proof()), "200"},
		"a bearer with a proof":  {[]string{"Authorization", "Bearer " + unbound, "DPoP", "junk"}, "200"},
		"replayed":               {with(used), badProof + "has been used before"},
		"no proof":               {with("")[:2], badProof + "is missing"},
		"two proofs":             {append(with(proof()), "DPoP", proof()), badProof + "was sent more than once"},
		"junk":                   {with("junk"), badProof + "is not a signed JWT"},
		"another key":            {presenting(verifytest.NewKey(), orders, token), badProof + "is from another key"},
		"another method":         {with(key.Proof(http.MethodPost, orders, token)), badProof + "is for another method"},
		"another path":           {presenting(key, orders+"/1", token), badProof + "is for another URL; its htu must be " + orders + `", ` + algs},
		"another token":          {with(key.Proof(http.MethodGet, orders, revoked)), badProof + "is not for this access token"},
		"revoked":                {presenting(key, orders, revoked), badToken + `has been revoked", ` + algs},
		"expired, with no proof": {[]string{"Authorization", "DPoP " + mint(verify.Claims{ExpiresAt: 1})}, badToken + "has expired"},
		"unbound":                {presenting(key, orders, unbound), badToken + "is invalid: it is not bound"},
		"bound to no key":        {presenting(key, orders, withConfirmation(issuer, `{"x5t#S256":"c"}`)), badToken + "is invalid: it is bound by other means"},
		"as a bearer": {
			[]string{"Authorization", "Bearer " + token, "DPoP", proof()},
			`401 Bearer error="invalid_token", error_description="the token is invalid: it is bound to a key, and needs the DPoP scheme and a proof", DPoP ` + algs,
		},
		"under both schemes": {append([]string{"Authorization", "Bearer " + token}, with(proof())...), `400 Bearer error="invalid_request", DPoP ` + algs},
	} {
		if w := get(handler, "/orders?page=2", c.headers...); !strings.HasPrefix(verdict(w), c.want) || w.Header().Get("DPoP-Nonce") != "" {
			t.Errorf("%s: got %d %v\nwant %s", name, w.Code, w.Header(), c.want)
		}
	}
}

func TestTheURLThatAProofMustName(t *testing.T) {
	key := verifytest.NewKey()
	for _, c := range []struct{ audience, public, received, htu, want string }{
		{"https://api.test", "", "/v1/orders", "https://api.test/v1/orders", "200"},
		{"https://api.test/v1/", "", "/v1/orders", "https://API.test:443/v1/orders", "200"},
		{"https://api.test", "", "/v1/a%2Fb%20c", "https://api.test/v1/a%2fb%20c", "200"},
		{"https://api.test", "", "http://10.0.0.7:8081/v1/orders", "https://api.test/v1/orders", "200"},
		{"https://api.test", "", "/v1/a%2Fb", "https://api.test/v1/a/b", "another URL"},
		{"https://api.test", "", "/v1/orders", "https://api.test/orders", "another URL"},
		{"https://api.test", "", "/v1/orders", "http://api.test/v1/orders", "another URL"},
		{"https://api.test", "", "https://other.test/v1/orders", "https://other.test/v1/orders", "another URL"},
		{"https://api.test", "https://edge.test/shop/", "/v1/orders", "https://edge.test/shop/v1/orders", "200"},
		{"https://api.test", "https://edge.test/shop/", "/v1/orders", "https://api.test/v1/orders", "another URL"},
		{"orders", "https://edge.test", "/v1/orders", "https://edge.test/v1/orders", "200"},
		{"orders", "", "https://other.test/v1/orders", "https://other.test/v1/orders", "Config.PublicURL"},
	} {
		issuer, v := start(t, func(config *verify.Config) { config.Audience, config.PublicURL = c.audience, c.public })
		token := issuer.Token(verify.Claims{Audience: []string{c.audience}, Confirmation: key.Confirmation()})
		headers := append(presenting(key, c.htu, token), "X-Forwarded-Host", "other.test", "X-Forwarded-Proto", "http")
		if got := verdict(get(http.StripPrefix("/v1", v.Middleware(ok)), c.received, headers...)); !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestARequestThatNoServerReceivedIsJudgedByItsURL(t *testing.T) {
	issuer, v := start(t, nil)
	key, w := verifytest.NewKey(), httptest.NewRecorder()
	token := issuer.Token(verify.Claims{Confirmation: key.Confirmation()})
	r, _ := http.NewRequest(http.MethodGet, "/orders", nil)
	r.Header.Set("Authorization", "DPoP "+token)
	r.Header.Set("DPoP", key.Proof(http.MethodGet, orders, token))
	if v.Middleware(ok).ServeHTTP(w, r); w.Code != http.StatusOK {
		t.Fatal(verdict(w))
	}
}

func TestAWrongClockGetsANonceThatReplicasWithTheKeyAccept(t *testing.T) {
	issuer, _ := start(t, nil)
	replica := func(nonceKey string) http.Handler {
		config := issuer.Config()
		config.NonceKey = []byte(nonceKey)
		v, err := verify.New(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		return v.Middleware(ok)
	}
	_, private, _ := ed25519.GenerateKey(rand.Reader)
	thumbprint, _ := (&jose.JSONWebKey{Key: private}).Thumbprint(crypto.SHA256)
	signer, _ := jose.NewSigner(jose.SigningKey{Algorithm: jose.EdDSA, Key: private}, (&jose.SignerOptions{EmbedJWK: true}).WithType("dpop+jwt"))
	token := issuer.Token(verify.Claims{Confirmation: &verify.Confirmation{KeyThumbprint: base64.RawURLEncoding.EncodeToString(thumbprint)}})
	hash := sha256.Sum256([]byte(token))
	send := func(to http.Handler, nonce string) *httptest.ResponseRecorder {
		proof, _ := jwt.Signed(signer).Claims(map[string]any{
			"jti": rand.Text(), "iat": time.Now().Add(-time.Hour).Unix(), "htm": "GET", "htu": orders, "nonce": nonce, "ath": base64.RawURLEncoding.EncodeToString(hash[:]),
		}).Serialize()
		return get(to, "/orders", "Authorization", "DPoP "+token, "DPoP", proof)
	}

	const askAgain = `401 DPoP error="use_dpop_nonce"`
	shared, alone := strings.Repeat("k", 32), replica("")
	for name, c := range map[string]struct {
		from, to http.Handler
		want     string
	}{
		"the same replica": {alone, alone, "200"},
		"a shared key":     {replica(shared), replica(shared), "200"},
		"another key":      {replica(shared), replica(shared + "2"), askAgain},
		"no key":           {alone, replica(""), askAgain},
	} {
		first := send(c.from, "")
		if !strings.HasPrefix(verdict(first), askAgain) {
			t.Fatalf("%s: got %s", name, verdict(first))
		}
		if got := verdict(send(c.to, first.Header().Get("DPoP-Nonce"))); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %s; want %s", name, got, c.want)
		}
	}
}

func TestGuardsChallengeInTheSchemeOfTheRequest(t *testing.T) {
	issuer, v := start(t, nil)
	key := verifytest.NewKey()
	token := issuer.Token(verify.Claims{Confirmation: key.Confirmation()})
	for want, guard := range map[string]func(http.Handler) http.Handler{
		`200`: verify.RequireRole(verify.RoleUser),
		`403 DPoP error="insufficient_scope", ` + algs:            verify.RequireRole(verify.RoleAdmin),
		`403 DPoP error="insufficient_scope", scope="a", ` + algs: verify.RequireScope("a"),
		`401 DPoP error="insufficient_user_authentication", error_description="This needs a sign-in with a second factor", acr_values="mfa", ` + algs: verify.RequireMFA(),
	} {
		if got := verdict(get(v.Middleware(guard(ok)), "/orders", presenting(key, orders, token)...)); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}
