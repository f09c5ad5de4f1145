package compat

import (
	"maps"
	"net/http"
	"testing"

	"golang.org/x/oauth2"

	. "github.com/mintmark/mintmark/internal/testkit"
)

const (
	callbackURI  = "https://app.example.com/cb"
	codeVerifier = "a-verifier-that-is-long-enough-for-RFC-7636-0123456789"
)

// A caller is a program that was written against a release. It names routes by the issuer's full URL, which
// spares a release's answers from being held to today's openapi.yaml. A 500 still fails the test.
type caller struct {
	*Client
	via *balancer
}

func newCaller(t *testing.T, replicas ...*Process) *caller {
	c := &caller{replicas[0].For(t), &balancer{transport: replicas[0].HTTP.Transport}}
	for _, p := range replicas {
		c.via.replicas = append(c.via.replicas, p.Addr)
	}
	client := *c.HTTP
	client.Transport, c.HTTP = c.via, &client
	return c
}

func (c *caller) post(path string, body any, options ...Option) *Response {
	c.T.Helper()
	return c.Post(c.Issuer+path, body, options...)
}

func credentials(name string) J { return J{"email": name + "@example.com", "password": Password} }

// register allows for release 1 reading the profile after its commit. A 503 from that leaves the account made, so
// the next try finds the address taken, and the user signs in.
func (c *caller) register(name string, more J) *Session {
	c.T.Helper()
	before, body := c.via.unavailable, credentials(name)
	maps.Copy(body, more)
	r := c.post(Auth+"/register", body)
	if r.Code() == "email_taken" && c.via.unavailable > before {
		c.T.Logf("%s was registered by a request that got 503", name)
		return c.login(name)
	}
	return c.Session(r.Want(http.StatusCreated))
}

func (c *caller) login(name string) *Session {
	c.T.Helper()
	return c.Session(c.post(Auth+"/login", credentials(name)).Want(http.StatusOK))
}

func (c *caller) passwordGrant(name string) *Session {
	c.T.Helper()
	return c.Session(c.post("/oauth/token", F{"grant_type": "password", "username": name + "@example.com", "password": Password}).Want(http.StatusOK))
}

// codeFlow signs in on the hosted page.
func (c *caller) codeFlow(name string) *Session {
	c.T.Helper()
	v := c.Visitor()
	v.Open(c.Issuer + "/oauth/authorize?" + F{
		"client_id": "app", "redirect_uri": callbackURI, "response_type": "code", "scope": "openid email",
		"code_challenge": oauth2.S256ChallengeFromVerifier(codeVerifier), "code_challenge_method": "S256",
	}.Encode()).Want(http.StatusOK)
	code := v.SignIn(name).Location().Query().Get("code")
	return c.Session(c.post("/oauth/token", F{
		"grant_type": "authorization_code", "client_id": "app", "code": code, "redirect_uri": callbackURI, "code_verifier": codeVerifier,
	}).Want(http.StatusOK))
}

func (c *caller) get(s *Session, path string) *Response {
	c.T.Helper()
	return c.Get(c.Issuer+path, Bearer(s.Access))
}

func (c *caller) tryRefresh(s *Session, scope string) *Response {
	c.T.Helper()
	return c.post("/oauth/token", F{"grant_type": "refresh_token", "refresh_token": s.Refresh, "scope": scope})
}

// refresh takes the prepared statement without a scope, and a transaction that locks the user with one.
func (c *caller) refresh(s *Session, scope string) {
	c.T.Helper()
	r := c.tryRefresh(s, scope).Want(http.StatusOK)
	s.Access, s.Refresh = r.Str("access_token"), r.Str("refresh_token")
}

func (c *caller) logout(s *Session) {
	c.T.Helper()
	c.post(Auth+"/logout", J{"refresh_token": s.Refresh}).Want(http.StatusOK)
}

func (c *caller) alive(s *Session) {
	c.T.Helper()
	c.get(s, Auth+"/me").Want(http.StatusOK).Has("id", s.ID)
	c.refresh(s, "")
}

func (c *caller) dead(s *Session) {
	c.T.Helper()
	c.get(s, Auth+"/me").Fails(http.StatusUnauthorized, "invalid_token")
	c.tryRefresh(s, "").Fails(http.StatusBadRequest, "invalid_grant")
}

// journey is a new user's way through the tables of users, sessions, lockouts, tickets, jobs, organizations and
// invitations. It leaves some sessions open, and one logged out.
func (c *caller) journey(name string) (open []*Session, ended *Session) {
	c.T.Helper()
	first := c.register(name, J{"organization_name": name})
	c.post(Auth+"/login", J{"email": name + "@example.com", "password": "not the password"}).Fails(http.StatusUnauthorized, "invalid_credentials")
	open, ended = []*Session{first, c.passwordGrant(name), c.codeFlow(name)}, c.login(name)
	c.post(first.Org()+"/invitations", J{"email": "guest-of-" + name + "@example.com", "role": "member"}, Bearer(first.Access)).Want(http.StatusCreated)
	c.get(first, first.Org()+"/invitations").Has("items.*.role", []string{"member"})
	for _, s := range open {
		c.refresh(s, "email")
		c.alive(s)
	}
	c.logout(ended)
	c.dead(ended)
	return open, ended
}
