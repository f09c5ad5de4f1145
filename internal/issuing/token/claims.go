package token

import (
	"encoding/json"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/storage"
)

// useAccess is the token_use of access tokens, and of no other JWT.
const useAccess = "access"

// Registered are the claims that every token has (RFC 7519 §4.1). There is no nbf: it would only make a
// verifier with a slow clock refuse fresh tokens.
type Registered struct {
	Issuer    string       `json:"iss"`
	Subject   string       `json:"sub"`
	Audience  jwt.Audience `json:"aud"`
	ExpiresAt int64        `json:"exp"`
	IssuedAt  int64        `json:"iat"`
}

// Login says how and when the user signed in.
type Login struct {
	SessionID string   `json:"sid,omitempty"`
	AuthTime  int64    `json:"auth_time,omitempty"`
	AMR       []string `json:"amr,omitempty"`
}

// Access are the claims of an access token (RFC 9068 §2.2).
type Access struct {
	Registered
	ID       string `json:"jti,omitempty"`
	ClientID string `json:"client_id"`
	Scope    string `json:"scope"`
	Use      string `json:"token_use"`
	Login
	Role          string          `json:"role,omitempty"`
	Email         string          `json:"email,omitempty"`
	EmailVerified *bool           `json:"email_verified,omitempty"`
	Username      string          `json:"username,omitempty"`
	OrgID         string          `json:"org_id,omitempty"`
	OrgRole       string          `json:"org_role,omitempty"`
	Plan          string          `json:"plan,omitempty"`
	Features      []string        `json:"features,omitzero"`
	AppMetadata   json.RawMessage `json:"app_metadata,omitempty"`
}

// ID are the claims of an ID token (OpenID Connect Core §2).
type ID struct {
	Registered
	Login
	Nonce           string `json:"nonce,omitempty"`
	AccessTokenHash string `json:"at_hash"`
	Profile
}

type logout struct {
	Registered
	ID        string `json:"jti"`
	SessionID string `json:"sid"`
	Events    struct {
		Logout struct{} `json:"http://schemas.openid.net/event/backchannel-logout"`
	} `json:"events"`
}

// Profile are the claims that scopes release (OpenID Connect Core §5.4).
type Profile struct {
	Name              string `json:"name,omitempty"`
	PreferredUsername string `json:"preferred_username,omitempty"`
	Picture           string `json:"picture,omitempty"`
	Email             string `json:"email,omitempty"`
	EmailVerified     *bool  `json:"email_verified,omitempty"`
}

// ProfileFor returns what a scope may know of a user.
func ProfileFor(user *storage.Subject, scope string) (p Profile) {
	if client.Has(scope, client.ScopeProfile) {
		p.Name, p.PreferredUsername, p.Picture = user.Name, user.Username, user.AvatarURL
	}
	if client.Has(scope, client.ScopeEmail) && user.Email != "" {
		p.Email, p.EmailVerified = user.Email, &user.EmailVerified
	}
	return p
}
