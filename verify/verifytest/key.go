package verifytest

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mintmark/mintmark/verify"
)

// Key is a client's DPoP key. It is safe for concurrent use.
//
//	key := verifytest.NewKey()
//	token := issuer.Token(verify.Claims{Confirmation: key.Confirmation()})
//	r.Header.Set("Authorization", "DPoP "+token)
//	r.Header.Set("DPoP", key.Proof("GET", verifytest.Audience+"/orders", token))
type Key struct {
	signer     jose.Signer
	thumbprint string
}

// NewKey makes a random one.
func NewKey() *Key {
	key := jose.JSONWebKey{Key: must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}
	options := (&jose.SignerOptions{EmbedJWK: true}).WithType("dpop+jwt")
	return &Key{
		signer:     must(jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, options)),
		thumbprint: base64.RawURLEncoding.EncodeToString(must(key.Thumbprint(crypto.SHA256))),
	}
}

// Confirmation is the claim that binds a token to the key.
func (k *Key) Confirmation() *verify.Confirmation {
	return &verify.Confirmation{KeyThumbprint: k.thumbprint}
}

// Proof is the DPoP header for one request. Its url is the public one: with [Issuer.Config], that is [Audience] and
// then the request's path, wherever the test's server listens.
func (k *Key) Proof(method, url, token string) string {
	hash := sha256.Sum256([]byte(token))
	return must(jwt.Signed(k.signer).Claims(struct {
		ID        string `json:"jti"`
		IssuedAt  int64  `json:"iat"`
		Method    string `json:"htm"`
		URL       string `json:"htu"`
		TokenHash string `json:"ath"`
	}{rand.Text(), time.Now().Unix(), method, url, base64.RawURLEncoding.EncodeToString(hash[:])}).Serialize())
}
