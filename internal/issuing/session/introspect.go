package session

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
)

// The two kinds of token differ in form, so token_type_hint is never needed.
func isJWT(raw string) bool { return strings.Contains(raw, ".") }

// Introspection is RFC 7662 §2.2. An inactive token has nothing but Active.
type Introspection struct {
	Active    bool   `json:"active"`
	TokenType string `json:"token_type,omitempty"`
	*token.Access
}

// MarshalJSON gives an access token's claims as they were signed, the client's own among them.
func (i Introspection) MarshalJSON() ([]byte, error) {
	type fields Introspection
	if i.Access == nil || i.Payload == nil {
		return json.Marshal(fields(i))
	}
	head, err := json.Marshal(fields{Active: i.Active, TokenType: i.TokenType})
	return slices.Concat(bytes.TrimSuffix(head, []byte("}")), []byte(","), i.Payload[1:]), err
}

// Introspect describes any access token, and a refresh token to its own client. A self-registered client learns only of its own.
func (s *Service) Introspect(ctx context.Context, c *config.Client, raw string) (Introspection, error) {
	if c.Public() {
		return Introspection{}, fault.New(fault.InvalidClient, "Introspection is for clients that have a secret or keys.")
	}
	if isJWT(raw) {
		p, err := s.Authenticate(ctx, raw)
		if err == nil && (c.Self == nil || p.Client.ID == c.ID) {
			return Introspection{true, p.Claims.Type(), p.Claims}, nil
		}
		if fault.Is(err, fault.InvalidToken) {
			err = nil
		}
		return Introspection{}, err
	}
	row, current, err := s.find(ctx, raw)
	if !current || !client.Owns(c, row) {
		return Introspection{}, err
	}
	expires := min(row.ExpiresAt, s.lastsUntil(row))
	return Introspection{Active: true, Access: &token.Access{
		Registered: token.Registered{Issuer: s.Config().Issuer, Subject: row.UserID, Audience: []string{c.ID}, IssuedAt: row.RotatedAt.Unix(), ExpiresAt: expires.Unix()},
		ClientID:   c.ID, Scope: row.Scope, Use: "refresh", Login: token.Login{SessionID: row.ID},
	}}, nil
}

// Revoke ends the session of either of its tokens. A token that leads nowhere is no error (RFC 7009 §2.2).
func (s *Service) Revoke(ctx context.Context, c *config.Client, raw string) error {
	if !isJWT(raw) {
		return s.LogoutByToken(ctx, c, raw)
	}
	claims, err := s.Tokens.ReadAccess(raw)
	switch {
	case fault.Is(err, fault.InvalidToken):
		return nil
	case err != nil:
		return err
	case claims.ClientID != c.ID:
		return fault.New(fault.InvalidGrant, "The token belongs to another client.")
	}
	return s.revokeAccess(ctx, claims)
}
