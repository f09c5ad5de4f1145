package operate

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// faultYAML has a grace longer than any outage here, as a client that retries needs.
const faultYAML = FixedIssuer + "clients: [{id: app, refresh_grace: 5m}]\n"

// traffic is clients that register, refresh and log out without pause, and retry as real ones do.
// It remembers what was acknowledged.
type traffic struct {
	t            *testing.T
	servers      []*Process
	stopped      atomic.Bool
	running      sync.WaitGroup
	acknowledged atomic.Int64

	mu               sync.Mutex
	registered       []string
	alive, loggedOut []*Session
}

func startTraffic(t *testing.T, servers ...*Process) *traffic {
	tr := &traffic{t: t, servers: servers}
	for worker := range 6 {
		tr.running.Go(func() { tr.work(worker) })
	}
	t.Cleanup(tr.stop)
	return tr
}

// send tries each server in turn until one gives an answer that is not an outage.
func (tr *traffic) send(path string, body J) *Response {
	for n, deadline := rand.IntN(3), time.Now().Add(2*time.Minute); time.Now().Before(deadline); n++ {
		if r, err := tr.servers[n%len(tr.servers)].Try("POST", Auth+path, body); err == nil && r.Status != 503 {
			tr.acknowledged.Add(1)
			return r
		}
		time.Sleep(10 * time.Millisecond)
	}
	return Parse(tr.t, `{"code": "no server answered"}`)
}

func (tr *traffic) work(worker int) {
	for n := 0; !tr.stopped.Load(); n++ {
		name := fmt.Sprintf("w%dn%d", worker, n)
		r := tr.send("/register", J{"email": name + "@example.com", "password": Password})
		if r.Code() == "email_taken" { // it was stored, and the answer was lost
			continue
		}
		for i := 0; i < 8 && r.Code() == ""; i++ {
			r = tr.send("/refresh", J{"refresh_token": r.Str("refresh_token")})
		}
		if r.Code() != "" {
			tr.t.Errorf("a client was signed out: %s", r)
			return
		}
		s, list := tr.servers[0].Session(r), &tr.alive
		if n%2 == 0 && tr.send("/logout", J{"refresh_token": s.Refresh}).Status == 200 {
			list = &tr.loggedOut
		}
		tr.mu.Lock()
		tr.registered, *list = append(tr.registered, name), append(*list, s)
		tr.mu.Unlock()
	}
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
	Equal(tr.t, tr.servers[0].DB.Count(tr.t, "mintmark_events WHERE type = 'refresh.reused'"), 0)
}
