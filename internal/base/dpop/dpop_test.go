package dpop

import (
	"crypto/ed25519"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"
)

const target = "https://id.example.com/oauth/token"

var (
	noon    = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)
	private = ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	encode  = base64.RawURLEncoding.EncodeToString
	jwk     = `{"kty":"OKP","crv":"Ed25519","x":"` + encode(private[32:]) + `"}`
	header  = `{"typ":"dpop+jwt","alg":"EdDSA","jwk":` + jwk + `}`
)

func sign(header, claims string) Request {
	signed := encode([]byte(header)) + "." + encode([]byte(claims))
	return Request{Headers: []string{signed + "." + encode(ed25519.Sign(private, []byte(signed)))}, Method: "POST", URL: target}
}

func claims(id string, at time.Time, nonce string) string {
	return fmt.Sprintf(`{"jti":%q,"htm":"POST","htu":%q,"iat":%d,"nonce":%q}`, id, target, at.Unix(), nonce)
}

func TestProofs(t *testing.T) {
	good := claims("a", noon, "")
	inHeader := func(old, changed string) Request { return sign(strings.Replace(header, old, changed, 1), good) }
	inClaims := func(old, changed string) Request { return sign(header, strings.Replace(good, old, changed, 1)) }
	with := func(change func(*Request)) Request {
		r := sign(header, good)
		change(&r)
		return r
	}
	for name, row := range map[string]struct {
		r    Request
		want string
	}{
		"good":               {sign(header, good), ""},
		"the name Ed25519":   {inHeader(`"EdDSA"`, `"Ed25519"`), ""},
		"a media type":       {inHeader("dpop+jwt", "application/DPoP+JWT"), ""},
		"an equivalent htu":  {inClaims(target, "HTTPS://ID.example.com:443/oauth/%74oken?a=b#c"), ""},
		"a fractional iat":   {inClaims(`,"nonce"`, `.5,"nonce"`), ""},
		"an nbf far ahead":   {inClaims(`"nonce"`, fmt.Sprintf(`"nbf":%d,"nonce"`, noon.Unix()+61)), "not known to be fresh"},
		"an nbf just ahead":  {inClaims(`"nonce"`, fmt.Sprintf(`"nbf":%d,"nonce"`, noon.Unix()+60)), ""},
		"none":               {Request{}, "is missing"},
		"two":                {with(func(r *Request) { r.Headers = append(r.Headers, r.Headers...) }), "more than once"},
		"too long":           {inClaims(`"a"`, `"`+strings.Repeat("a", 9000)+`"`), "8 KiB"},
		"alg none":           {inHeader("EdDSA", "none"), "must be signed with"},
		"a shared secret":    {sign(`{"typ":"dpop+jwt","alg":"HS256","jwk":{"kty":"oct","k":"AAAA"}}`, good), "must be signed with"},
		"another alg":        {inHeader("EdDSA", "ES256"), "was not signed by"},
		"a private key":      {inHeader(`"x"`, `"d":"`+encode(private[:32])+`","x"`), "not a public key"},
		"a short RSA key":    {inHeader(jwk, `{"kty":"RSA","e":"AQAB","n":"`+strings.Repeat("_", 171)+`"}`), "2048"},
		"RSA of 4096 bits":   {inHeader(jwk, `{"kty":"RSA","e":"AQAB","n":"`+strings.Repeat("_", 682)+`8"}`), "was not signed by"},
		"RSA of 4104 bits":   {inHeader(jwk, `{"kty":"RSA","e":"AQAB","n":"`+strings.Repeat("_", 684)+`"}`), "public key"},
		"a huge RSA key":     {inHeader(jwk, `{"kty":"RSA","e":"AQAB","n":"`+strings.Repeat("_", 1500)+`"}`), "public key"},
		"no key":             {inHeader(`,"jwk":`+jwk, ""), "as jwk"},
		"another typ":        {inHeader("dpop+jwt", "JWT"), "typ"},
		"an unknown crit":    {inHeader(`"typ"`, `"crit":["x"],"x":1,"typ"`), "was not signed by"},
		"a forged signature": {with(func(r *Request) { r.Headers[0] = r.Headers[0][:len(r.Headers[0])-86] + encode(make([]byte, 64)) }), "was not signed by"},
		"no jti":             {inClaims(`"jti"`, `"JTI"`), "jti and iat"},
		"a repeated claim":   {inClaims(`"htm"`, `"htm":"GET","htm"`), "repeated"},
		"another method":     {inClaims("POST", "post"), "another method"},
		"another host":       {inClaims("id.example", "evil.example"), "another URL"},
		"another scheme":     {inClaims("https", "http"), "another URL"},
		"an encoded slash":   {inClaims("oauth/token", "oauth%2Ftoken"), "another URL"},
		"no ath":             {with(func(r *Request) { r.AccessToken = "token" }), "ath"},
		"another key":        {with(func(r *Request) { r.Key = "other" }), "another key"},
	} {
		_, err := NewChecker(nil).Check(row.r, noon)
		if (err == nil) != (row.want == "") || err != nil && !strings.Contains(err.Error(), row.want) {
			t.Errorf("%s: %v; want %q", name, err, row.want)
		}
	}
}

func TestAWrongClockGetsANonce(t *testing.T) {
	c, replica := NewChecker([]byte("key")), NewChecker([]byte("key"))
	for i, row := range []struct {
		off   time.Duration
		nonce string
		want  error
	}{
		{-time.Minute, "", nil}, {time.Minute, "", nil}, {-61 * time.Second, "", ErrNonce}, {61 * time.Second, "", ErrNonce},
		{time.Hour, c.Nonce(noon), nil}, {-999 * time.Hour, replica.Nonce(noon.Add(time.Second)), nil}, {time.Hour, c.Nonce(noon.Add(-nonceLife)), nil},
		{0, c.Nonce(noon.Add(-nonceLife - time.Second)), ErrNonce}, {0, NewChecker([]byte("other")).Nonce(noon), ErrNonce}, {0, "x", ErrNonce},
	} {
		if _, err := c.Check(sign(header, claims(fmt.Sprint(i), noon.Add(row.off), row.nonce)), noon); !errors.Is(err, row.want) {
			t.Errorf("row %d: %v; want %v", i, err, row.want)
		}
	}
}

func TestAFloodLetsNoReplayInAndShutsNobodyOut(t *testing.T) {
	c, now := NewChecker(nil), noon
	c.seen.capacity = 10
	var accepted []Request
	for i := range 100 {
		now = now.Add(time.Millisecond)
		r := sign(header, claims(fmt.Sprint(i), now.Add(time.Minute), ""))
		_, err := c.Check(r, now)
		if errors.Is(err, ErrNonce) {
			r = sign(header, claims(fmt.Sprint(i), now, c.Nonce(now)))
			_, err = c.Check(r, now)
		}
		if accepted = append(accepted, r); err != nil {
			t.Fatalf("proof %d: %v", i, err)
		}
	}
	if n := len(c.seen.current.ids) + len(c.seen.previous.ids); n > 20 {
		t.Fatalf("%d proofs are kept", n)
	}
	for _, wait := range []time.Duration{0, time.Minute, 4 * time.Minute, time.Hour} {
		for i, r := range accepted {
			if _, err := c.Check(r, now.Add(wait)); err == nil {
				t.Fatalf("proof %d works again after %s", i, wait)
			}
		}
	}
}

// The fuzzer's header and claims are signed, so that it gets past the signature.
func FuzzProof(f *testing.F) {
	f.Add(header, claims("a", noon, ""))
	f.Add(header, claims("a", noon, NewChecker(nil).Nonce(noon)))
	f.Fuzz(func(t *testing.T, header, claims string) {
		c := NewChecker(nil)
		if _, err := c.Check(Request{Headers: []string{header}, Method: "POST", URL: target}, noon); err == nil && !strings.Contains(header, ".") {
			t.Fatal("what is no JWT passed")
		}
		if proof, err := c.Check(sign(header, claims), noon); err == nil {
			if _, again := c.Check(sign(header, claims), noon); again == nil || len(proof.Key) != 43 {
				t.Fatalf("%v, and then %v", proof, again)
			}
		}
	})
}

func FuzzNormal(f *testing.F) {
	f.Add("HTTP://Example.com:80/a%2fb/%7e?x#y")
	f.Fuzz(func(t *testing.T, address string) {
		if once := normal(address); strings.ContainsAny(once, "?#") && !strings.Contains(address, "%") {
			t.Fatalf("%q keeps a query or fragment: %q", address, once)
		}
	})
}
