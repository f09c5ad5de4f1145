// Package authorize is the OAuth grants in which a user approves a client in the browser: the code flow and
// the device flow, with consent and RP-initiated logout.
package authorize

import (
	"cmp"
	"context"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Clients  *client.Registry
	Tokens   *token.Service
	Sessions *session.Service
	SignIn   *signin.Service
	Limits   *limit.Service
	Audit    *audit.Service
}

const (
	maxState = 4096
	maxNonce = 512
)

// Request is a checked authorization request. Between pages it travels sealed in the URL, so that anonymous
// visitors cause no writes.
type Request struct {
	Callback
	Grant
	Prompt    string `json:"p,omitempty"`
	MaxAge    *int64 `json:"ma,omitempty"`
	LoginHint string `json:"lh,omitempty"`
	// Language is the first of ui_locales that is on offer.
	Language string `json:"ul,omitempty"`
	// HintedUser is the subject of id_token_hint.
	HintedUser string `json:"hu,omitempty"`
	Provider   string `json:"pr,omitempty"`

	At storage.Time `json:"at"`
	// SeenLogin identifies the sign-in that the browser already had.
	SeenLogin string `json:"sl,omitempty"`
	// Pushed identifies a request that came through PAR, which gives one code.
	Pushed string `json:"pu,omitempty"`
	// SelfRegistered says that the redirect URI is a stranger's. An error goes there only from the page that shows it, or
	// Mintmark would be an open redirector.
	SelfRegistered bool `json:"sr,omitempty"`
}

// Grant is what a code will be good for, and what its redemption must show.
type Grant struct {
	Spec session.Spec `json:"spec"`
	// RedirectRequired says that the token request must repeat the redirect URI (RFC 6749 §4.1.3).
	RedirectRequired bool   `json:"rr,omitempty"`
	Challenge        string `json:"c,omitempty"`
}

// Parse checks an authorization request (RFC 6749 §4.1.1, OpenID Connect Core §3.1.2.1). An error that comes
// with a Request goes back to the client. One without must be shown, because there is nowhere safe to send it.
func (s *Service) Parse(ctx context.Context, params url.Values, me *storage.LiveSession) (*Request, error) {
	if strings.HasPrefix(params.Get("request_uri"), pushedPrefix) {
		return s.openPushed(ctx, params, me)
	}
	c, err := s.Clients.ResolveVisit(ctx, params.Get("client_id"))
	if err != nil {
		return nil, err
	}
	if c == nil || len(params["client_id"]) > 1 {
		return nil, fault.Say(fault.InvalidRequest, "error.app_unknown")
	}
	r, err := s.parse(ctx, c, params)
	switch {
	case r == nil || err != nil && c.Self != nil:
		return nil, err
	case c.RequirePAR:
		err = fault.New(fault.InvalidRequest, "This client must push its request to /oauth/par first, and send the request_uri.")
	}
	r.SeenLogin = loginOf(me)
	return r, err
}

func (s *Service) parse(ctx context.Context, c *config.Client, params url.Values) (*Request, error) {
	callback, err := checkCallback(c, params)
	if err != nil {
		return nil, err
	}
	r := &Request{Callback: callback, At: s.Now(), LoginHint: input.Clean(params.Get("login_hint"), 254), SelfRegistered: c.Self != nil}
	if l := s.Config().Words.Match(words.UILocales(params.Get("ui_locales"))); l != nil {
		r.Language = l.Tag
	}
	r.RedirectRequired = params.Has("redirect_uri")
	if err := r.readResponse(params); err != nil {
		return r, err
	}
	if r.Spec, err = s.specFor(ctx, c, config.GrantCode, params); err != nil {
		return r, err
	}
	if r.Challenge, err = challenge(c, params); err != nil {
		return r, err
	}
	if r.Spec.Nonce = params.Get("nonce"); len(r.Spec.Nonce) > maxNonce {
		return r, fault.Invalid("nonce", "must be at most 512 bytes")
	}
	if r.Spec.Key = params.Get("dpop_jkt"); r.Spec.Key != "" && !digestRE.MatchString(r.Spec.Key) {
		return r, fault.Invalid("dpop_jkt", "must be a key's SHA-256 thumbprint in base64url, without padding")
	}
	return r, s.readLogin(r, params)
}

// specFor reads what the code flow and the device flow share.
func (s *Service) specFor(ctx context.Context, c *config.Client, grant string, params url.Values) (spec session.Spec, err error) {
	if spec, err = s.Sessions.SpecFor(ctx, c, grant, session.AskedIn(params)); err == nil {
		spec.MFA, err = asksForMFA(params)
	}
	return spec, err
}

func checkCallback(c *config.Client, params url.Values) (Callback, error) {
	uri := params.Get("redirect_uri")
	if uri == "" && len(c.RedirectURIs) == 1 && !c.FAPI2() && !client.Has(params.Get("scope"), client.ScopeOpenID) { // RFC 6749 §3.1.2.3
		uri = c.RedirectURIs[0]
	}
	if !client.Registered(c.Redirects(), uri) || len(params["redirect_uri"]) > 1 {
		return Callback{}, fault.Say(fault.InvalidRequest, "error.redirect_unknown")
	}
	if len(params.Get("state")) > maxState {
		return Callback{}, fault.Invalid("state", "must be at most 4096 bytes")
	}
	return Callback{RedirectURI: uri, State: params.Get("state")}, nil
}

func (r *Request) readResponse(params url.Values) error {
	mode := cmp.Or(params.Get("response_mode"), ModeQuery)
	if !slices.Contains(ResponseModes(), mode) {
		return fault.Invalid("response_mode", "must be query, fragment or form_post")
	}
	r.Mode = mode
	switch {
	case params.Has("request"):
		return r.refuseObject(params)
	case params.Has("request_uri"):
		return fault.New(fault.RequestURINotSupported, "The request_uri must be one from /oauth/par. Request objects are not supported.")
	case !params.Has("response_type"):
		return fault.Invalid("response_type", "is required")
	case params.Get("response_type") != "code":
		return fault.New(fault.UnsupportedResponseType, "Only response_type=code is supported.")
	}
	return client.Single(params)
}

var digestRE = regexp.MustCompile(`^[A-Za-z0-9_-]{43}$`)

func challenge(c *config.Client, params url.Values) (string, error) {
	value, method := params.Get("code_challenge"), params.Get("code_challenge_method")
	switch {
	case value == "" && method == "" && !c.Public() && c.Self == nil && !c.FAPI2():
		return "", nil
	case value == "":
		return "", fault.Invalid("code_challenge", "is required: use PKCE with S256")
	case method != "S256": // left out, it means plain (RFC 7636 §4.3)
		return "", fault.Invalid("code_challenge_method", "must be S256")
	case !digestRE.MatchString(value):
		return "", fault.Invalid("code_challenge", "must be a SHA-256 digest in base64url, without padding")
	}
	return value, nil
}

// Prompts lists the values of prompt.
func Prompts() []string { return []string{"none", "login", "consent", "select_account", "create"} }

func (s *Service) readLogin(r *Request, params url.Values) error {
	prompts := strings.Fields(params.Get("prompt"))
	for _, prompt := range prompts {
		if !slices.Contains(Prompts(), prompt) || prompt == "none" && len(prompts) > 1 {
			return fault.Invalid("prompt", "must be none alone, or any of login, consent, select_account and create")
		}
	}
	r.Prompt = strings.Join(slices.Compact(slices.Sorted(slices.Values(prompts))), " ")
	if params.Has("max_age") {
		seconds, err := strconv.ParseInt(params.Get("max_age"), 10, 64)
		if err != nil || seconds < 0 {
			return fault.Invalid("max_age", "must be a number of seconds")
		}
		r.MaxAge = &seconds
	}
	if params.Has("id_token_hint") {
		hint, err := s.Tokens.ReadID(params.Get("id_token_hint"))
		if err != nil || hint.Audience[0] != r.Spec.ClientID {
			return fault.Invalid("id_token_hint", "is not an ID token that this client got here")
		}
		r.HintedUser = hint.Subject
	}
	if r.Provider = params.Get("provider"); r.Provider != "" && s.Config().Provider(r.Provider) == nil {
		return fault.Invalid("provider", "is not in the config")
	}
	return nil
}

// ParseDirect is Parse for a first-party app that sends users straight to a provider, with no page of ours between.
func (s *Service) ParseDirect(ctx context.Context, params url.Values) (*Request, error) {
	params = maps.Clone(params)
	for name, fallback := range map[string]string{"client_id": config.AppClient, "response_type": "code", "code_challenge_method": "S256"} {
		if !params.Has(name) {
			params.Set(name, fallback)
		}
	}
	params.Set("response_mode", ModeQuery)
	if strings.HasPrefix(params.Get("request_uri"), pushedPrefix) {
		return nil, fault.New(fault.InvalidRequest, "A pushed request goes to /oauth/authorize, with the provider parameter in it.")
	}
	refusal := fault.New(fault.UnauthorizedClient, "Only first-party clients can start here. Use /oauth/authorize with the provider parameter.")
	if client.IsSelf(s.Config(), params.Get("client_id")) {
		return nil, refusal
	}
	r, err := s.Parse(ctx, params, nil)
	if err != nil {
		return r, err
	}
	if c := s.Config().Client(r.Spec.ClientID); c == nil || !c.FirstParty {
		return r, refusal
	}
	r.RedirectRequired = false // PKCE, which is required here, binds the code already
	return r, nil
}
