package mcp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"sync"
	"testing"
	"time"

	"github.com/modelcontextprotocol/go-sdk/auth"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/modelcontextprotocol/go-sdk/oauthex"
	"golang.org/x/oauth2"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// goAgent is the Go SDK. The options that it sets are those for storing tokens, and an HTTP client that watches refreshes.
type goAgent struct {
	t       *testing.T
	server  string
	app     registration
	callers []*goCaller
	approve func(string) string
	watch   *refreshWatch
}

type goCaller struct {
	handler *auth.AuthorizationCodeHandler
	session *sdk.ClientSession
	config  *oauth2.Config
	tokens  oauth2.TokenSource
}

var errWalkedAway = errors.New("the user did not sign in")

func newGoAgent(t *testing.T, server string, app registration) *goAgent {
	a := &goAgent{t: t, server: server, app: app, watch: &refreshWatch{}}
	a.callers = []*goCaller{a.newCaller(nil, nil)}
	return a
}

func (a *goAgent) newCaller(config *oauth2.Config, stored *oauth2.Token) *goCaller {
	c, client := &goCaller{config: config}, &http.Client{Transport: a.watch}
	if stored != nil {
		c.tokens = config.TokenSource(context.WithValue(a.t.Context(), oauth2.HTTPClient, client), stored)
	}
	var err error
	c.handler, err = auth.NewAuthorizationCodeHandler(&auth.AuthorizationCodeHandlerConfig{
		DynamicClientRegistrationConfig: &auth.DynamicClientRegistrationConfig{Metadata: &oauthex.ClientRegistrationMetadata{
			ClientName: clientName, RedirectURIs: []string{redirectURI}, TokenEndpointAuthMethod: a.app.AuthMethod,
		}},
		AuthorizationCodeFetcher: a.fetchCode,
		Client:                   client,
		InitialTokenSource:       c.tokens,
		NewTokenSource: func(ctx context.Context, config *oauth2.Config, token *oauth2.Token) (oauth2.TokenSource, error) {
			c.config, c.tokens = config, config.TokenSource(ctx, token)
			return c.tokens, nil
		},
	})
	Check(a.t, err)
	a.t.Cleanup(func() {
		if c.session != nil {
			_ = c.session.Close()
		}
	})
	return c
}

func (a *goAgent) fetchCode(_ context.Context, args *auth.AuthorizationArgs) (*auth.AuthorizationResult, error) {
	if a.approve == nil {
		return nil, errWalkedAway
	}
	back, err := url.Parse(a.approve(args.URL))
	if err != nil {
		return nil, err
	}
	query := back.Query()
	return &auth.AuthorizationResult{Code: query.Get("code"), State: query.Get("state"), Iss: query.Get("iss")}, nil
}

func (a *goAgent) relaunch(n int) {
	callers := make([]*goCaller, n)
	for i := range callers {
		earlier := a.callers[i%len(a.callers)]
		stored, err := earlier.tokens.Token()
		Check(a.t, err)
		callers[i] = a.newCaller(earlier.config, &oauth2.Token{AccessToken: stored.AccessToken, RefreshToken: stored.RefreshToken, Expiry: time.Unix(1, 0)})
	}
	a.callers = callers
}

func (a *goAgent) call(tool string, arguments note, approve func(string) string) outcome {
	a.approve = approve
	answers, release := make([]answer, len(a.callers)), a.watch.hold(len(a.callers))
	Race(len(a.callers), func(i int) {
		defer release()
		switch err := a.callOnce(a.callers[i], &sdk.CallToolParams{Name: tool, Arguments: arguments}, &answers[i].Output); {
		case errors.Is(err, errWalkedAway):
			answers[i].SignIn = true
		case err != nil:
			answers[i].Error = err.Error()
		}
	})
	return outcome{answers, a.watch.seen}
}

func (a *goAgent) callOnce(c *goCaller, params *sdk.CallToolParams, into *output) (err error) {
	if c.session == nil {
		client := sdk.NewClient(&sdk.Implementation{Name: "agent", Version: "1"}, nil)
		if c.session, err = client.Connect(a.t.Context(), &sdk.StreamableClientTransport{Endpoint: a.server, OAuthHandler: c.handler}, nil); err != nil {
			return err
		}
	}
	result, err := c.session.CallTool(a.t.Context(), params)
	if err != nil {
		return err
	}
	if result.IsError {
		return fmt.Errorf("the tool failed: %+v", result.Content[0])
	}
	encoded, _ := json.Marshal(result.StructuredContent)
	return json.Unmarshal(encoded, into)
}

// refreshWatch records refreshes, and lets them go together.
type refreshWatch struct {
	mu       sync.Mutex
	awaited  int
	released chan struct{}
	release  func()
	seen     []refresh
}

func (w *refreshWatch) hold(n int) (release func()) {
	released := make(chan struct{})
	w.awaited, w.released, w.release, w.seen = n, released, sync.OnceFunc(func() { close(released) }), nil
	return w.release
}

func (w *refreshWatch) RoundTrip(r *http.Request) (*http.Response, error) {
	var form url.Values
	if r.GetBody != nil {
		body, _ := r.GetBody()
		sent, _ := io.ReadAll(body)
		form, _ = url.ParseQuery(string(sent))
	}
	if form.Get("grant_type") != "refresh_token" {
		return http.DefaultTransport.RoundTrip(r)
	}
	w.mu.Lock()
	if w.awaited--; w.awaited == 0 {
		w.release()
	}
	w.mu.Unlock()
	<-w.released
	response, err := http.DefaultTransport.RoundTrip(r)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	seen := refresh{Sent: form.Get("refresh_token")}
	if err := json.Unmarshal(body, &seen); err != nil {
		return nil, err
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	w.mu.Lock()
	defer w.mu.Unlock()
	w.seen = append(w.seen, seen)
	return response, nil
}
