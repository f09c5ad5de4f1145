package session

import (
	"context"
	"net/url"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// Spec says what session to start. Its scope and resources have been checked.
type Spec struct {
	Kind string `json:"kind"`
	// Via defaults to ViaDirect.
	Via      string `json:"via,omitempty"`
	ClientID string `json:"client_id,omitempty"`
	// ClientSerial keeps what a deleted client began from a later one with its id.
	ClientSerial int64  `json:"client_serial,omitempty"`
	Scope        string `json:"scope,omitempty"`
	// ScopeLeftOut is what was asked for and not granted, which a refresh may ask for again.
	ScopeLeftOut string `json:"left_out,omitempty"`
	Resources    string `json:"resources,omitempty"`
	// Audience stands in place of the client's first.
	Audience string `json:"audience,omitempty"`
	// MFA says that the client asked for a second factor.
	MFA   bool   `json:"mfa,omitempty"`
	Nonce string `json:"nonce,omitempty"`
	// Key is the dpop_jkt of the authorization request, which the token request must prove (RFC 9449 §10).
	Key string `json:"key,omitempty"`
	// ParentID is the browser session that this one ends with.
	ParentID string `json:"parent_id,omitempty"`
	// IP and UserAgent default to the caller's.
	IP        string `json:"ip,omitempty"`
	UserAgent string `json:"user_agent,omitempty"`
	// PreviousID is the browser session that a new one supersedes.
	PreviousID string `json:"previous_id,omitempty"`
}

func (spec Spec) grant(c *config.Client) token.Grant {
	return token.Grant{Client: c, Scope: spec.Scope, Resources: spec.Resources, Audience: spec.Audience, Nonce: spec.Nonce}
}

// narrowed moves what a rule has left out of the scope to ScopeLeftOut.
func (spec Spec) narrowed(scope string) Spec {
	spec.Scope, spec.ScopeLeftOut = scope, client.LeftOut(spec.Scope+" "+spec.ScopeLeftOut, scope)
	return spec
}

// IsFor reports whether the spec was made for this very client.
func (spec Spec) IsFor(c *config.Client) bool {
	return spec.ClientID == c.ID && spec.ClientSerial == c.Serial()
}

// ClientOf fails with invalid_client when the client that a spec was made for is gone.
func (s *Service) ClientOf(tx *storage.Tx, spec Spec) (*config.Client, error) {
	c, err := s.Clients.Find(tx, spec.ClientID)
	if err == nil && (c == nil || !spec.IsFor(c)) {
		return nil, errClientGone()
	}
	return c, err
}

func errClientGone() error { return fault.Say(fault.InvalidClient, "error.app_gone") }

// Asked is the parameters with which a client says what its tokens should be good for.
type Asked struct {
	Scope     string
	Resources []string
	Audience  string
}

// AskedIn reads them from a request.
func AskedIn(params url.Values) Asked {
	return Asked{Scope: params.Get("scope"), Resources: params["resource"], Audience: params.Get("audience")}
}

// SpecFor checks what a client asks for in a user grant.
func (s *Service) SpecFor(ctx context.Context, c *config.Client, grant string, asked Asked) (spec Spec, err error) {
	if err := client.RequireGrant(c, grant); err != nil {
		return spec, err
	}
	cfg, scope := s.Config(), asked.Scope
	if c.Self != nil {
		spec = Spec{Kind: KindToken, ClientID: c.ID, ClientSerial: c.Serial()}
		spec.Resources, err = client.OpenResources(cfg, c, asked.Resources)
		spec.Scope = client.OpenScope(cfg, c, spec.Resources, scope)
		return spec, err
	}
	// Stock apps send a browser with scopes of their own. Whoever writes a password grant is better served by an error.
	if grant != config.GrantPassword {
		scope = client.Defined(cfg, c, scope)
	}
	spec = Spec{Kind: KindToken, ClientID: c.ID, ClientSerial: c.Serial(), Audience: s.audience(ctx, c, asked.Audience)}
	if spec.Scope, err = client.UserScope(cfg, c, scope); err == nil {
		spec.ScopeLeftOut = client.LeftOut(asked.Scope, spec.Scope)
		spec.Resources, err = client.Resources(cfg, c, spec.Scope, "", asked.Resources)
	}
	return spec, err
}

// audience does not refuse an unknown one, which release 1 ignored.
func (s *Service) audience(ctx context.Context, c *config.Client, asked string) string {
	chosen := client.Choose(c, asked)
	if chosen == "" && asked != "" {
		s.Log.Info("the audience parameter was ignored; to get tokens for it, add it to the client's audiences",
			"client_id", c.ID, "audience", input.Clean(asked, 200), "request_id", caller.From(ctx).RequestID)
	}
	return chosen
}
