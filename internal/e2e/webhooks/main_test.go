package webhooks

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/mintmark/mintmark/internal/platform/audit"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

func TestMain(m *testing.M) { Main(m) }

const (
	secret      = "whsec_dGhlIGZpcnN0IHNlY3JldCBvZiB0aGUgdGVzdHMhISE="
	otherSecret = "whsec_YW5kIHRoZSBvbmUgdGhhdCByZXBsYWNlcyBpdA=="
	webhooks    = Admin + "/webhooks"
	waiting     = "mintmark_jobs WHERE kind = 'webhook'"
)

// request is one attempt, as a receiver saw it.
type request struct {
	*http.Request
	id, body string
	// status is zero until it has been answered.
	status int
}

// receiver is an app's endpoint. It answers 401 to what the stock library does not verify.
type receiver struct {
	*httptest.Server
	t *testing.T

	mu       sync.Mutex
	answer   func(http.ResponseWriter, *request) (status int)
	requests []*request
}

func newReceiver(t *testing.T) *receiver {
	r := &receiver{t: t}
	r.answers(http.StatusNoContent)
	r.Server = httptest.NewServer(r)
	t.Cleanup(func() {
		r.CloseClientConnections()
		r.Close()
	})
	return r
}

func (r *receiver) ServeHTTP(w http.ResponseWriter, in *http.Request) {
	body, err := io.ReadAll(in.Body)
	if err != nil {
		return
	}
	got := &request{Request: in, id: in.Header.Get("webhook-id"), body: string(body)}
	r.mu.Lock()
	r.requests = append(r.requests, got)
	answer := r.answer
	r.mu.Unlock()
	status := http.StatusUnauthorized
	if verifier(r.t, secret).VerifyIgnoringTimestamp(body, in.Header) == nil { // the tests move the sender's clock
		status = answer(w, got)
	}
	r.mu.Lock()
	got.status = status
	r.mu.Unlock()
	if status != 0 {
		w.WriteHeader(status)
	}
}

func verifier(t *testing.T, secret string) *standardwebhooks.Webhook {
	v, err := standardwebhooks.NewWebhook(secret)
	Check(t, err)
	return v
}

// answersWith takes a function that returns 0 when it has answered by itself, or never will.
func (r *receiver) answersWith(answer func(http.ResponseWriter, *request) int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.answer = answer
}

func (r *receiver) answers(status int) {
	r.answersWith(func(http.ResponseWriter, *request) int { return status })
}

func (r *receiver) hangs() {
	r.answersWith(func(_ http.ResponseWriter, got *request) int {
		<-got.Context().Done()
		return 0
	})
}

func (r *receiver) seen() (all []request) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, got := range r.requests {
		all = append(all, *got)
	}
	return all
}

func (r *receiver) sees(n int) {
	r.t.Helper()
	Eventually(r.t, fmt.Sprintf("the receiver has had %d requests", n), func() bool { return len(r.seen()) >= n })
}

// accepted has each event that was accepted, once, in the order of their ids.
func (r *receiver) accepted() []request {
	all := slices.DeleteFunc(r.seen(), func(got request) bool { return got.status/100 != 2 })
	slices.SortFunc(all, func(a, b request) int { return strings.Compare(a.id, b.id) })
	return slices.CompactFunc(all, func(a, b request) bool { return a.id == b.id })
}

// list makes one JSON list of the bodies.
func list(t *testing.T, requests []request) *Response {
	var bodies []string
	for _, got := range requests {
		bodies = append(bodies, got.body)
	}
	return Parse(t, "["+strings.Join(bodies, ",")+"]")
}

// hook is the receiver's line under webhooks.
func (r *receiver) hook(id, events string) string { return hook(id, r.URL, secret, events) }

func hook(id, url, secret, events string) string {
	if events != "" {
		events = ", events: [" + events + "]"
	}
	return fmt.Sprintf("  - {id: %s, url: '%s', secret: '%s'%s}\n", id, url, secret, events)
}

func comesTo(c *Client, rows string, want int) {
	c.T.Helper()
	Eventually(c.T, fmt.Sprintf("there are %d %s", want, rows), func() bool { return c.DB.Count(c.T, rows) == want })
}

// queue commits n events in batches, which is far quicker than n requests.
func queue(s *Server, what audit.Type, n int) {
	s.T.Helper()
	for ; n > 0; n -= 20 {
		Check(s.T, s.App.Store.Write(s.T.Context(), func(tx *storage.Tx) (err error) {
			for i := 0; i < min(n, 20) && err == nil; i++ {
				err = s.App.Audit.Record(tx, what, "", nil)
			}
			return err
		}))
	}
}

// ticking moves the clock by a step whenever done is not yet true.
func ticking(s *Server, step time.Duration, what string, done func() bool) {
	s.T.Helper()
	Eventually(s.T, what, func() bool {
		finished := done()
		if !finished {
			s.Clock.Advance(step)
		}
		return finished
	})
}

// skipWaits ends every lease and backoff of the real binary, whose clock cannot be moved.
func skipWaits(p *Process) {
	p.DB.Exec(p.T, "UPDATE mintmark_jobs SET due_at = 1 WHERE kind = 'webhook'")
}

func absent(t *testing.T, text string, secrets ...string) {
	t.Helper()
	for _, s := range secrets {
		if strings.Contains(text, s) {
			t.Fatalf("%q is in %.2000s", s, text)
		}
	}
}
