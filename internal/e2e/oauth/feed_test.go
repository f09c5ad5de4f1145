package oauth

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
	"github.com/mintmark/mintmark/verify"
)

const feedPath = "/oauth/revocations"

func after(page *Response, wait int) string {
	return fmt.Sprintf("%s?cursor=%s&wait=%d", feedPath, page.Str("cursor"), wait)
}

func TestTheFeed(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		s.Get("/.well-known/openid-configuration").Has("revocation_feed_endpoint", s.Issuer+feedPath)
		empty := s.Get(feedPath+"?wait=25").Has("revoked", []any{}, "more", false)
		s.Get(after(empty, 0)).Has("revoked", []any{}, "cursor", empty.Str("cursor"))
		s.Get(feedPath+"?wait=soon").Fails(400, "invalid_request")

		ada, held := s.Register("ada"), make(chan *Response)
		go func() { held <- s.Get(after(empty, 50)) }()
		ada.Post(Auth+"/logout", nil).Want(200)
		entry := J{"sid": ada.Claims().Str("sid"), "until": ada.Claims().Int("exp")}
		first := (<-held).Has("revoked", []J{entry})

		machine := MachineToken(s.Client, "reports")
		s.Post("/oauth/revoke", F{"token": machine}, MachineSecret).Want(200)
		s.Get(after(first, 50)).Has("revoked", []J{{"jti": Claims(t, machine).Str("jti"), "until": Claims(t, machine).Int("exp")}})

		prefix, seq, _ := strings.Cut(first.Str("cursor"), ".")
		for _, unknown := range []string{"", "nonsense", "another." + seq, prefix + ".9" + seq, prefix + ".-1"} {
			s.Get(feedPath+"?wait=50&cursor="+unknown).Has("revoked.0", entry)
		}
		s.Clock.Advance(17 * time.Minute)
		s.Get(feedPath).Has("revoked", []any{})
	})
}

func TestAVerifierLoadsALongFeed(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		ada := s.Register("ada")
		Check(t, s.App.Store.Write(t.Context(), func(tx *storage.Tx) error {
			for i := range 5000 {
				tx.Revoke(storage.Revocation{Claim: "sid", Value: fmt.Sprint(i), ExpiresAt: s.App.Now().Add(time.Hour)})
			}
			return nil
		}))
		ada.Post(Auth+"/logout", nil).Want(200)
		Eventually(t, "there are two pages", func() bool { return s.Get(feedPath).At("more") == true })
		if _, err := s.Verifier().Verify(t.Context(), ada.Access); !errors.Is(err, verify.ErrRevoked) {
			t.Fatalf("a new verifier says %v", err)
		}
	})
}

func TestARevocationThatCommitsLateIsNotSkipped(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: PostgreSQL.Ready(t)})
	slow, quick, start := s.Register("slow"), s.Register("quick"), s.Get(feedPath)
	// The slow logout stops after it has numbered and written its revocation, until this lock is released.
	s.DB.Exec(t, `CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END';
		CREATE TRIGGER stall AFTER INSERT ON mintmark_revocations FOR EACH ROW WHEN (NEW.value = '`+slow.Claims().Str("sid")+`') EXECUTE FUNCTION stall()`)
	gate, err := s.DB.SQL(t).Begin()
	Check(t, err)
	_, err = gate.Exec("SELECT pg_advisory_xact_lock(7)")
	Check(t, err)
	var logouts sync.WaitGroup
	for n, user := range []*Session{slow, quick} {
		var done atomic.Bool
		logouts.Go(func() {
			for user.Post(Auth+"/logout", nil).Status != 200 { // on a slow machine, the wait can outlast the time limit
			}
			done.Store(true)
		})
		Eventually(t, "the logout waits or is done", func() bool {
			return done.Load() || s.DB.Count(t, "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") > n
		})
	}
	page := s.Get(after(start, 1)) // a feed that skips would move its cursor past the slow one here
	Check(t, gate.Commit())
	logouts.Wait()
	for seen := page.Len("revoked"); seen < 2; seen += page.Len("revoked") {
		if page = s.Get(after(page, 30)); page.Len("revoked") == 0 {
			t.Fatalf("the feed gave %d of 2 revocations", seen)
		}
	}
}

// twoReplicas are real processes on one PostgreSQL.
func twoReplicas(t testing.TB) (a, b *Process) {
	setup := Setup{DB: PostgreSQL.Ready(t), YAML: "issuer: https://id.example.com\nsignup: {first_user_is_operator: true}"}
	return Run(t, setup), Run(t, setup)
}

func TestLosingAccessOnOneReplicaReachesAFollowerOfAnother(t *testing.T) {
	t.Parallel()
	a, b := twoReplicas(t)
	root, v := a.Register("root"), b.Verifier()
	for name, end := range map[string]func(*Session) *Response{
		"logout":   func(s *Session) *Response { return s.Post(Auth+"/logout", nil) },
		"ban":      func(s *Session) *Response { return root.Post(UserPath(s)+"/ban", J{"reason": "spam"}) },
		"demotion": func(s *Session) *Response { return root.Do("PATCH", UserPath(s), J{"role": "USER"}) },
	} {
		user := root.Staff(name, "ADMIN")
		Verdict(t, v, user.Access, nil)
		before := a.Get(feedPath)
		end(user).Want(200)
		news := a.Get(after(before, 50))
		b.Get(after(news, 0)).Has("revoked", []any{}) // a cursor works on any replica
		Verdict(t, v, user.Access, verify.ErrRevoked)
	}
	Verdict(t, v, root.Access, nil)
}

func TestAVerifierOutlastsItsIssuer(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		ada, bob, gone := p.Register("ada"), p.Register("bob"), p.Register("gone")
		patient, strict := p.Verifier(), p.Verifier(func(c *verify.Config) { c.MaxStaleness = 2 * time.Second })
		gone.Post(Auth+"/logout", nil).Want(200)
		Verdict(t, patient, gone.Access, verify.ErrRevoked)

		Equal(t, p.Stop(os.Interrupt), 0) // held requests do not hold the shutdown up
		p.CLI("", "users", "logout", bob.Email)
		Verdict(t, strict, ada.Access, verify.ErrStale)
		Verdict(t, patient, ada.Access, nil)
		Verdict(t, patient, gone.Access, verify.ErrRevoked)

		p.Start()
		Verdict(t, patient, bob.Access, verify.ErrRevoked)
		Verdict(t, strict, ada.Access, nil)
	})
}

// BenchmarkLogoutReachesAnotherReplicasFollower times from sending a logout to the first refusal.
func BenchmarkLogoutReachesAnotherReplicasFollower(b *testing.B) {
	first, second := twoReplicas(b)
	first.Register("ada")
	v := second.Verifier()
	var delays []time.Duration
	for b.Loop() {
		s := first.Login("ada")
		time.Sleep(time.Duration(len(delays)*37%300) * time.Millisecond) // to land at every point of the polls
		began := time.Now()
		s.Post(Auth+"/logout", nil).Want(200)
		Verdict(b, v, s.Access, verify.ErrRevoked)
		delays = append(delays, time.Since(began))
	}
	slices.Sort(delays)
	b.ReportMetric(float64(delays[len(delays)/2].Milliseconds()), "p50-ms")
	b.ReportMetric(float64(delays[len(delays)*99/100].Milliseconds()), "p99-ms")
}
