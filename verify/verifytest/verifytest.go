// Package verifytest is an issuer inside the test's own process, which mints tokens with any claims.
//
//	issuer := verifytest.NewIssuer()
//	defer issuer.Close()
//	v, err := verify.New(t.Context(), issuer.Config())
//	token := issuer.Token(verify.Claims{Subject: "ada", Role: verify.RoleAdmin})
//
// Like net/http/httptest, it panics where it cannot go on.
package verifytest

import (
	"bytes"
	"cmp"
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mintmark/mintmark/verify"
)

// Audience is the default aud of tokens, and the one in [Issuer.Config].
const Audience = "https://api.test"

// Issuer serves discovery, a JWKS and the revocation feed on loopback. It is safe for concurrent use.
type Issuer struct {
	// URL is the iss of its tokens.
	URL string

	server *httptest.Server
	signer jose.Signer
	feed   *feed
}

// NewIssuer starts an Issuer with a key of its own.
func NewIssuer() *Issuer {
	key := jose.JSONWebKey{Key: must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)), KeyID: rand.Text(), Algorithm: string(jose.ES256), Use: "sig"}
	mux := http.NewServeMux()
	i := &Issuer{
		server: httptest.NewServer(mux), feed: newFeed(),
		signer: must(jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, new(jose.SignerOptions).WithType("at+jwt"))),
	}
	i.URL = i.server.URL
	mux.HandleFunc("GET /.well-known/openid-configuration", func(w http.ResponseWriter, _ *http.Request) {
		writeJSON(w, map[string]string{"issuer": i.URL, "jwks_uri": i.URL + "/.well-known/jwks.json", "revocation_feed_endpoint": i.URL + "/oauth/revocations"})
	})
	mux.HandleFunc("GET /.well-known/jwks.json", func(w http.ResponseWriter, _ *http.Request) {
		writeJSON(w, jose.JSONWebKeySet{Keys: []jose.JSONWebKey{key.Public()}})
	})
	mux.Handle("GET /oauth/revocations", i.feed)
	return i
}

// Close stops the server. Its verifiers then behave as in an outage.
func (i *Issuer) Close() {
	i.feed.close()
	i.server.Close()
}

// Config is for a verifier that accepts this issuer's tokens.
func (i *Issuer) Config() verify.Config {
	return verify.Config{Issuer: i.URL, Audience: Audience, Logger: slog.New(slog.DiscardHandler)}
}

// Token signs claims. Those left empty get what a USER's token would have, good for an hour. A Subject that
// starts with "client:" gets no session and no role. No name in Custom may be that of a claim with a field.
//
// A Confirmation from a [Key] binds the token. An Actor makes it an exchanged one, of the Actor's client.
func (i *Issuer) Token(c verify.Claims) string {
	now := time.Now().Unix()
	c.Issuer, c.Subject, c.TokenUse = cmp.Or(c.Issuer, i.URL), cmp.Or(c.Subject, rand.Text()), cmp.Or(c.TokenUse, "access")
	if c.Actor = withSubjects(c.Actor); c.Actor != nil {
		c.ClientID = cmp.Or(c.ClientID, c.Actor.ClientID)
	}
	c.ID, c.ClientID = cmp.Or(c.ID, rand.Text()), cmp.Or(c.ClientID, "app")
	c.IssuedAt, c.ExpiresAt = cmp.Or(c.IssuedAt, now), cmp.Or(c.ExpiresAt, now+3600)
	if c.Audience == nil {
		c.Audience = verify.Audience{Audience}
	}
	if !strings.HasPrefix(c.Subject, "client:") {
		c.SessionID, c.AuthTime, c.Role = cmp.Or(c.SessionID, rand.Text()), cmp.Or(c.AuthTime, now), cmp.Or(c.Role, verify.RoleUser)
	}
	return i.Sign(withCustom(must(json.Marshal(c)), c.Custom))
}

// withSubjects returns a copy, because tests that run side by side may share a chain.
func withSubjects(a *verify.Actor) *verify.Actor {
	if a == nil {
		return nil
	}
	return &verify.Actor{Subject: cmp.Or(a.Subject, "client:"+a.ClientID), ClientID: a.ClientID, Actor: withSubjects(a.Actor)}
}

func withCustom(payload []byte, custom map[string]json.RawMessage) []byte {
	if len(custom) == 0 {
		return payload
	}
	for name := range custom {
		probe := json.NewDecoder(bytes.NewReader(must(json.Marshal(map[string]json.RawMessage{name: nil}))))
		if probe.DisallowUnknownFields(); probe.Decode(new(verify.Claims)) == nil {
			check(fmt.Errorf("the claim %q has a field in verify.Claims; set that instead of Custom", name))
		}
	}
	return slices.Concat(payload[:len(payload)-1], []byte(","), must(json.Marshal(custom))[1:])
}

// Sign signs a payload exactly as it is, for claims that [Issuer.Token] cannot express.
func (i *Issuer) Sign(payload []byte) string {
	return must(must(i.signer.Sign(payload)).CompactSerialize())
}

// Revoke ends a token's session. A token that has none, or has an Actor, is revoked alone. It returns once the
// given verifiers, which would otherwise learn of it a moment later, refuse the token.
func (i *Issuer) Revoke(token string, verifiers ...*verify.Verifier) {
	var c verify.Claims
	check(must(jwt.ParseSigned(token, []jose.SignatureAlgorithm{jose.ES256})).UnsafeClaimsWithoutVerification(&c))
	if c.SessionID == "" || c.Actor != nil {
		i.feed.add(entry{TokenID: c.ID, Until: c.ExpiresAt})
	} else {
		i.feed.add(entry{SessionID: c.SessionID, Until: c.ExpiresAt})
	}
	if c.Confirmation != nil { // Verify refuses it already, so an unbound twin shows when the news has arrived
		c.Confirmation = nil
		token = i.Sign(must(json.Marshal(c)))
	}
	deadline := time.Now().Add(time.Minute)
	for _, v := range verifiers {
		for _, err := v.Verify(context.Background(), token); err == nil; _, err = v.Verify(context.Background(), token) {
			if time.Sleep(time.Millisecond); time.Now().After(deadline) {
				check(errors.New("a verifier does not follow this issuer; has its context ended?"))
			}
		}
	}
}

func check(err error) {
	if err != nil {
		panic("verifytest: " + err.Error())
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func writeJSON[T any](w http.ResponseWriter, document T) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(document) // fails only when the client has gone
}
