// Package authorize is the OAuth grants in which a user approves a client in the browser: the code flow and
// the device flow, with consent and RP-initiated logout.
package authorize

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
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
	Tokens   *token.Service
	Sessions *session.Service
	SignIn   *signin.Service
	Limits   *limit.Service
	Audit    *audit.Service
}

const (
	maxState = 4096
	maxNonce = 512
	// requestTTL is how long the sign-in page may stay open.
	requestTTL     = 24 * time.Hour
	requestPurpose = "authorization request"
)

// Request is a checked authorization request. Between pages it travels sealed in the URL, so that anonymous
// visitors cause no writes.
type Request struct {
	Callback
	Grant
	Prompt    string `json:"p,omitempty"`
	MaxAge    *int64 `json:"ma,omitempty"`
	LoginHint string `json:"lh,omitempty"`
	// HintedUser is the subject of id_token_hint.
	HintedUser string `json:"hu,omitempty"`
	Provider   string `json:"pr,omitempty"`

	At storage.Time `json:"at"`
	// SeenLogin identifies the sign-in that the browser already had.
	SeenLogin string `json:"sl,omitempty"`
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
	c, callback, err := s.checkCallback(params)
	if err != nil {
		return nil, err
	}
	r := &Request{Callback: callback, At: s.Now(), SeenLogin: loginOf(me), LoginHint: input.Clean(params.Get("login_hint"), 254)}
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
	if r.Spec.Key = params.Get("dpop_jkt"); r.Spec.Key != "" && !challengeRE.MatchString(r.Spec.Key) {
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

func (s *Service) checkCallback(params url.Values) (*config.Client, Callback, error) {
	c, uri := s.Config().Client(params.Get("client_id")), params.Get("redirect_uri")
	if c == nil || len(params["client_id"]) > 1 {
		return nil, Callback{}, fault.New(fault.InvalidRequest, "The app that sent you here is not known: its client_id is missing, or is not that of any client.")
	}
	if uri == "" && len(c.RedirectURIs) == 1 && !client.Has(params.Get("scope"), client.ScopeOpenID) { // RFC 6749 §3.1.2.3
		uri = c.RedirectURIs[0]
	}
	if !client.Registered(c.Redirects(), uri) || len(params["redirect_uri"]) > 1 {
		return nil, Callback{}, fault.New(fault.InvalidRequest, "The app's redirect_uri is missing or is not among its redirect_uris, so you were not sent back to it.")
	}
	if len(params.Get("state")) > maxState {
		return nil, Callback{}, fault.Invalid("state", "must be at most 4096 bytes")
	}
	return c, Callback{RedirectURI: uri, State: params.Get("state")}, nil
}

func (r *Request) readResponse(params url.Values) error {
	mode := cmp.Or(params.Get("response_mode"), ModeQuery)
	if !slices.Contains(ResponseModes(), mode) {
		return fault.Invalid("response_mode", "must be query, fragment or form_post")
	}
	r.Mode = mode
	switch {
	case params.Has("request"):
		return fault.New(fault.RequestNotSupported, "Request objects are not supported; send plain parameters.")
	case params.Has("request_uri"):
		return fault.New(fault.RequestURINotSupported, "Request objects are not supported; send plain parameters.")
	case !params.Has("response_type"):
		return fault.Invalid("response_type", "is required")
	case params.Get("response_type") != "code":
		return fault.New(fault.UnsupportedResponseType, "Only response_type=code is supported.")
	}
	return client.Single(params)
}

var challengeRE = regexp.MustCompile(`^[A-Za-z0-9_-]{43}$`)

func challenge(c *config.Client, params url.Values) (string, error) {
	value, method := params.Get("code_challenge"), params.Get("code_challenge_method")
	switch {
	case value == "" && method == "" && !c.Public():
		return "", nil
	case value == "":
		return "", fault.Invalid("code_challenge", "is required: use PKCE with S256")
	case method != "S256": // left out, it means plain (RFC 7636 §4.3)
		return "", fault.Invalid("code_challenge_method", "must be S256")
	case !challengeRE.MatchString(value):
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

// Seal makes a request safe to hand to the browser.
func (s *Service) Seal(r *Request) string {
	plain, _ := json.Marshal(r) // strings and numbers
	return s.Box.Seal(requestPurpose, plain)
}

// Open reverses Seal, provided that the config still allows the request.
func (s *Service) Open(sealed string) (*Request, *config.Client, error) {
	r := new(Request)
	plain, err := s.Box.Open(requestPurpose, sealed)
	if err == nil && json.Unmarshal(plain, r) == nil && s.Now().Sub(r.At) < requestTTL {
		if c := s.Sessions.ClientOf(r.Spec); c != nil && client.Registered(c.Redirects(), r.RedirectURI) {
			return r, c, nil
		}
	}
	return nil, nil, fault.New(fault.InvalidRequest, "This sign-in has expired. Go back to the app and start again.")
}

// ParseDirect is Parse for a first-party app that sends users straight to a provider, with no page of ours between.
func (s *Service) ParseDirect(ctx context.Context, params url.Values) (*Request, error) {
	params = maps.Clone(params)
	for name, fallback := range map[string]string{"client_id": config.AppClient, "response_type": "code", "code_challenge_method": "S256"} {
		if !params.Has(name) {
			params.Set(name, fallback)
		}
	}
	params.Del("response_mode")
	r, err := s.Parse(ctx, params, nil)
	if err != nil {
		return r, err
	}
	if c := s.Config().Client(r.Spec.ClientID); c == nil || !c.FirstParty {
		return r, fault.New(fault.UnauthorizedClient, "Only first-party clients can start here. Use /oauth/authorize with the provider parameter.")
	}
	r.RedirectRequired = false // PKCE, which is required here, binds the code already
	return r, nil
}
