package sessions

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// sessionOf selects the row of some tokens.
func sessionOf(t *testing.T, tokens *Response) string {
	return "mintmark_sessions WHERE id = '" + Claims(t, tokens.Str("access_token")).Str("sid") + "'"
}

func handleOf(t *testing.T, db Database, tokens *Response) (hash string) {
	Check(t, db.SQL(t).QueryRow("SELECT handle_hash FROM "+sessionOf(t, tokens)).Scan(&hash))
	return hash
}

// served sends a request again for as long as it is told 503.
func served(t *testing.T, send func() *Response) (r *Response) {
	t.Helper()
	Eventually(t, "the request is served", func() bool {
		r = send()
		return r.Status != 503
	})
	return r
}

func TestTheAnswerToACommitIsLost(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		form                 F
		elsewhere, staysAway bool
	}{
		"in a batch":                           {},
		"under a lock":                         {form: F{"scope": "email"}},
		"and another replica gets the retry":   {elsewhere: true},
		"and its own replica never comes back": {form: F{"scope": "email"}, elsewhere: true, staysAway: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			db := PostgreSQL.Ready(t)
			far, network := behind(t, db)
			first := Run(t, Setup{DB: far, YAML: fixedIssuer})
			second := first
			if c.elsewhere {
				second = Run(t, Setup{DB: db, YAML: fixedIssuer})
			}
			robbed := first.Register("ada")
			stolen, tokens := robbed.Refresh, first.PasswordGrant("ada", nil)
			robbed.Rotate()
			other := first.Login("ada")
			used := other.Refresh
			other.Rotate()
			refused(t, second.RefreshGrant(used, nil)) // another replica answers once the first has reported all of these

			network.set(trap{text: handleOf(t, db, tokens), then: network.cut})
			first.RefreshGrant(refreshToken(tokens), c.form).Want(503)
			Equal(t, db.Count(t, sessionOf(t, tokens)+" AND generation = 1"), 1)
			first.RefreshGrant(refreshToken(tokens), c.form).Want(503)
			first.RefreshGrant(stolen, nil).Want(503)
			db.Exec(t, "UPDATE mintmark_sessions SET rotated_at = rotated_at - 3600000") // an hour's outage
			if !c.staysAway {
				network.move(SharedPostgres(t).Addr)
			}

			retried := second.Session(served(t, func() *Response { return second.RefreshGrant(refreshToken(tokens), c.form) }).Want(200))
			retried.Me().Want(200)

			t.Log("it works once, and the outage excuses no other replay")
			refused(t, second.RefreshGrant(refreshToken(tokens), c.form))
			refused(t, second.RefreshGrant(stolen, nil))
			retried.Dead()
			robbed.On(second.Client).Dead()
		})
	}
}

func TestARetryWithinTheGraceSettlesALostCommit(t *testing.T) {
	t.Parallel()
	db := PostgreSQL.Ready(t)
	far, network := behind(t, db)
	a := Start(t, Setup{DB: far, YAML: clientsYAML})
	b := Start(t, Setup{DB: db, YAML: clientsYAML, Now: a.Clock.Now().Add(time.Second)})
	tokens := byCode(signedIn(a.Client), spa)
	network.set(trap{text: handleOf(t, db, tokens), then: network.cut})
	a.RefreshGrant(refreshToken(tokens), spa).Want(503)
	b.RefreshGrant(refreshToken(tokens), spa).Want(200)
	a.Clock.Advance(time.Minute)
	a.RefreshGrant(refreshToken(tokens), spa).Want(503) // too late to earn anything
	network.move(SharedPostgres(t).Addr)
	refused(t, served(t, func() *Response { return a.RefreshGrant(refreshToken(tokens), spa) }))
}

func TestATransactionThatIsCutOffDoesNotKeepItsLocks(t *testing.T) {
	t.Parallel()
	db := PostgreSQL.Ready(t)
	far, network := behind(t, db)
	p := Run(t, Setup{DB: far})
	p.Register("ada")
	tokens := p.PasswordGrant("ada", nil)
	network.set(trap{text: handleOf(t, db, tokens), before: true, then: func() {}})
	p.RefreshGrant(refreshToken(tokens), nil).Want(503)
	p.Session(served(t, func() *Response { return p.RefreshGrant(refreshToken(tokens), nil) })).Alive()
}

func TestAReplayIsRefusedWhenItsReplicaHasStopped(t *testing.T) {
	t.Parallel()
	setup := Setup{DB: PostgreSQL.Ready(t), YAML: fixedIssuer}
	a, b := Run(t, setup), Run(t, setup)
	a.Register("ada")
	replaced := func() string {
		s := a.Login("ada").Rotate()
		defer s.Rotate()
		return s.Refresh
	}
	token := replaced()
	a.Stop(os.Kill)
	a.Start()
	refused(t, a.RefreshGrant(token, nil))

	token = replaced()
	a.Stop(os.Interrupt)
	refused(t, b.RefreshGrant(token, nil))
}

func TestATabThatWasTurnedAwayWithinItsGrace(t *testing.T) {
	t.Parallel()
	far, network := behind(t, PostgreSQL.Ready(t))
	s := Start(t, Setup{DB: far, YAML: clientsYAML})
	h := holders(s.Client, signedIn(s.Client))["public"]
	inTime, tooLate := h.first(), h.first()
	current := h.next(inTime)
	h.next(tooLate)

	network.cut()
	h.refresh(inTime).Want(503)
	s.Clock.Advance(5 * time.Minute)
	h.refresh(inTime).Want(503)
	h.refresh(tooLate).Want(503)
	network.move(SharedPostgres(t).Addr)

	Equal(t, refreshToken(served(t, func() *Response { return h.refresh(inTime) })), current)
	refused(t, served(t, func() *Response { return h.refresh(tooLate) }))
	s.Clock.Advance(time.Minute)
	refused(t, h.refresh(inTime))
}

func TestATokenFromAfterTheBackupIsNotTheft(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		setup := Setup{DB: e.Ready(t), YAML: clientsYAML + OpenResourceYAML, Env: []string{"MINTMARK_ISSUER=http://localhost:8080"}}
		p := Run(t, setup)
		ada, idle, grace, restored := p.Register("ada"), p.Login("ada"), Equip(p), e.Empty(t)
		if e == SQLite {
			p.CLI("", "backup", filepath.Join(restored.Dir, "mintmark.db"))
			Check(t, os.Link(filepath.Join(p.DB.Dir, "master.key"), filepath.Join(restored.Dir, "master.key")))
		} else {
			file := filepath.Join(t.TempDir(), "backup")
			Check(t, exec.Command(Program(t, "pg_dump", "postgresql"), "--format=custom", "--table=mintmark_*", "--file="+file, p.DB.URL).Run())
			Check(t, exec.Command(Program(t, "pg_restore", "postgresql"), "--no-owner", "--single-transaction", "--dbname="+restored.URL, file).Run())
		}
		ada.Rotate()
		for _, held := range grace.Sessions() {
			held.Alive(p.Client, time.Now())
		}
		p.Stop(os.Interrupt)

		setup.DB = restored
		p = Run(t, setup)
		refused(t, p.RefreshGrant(ada.Refresh, nil))
		ada.On(p.Client).Dead()
		idle.On(p.Client).Alive()
		Equal(t, []int{events(t, restored, "refresh.ahead_of_database"), events(t, restored, "refresh.reused")}, []int{1, 0})
		p.Logs("users logout --all")

		t.Log("nor does a key, a secret or a long grace let one go on")
		for _, held := range grace.Sessions() {
			held.Dead(p.Client, time.Now())
		}
		Equal(t, []int{events(t, restored, "refresh.ahead_of_database"), events(t, restored, "refresh.reused")}, []int{4, 0})
	})
}

func TestTheFeedOfAReplicaWithoutItsDatabase(t *testing.T) {
	t.Parallel()
	for name, fail := range map[string]func(*forwarder){"refused": (*forwarder).cut, "silent": (*forwarder).swallow} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			db := PostgreSQL.Ready(t)
			far, network := behind(t, db)
			p := Run(t, Setup{DB: far})
			feed := func(cursor string) *Response { return p.Get("/oauth/revocations?cursor=" + url.QueryEscape(cursor)) }
			ada, bob, stale := p.Register("ada"), p.Register("bob"), feed("").Str("cursor")
			follower := p.Verifier(func(c *verify.Config) { c.MaxStaleness = 2 * time.Second })
			check := "/oauth/check?audience=" + p.Issuer
			bob.Get(check).Want(200)
			ada.Post(Auth+"/logout", nil).Want(200)
			Verdict(t, follower, ada.Access, verify.ErrRevoked)
			latest := feed("").Str("cursor")

			fail(network)
			Prepare(t, Setup{DB: db}).CLI("", "users", "logout", bob.Email)
			Eventually(t, "the replica has noticed", func() bool { return feed(latest).Status == 503 })
			for _, cursor := range []string{"", "unknown", stale, latest + "0"} {
				feed(cursor).Fails(503, "temporarily_unavailable")
			}
			bob.Get(check).Fails(503, "temporarily_unavailable").HasHeader("Retry-After", "2").HasHeader("X-Auth-Subject", "")
			if _, err := verify.New(t.Context(), verify.Config{Issuer: p.Issuer, Audience: p.Issuer}); err == nil {
				t.Error("a verifier started on an old list")
			}
			Verdict(t, follower, bob.Access, verify.ErrStale)

			network.move(SharedPostgres(t).Addr)
			Verdict(t, follower, bob.Access, verify.ErrRevoked)
			Equal(t, served(t, func() *Response { return feed("") }).Len("revoked"), 2)
			served(t, func() *Response { return bob.Get(check) }).Fails(401, "invalid_token")
		})
	}
}
