package verify

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Roles of users, from lowest to highest.
const (
	RoleUser      = "USER"
	RoleModerator = "MODERATOR"
	RoleAdmin     = "ADMIN"
	RoleOperator  = "OPERATOR"
)

// Roles in an organization, from lowest to highest.
const (
	OrgViewer = "viewer"
	OrgMember = "member"
	OrgAdmin  = "admin"
)

var (
	roles    = []string{RoleUser, RoleModerator, RoleAdmin, RoleOperator}
	orgRoles = []string{OrgViewer, OrgMember, OrgAdmin}
)

// Claims are those of an access token. Times are Unix seconds.
type Claims struct {
	Issuer string `json:"iss"`
	// Subject is the user's id, or "client:ID" for client credentials.
	Subject   string   `json:"sub"`
	Audience  Audience `json:"aud"`
	ExpiresAt int64    `json:"exp"`
	IssuedAt  int64    `json:"iat"`
	ID        string   `json:"jti"`
	ClientID  string   `json:"client_id"`
	// Scope is space-separated; see [Claims.HasScope].
	Scope    string `json:"scope"`
	TokenUse string `json:"token_use"`
	// Confirmation is nil unless the token is bound to a key.
	Confirmation *Confirmation `json:"cnf,omitempty"`
	// Actor is nil unless a client got the token in exchange for another of the user's.
	Actor *Actor `json:"act,omitempty"`

	// These are empty for client credentials, unless the client's own claims set them.

	SessionID string `json:"sid,omitempty"`
	AuthTime  int64  `json:"auth_time,omitempty"`
	// AMR says how the user signed in. It has "mfa" after two factors.
	AMR []string `json:"amr,omitempty"`
	// ACR is "mfa" after two factors, and otherwise "sfa". An issuer of release 1 leaves it empty.
	ACR string `json:"acr,omitempty"`
	// Role is one of the four roles, unless the client's own claims replace or remove it.
	Role          string `json:"role,omitempty"`
	Email         string `json:"email,omitempty"`
	EmailVerified bool   `json:"email_verified"`
	Username      string `json:"username,omitempty"`
	// OrgID is the session's active organization, which OrgRole, Plan and Features are about.
	OrgID    string   `json:"org_id,omitempty"`
	OrgRole  string   `json:"org_role,omitempty"`
	Plan     string   `json:"plan,omitempty"`
	Features []string `json:"features,omitempty"`
	// AppMetadata is a JSON object that only staff can set, or nil.
	AppMetadata json.RawMessage `json:"app_metadata,omitempty"`
	// Groups has the names of the user's groups. A client that is not first-party needs the scope groups for them.
	Groups []string `json:"groups,omitzero"`

	// Custom has every claim that has no field here, such as a client's own, or is nil. See [CustomClaim].
	// [Verifier.Verify] fills it, and encoding/json passes over it.
	Custom map[string]json.RawMessage `json:"-"`
}

// clone shares nothing that can be changed.
func (c *Claims) clone() *Claims {
	own := *c
	own.Audience, own.AMR, own.Features = slices.Clone(c.Audience), slices.Clone(c.AMR), slices.Clone(c.Features)
	own.Groups, own.AppMetadata, own.Custom = slices.Clone(c.Groups), slices.Clone(c.AppMetadata), maps.Clone(c.Custom)
	for name, value := range own.Custom {
		own.Custom[name] = slices.Clone(value)
	}
	if c.Confirmation != nil {
		own.Confirmation = new(*c.Confirmation)
	}
	for actor := &own.Actor; *actor != nil; actor = &(*actor).Actor {
		*actor = new(**actor)
	}
	return &own
}

// Confirmation is the cnf claim (RFC 9449 §6.1).
type Confirmation struct {
	// KeyThumbprint is the SHA-256 thumbprint of the client's key (RFC 7638), in base64url.
	KeyThumbprint string `json:"jkt,omitempty"`
}

// Actor is the act claim (RFC 8693 §4.1): the client that acts for the user.
type Actor struct {
	// Subject is "client:ID".
	Subject  string `json:"sub"`
	ClientID string `json:"client_id"`
	// Actor is the one before it in a chain of exchanges, or nil. That is history: decide access by the outermost.
	Actor *Actor `json:"act,omitempty"`
}

// Audience is the aud claim, which is one string or a list of them.
type Audience []string

// UnmarshalJSON reads either form.
func (a *Audience) UnmarshalJSON(raw []byte) error {
	if bytes.HasPrefix(raw, []byte("[")) {
		return json.Unmarshal(raw, (*[]string)(a))
	}
	*a = Audience{""}
	return json.Unmarshal(raw, &(*a)[0])
}

// HasScope reports whether the token was granted a scope.
func (c *Claims) HasScope(scope string) bool { return slices.Contains(strings.Fields(c.Scope), scope) }

// HasRole reports whether the user has this role or a higher one. It is false for an unknown role.
func (c *Claims) HasRole(least string) bool { return atLeast(roles, c.Role, least) }

// HasOrgRole is [Claims.HasRole] for the role in the active organization.
func (c *Claims) HasOrgRole(least string) bool { return atLeast(orgRoles, c.OrgRole, least) }

// HasGroup reports whether the user is in a group. The name must match exactly, in case too.
func (c *Claims) HasGroup(name string) bool { return slices.Contains(c.Groups, name) }

// hasMFA goes by amr only for a token with no acr.
func (c *Claims) hasMFA() bool {
	return !strings.HasPrefix(c.Subject, "client:") && (c.ACR == "mfa" || c.ACR == "" && slices.Contains(c.AMR, "mfa"))
}

func atLeast(ranks []string, have, want string) bool {
	i := slices.Index(ranks, want)
	return i >= 0 && slices.Contains(ranks[i:], have)
}
