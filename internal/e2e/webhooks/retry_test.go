package webhooks

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/platform/audit"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const threeDays = 72 * time.Hour

// failedAtLast waits until a failure has been recorded at the clock's present time.
func failedAtLast(s *Server) {
	s.T.Helper()
	comesTo(s.Client, fmt.Sprint("mintmark_webhooks WHERE failed_at = ", s.Clock.Now().UnixMilli()), 1)
}

func TestRetriesGoOnForThreeDays(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		r.answers(http.StatusGone)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "user.created")})
		s.Register("root")
		failedAtLast(s)
		for i, status := range []int{400, 301, 404, 500} {
			r.answers(status)
			s.Advance(threeDays/4 - time.Second)
			Check(t, s.App.Sweep(t.Context()))
			failedAtLast(s)
			first, last := r.seen()[0], r.seen()[i+1]
			Equal(t, []string{last.id, last.body, last.Header.Get("webhook-timestamp")}, []string{first.id, first.body, strconv.FormatInt(s.Clock.Now().Unix(), 10)})
		}
		root := s.Login("root")
		root.Get(webhooks).Has("items.0.backlog", 1, "items.0.given_up", 0, "items.0.last_failure.error", "the endpoint answered 500 Internal Server Error")

		s.Register("ada")
		r.sees(6)
		s.Advance(4 * time.Second)
		Check(t, s.App.Sweep(t.Context()))
		root.Get(webhooks).Has("items.0.backlog", 1, "items.0.given_up", 1, "items.0.last_given_up_at", s.Clock.Now().UTC().Truncate(time.Second), "items.0.failing", true)
		s.Logs(`gave up on a webhook's deliveries; the audit log has their events","webhook":"crm","deliveries":1,`)
		s.SignedIn("root").Open("/admin/webhooks").Says("Given up")

		r.answers(http.StatusOK)
		ticking(s, time.Second, "the younger one is delivered", func() bool { return s.DB.Count(t, waiting) == 0 })
		list(t, r.accepted()).Has("*.data.user.email", []string{"ada@example.com"})
	})
}

func TestADeadEndpointIsOnlyProbed(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		const backlog = 600
		r, never := newReceiver(t), newReceiver(t)
		r.answers(http.StatusServiceUnavailable)
		never.answers(http.StatusServiceUnavailable)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "group.*") + never.hook("never", "group.*")})
		began := s.Clock.Now()
		queue(s, audit.GroupCreated, backlog)
		r.sees(32)
		for range 3 {
			before := len(r.seen())
			ticking(s, time.Second, "it is probed again", func() bool { return len(r.seen()) > before })
		}
		// Up to 15 are under way at the 32nd failure, and after that a probe needs a poll of its own.
		if tried := s.DB.Count(t, waiting+" AND lane = 'crm' AND attempts > 0"); tried > backlog/4 {
			t.Fatalf("%d of %d were tried", tried, backlog)
		}
		if lines := strings.Count(s.Log.String(), `"webhook":"crm"`); lines > 1+int(s.Clock.Now().Sub(began)/(5*time.Minute)) {
			t.Fatalf("%d lines were logged for %d failures", lines, len(r.seen()))
		}

		r.answers(http.StatusOK)
		ticking(s, time.Second, "the backlog is through", func() bool { return s.DB.Count(t, waiting+" AND lane = 'crm'") == 0 })
		Equal(t, len(r.accepted()), backlog)

		s.Advance(threeDays)
		sweeps := 1                                                // the server's own
		for ; s.DB.Count(t, waiting) > 0 && sweeps < 5; sweeps++ { // one passes over a job that a probe has locked
			Check(t, s.App.Sweep(t.Context()))
		}
		s.Register("root").Get(webhooks).Has("items.*.given_up", []int{0, backlog}, "items.*.backlog", []int{0, 0})
		s.Logs("gave up")
		if lines := strings.Count(s.Log.String(), "gave up"); lines > sweeps {
			t.Errorf("%d sweeps logged %d lines", sweeps, lines)
		}
	})
}

func TestRefusedDeliveriesHoldUpNoOthers(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		r.answersWith(func(_ http.ResponseWriter, got *request) int {
			if strings.Contains(got.body, "group.deleted") {
				return http.StatusInternalServerError
			}
			return http.StatusOK
		})
		s := Start(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "group.*")})
		queue(s, audit.GroupDeleted, 1)
		failedAtLast(s)
		queue(s, audit.GroupCreated, 50)
		comesTo(s.Client, waiting, 1) // while the clock stands still
		Equal(t, len(r.seen()), 51)

		t.Log("so many that the endpoint seems to be down")
		queue(s, audit.GroupDeleted, 400)
		r.sees(51 + 32)
		s.Clock.Advance(time.Millisecond)
		queue(s, audit.GroupCreated, 1)
		ticking(s, 100*time.Millisecond, "the good one is found", func() bool { return len(r.accepted()) == 51 })
		if tried := s.DB.Count(t, waiting+" AND attempts > 0"); tried > 300 {
			t.Fatalf("it waited for %d to be tried", tried)
		}
	})
}

func TestRetryAfterIsHeededWithinBounds(t *testing.T) {
	t.Parallel()
	r := newReceiver(t)
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "group.*"), Now: time.Now().Truncate(time.Second)})
	for header, wait := range map[string]time.Duration{
		"90": 90 * time.Second, s.Clock.Now().Add(2 * time.Minute).UTC().Format(http.TimeFormat): 2 * time.Minute, "99999999": 5 * time.Minute,
	} {
		r.answersWith(func(w http.ResponseWriter, _ *request) int {
			w.Header().Set("Retry-After", header)
			return http.StatusTooManyRequests
		})
		queue(s, audit.GroupCreated, 1)
		comesTo(s.Client, fmt.Sprint(waiting, " AND due_at = ", s.Clock.Now().Add(wait).UnixMilli()), 1)
	}
}

func TestAHangingEndpointDelaysNothingElse(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		slow, good, shop := newReceiver(t), newReceiver(t), newReceiver(t)
		slow.hangs()
		s := Start(t, Setup{DB: e.Ready(t), YAML: "clients: [{id: app, backchannel_logout_uri: '" + shop.URL + "'}]\nwebhooks:\n" + slow.hook("a", "") + good.hook("b", "")})
		queue(s, audit.GroupCreated, 100)
		slow.sees(16)
		root := s.Verified("root") // which needs its mail
		root.Post(Auth+"/logout", nil).Want(200)
		shop.sees(1)
		comesTo(s.Client, waiting+" AND lane = 'b'", 0)
		events := s.DB.Count(t, "mintmark_events")
		Equal(t, []int{len(good.accepted()), s.DB.Count(t, waiting)}, []int{events, events})

		if e == SQLite { // once is enough for so long a wait
			s.Logs("gave no answer within 15 seconds")
		}
		slow.answers(http.StatusOK)
		slow.CloseClientConnections()
	})
}
