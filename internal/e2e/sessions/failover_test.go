package sessions

import (
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// cluster is a primary behind an address that can move, and its streaming standby.
type cluster struct {
	t                *testing.T
	primary, standby *Postgres
	address          *forwarder
	db               Database
}

func newCluster(t *testing.T) *cluster {
	primary, err := NewPostgres(Program(t, "initdb", "postgresql"), "fsync=off")
	Check(t, err)
	t.Cleanup(primary.Close)
	c := &cluster{t: t, primary: primary, standby: primary.Standby(t)}
	c.db, c.address = behind(t, direct(t, primary))
	return c
}

func direct(t *testing.T, server *Postgres) Database {
	return Database{Dir: t.TempDir(), URL: server.URL("postgres")}
}

func (c *cluster) catchUp() {
	var written string
	Check(c.t, direct(c.t, c.primary).SQL(c.t).QueryRow("SELECT pg_current_wal_lsn()::text").Scan(&written))
	standby := direct(c.t, c.standby)
	Eventually(c.t, "the standby has caught up", func() bool {
		return standby.Count(c.t, "pg_last_wal_replay_lsn() AS replayed WHERE replayed >= '"+written+"'") == 1
	})
}

func (c *cluster) makeReadOnly() {
	db := direct(c.t, c.primary)
	db.Exec(c.t, "ALTER SYSTEM SET default_transaction_read_only = on")
	db.Exec(c.t, "SELECT pg_reload_conf()")
}

// load is clients, most with no grace, who refresh without pause and try again after a 503.
type load struct {
	t        *testing.T
	stopped  atomic.Bool
	running  sync.WaitGroup
	answered []atomic.Int64
}

func startLoad(t *testing.T, p *Process, sessions []*Held) *load {
	l := &load{t: t, answered: make([]atomic.Int64, len(sessions))}
	t.Cleanup(l.stop)
	for i, s := range sessions {
		l.running.Go(func() {
			for ; !l.stopped.Load(); time.Sleep(5 * time.Millisecond) {
				switch r, err := s.Try(p.Client, time.Now()); {
				case err != nil || r.Status != 200 && r.Status != 503:
					t.Errorf("a client was signed out: %v %v", r, err)
					return
				case r.Status == 200:
					l.answered[i].Add(1)
				default:
					time.Sleep(100 * time.Millisecond)
				}
			}
		})
	}
	return l
}

// everyKind has twelve plain sessions of ada's, and grace's, with one more of the stored client that has no grace.
func everyKind(p *Process) (all []*Held, grace *Equipped) {
	p.Register("ada")
	for range 6 {
		locking := F{"scope": "email"} // which takes the path under a lock
		all = append(all, Hold(p.TryLogin("ada", Password), locking, nil), Hold(p.TryLogin("ada", Password), nil, nil))
	}
	grace = Equip(p)
	noGrace := Hold(p.PasswordGrant("grace", Merged(grace.Wiki.Form, F{"scope": "groups"})), grace.Wiki.Form, StaffClaims(grace.UserID))
	return append(append(all, noGrace), grace.Sessions()...), grace
}

// flows waits until every client has refreshed some more.
func (l *load) flows() {
	l.t.Helper()
	goals := make([]int64, len(l.answered))
	for i := range goals {
		goals[i] = l.answered[i].Load() + 3
	}
	for i, goal := range goals {
		Eventually(l.t, "every client refreshes", func() bool { return l.answered[i].Load() >= goal || l.t.Failed() })
	}
}

func (l *load) stop() {
	l.stopped.Store(true)
	l.running.Wait()
}

func TestAStandbyIsPromotedUnderLoad(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		fail                func(*cluster)
		pgbouncer, twoHosts bool
	}{
		"the primary crashes":                 {fail: func(c *cluster) { c.primary.Stop(syscall.SIGQUIT) }},
		"it comes back as a standby":          {fail: func(c *cluster) { c.primary.Demote(c.t) }},
		"it turns read-only":                  {fail: (*cluster).makeReadOnly},
		"it falls silent":                     {fail: func(c *cluster) { c.address.swallow() }},
		"it turns read-only behind PgBouncer": {fail: (*cluster).makeReadOnly, pgbouncer: true},
		"the first of two hosts falls silent": {fail: func(c *cluster) { c.address.swallow() }, twoHosts: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			servers := newCluster(t)
			db := servers.db
			if c.pgbouncer {
				db = db.ThroughPgBouncer(t)
			}
			if c.twoHosts {
				db.URL = strings.Replace(db.URL, servers.address.addr, servers.address.addr+","+servers.standby.Addr, 1)
			}
			hook := NewHook(t)
			hook.Down.Store(true)
			p := Run(t, Setup{DB: db, YAML: OpenResourceYAML + hook.YAML()})
			sessions, grace := everyKind(p)
			servers.catchUp()
			clients := startLoad(t, p, sessions)
			clients.flows()

			c.fail(servers)
			Eventually(t, "the replica is not ready", func() bool { return p.Get("/readyz").Status == 503 })
			if servers.standby.Promote(t); !c.twoHosts {
				servers.address.move(servers.standby.Addr)
			}
			moved := time.Now()
			clients.flows()
			took := time.Since(moved)
			t.Logf("every client was refreshing again after %s", took.Round(time.Millisecond))
			if took > 30*time.Second { // room for a busy machine, but less than a connection's lifetime
				t.Errorf("that is too long")
			}
			Eventually(t, "the replica is ready", func() bool { return p.Get("/readyz").Status == 200 })
			Eventually(t, "a sign-in works", func() bool { return p.TryLogin("ada", Password).Status == 200 })
			clients.stop()
			served(t, func() *Response { return p.RefreshGrant(grace.Bound.Refresh, nil) }).Fails(400, "invalid_dpop_proof")
			served(t, func() *Response { return p.PasswordGrant("ada", grace.Wiki.Form) }).Fails(400, "invalid_grant") // who is not staff
			hook.HearsAll(direct(t, servers.standby), "group.member_added grace@example.com")
			Equal(t, events(t, direct(t, servers.standby), "refresh.reused"), 0)
		})
	}
}

func TestSessionsGoOnWhenTheStandbyLacksTheLastCommits(t *testing.T) {
	t.Parallel()
	servers := newCluster(t)
	p := Run(t, Setup{DB: servers.db, YAML: OpenResourceYAML})
	ada, late, robbed, grace := p.Register("ada"), p.Login("ada"), p.Login("ada"), Equip(p)
	stolen := robbed.Refresh
	robbed.Rotate()
	servers.catchUp()
	servers.standby.Promote(t)
	ada.Rotate().Rotate()
	late.Rotate()
	for _, held := range grace.Sessions() {
		held.Alive(p.Client, time.Now())
	}
	servers.address.cut()
	servers.address.move(servers.standby.Addr)

	Eventually(t, "the replica is ready", func() bool { return p.Get("/readyz").Status == 200 })
	overtaking := ada.Refresh
	ada.Rotate().Alive()
	p.Stop(os.Interrupt)
	p.Start()
	late.Rotate().Alive()
	Equal(t, p.DB.Count(t, `mintmark_events WHERE type = 'refresh.ahead_of_database' AND details LIKE '%continued%'`), 2)
	grace.Works(p.Client, time.Now())
	Equal(t, events(t, p.DB, "refresh.ahead_of_database"), 2+len(grace.Sessions()))
	Equal(t, events(t, p.DB, "refresh.reused"), 0)

	refused(t, p.RefreshGrant(stolen, nil))
	refused(t, p.RefreshGrant(overtaking, nil))
	robbed.Dead()
	ada.Dead()
}

func TestAStandbyIsUsedOnlyWhenTheURLSaysSo(t *testing.T) {
	t.Parallel()
	servers := newCluster(t)
	Run(t, Setup{DB: servers.db}).Register("ada")
	servers.catchUp()
	db := direct(t, servers.standby)
	Prepare(t, Setup{DB: db}).CLIFails("target_session_attrs=any", "users", "list")
	db.URL += "&target_session_attrs=any"
	if listed := Prepare(t, Setup{DB: db}).CLI("", "users", "list"); !strings.Contains(listed, "ada@example.com") {
		t.Errorf("the list is %q", listed)
	}
	if err := db.Store(t).Ping(t.Context()); err == nil || !strings.Contains(err.Error(), "read-only") {
		t.Errorf("Ping = %v", err)
	}
}
