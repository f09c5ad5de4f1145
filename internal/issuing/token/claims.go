package token

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mintmark/mintmark/internal/base/role"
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
	ACR       string   `json:"acr,omitempty"`
}

// Access are the claims of an access token (RFC 9068 §2.2).
type Access struct {
	Registered
	ID           string       `json:"jti,omitempty"`
	ClientID     string       `json:"client_id"`
	Scope        string       `json:"scope"`
	Use          string       `json:"token_use"`
	Confirmation Confirmation `json:"cnf,omitzero"`
	// Actor is set in an exchanged token.
	Actor *Actor `json:"act,omitempty"`
	Login
	Role          string          `json:"role,omitempty"`
	Email         string          `json:"email,omitempty"`
	EmailVerified *bool           `json:"email_verified,omitempty"`
	Username      string          `json:"username,omitempty"`
	OrgID         string          `json:"org_id,omitempty"`
	OrgRole       string          `json:"org_role,omitempty"`
	Plan          string          `json:"plan,omitempty"`
	Features      []string        `json:"features,omitzero"`
	Groups        []string        `json:"groups,omitzero"`
	AppMetadata   json.RawMessage `json:"app_metadata,omitempty"`

	// Payload is what ReadAccess read these from. It has the client's own claims too.
	Payload []byte `json:"-"`
	// KeyID is from the header of the token that ReadAccess read.
	KeyID string `json:"-"`
}

// Confirmation names the DPoP key that a token is bound to (RFC 9449 §6.1).
type Confirmation struct {
	Key string `json:"jkt"`
}

// Type is the token's token_type.
func (a *Access) Type() string {
	if a.Confirmation.Key != "" {
		return "DPoP"
	}
	return "Bearer"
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

	Groups  []string `json:"groups,omitzero"`
	Role    string   `json:"role,omitempty"`
	Roles   []string `json:"roles,omitempty"`
	OrgID   string   `json:"org_id,omitempty"`
	OrgRole string   `json:"org_role,omitempty"`
}

type userinfo struct {
	Subject string `json:"sub"`
	Profile
}

// profileFor returns what a scope may know of a user.
func profileFor(me *storage.LiveSession, scope string) (p Profile) {
	user := &me.Subject
	if client.Has(scope, client.ScopeProfile) {
		p.Name, p.PreferredUsername, p.Picture = user.Name, user.Username, user.AvatarURL
	}
	if client.Has(scope, client.ScopeEmail) && user.Email != "" {
		p.Email, p.EmailVerified = user.Email, &user.EmailVerified
	}
	if client.Has(scope, client.ScopeGroups) {
		p.Groups = groupsOf(user)
	}
	if client.Has(scope, client.ScopeRoles) {
		if p.Role, p.Roles = user.Role, rolesOf(user); user.OrgRole != "" {
			p.OrgID, p.OrgRole = me.OrgID, user.OrgRole
		}
	}
	return p
}

// groupsOf is sorted, and never nil.
func groupsOf(user *storage.Subject) []string {
	if user.GroupNames == "" {
		return []string{}
	}
	names := strings.Split(user.GroupNames, ",")
	slices.Sort(names)
	return names
}

// rolesOf is the user's role and then those below it, for apps that can only ask whether a list has a value.
func rolesOf(user *storage.Subject) []string {
	roles := slices.DeleteFunc(role.All(), func(r string) bool { return !role.AtLeast(user.Role, r) })
	slices.Reverse(roles)
	return roles
}

func loginOf(me *storage.LiveSession) Login {
	login := Login{SessionID: me.ID, AuthTime: me.AuthTime.Unix(), AMR: strings.Fields(me.AMR), ACR: client.ACRSingle}
	if slices.Contains(login.AMR, client.ACRMultiple) {
		login.ACR = client.ACRMultiple
	}
	return login
}
