package operate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// faultYAML has a grace longer than any outage here, as a client that retries needs.
const faultYAML = FixedIssuer + OpenResourceYAML + "clients: [{id: app, refresh_grace: 5m, claims: {home: '/users/{sub}'}}]\n"

// faultSetup has every feature that traffic uses. More settings follow the list of webhooks.
func faultSetup(t *testing.T, db Database, more string) (Setup, *Hook) {
	hook := NewHook(t)
	return Setup{DB: db, YAML: faultYAML + hook.YAML() + more}, hook
}

// traffic is clients that register, refresh and log out without pause, and retry as real ones do. A third of them
// hold a DPoP key, and a third also join a group and use a stored client. It remembers what was acknowledged.
type traffic struct {
	t       *testing.T
	servers []*Process
	hook    *Hook
	grace   *Equipped
	keeper  *Session
	// desk is the credentials of a stored client.
	desk F

	stopped      atomic.Bool
	running      sync.WaitGroup
	acknowledged atomic.Int64

	mu               sync.Mutex
	registered       []string
	alive, loggedOut []*Session
	held, ended      []*Held
	// told is what the hook must hear of.
	told []string
}

func startTraffic(t *testing.T, hook *Hook, servers ...*Process) *traffic {
	tr := &traffic{t: t, servers: servers, hook: hook, grace: Equip(servers[0])}
	tr.keeper = servers[0].Login("keeper")
	tr.desk = StoreClient(tr.keeper, "desk", J{"refresh_grace": "5m"})
	for _, p := range servers {
		Eventually(t, "every replica has the client", func() bool { return p.Post("/oauth/revoke", Merged(tr.desk, F{"token": "x"})).Status == 200 })
	}
	for worker := range 6 {
		tr.running.Go(func() { tr.work(worker) })
	}
	t.Cleanup(tr.stop)
	return tr
}

// retry tries each server in turn until one gives an answer that is not an outage.
func (tr *traffic) retry(try func(*Client) (*Response, error)) *Response {
	for n, deadline := rand.IntN(3), time.Now().Add(2*time.Minute); time.Now().Before(deadline); n++ {
		if r, err := try(tr.servers[n%len(tr.servers)].Client); r != nil && r.Status != 503 {
			if tr.acknowledged.Add(1); err != nil {
				tr.t.Error(err)
			}
			return r
		}
		time.Sleep(10 * time.Millisecond)
	}
	return Parse(tr.t, `{"code": "no server answered"}`)
}

// send adds a proof, unless key is nil.
func (tr *traffic) send(path string, body J, key *ClientKey) *Response {
	return tr.retry(func(c *Client) (*Response, error) {
		if key == nil {
			return c.Try("POST", Auth+path, body)
		}
		return c.Try("POST", Auth+path, body, ProvesAt(c, key, Auth+path))
	})
}

func (tr *traffic) work(worker int) {
	var key *ClientKey
	if worker%3 == 1 {
		key = NewClientKey(tr.t, "ES256")
	}
	for n := 0; !tr.stopped.Load() && !tr.t.Failed(); n++ {
		name := fmt.Sprintf("w%dn%d", worker, n)
		r := tr.send("/register", J{"email": name + "@example.com", "password": Password}, key)
		if r.Code() == "email_taken" { // it was stored, and the answer was lost
			continue
		}
		for i := 0; i < 8 && r.Code() == ""; i++ {
			r = tr.send("/refresh", J{"refresh_token": r.Str("refresh_token")}, key)
		}
		if r.Code() != "" {
			tr.t.Errorf("a client was signed out: %s", r)
			return
		}
		s := tr.servers[0].Session(r)
		note(tr, &tr.registered, name)
		note(tr, &tr.told, "user.created "+s.Email)
		switch {
		case worker == 0:
			tr.refresh(tr.grace.Sessions()...)
		case worker%3 == 2 && tr.serveOnStaff(s, n%4 == 1):
			note(tr, &tr.loggedOut, s)
			continue
		}
		switch {
		case n%2 == 0 && tr.send("/logout", J{"refresh_token": s.Refresh}, key).Status == 200:
			note(tr, &tr.loggedOut, s)
		case key == nil:
			note(tr, &tr.alive, s)
		default:
			note(tr, &tr.held, &Held{Refresh: s.Refresh, Key: &key.Private, Claims: J{"home": "/users/" + s.ID}})
		}
	}
}

func note[Item any](tr *traffic, list *[]Item, item Item) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	*list = append(*list, item)
}

// flows waits until some more requests have been acknowledged.
func (tr *traffic) flows(requests int) {
	tr.t.Helper()
	goal := tr.acknowledged.Load() + int64(requests)
	Eventually(tr.t, "traffic flows", func() bool { return tr.acknowledged.Load() >= goal || tr.t.Failed() })
}

func (tr *traffic) stop() {
	tr.stopped.Store(true)
	tr.running.Wait()
}

// check stops the traffic, and asserts that everything that was acknowledged holds.
func (tr *traffic) check() {
	tr.t.Helper()
	tr.flows(150)
	Eventually(tr.t, "there has been traffic of every kind", func() bool {
		tr.mu.Lock()
		defer tr.mu.Unlock()
		return len(tr.ended) > 0 && slices.ContainsFunc(tr.held, func(h *Held) bool { return h.Key != nil }) || tr.t.Failed()
	})
	tr.stop()
	if len(tr.alive) == 0 || len(tr.loggedOut) == 0 {
		tr.t.Fatal("there was too little traffic to tell")
	}
	for _, name := range tr.registered {
		tr.servers[0].Login(name)
	}
	for _, s := range tr.alive {
		s.Alive()
	}
	for _, s := range tr.loggedOut {
		s.Dead()
	}
	tr.checkFeatures()
	Equal(tr.t, tr.servers[0].DB.Count(tr.t, "mintmark_events WHERE type = 'refresh.reused'"), 0)
}
