package oauth

import (
	"cmp"
	"context"
	"net/url"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/flow/authorize"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/login/signin"
)

// RFC 6749 §4.3.
func (h *Handlers) passwordGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	spec, err := h.Sessions.SpecFor(ctx, c, config.GrantPassword, session.AskedIn(params))
	if err != nil {
		return nil, err
	}
	typed := signin.Credentials{Field: "username", Login: params.Get("username"), Password: params.Get("password")}
	return tokens(h.SignIn.WithPassword(ctx, typed, spec))
}

// RFC 6749 §6.
func (h *Handlers) refreshGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	return tokens(h.Sessions.Refresh(ctx, session.Refresh{
		Token: params.Get("refresh_token"), Client: c, Scope: params.Get("scope"), Resources: params["resource"],
		OrgID: params.Get("organization_id"),
	}))
}

// RFC 6749 §4.1.3.
func (h *Handlers) codeGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	return tokens(h.Authorize.Redeem(ctx, authorize.Redemption{
		Client: c, Code: params.Get("code"), RedirectURI: params.Get("redirect_uri"), Verifier: params.Get("code_verifier"), Resources: params["resource"],
	}))
}

// RFC 6749 §4.4.
func (h *Handlers) machineGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	return h.Sessions.IssueMachine(ctx, c, session.AskedIn(params))
}

// RFC 8628 §3.4.
func (h *Handlers) deviceGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	return tokens(h.Authorize.PollDevice(ctx, c, params.Get("device_code")))
}

// RFC 8693 §2.1. The actor is always the client itself.
func (h *Handlers) exchangeGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	var bad fault.Fields
	if kind := params.Get("subject_token_type"); kind != token.TypeAccess && kind != "urn:ietf:params:oauth:token-type:jwt" {
		bad.Add("subject_token_type", "must be "+token.TypeAccess)
	}
	if cmp.Or(params.Get("requested_token_type"), token.TypeAccess) != token.TypeAccess {
		bad.Add("requested_token_type", "must be "+token.TypeAccess+", or be left out")
	}
	if params.Has("actor_token") || params.Has("actor_token_type") {
		bad.Add("actor_token", "is not supported, because the client that authenticates is the actor")
	}
	if err := bad.Err(); err != nil {
		return nil, err
	}
	return h.Sessions.Exchange(ctx, c, session.Exchange{
		SubjectToken: params.Get("subject_token"), Scope: params.Get("scope"), Targets: slices.Concat(params["resource"], params["audience"]),
	})
}

// mfaGrant finishes any grant that was answered with mfa_required.
func (h *Handlers) mfaGrant(ctx context.Context, c *config.Client, params url.Values) (*token.Set, error) {
	challenge, err := h.SignIn.Challenge(ctx, params.Get("mfa_token"), c.ID)
	if err != nil {
		return nil, err
	}
	challenge.Spec.Kind, challenge.Resources = session.KindToken, params["resource"]
	return tokens(h.SignIn.WithCode(ctx, challenge, params.Get("code")))
}
