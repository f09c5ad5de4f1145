package verify

import (
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/dpop"
)

const minNonceKeyBytes = 32

// proofs is what checking DPoP proofs takes.
type proofs struct {
	checker *dpop.Checker
	// root is the API's public address with no final slash, or empty if that is unknown. It never comes from Host or
	// X-Forwarded-Host: with those, another API that got the token and a proof could replay both here under its own name.
	root string
}

func newProofs(c *Config) (*proofs, error) {
	key := slices.Clone(c.NonceKey)
	if len(key) == 0 {
		key = make([]byte, minNonceKeyBytes)
		_, _ = rand.Read(key) // never fails
	} else if len(key) < minNonceKeyBytes {
		return nil, errors.New("Config.NonceKey must have at least 32 bytes")
	}
	p := &proofs{checker: dpop.NewChecker(key)}
	if c.PublicURL != "" {
		if u := webURL(c.PublicURL); u == nil || u.User != nil || strings.ContainsAny(c.PublicURL, "?#") {
			return nil, errors.New("Config.PublicURL must be a URL such as https://api.example.com, with no user, query or fragment")
		}
		p.root = strings.TrimSuffix(c.PublicURL, "/")
	} else if u := webURL(c.Audience); u != nil {
		p.root = u.Scheme + "://" + u.Host
	}
	return p, nil
}

// proofError is for a good token with a bad proof.
type proofError struct{ error }

func (e proofError) Unwrap() error { return e.error }

// verifyBound checks the token first, so that only those who hold one can take up the checker's memory.
func (v *Verifier) verifyBound(r *http.Request, token string) (*Claims, error) {
	claims, err := v.read(r.Context(), token)
	switch {
	case err != nil:
		return nil, err
	case claims.Confirmation == nil:
		return nil, invalid("it is not bound to a key, and needs the Bearer scheme")
	case claims.Confirmation.KeyThumbprint == "": // to the checker, that would mean any key
		return nil, invalid("it is bound by other means than DPoP")
	case v.proofs.root == "":
		return nil, invalid("it is bound to a key, and this API cannot check proofs until it sets Config.PublicURL")
	}
	_, err = v.proofs.checker.Check(dpop.Request{
		Headers: r.Header.Values("DPoP"), Method: r.Method, URL: v.proofs.root + receivedPath(r),
		AccessToken: token, Key: claims.Confirmation.KeyThumbprint,
	}, v.config.Now())
	if err != nil {
		return nil, proofError{err}
	}
	return claims, nil
}

// receivedPath is escaped, and starts with a slash. It comes from the request line, which http.StripPrefix and
// routers leave alone. A request that did not come through a server has only its URL.
func receivedPath(r *http.Request) string {
	u, err := url.ParseRequestURI(r.RequestURI)
	if err != nil {
		u = r.URL
	}
	return "/" + strings.TrimPrefix(u.EscapedPath(), "/")
}
