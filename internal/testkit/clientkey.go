package testkit

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/mintmark/mintmark/internal/base/secret"
)

// ClientKey is a key that a client signs DPoP proofs and assertions with.
type ClientKey struct {
	t       testing.TB
	Private jose.JSONWebKey
	Alg     string
	// Now is the client's clock.
	Now func() time.Time
}

var sharedRSA = sync.OnceValues(func() (*rsa.PrivateKey, error) { return rsa.GenerateKey(rand.Reader, 2048) })

// NewClientKey takes ES256, EdDSA, RS256 or PS256. The last two are always the same key, which is slow to make.
func NewClientKey(t testing.TB, alg string) *ClientKey {
	t.Helper()
	k := &ClientKey{t: t, Alg: alg, Now: time.Now}
	var err error
	switch alg {
	case "ES256":
		k.Private.Key, err = ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	case "EdDSA":
		_, k.Private.Key, err = ed25519.GenerateKey(rand.Reader)
	default:
		k.Private.Key, err = sharedRSA()
	}
	Check(t, err)
	k.Private.KeyID = k.Thumbprint()[:8]
	return k
}

// Thumbprint is the key's jkt.
func (k *ClientKey) Thumbprint() string {
	sum, err := k.Private.Thumbprint(crypto.SHA256)
	Check(k.t, err)
	return base64.RawURLEncoding.EncodeToString(sum)
}

// JWKS is the public key as a JWK Set.
func (k *ClientKey) JWKS() json.RawMessage {
	set, err := json.Marshal(jose.JSONWebKeySet{Keys: []jose.JSONWebKey{k.Private.Public()}})
	Check(k.t, err)
	return set
}

// Sign lays changes over the claims. A nil value removes one.
func (k *ClientKey) Sign(options *jose.SignerOptions, claims J, changes ...J) string {
	for _, change := range changes {
		maps.Copy(claims, change)
	}
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == nil })
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.SignatureAlgorithm(k.Alg), Key: k.Private}, options)
	Check(k.t, err)
	payload, _ := json.Marshal(claims)
	signed, err := signer.Sign(payload)
	Check(k.t, err)
	compact, err := signed.CompactSerialize()
	Check(k.t, err)
	return compact
}

// Proof is a DPoP proof.
func (k *ClientKey) Proof(method, url string, changes ...J) string {
	options := (&jose.SignerOptions{EmbedJWK: true}).WithType("dpop+jwt")
	return k.Sign(options, J{"jti": rand.Text(), "htm": method, "htu": url, "iat": k.Now().Unix()}, changes...)
}

// Proves adds a fresh proof for the request that it is applied to.
func (k *ClientKey) Proves(changes ...J) Option {
	return func(r *http.Request) {
		url, _, _ := strings.Cut(r.URL.String(), "?")
		r.Header.Set("DPoP", k.Proof(r.Method, url, changes...))
	}
}

// Presents sends an access token that is bound to the key.
func (k *ClientKey) Presents(token string, changes ...J) Option {
	return func(r *http.Request) {
		r.Header.Set("Authorization", "DPoP "+token)
		k.Proves(append([]J{{"ath": secret.Digest(token)}}, changes...)...)(r)
	}
}

// Asserts is the parameters of private_key_jwt, with a fresh assertion.
func (k *ClientKey) Asserts(clientID, audience string, changes ...J) F {
	now := k.Now().Unix()
	return F{
		"client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
		"client_assertion":      k.Sign(nil, J{"iss": clientID, "sub": clientID, "aud": audience, "jti": rand.Text(), "iat": now, "exp": now + 300}, changes...),
	}
}
