package oauth

import (
	"encoding/json"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/net/http/httpguts"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// A fuzzedDoor sends one kind of request with some text in it, checks the answer, and reports whether it was accepted.
type fuzzedDoor struct {
	send func(s *fuzzed, t *testing.T, text string) bool
	// good must be accepted, which shows that the fuzzer starts from inside the handler.
	good string
	odd  []string
}

// The corpus names these by position, so add at the end.
var fuzzedDoors = []fuzzedDoor{
	{(*fuzzed).push, "scope=openid+groups&acr_values=mfa&ui_locales=de", []string{
		"client_id=https://agent.example.com/a", `claims={"id_token":{"acr":{"essential":true,"values":["mfa"]}}}`, "dpop_jkt=x&max_age=-1&audience=%00",
	}},
	{(*fuzzed).pushAsAgent, "scope=notes&resource=" + OpenResource, []string{"resource=HTTPS://MCP.example.com:443/mcp/&resource=urn:x"}},
	{(*fuzzed).exchange, "scope=orders", []string{"resource=&audience=" + fuzzedAPI, "actor_token=x&requested_token_type=%ff"}},
	{(*fuzzed).assert, `{"aud": ["https://id.example.com/oauth/token"]}`, []string{`{"jti": "\u0000", "nbf": 1e99}`, `{"iss": "https://a.example/b", "sub": "https://a.example/b"}`}},
	{(*fuzzed).prove, `{"htu": "HTTPS://ID.example.com:443/oauth/token"}`, []string{`{"iat": -1e30, "nonce": "x"}`, `{"jti": null}`}},
	{(*fuzzed).register, `{"redirect_uris": ["x.y:/cb"], "client_name": "A\u202eb"}`, []string{
		`{"redirect_uris": ["https://a.example/cb"], "token_endpoint_auth_method": "private_key_jwt", "jwks": {"keys": [{"kty": "\u0000"}]}}`,
	}},
	{(*fuzzed).check, "scope=email&role=admin&group=staff", []string{"group=a,b&role=&scope=%22%0d%0a", "audience=a&audience=b"}},
	{(*fuzzed).list, "q=ada&status=active&role=operator&group=staff&mfa=false&type=user.created&since=2020-01-01&until=2999-01-01T00:00:00Z&limit=1", []string{
		"q=%25_%5c%00&group=%ff", "user_id=%00&since=0000-01-01&cursor=AAAA",
	}},
	{(*fuzzed).chooseLanguage, "de-CH,de;q=0.9", []string{"*;q=1e9, i-klingon", `"><script>`}},
}

// No request is answered 5xx by either database, and none gets more than its credentials allow.
func FuzzRequests(f *testing.F) {
	servers := []*fuzzed{startFuzzed(f, SQLite)}
	if _, found := FindProgram("initdb"); found || InCI() {
		servers = append(servers, startFuzzed(f, PostgreSQL))
	}
	for i, door := range fuzzedDoors {
		for _, text := range append(door.odd, door.good) {
			f.Add(uint8(i), text)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		door := fuzzedDoors[int(which)%len(fuzzedDoors)]
		for _, s := range servers {
			if accepted := door.send(s, t, text); !accepted && text == door.good {
				t.Fatalf("%q was refused", text)
			}
		}
	})
}

func (s *fuzzed) pushAsAgent(t *testing.T, params string) bool {
	return s.push(t, over(F{"client_id": s.agent}, params))
}

// push also sends the request unpushed. Either way, the browser stays here or goes to the one registered address.
func (s *fuzzed) push(t *testing.T, params string) bool {
	queries := []string{over(AuthorizeForm(), params)}
	pushed := s.serve(t, "POST", "/oauth/par", queries[0])
	if sent, _ := url.ParseQuery(queries[0]); pushed.Code == 201 {
		queries = append(queries, F{"client_id": sent.Get("client_id"), "request_uri": Parse(t, pushed.Body.String()).Str("request_uri")}.Encode())
	}
	for _, query := range queries {
		to := s.serve(t, "GET", "/oauth/authorize", query).Header().Get("Location")
		if path := strings.TrimPrefix(to, s.Issuer); path != "" && !localPathRE.MatchString(path) && !sentBackRE.MatchString(to) {
			t.Fatalf("%q leads to %s", query, to)
		}
	}
	return pushed.Code == 201
}

// grants asserts the claims of the access token, if one is issued.
func (s *fuzzed) grants(t *testing.T, params string, claims []any, options ...Option) bool {
	answer := s.serve(t, "POST", "/oauth/token", params, options...)
	if answer.Code == 200 {
		Claims(t, Parse(t, answer.Body.String()).Str("access_token")).Has(claims...)
	}
	return answer.Code == 200
}

func (s *fuzzed) exchange(t *testing.T, params string) bool {
	const grant = "urn:ietf:params:oauth:grant-type:token-exchange"
	good := Merged(s.signer(t).Asserts("keyed", s.Issuer), F{
		"subject_token": s.ada.Access, "subject_token_type": "urn:ietf:params:oauth:token-type:access_token", "resource": exchangedTo,
	})
	return s.grants(t, "grant_type="+grant+"&"+over(good, params), []any{"sub", s.ada.ID, "aud", exchangedTo, "act.client_id", "keyed"})
}

// assert and prove sign what they are given, so that it gets past the signature.
func (s *fuzzed) assert(t *testing.T, claims string) bool {
	var changes J
	return json.Unmarshal([]byte(claims), &changes) == nil &&
		s.grants(t, "grant_type=client_credentials&"+s.signer(t).Asserts("keyed", s.Issuer, changes).Encode(), []any{"sub", "client:keyed", "aud", exchangedTo})
}

func (s *fuzzed) prove(t *testing.T, claims string) bool {
	var changes J
	return json.Unmarshal([]byte(claims), &changes) == nil && s.grants(t, "grant_type=refresh_token&refresh_token="+s.bound.Refresh,
		[]any{"sid", Claims(t, s.bound.Access).At("sid"), "home", "/users/" + s.ada.ID}, Header("DPoP", s.signer(t).Proof("POST", s.Issuer+"/oauth/token", changes)))
}

func (s *fuzzed) register(t *testing.T, body string) bool {
	answer := s.serve(t, "POST", "/oauth/register", body, Header("Content-Type", "application/json"))
	if answer.Code == 201 {
		path := Admin + "/clients/" + Parse(t, answer.Body.String()).Str("client_id")
		shown := s.serve(t, "GET", path, "", Bearer(s.ada.Access))
		Equal(t, s.serve(t, "DELETE", path, "", Bearer(s.ada.Access)).Code, 200)
		Parse(t, shown.Body.String()).Has("source", "registered", "first_party", false, "skip_consent", false, "audiences", []string{OpenResource})
	}
	return answer.Code == 201
}

func (s *fuzzed) check(t *testing.T, params string) bool {
	query := over(F{"audience": fuzzedAPI}, params)
	if stranger := s.serve(t, "GET", "/oauth/check", query); stranger.Code < 400 {
		t.Fatalf("%q passed with no token", query)
	}
	answer := s.serve(t, "GET", "/oauth/check", query, Bearer(s.ada.Access))
	Equal(t, answer.Header().Get("X-Auth-Subject") == s.ada.ID, answer.Code < 400)
	if challenge := answer.Header().Get("WWW-Authenticate"); !httpguts.ValidHeaderFieldValue(challenge) {
		t.Fatalf("%q gave the header %q", query, challenge)
	}
	return answer.Code == 200
}

func (s *fuzzed) list(t *testing.T, params string) bool {
	accepted := true
	for _, path := range []string{"/users", "/audit", "/orgs", "/groups", "/clients", "/invitations", "/webhooks"} {
		if answer := s.serve(t, "GET", Admin+path, params, Bearer(s.ada.Access)); answer.Code != 200 {
			Parse(t, answer.Body.String()).Has("code", "validation_failed")
			accepted = false
		}
	}
	return accepted
}

func (s *fuzzed) chooseLanguage(t *testing.T, wish string) bool {
	for query, header := range map[string]string{"": wish, F{"ui_locales": wish}.Encode(): ""} {
		if page := s.serve(t, "GET", "/login", query, Header("Accept-Language", header)); page.Code == 200 && !pageLanguageRE.Match(page.Body.Bytes()) {
			t.Fatalf("%q gave %.300s", wish, page.Body)
		} else if page.Code != 200 {
			return false
		}
	}
	return true
}

var (
	localPathRE    = regexp.MustCompile(`^/[a-z]`)
	sentBackRE     = regexp.MustCompile(`^` + regexp.QuoteMeta(AppURI) + `[?#]`)
	pageLanguageRE = regexp.MustCompile(`<html lang="(en|de|es|fr|ja|pt-BR|zh-Hans)"`)
)
