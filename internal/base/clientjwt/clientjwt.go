// Package clientjwt reads the JWTs that clients sign with keys of their own: assertions and DPoP proofs. Each error
// continues a sentence about the JWT or the key, and quotes nothing from it.
package clientjwt

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rsa"
	"errors"
	"strings"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/json"
	"github.com/go-jose/go-jose/v4/jwt"
)

// maxBytes has room for a proof with the largest RSA key.
const maxBytes = 8 << 10

// algEd25519 is the name that RFC 9864 gives EdDSA on that curve. WebCrypto clients send it.
const algEd25519 = "Ed25519"

// Algorithms lists those that are accepted.
func Algorithms() []string { return []string{"ES256", "PS256", "RS256", "EdDSA", algEd25519} }

// Claims are those of either kind. Names are matched in their exact case, and none may repeat.
type Claims struct {
	Issuer  string `json:"iss"`
	Subject string `json:"sub"`
	// Audience is left as it was sent, because FAPI tells a string from a list of one.
	Audience  json.RawMessage  `json:"aud"`
	ID        string           `json:"jti"`
	IssuedAt  *jwt.NumericDate `json:"iat"`
	NotBefore *jwt.NumericDate `json:"nbf"`
	Expiry    *jwt.NumericDate `json:"exp"`

	Method    string `json:"htm"`
	URL       string `json:"htu"`
	TokenHash string `json:"ath"`
	Nonce     string `json:"nonce"`
}

// JWT is well-formed. Nothing in it is to be believed before SignedBy.
type JWT struct {
	Claims
	Type, Algorithm, KeyID string
	// Key is the public key in the header, if any.
	Key *jose.JSONWebKey

	signed *jose.JSONWebSignature
}

func Parse(raw string) (*JWT, error) {
	if len(raw) > maxBytes {
		return nil, errors.New("is longer than 8 KiB")
	}
	var algorithms []jose.SignatureAlgorithm
	for _, name := range Algorithms() {
		algorithms = append(algorithms, jose.SignatureAlgorithm(name))
	}
	signed, err := jose.ParseSignedCompact(raw, algorithms)
	if other := (*jose.ErrUnexpectedSignatureAlgorithm)(nil); errors.As(err, &other) {
		return nil, errors.New("must be signed with one of " + strings.Join(Algorithms(), ", "))
	} else if err != nil {
		return nil, errors.New("is not a signed JWT, or has a jwk that is not a public key")
	}
	header := signed.Signatures[0].Protected
	t := &JWT{Algorithm: header.Algorithm, KeyID: header.KeyID, Key: header.JSONWebKey, signed: signed}
	t.Type, _ = header.ExtraHeaders[jose.HeaderType].(string)
	t.Type = strings.TrimPrefix(strings.ToLower(t.Type), "application/") // RFC 7515 §4.1.9
	if json.Unmarshal(signed.UnsafePayloadWithoutVerification(), &t.Claims) != nil {
		return nil, errors.New("has claims that are malformed, repeated or of the wrong type")
	}
	return t, nil
}

// SignedBy is for a key that has passed CheckKey.
func (t *JWT) SignedBy(key *jose.JSONWebKey) bool {
	verifier := key.Key
	if public, ok := key.Key.(ed25519.PublicKey); ok {
		verifier = edwardsKey(public)
	} else if key.Algorithm != "" && key.Algorithm != t.Algorithm {
		return false
	}
	_, err := t.signed.Verify(verifier)
	return err == nil
}

// edwardsKey verifies under either name of its algorithm. go-jose knows only EdDSA.
type edwardsKey ed25519.PublicKey

func (k edwardsKey) VerifyPayload(payload, signature []byte, alg jose.SignatureAlgorithm) error {
	if (alg == jose.EdDSA || alg == algEd25519) && ed25519.Verify(ed25519.PublicKey(k), payload, signature) {
		return nil
	}
	return jose.ErrCryptoFailure
}

// CheckKey refuses a key that is too weak, or so large that checking a signature would be slow. go-jose parses no larger one.
func CheckKey(key *jose.JSONWebKey) error {
	switch public := key.Key.(type) {
	case ed25519.PublicKey:
		return nil
	case *ecdsa.PublicKey:
		if public.Curve == elliptic.P256() {
			return nil
		}
	case *rsa.PublicKey:
		if bits := public.N.BitLen(); bits >= 2048 && bits <= 4096 {
			return nil
		}
	}
	return errors.New("must be a public key: P-256, Ed25519, or RSA of 2048 to 4096 bits")
}
