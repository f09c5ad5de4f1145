package token

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
)

// Invalid is the one answer to every bad bearer token. The reason goes only to the log and to `token inspect`.
func Invalid(reason error) error {
	return fault.New(fault.InvalidToken, "The access token is missing, invalid or expired.").Because(reason)
}

// ReadAccess returns the claims of an access token that this issuer signed, expired or not.
func (s *Service) ReadAccess(raw string) (*Access, error) {
	claims, payload, err := read[Access](s, raw)
	if err != nil {
		return nil, err
	}
	if claims.Use != useAccess {
		return nil, Invalid(errors.New("it is not an access token"))
	}
	claims.Payload = payload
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

func read[Claims Access | ID](s *Service, raw string) (*Claims, []byte, error) {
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
	return claims, signed.Payload, nil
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
