// Package gate judges a token for a proxy, as the package verify would for the app behind it: from the token and from memory.
package gate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/feed"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/keys"
)

type Service struct {
	Tokens *token.Service
	Feed   *feed.Service
}

// Check returns the claims of a bearer token that is good and meets a rule.
func (s *Service) Check(ctx context.Context, rule Rule, given session.Presented) (*token.Access, error) {
	claims, err := s.read(ctx, rule.Audience, given)
	switch {
	case err != nil:
		return nil, err
	case !client.HasAll(claims.Scope, rule.Scope):
		return nil, fault.New(fault.InsufficientScope, "This needs the scope "+rule.Scope)
	case rule.Role != "" && !role.AtLeast(claims.Role, rule.Role):
		return nil, fault.New(fault.Forbidden, "This needs the role "+rule.Role+" or higher")
	case rule.Group != "" && !slices.Contains(claims.Groups, rule.Group):
		return nil, fault.New(fault.Forbidden, "This needs the group "+rule.Group)
	}
	return claims, nil
}

// read words its refusals as verify does.
func (s *Service) read(ctx context.Context, audience string, given session.Presented) (*token.Access, error) {
	if given.Token == "" {
		return nil, refusal("a bearer token is required")
	}
	claims, err := s.Tokens.ReadAccess(given.Token)
	switch {
	case errors.Is(err, keys.ErrKeyRevoked):
		return nil, refusal(revoked).Because(keys.ErrKeyRevoked)
	case err != nil:
		return nil, refusal("the token is invalid").Because(errors.Unwrap(err))
	case !claims.Audience.Contains(audience):
		return nil, refusal("the token is invalid: it is for another audience").Because(fmt.Errorf("its aud is %q", claims.Audience))
	case given.DPoP || claims.Confirmation != token.Confirmation{}:
		return nil, refusal("the token is invalid: a proxy takes only the Bearer scheme, and no token that is bound to a key")
	case s.Tokens.CheckExpiry(&claims.Registered) != nil:
		return nil, refusal("the token has expired")
	}
	gone, err := s.Feed.Revoked(ctx, claims)
	if gone {
		err = refusal(revoked)
	}
	return claims, err
}

const revoked = "the token has been revoked"

func refusal(why string) *fault.Error { return fault.New(fault.InvalidToken, why) }
