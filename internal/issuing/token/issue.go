// Package token signs Mintmark's JWTs and reads them back. It knows nothing of whether a session still lives.
package token

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Keys *keys.Ring
}

// MachinePrefix starts the sub of a client-credentials token, and no user's id.
const MachinePrefix = "client:"

// Grant is what tokens are to be signed for.
type Grant struct {
	Client    *config.Client
	Scope     string
	Resources string
	// Now is the moment from which the session's AccessUntil was reckoned, so no token outlives its revocation.
	Now storage.Time
	// Session is nil for client credentials.
	Session *storage.LiveSession
	Nonce   string
}

// Set is a successful token response (RFC 6749 §5.1).
type Set struct {
	AccessToken  string `json:"access_token"`
	TokenType    string `json:"token_type"`
	ExpiresIn    int64  `json:"expires_in"`
	RefreshToken string `json:"refresh_token,omitempty"`
	IDToken      string `json:"id_token,omitempty"`
	Scope        string `json:"scope"`
}

// Issue signs an access token, and an ID token when the scope has openid.
func (s *Service) Issue(g Grant) (*Set, error) {
	claims := s.accessClaims(g)
	access, err := sign(s.Keys, keys.Header{Alg: g.Client.AccessTokenAlg, Type: g.Client.AccessTokenType}, claims)
	if err != nil {
		return nil, err
	}
	set := &Set{AccessToken: access, TokenType: "Bearer", ExpiresIn: claims.ExpiresAt - claims.IssuedAt, Scope: g.Scope}
	if !client.Has(g.Scope, client.ScopeOpenID) {
		return set, nil
	}
	digest := sha256.Sum256([]byte(access)) // both algorithms hash with SHA-256
	id := &ID{
		Registered: claims.Registered, Login: claims.Login, Nonce: g.Nonce,
		AccessTokenHash: base64.RawURLEncoding.EncodeToString(digest[:16]),
		Profile:         ProfileFor(&g.Session.Subject, g.Scope),
	}
	id.Audience = []string{g.Client.ID}
	set.IDToken, err = sign(s.Keys, keys.Header{Alg: g.Client.IDTokenAlg, Type: "JWT"}, id)
	return set, err
}

func (s *Service) accessClaims(g Grant) *Access {
	cfg := s.Config()
	claims := &Access{
		Registered: Registered{
			Issuer: cfg.Issuer, Audience: client.Audience(cfg, g.Client, g.Scope, g.Resources),
			IssuedAt: g.Now.Unix(), ExpiresAt: g.Now.Unix() + int64(g.Client.AccessTTL/time.Second),
		},
		ID: rand.Text(), ClientID: g.Client.ID, Scope: g.Scope, Use: useAccess,
	}
	if g.Session == nil {
		claims.Subject = MachinePrefix + g.Client.ID
		return claims
	}
	user := &g.Session.Subject
	claims.Subject = g.Session.UserID
	claims.Login = Login{SessionID: g.Session.ID, AuthTime: g.Session.AuthTime.Unix(), AMR: strings.Fields(g.Session.AMR)}
	claims.Role, claims.Username, claims.AppMetadata = user.Role, user.Username, json.RawMessage(user.AppMetadata)
	claims.EmailVerified = &user.EmailVerified
	if user.OrgRole != "" {
		claims.OrgID, claims.OrgRole, claims.Plan, claims.Features = g.Session.OrgID, user.OrgRole, user.Plan, cfg.Plan(user.Plan).Features
	}
	if g.Client.FirstParty || client.Has(g.Scope, client.ScopeEmail) {
		claims.Email = user.Email
	}
	return claims
}

func sign[Claims Access | ID | logout](ring *keys.Ring, header keys.Header, claims *Claims) (string, error) {
	payload, err := json.Marshal(claims)
	if err != nil {
		return "", err
	}
	return ring.Sign(header, payload)
}

// IssueLogout signs a logout token (OpenID Connect Back-Channel Logout §2.4).
func (s *Service) IssueLogout(c *config.Client, userID, sessionID string) (string, error) {
	now := s.Now().Unix()
	return sign(s.Keys, keys.Header{Alg: c.IDTokenAlg, Type: "logout+jwt"}, &logout{
		Registered: Registered{Issuer: s.Config().Issuer, Subject: userID, Audience: []string{c.ID}, IssuedAt: now, ExpiresAt: now + 120},
		ID:         rand.Text(), SessionID: sessionID,
	})
}
