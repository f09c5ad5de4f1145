package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-jose/go-jose/v4"
)

// maxTokenBytes is far above the largest token that Mintmark signs.
const maxTokenBytes = 16 << 10

// Verify checks the algorithm, signature, issuer, audience, use, expiry and revocation of an access token.
// It remembers good signatures, and checks the rest on every call. The claims are the caller's own.
//
// It waits for the network, for up to two seconds, only after a freeze and for a key that it has not seen. It asks
// for such keys at most once in five seconds.
//
// It refuses a token that is bound to a key, which is good only with a proof. [Verifier.Middleware] checks those.
func (v *Verifier) Verify(ctx context.Context, token string) (*Claims, error) {
	claims, err := v.read(ctx, token)
	if err == nil && claims.Confirmation != nil {
		return nil, errBound
	}
	return claims, err
}

var errBound = invalid("it is bound to a key, and needs the DPoP scheme and a proof")

// signed is what a token with a good signature says, and the key that vouches for it.
type signed struct {
	key    *publicKey
	claims *Claims
}

// read checks everything but the binding.
func (v *Verifier) read(ctx context.Context, token string) (*Claims, error) {
	if len(token) > maxTokenBytes {
		return nil, invalid("it is too long")
	}
	if !v.pulse.await(ctx) {
		return nil, ErrStale
	}
	s := v.checked.Get(token)
	known := s != nil && v.keys.has(s.key) && !v.feed.hasKey(s.key.KeyID)
	if !known {
		var err error
		if s, err = v.checkSignature(ctx, token); err != nil {
			return nil, err
		}
	}
	if err := v.check(s.claims); err != nil {
		return nil, err
	}
	if !known {
		v.checked.Add(token, s)
	}
	return s.claims.clone(), nil
}

func (v *Verifier) checkSignature(ctx context.Context, token string) (*signed, error) {
	parsed, err := jose.ParseSignedCompact(token, []jose.SignatureAlgorithm{jose.ES256, jose.RS256})
	if err != nil {
		return nil, invalid("it is not a JWT signed with ES256 or RS256")
	}
	header := &parsed.Signatures[0].Protected
	if v.feed.hasKey(header.KeyID) {
		return nil, ErrRevoked
	}
	key := v.keys.find(ctx, header.KeyID)
	if key == nil || key.Algorithm != header.Algorithm {
		return nil, invalid("its key is not one of the issuer's")
	}
	payload, err := parsed.Verify(key.Key)
	if err != nil {
		return nil, invalid("its signature is wrong")
	}
	claims, err := parseClaims(payload)
	if err != nil {
		return nil, invalid("its claims are malformed")
	}
	return &signed{key, claims}, nil
}

// check leaves iat alone: only a slow clock here could make it matter.
func (v *Verifier) check(c *Claims) error {
	now := v.config.Now()
	switch {
	case c.Issuer != v.config.Issuer:
		return invalid("it is from another issuer")
	case c.TokenUse != "access" || c.Subject == "" || c.ExpiresAt == 0:
		return invalid("it is not an access token")
	case !slices.Contains(c.Audience, v.config.Audience):
		return invalid("it is for another audience")
	case now.Add(-v.config.Leeway).Unix() >= c.ExpiresAt:
		return ErrExpired
	}
	return v.feed.check(c, now)
}

func invalid(reason string) error { return fmt.Errorf("%w: %s", ErrInvalid, reason) }
