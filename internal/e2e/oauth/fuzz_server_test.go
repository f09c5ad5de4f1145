package oauth

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/server"
)

const (
	fuzzedAPI   = "https://api.example.com"
	exchangedTo = "https://orders.example.com"

	// With documents off, and no provider, relay or jwks_uri, the hook is all that this server can connect to. No
	// target changes a client, and each registration, which may name a jwks_uri, is deleted before it can be used.
	fuzzedYAML = FixedIssuer + OpenResourceYAML + `
registration: {metadata_documents: false}
clients:
  - {id: app, redirect_uris: [` + AppURI + `], audiences: [` + fuzzedAPI + `], allow: {role: ADMIN}, claims: {home: "/users/{sub}"}}
  - {id: keyed, jwks: %s, grants: [token_exchange, client_credentials], serves: [` + fuzzedAPI + `], audiences: [` + exchangedTo + `], scopes: [orders]}
`
)

// fuzzed is a server with every feature on. Its clock stands still, so that a long run outlives no token.
type fuzzed struct {
	*Server
	handler http.Handler
	// key authenticates the client keyed, and binds the session bound.
	key *ClientKey
	// ada is an OPERATOR, and in the group staff.
	ada, bound *Session
	agent      string
}

func startFuzzed(f *testing.F, e Engine) *fuzzed {
	key := NewClientKey(f, "ES256")
	s := &fuzzed{Server: Start(f, Setup{DB: e.Ready(f), YAML: fmt.Sprintf(fuzzedYAML, key.JWKS()) + NewHook(f).YAML()}), key: key}
	Equal(f, s.App.Config().TakesDocuments(), false)
	s.handler, key.Now = server.New(server.Params{App: s.App}), s.Clock.Now

	first := s.Register("ada")
	first.Do("PUT", Admin+"/groups/"+first.Post(Admin+"/groups", J{"name": "staff"}).Want(201).Str("id")+"/members/"+first.ID, nil).Want(200)
	s.ada, s.bound = s.Login("ada"), s.Session(s.TryLogin("ada", Password, ProvesAt(s.Client, key, Auth+"/login")))
	StoreClient(s.ada, "wiki", J{"redirect_uris": []string{AppURI}})
	s.agent = s.Post("/oauth/register", AgentMetadata()).Want(201).Str("client_id")
	return s
}

// serve calls the handler itself, with no connection, so that no redirect can be followed. It fails on any 5xx.
func (s *fuzzed) serve(t *testing.T, method, path, params string, options ...Option) *httptest.ResponseRecorder {
	t.Helper()
	request, answer := httptest.NewRequestWithContext(t.Context(), method, path, nil), httptest.NewRecorder()
	if request.URL.RawQuery = params; method == http.MethodPost {
		request = httptest.NewRequestWithContext(t.Context(), method, path, strings.NewReader(params))
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	for _, option := range options {
		option(request)
	}
	if s.handler.ServeHTTP(answer, request); answer.Code >= http.StatusInternalServerError {
		log := s.Log.String()
		t.Fatalf("%s %s with %q gave %d %.300s\n%s", method, path, params, answer.Code, answer.Body, log[max(0, len(log)-1000):])
	}
	return answer
}

// signer is key, reporting to one input's test.
func (s *fuzzed) signer(t *testing.T) *ClientKey {
	key := NewClientKey(t, "ES256")
	key.Private, key.Now = s.key.Private, s.Clock.Now
	return key
}

// over adds parameters, however they are written, to a good request, in place of those with their names.
func over(good F, params string) string {
	given, _ := url.ParseQuery(params)
	kept := Merged(good)
	for name := range given {
		delete(kept, name)
	}
	return kept.Encode() + "&" + params
}
