package session

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// A client-credentials token has no session. Issuing one writes nothing, and it is revoked by its jti.

// IssueMachine is the client credentials grant (RFC 6749 §4.4), for a client that has authenticated. It has
// no user, so no allow applies.
func (s *Service) IssueMachine(ctx context.Context, c *config.Client, asked Asked) (set *token.Set, err error) {
	if err := client.RequireGrant(c, config.GrantMachine); err != nil {
		return nil, err
	}
	grant := token.Grant{Client: c, Audience: s.audience(ctx, c, asked.Audience), Now: s.Now()}
	if grant.Key, err = s.KeyFor(ctx, c); err != nil {
		return nil, err
	}
	if grant.Scope, err = client.MachineScope(c, asked.Scope); err != nil {
		return nil, err
	}
	if grant.Resources, err = client.Resources(s.Config(), c, grant.Scope, "", asked.Resources); err != nil {
		return nil, err
	}
	return s.Tokens.Issue(grant)
}

// IsAdminClient reports whether the token, and the client's config still, have the admin scope.
func (p *Principal) IsAdminClient() bool {
	return p.Claims.SessionID == "" && client.Has(p.Claims.Scope, client.ScopeAdmin) && slices.Contains(p.Client.Scopes, client.ScopeAdmin)
}

// checkOwnID is for a token that is revoked by its jti, as an exchanged one is too.
func (s *Service) checkOwnID(ctx context.Context, p *Principal) error {
	if !strings.HasSuffix(p.Claims.ID, token.MachineMark(p.Client)) {
		return token.Invalid(errors.New("it is from an earlier client with this id"))
	}
	revoked, err := s.Store.Read(ctx).TokenRevoked(p.Claims.ID)
	if revoked {
		return token.Invalid(errors.New("it has been revoked"))
	}
	return err
}

func (s *Service) revokeOwnID(ctx context.Context, claims *token.Access) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		revoked, err := tx.TokenRevoked(claims.ID)
		if until := storage.Time(claims.ExpiresAt * 1000); err == nil && !revoked && until > s.Now().Add(-ClockSkew) {
			tx.Revoke(storage.Revocation{Claim: "jti", Value: claims.ID, ExpiresAt: until})
		}
		return err
	})
}
