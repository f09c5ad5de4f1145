package accounts

import (
	"flag"
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// The seed is fixed so that a run can be repeated. Pass -rapid.seed=0 to explore.
func init() {
	_ = flag.Set("rapid.seed", "20261220")
	_ = flag.Set("rapid.checks", "25")
	_ = flag.Set("rapid.nofailfile", "true")
}

// modelSession is all that the rules say about a session.
type modelSession struct {
	user, client     string
	tokens           []string // every refresh token so far
	access           string
	ended            bool
	started, rotated time.Time
	accessExpires    time.Time
}

const (
	modelAccessTTL  = time.Minute
	modelRefreshTTL = 3 * time.Minute
	modelMaxAge     = 5 * time.Minute
	modelGrace      = 10 * time.Second
	modelYAML       = `
tokens: {access_ttl: 1m, refresh_ttl: 3m, session_max_age: 5m}
clients: [{id: tabs, first_party: true, grants: [password, refresh_token], refresh_grace: 10s}]`
)

type model struct {
	*Server
	users    []string
	sessions []*modelSession
}

func TestSessionsAgainstAModel(t *testing.T) {
	Each(t, modelYAML, func(t *testing.T, s *Server) {
		run := 0
		rapid.Check(t, func(t *rapid.T) {
			run++
			m := &model{Server: s, users: []string{fmt.Sprint("ada", run), fmt.Sprint("bob", run)}}
			for _, user := range m.users {
				m.started(user, "app", s.Post(Auth+"/register", J{"email": user + "@example.com", "password": Password}))
			}
			t.Repeat(map[string]func(*rapid.T){
				"login": m.login, "logout": m.logout, "logout-all": m.logoutAll, "wait": m.wait, "": m.checkAccess,
				"refresh":         func(t *rapid.T) { m.present(t, 0) },
				"refresh again":   func(t *rapid.T) { m.present(t, 0) },
				"replay previous": func(t *rapid.T) { m.present(t, 1) },
				"replay older":    func(t *rapid.T) { m.present(t, 2) },
			})
		})
	})
}

func (m *model) pick(t *rapid.T) *modelSession {
	return m.sessions[len(m.sessions)-1-rapid.IntRange(0, len(m.sessions)-1).Draw(t, "session")]
}

func (m *model) started(user, client string, r *Response) {
	s := &modelSession{user: user, client: client, tokens: []string{r.Str("refresh_token")}, started: m.Clock.Now(), rotated: m.Clock.Now()}
	m.gotAccess(s, r)
	m.sessions = append(m.sessions, s)
}

func (m *model) gotAccess(s *modelSession, r *Response) {
	s.access, s.accessExpires = r.Str("access_token"), m.Clock.Now().Truncate(time.Second).Add(modelAccessTTL)
}

func (m *model) login(t *rapid.T) {
	user, client := rapid.SampledFrom(m.users).Draw(t, "user"), rapid.SampledFrom([]string{"tabs", "app"}).Draw(t, "client")
	m.started(user, client, m.PasswordGrant(user, F{"client_id": client}))
}

// present sends the refresh token that is back generations old.
func (m *model) present(t *rapid.T, back int) {
	s, now := m.pick(t), m.Clock.Now()
	if back >= len(s.tokens) {
		t.Skip("no such generation yet")
	}
	form := F{"client_id": s.client, "scope": rapid.SampledFrom([]string{"", "email"}).Draw(t, "scope")}
	newest := s.tokens[len(s.tokens)-1]
	r := m.RefreshGrant(s.tokens[len(s.tokens)-1-back], form)
	got, want := fmt.Sprint(r.Status, r.Code(), r.Str("refresh_token") == newest), fmt.Sprint(400, "invalid_grant", false)
	switch {
	case s.ended || now.Sub(s.rotated) >= modelRefreshTTL || now.Sub(s.started) >= modelMaxAge:
	case back == 0:
		want = fmt.Sprint(200, "", false)
		s.tokens, s.rotated = append(s.tokens, r.Str("refresh_token")), now
		m.gotAccess(s, r)
	case back == 1 && s.client == "tabs" && now.Sub(s.rotated) < modelGrace:
		want = fmt.Sprint(200, "", true)
		m.gotAccess(s, r)
	default:
		s.ended = true
	}
	if got != want {
		t.Fatalf("status, code and same successor: got %s, want %s", got, want)
	}
}

func (m *model) logout(t *rapid.T) {
	s := m.pick(t)
	if r := m.Post(Auth+"/logout", nil, Bearer(s.access)); r.Status != 200 {
		t.Fatal(r)
	}
	s.ended = true
}

func (m *model) logoutAll(t *rapid.T) {
	s := m.pick(t)
	allowed := m.accessWorks(s)
	if r := m.Post(Auth+"/logout-all", nil, Bearer(s.access)); (r.Status == 200) != allowed {
		t.Fatal(r)
	}
	for _, other := range m.sessions {
		other.ended = other.ended || allowed && other.user == s.user
	}
}

func (m *model) wait(t *rapid.T) {
	m.Clock.Advance(rapid.SampledFrom([]time.Duration{time.Second, 9 * time.Second, 50 * time.Second, 2 * time.Minute}).Draw(t, "wait"))
}

func (m *model) accessWorks(s *modelSession) bool {
	return !s.ended && m.Clock.Now().Before(s.accessExpires)
}

func (m *model) checkAccess(t *rapid.T) {
	for i, s := range m.sessions {
		if r := m.Get(Auth+"/me", Bearer(s.access)); (r.Status == 200) != m.accessWorks(s) {
			t.Fatalf("session %d (%+v): %s", i, s, r)
		}
	}
}
