package token

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/keys"
)

// Invalid is the one answer to every bad bearer token. The reason goes only to the log and to `token inspect`.
func Invalid(reason error) error {
	return fault.New(fault.InvalidToken, "The access token is missing, invalid or expired.").Because(reason)
}

// checked is an access token whose signature is good for as long as the JWKS has this entity tag.
type checked struct {
	claims *Access
	jwks   string
}

// ReadAccess returns the claims of an access token that this issuer signed, expired or not. Requests with the same
// token share them, so they must not be changed.
func (s *Service) ReadAccess(raw string) (*Access, error) {
	_, jwks := s.Keys.JWKS() // first, so that a key that goes meanwhile leaves an entry that is never used
	if known := s.checked.Get(raw); known != nil && known.jwks == jwks {
		return known.claims, s.checkIssuer(&known.claims.Registered)
	}
	claims, signed, err := read[Access](s, raw)
	if err != nil {
		return nil, err
	}
	if claims.Use != useAccess {
		return nil, Invalid(errors.New("it is not an access token"))
	}
	claims.Payload, claims.KeyID = signed.Payload, signed.KeyID
	s.checked.Add(raw, &checked{claims, jwks})
	return claims, s.checkIssuer(&claims.Registered)
}

// ReadID returns the claims of an ID token that this issuer signed, expired or not.
func (s *Service) ReadID(raw string) (*ID, error) {
	claims, _, err := read[ID](s, raw)
	if err != nil {
		return nil, err
	}
	if claims.AccessTokenHash == "" || len(claims.Audience) != 1 {
		return nil, Invalid(errors.New("it is not an ID token"))
	}
	return claims, s.checkIssuer(&claims.Registered)
}

func read[Claims Access | ID](s *Service, raw string) (*Claims, *keys.Signed, error) {
	signed, err := s.Keys.Verify(raw)
	if err != nil {
		return nil, nil, Invalid(err)
	}
	claims := new(Claims)
	// An old ID token still serves as a hint. An access token must pass what any other verifier would ask of it.
	if _, isHint := any(claims).(*ID); !isHint && !signed.Published {
		return nil, nil, Invalid(errors.New("its key has been retired for longer than any token lives"))
	}
	if err := json.Unmarshal(signed.Payload, claims); err != nil {
		return nil, nil, Invalid(errors.New("its claims are malformed"))
	}
	return claims, signed, nil
}

func (s *Service) checkIssuer(claims *Registered) error {
	if issuer := s.Config().Issuer; claims.Issuer != issuer {
		return Invalid(fmt.Errorf("its issuer is %s, but the issuer setting (MINTMARK_ISSUER) is %s", claims.Issuer, issuer))
	}
	return nil
}

// CheckExpiry allows no leeway: the clock that signed the token is this one.
func (s *Service) CheckExpiry(claims *Registered) error {
	if s.Now().Unix() >= claims.ExpiresAt {
		return Invalid(fmt.Errorf("it expired at %s", time.Unix(claims.ExpiresAt, 0).UTC().Format(time.RFC3339)))
	}
	return nil
}
