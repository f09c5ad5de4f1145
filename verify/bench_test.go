package verify

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math/big"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/mintmark/mintmark/internal/base/tokencache"
)

// offline is a verifier that knows one key and 100,000 revocations, with a token that passes.
func offline(t testing.TB) (*Verifier, *ecdsa.PublicKey, string) {
	key, _ := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	page := &feedPage{}
	entries := `{"revoked":[` + strings.Repeat(`{},`, 99_999) + `{}]}`
	_ = json.Unmarshal([]byte(entries), page)
	for i := range page.Revoked {
		page.Revoked[i].SessionID, page.Revoked[i].Until = rand.Text(), time.Now().Unix()+3600
	}
	var server *httptest.Server
	server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("cursor") != "" {
			<-r.Context().Done()
		}
		_ = json.NewEncoder(w).Encode(map[string]any{
			"issuer": server.URL, "jwks_uri": server.URL + "/", "revocation_feed_endpoint": server.URL + "/", "cursor": "1", "revoked": []any{},
			"keys": []jose.JSONWebKey{{Key: key.Public(), KeyID: "k", Algorithm: "ES256", Use: "sig"}},
		})
	}))
	t.Cleanup(server.Close)
	v, err := New(t.Context(), Config{Issuer: server.URL, Audience: "api"})
	if err != nil {
		t.Fatal(err)
	}
	v.feed.apply(page)
	signer, _ := jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: jose.JSONWebKey{Key: key, KeyID: "k"}}, new(jose.SignerOptions).WithType("at+jwt"))
	signed, _ := signer.Sign(fmt.Appendf(nil, `{"iss":%q,"sub":%q,"aud":"api","exp":%d,"iat":%d,"jti":%q,"client_id":"app","scope":"profile email","token_use":"access",`+
		`"sid":%q,"auth_time":%[4]d,"amr":["pwd"],"role":"USER","email":"ada@example.com","email_verified":true}`, server.URL, rand.Text(), time.Now().Unix()+3600, time.Now().Unix(), rand.Text(), rand.Text()))
	token, _ := signed.CompactSerialize()
	return v, &key.PublicKey, token
}

// BenchmarkVerify takes them in turn, so that its ratios hold on a busy machine.
func BenchmarkVerify(b *testing.B) {
	v, key, token := offline(b)
	dot := strings.LastIndexByte(token, '.')
	verify := func() bool {
		_, err := v.Verify(b.Context(), token)
		return err == nil
	}
	checks := []func() bool{
		func() bool {
			v.checked = tokencache.Cache[signed]{}
			return verify()
		},
		func() bool {
			signed, _ := jose.ParseSignedCompact(token, []jose.SignatureAlgorithm{jose.ES256})
			_, err := signed.Verify(key)
			return err == nil
		},
		func() bool {
			raw, _ := base64.RawURLEncoding.DecodeString(token[dot+1:])
			digest := sha256.Sum256([]byte(token[:dot]))
			return ecdsa.Verify(key, digest[:], new(big.Int).SetBytes(raw[:32]), new(big.Int).SetBytes(raw[32:]))
		},
		verify,
	}
	var spent [4]float64
	for b.Loop() {
		for i, check := range checks {
			began := time.Now()
			if !check() {
				b.Fatal("the token was refused")
			}
			spent[i] += time.Since(began).Seconds()
		}
	}
	b.ReportMetric(spent[0]/float64(b.N)*1e6, "µs/verify")
	b.ReportMetric(spent[3]/float64(b.N)*1e6, "µs/repeat")
	b.ReportMetric(spent[0]/spent[1], "×go-jose")
	b.ReportMetric(spent[0]/spent[2], "×ecdsa")
}

// Only the claims that were signed are ever accepted.
func FuzzVerify(f *testing.F) {
	v, _, token := offline(f)
	want, _ := v.Verify(f.Context(), token)
	f.Add(uint16(0), uint16(0), "")
	f.Add(uint16(0), uint16(48), "eyJhbGciOiJub25lIiwia2lkIjoiayJ9")
	f.Add(uint16(0), uint16(9999), "e30.e30.")
	f.Fuzz(func(t *testing.T, at, cut uint16, insert string) {
		changed := token[:min(int(at), len(token))] + insert + token[min(int(at)+int(cut), len(token)):]
		if got, err := v.Verify(t.Context(), changed); err == nil && !reflect.DeepEqual(got, want) || err != nil && changed == token {
			t.Fatalf("%q: %+v, %v", changed, got, err)
		}
	})
}
