// Package dpop checks DPoP proofs (RFC 9449), for the issuer and for verify alike.
package dpop

import (
	"crypto"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
)

// window is how far the iat of a proof without a nonce may be from now, either way.
const window = time.Minute

// ErrNonce is for a proof that is good but for its time. The answer is use_dpop_nonce with a Checker's Nonce, by which
// a client with a wrong clock gets through (§8, §9). Every other error is invalid_dpop_proof.
var ErrNonce = errors.New("the DPoP proof is not known to be fresh; send a new one with the nonce from the DPoP-Nonce header")

// Request is what a proof must have been made for.
type Request struct {
	// Headers are the values of the DPoP header.
	Headers []string
	// URL is absolute, and as clients see it. Its query does not count.
	Method, URL string
	// AccessToken is empty when the request has none.
	AccessToken string
	// Key is the thumbprint that the access token is bound to, or empty for any key.
	Key string
}

// Proof is one that has passed.
type Proof struct {
	// Key is the thumbprint of its key (RFC 7638), as in cnf.jkt.
	Key       string
	Algorithm string
	// Ahead says that its iat or nbf is over a minute from now, so that only a nonce lets it pass.
	Ahead bool
}

// Checker accepts each proof once. It is safe for concurrent use.
type Checker struct {
	nonceKey []byte
	seen     memory
}

// NewChecker takes a secret. Checkers with the same one accept each other's nonces.
func NewChecker(nonceKey []byte) *Checker {
	return &Checker{nonceKey: nonceKey, seen: memory{capacity: generationSize}}
}

// Check is §4.3. Its errors can be shown, and quote nothing from the request's headers. With ErrNonce it returns all of the
// Proof but its Key, so that a caller with stricter rules asks for no retry that it would refuse.
func (c *Checker) Check(r Request, now time.Time) (Proof, error) {
	t, proof, err := read(r)
	if err != nil {
		return Proof{}, fmt.Errorf("the DPoP proof %w", err)
	}
	latest := now.Add(window)
	proof.Ahead = t.IssuedAt.Time().After(latest) || t.NotBefore.Time().After(latest)
	// earliest is the first moment at which this proof could have been accepted.
	earliest, life, early := t.IssuedAt.Time().Add(-window), 2*window, proof.Ahead
	if t.Nonce != "" {
		earliest, life = c.nonceTime(t.Nonce), nonceLife
		early = earliest.After(latest) // the replica that gave it may have a clock that is ahead
	}
	if early || now.After(earliest.Add(life)) {
		return Proof{Algorithm: proof.Algorithm, Ahead: proof.Ahead}, ErrNonce
	}
	return proof, c.seen.add(proof.Key+t.ID, earliest, now)
}

func read(r Request) (*clientjwt.JWT, Proof, error) {
	switch {
	case len(r.Headers) == 0:
		return nil, Proof{}, errors.New("is missing; send one in the DPoP header")
	case len(r.Headers) > 1:
		return nil, Proof{}, errors.New("was sent more than once")
	}
	t, err := clientjwt.Parse(r.Headers[0])
	if err != nil {
		return nil, Proof{}, err
	}
	if err := checkClaims(t, r); err != nil {
		return nil, Proof{}, err
	}
	if err := clientjwt.CheckKey(t.Key); err != nil {
		return nil, Proof{}, fmt.Errorf("has a jwk that %w", err)
	}
	thumbprint, err := t.Key.Thumbprint(crypto.SHA256)
	proof := Proof{Key: base64.RawURLEncoding.EncodeToString(thumbprint), Algorithm: t.Algorithm}
	switch {
	case err != nil || !t.SignedBy(t.Key):
		return nil, Proof{}, errors.New("was not signed by the key in its jwk")
	case r.Key != "" && r.Key != proof.Key:
		return nil, Proof{}, errors.New("is from another key than the one that the token is bound to")
	}
	return t, proof, nil
}

func checkClaims(t *clientjwt.JWT, r Request) error {
	hash := sha256.Sum256([]byte(r.AccessToken))
	switch target := normal(r.URL); {
	case t.Type != "dpop+jwt":
		return errors.New("must have the typ dpop+jwt")
	case t.Key == nil:
		return errors.New("must have its public key as jwk")
	case t.ID == "" || t.IssuedAt == nil:
		return errors.New("must have jti and iat")
	case t.Method != r.Method:
		return errors.New("is for another method; its htm must be that of the request")
	case target == "" || normal(t.URL) != target:
		return errors.New("is for another URL; its htu must be " + target)
	case r.AccessToken != "" && t.TokenHash != base64.RawURLEncoding.EncodeToString(hash[:]):
		return errors.New("is not for this access token; its ath must be the token's SHA-256")
	}
	return nil
}

// normal is a URL without its query, in the form in which equivalent ones are the same (RFC 3986 §6.2.2 and §6.2.3).
// It is empty for what is not an absolute URL.
func normal(address string) string {
	u, err := url.Parse(address)
	if err != nil || u.Scheme == "" || u.Host == "" || u.User != nil {
		return ""
	}
	host := strings.TrimSuffix(strings.ToLower(u.Host), ":"+map[string]string{"http": "80", "https": "443"}[u.Scheme])
	segments := strings.Split(u.EscapedPath(), "/") // apart, because %2F is not a slash
	for i, segment := range segments {
		plain, _ := url.PathUnescape(segment) // EscapedPath is always valid
		segments[i] = url.PathEscape(plain)
	}
	return u.Scheme + "://" + host + "/" + strings.TrimPrefix(strings.Join(segments, "/"), "/")
}
