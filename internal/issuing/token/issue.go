// Package token signs Mintmark's JWTs and reads them back. It knows nothing of whether a session still lives.
package token

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"strconv"
	"time"

	"github.com/mintmark/mintmark/internal/base/tokencache"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Keys *keys.Ring

	checked tokencache.Cache[checked]
}

// MachinePrefix starts the sub of a client-credentials token, and no user's id.
const MachinePrefix = "client:"

// MachineMark ends the jti of a stored client's own and exchanged tokens, which have no session of its to end. A later client with the
// same id has another.
func MachineMark(c *config.Client) string {
	if c.Stored == nil {
		return ""
	}
	return "-" + strconv.FormatInt(c.Serial(), 36)
}

// Grant is what tokens are to be signed for.
type Grant struct {
	Client    *config.Client
	Scope     string
	Resources string
	// Audience stands in place of the client's first.
	Audience string
	// Now is the moment from which the session's AccessUntil was reckoned, so no token outlives its revocation.
	Now storage.Time
	// Session is nil for client credentials.
	Session *storage.LiveSession
	Nonce   string
	// Key is the thumbprint from the request's DPoP proof.
	Key string
	// First is the token that is being exchanged, if any.
	First *Access
}

// Aud is that of the grant's access token.
func (g *Grant) Aud(cfg *config.Config) []string {
	return client.Audience(cfg, g.Client, g.Scope, g.Resources, g.Audience)
}

// Set is a successful token response (RFC 6749 §5.1).
type Set struct {
	AccessToken  string `json:"access_token"`
	TokenType    string `json:"token_type"`
	ExpiresIn    int64  `json:"expires_in"`
	RefreshToken string `json:"refresh_token,omitempty"`
	IDToken      string `json:"id_token,omitempty"`
	Scope        string `json:"scope"`
	// IssuedType is set in an exchange.
	IssuedType string `json:"issued_token_type,omitempty"`
}

// Issue signs an access token, and an ID token when the scope has openid.
func (s *Service) Issue(g Grant) (*Set, error) {
	claims := s.accessClaims(g)
	access, err := sign(s, g, keys.Header{Alg: g.Client.AccessTokenAlg, Type: g.Client.AccessTokenType}, claims)
	if err != nil {
		return nil, err
	}
	set := &Set{AccessToken: access, TokenType: claims.Type(), ExpiresIn: claims.ExpiresAt - claims.IssuedAt, Scope: g.Scope}
	if g.First != nil {
		set.IssuedType = TypeAccess
	}
	if g.First != nil || !client.Has(g.Scope, client.ScopeOpenID) {
		return set, nil
	}
	digest := sha256.Sum256([]byte(access)) // both algorithms hash with SHA-256
	id := &ID{
		Registered: claims.Registered, Login: claims.Login, Nonce: g.Nonce,
		AccessTokenHash: base64.RawURLEncoding.EncodeToString(digest[:16]),
		Profile:         profileFor(g.Session, g.Scope),
	}
	id.Audience = []string{g.Client.ID}
	set.IDToken, err = sign(s, g, keys.Header{Alg: g.Client.IDTokenAlg, Type: "JWT"}, id)
	return set, err
}

func (s *Service) accessClaims(g Grant) *Access {
	cfg := s.Config()
	claims := &Access{
		Registered: Registered{
			Issuer: cfg.Issuer, Audience: g.Aud(cfg),
			IssuedAt: g.Now.Unix(), ExpiresAt: g.Now.Unix() + int64(g.Client.AccessTTL/time.Second),
		},
		ID: rand.Text(), ClientID: g.Client.ID, Scope: g.Scope, Use: useAccess,
	}
	if g.Client.RequireDPoP {
		claims.Confirmation.Key = g.Key
	}
	if g.Session == nil {
		claims.Subject, claims.ID = MachinePrefix+g.Client.ID, claims.ID+MachineMark(g.Client)
		return claims
	}
	user := &g.Session.Subject
	claims.Subject = g.Session.UserID
	claims.Login = loginOf(g.Session)
	if claims.Role = user.Role; g.Client.Self == nil {
		claims.AppMetadata = json.RawMessage(user.AppMetadata)
	}
	if g.Client.Self == nil || client.Has(g.Scope, client.ScopeProfile) {
		claims.Username = user.Username
	}
	if g.First != nil {
		claims.Actor = &Actor{Subject: MachinePrefix + g.Client.ID, ClientID: g.Client.ID, Earlier: g.First.Actor}
		claims.ID, claims.ExpiresAt = claims.ID+MachineMark(g.Client), min(claims.ExpiresAt, g.First.ExpiresAt)
	}
	claims.EmailVerified = &user.EmailVerified
	if user.OrgRole != "" {
		claims.OrgID, claims.OrgRole, claims.Plan, claims.Features = g.Session.OrgID, user.OrgRole, user.Plan, cfg.Plan(user.Plan).Features
	}
	if g.Client.FirstParty || client.Has(g.Scope, client.ScopeEmail) {
		claims.Email = user.Email
	}
	if g.Client.FirstParty && user.GroupNames != "" || client.Has(g.Scope, client.ScopeGroups) {
		claims.Groups = groupsOf(user)
	}
	return claims
}

func sign[Claims Access | ID](s *Service, g Grant, header keys.Header, claims *Claims) (string, error) {
	payload, err := encode(s.Config(), g.Client, g.Session, claims)
	if err != nil {
		return "", err
	}
	return s.Keys.Sign(header, payload)
}

// Userinfo is the claims that a client's token may read (OpenID Connect Core §5.3.2).
func (s *Service) Userinfo(c *config.Client, me *storage.LiveSession, held *Access) (json.RawMessage, error) {
	if held.Actor != nil {
		me = held.Limit(me)
	}
	return encode(s.Config(), c, me, &userinfo{me.UserID, profileFor(me, held.Scope)})
}

// IssueLogout signs a logout token (OpenID Connect Back-Channel Logout §2.4).
func (s *Service) IssueLogout(c *config.Client, userID, sessionID string) (string, error) {
	now := s.Now().Unix()
	payload, err := json.Marshal(&logout{
		Registered: Registered{Issuer: s.Config().Issuer, Subject: userID, Audience: []string{c.ID}, IssuedAt: now, ExpiresAt: now + 120},
		ID:         rand.Text(), SessionID: sessionID,
	})
	if err != nil {
		return "", err
	}
	return s.Keys.Sign(keys.Header{Alg: c.IDTokenAlg, Type: "logout+jwt"}, payload)
}
