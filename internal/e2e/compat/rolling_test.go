package compat

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// An upgrade is a release's real binary, running on a database of its own making, and today's, yet to start.
type upgrade struct {
	// db is reached directly, whatever the replicas use.
	db       Database
	old, new *Process
	// hook is nil for release 1.
	hook *Hook
}

func TestRollingUpgrade(t *testing.T) {
	OnlyInCI(t, "compiles every release")
	eachRelease(t, func(t *testing.T, r release) {
		program, files := r.build(t), migrationFiles(t, PostgreSQL)
		migrates := !r.hasMigration(t, files[len(files)-1])
		for _, way := range []string{"direct", "PgBouncer"} {
			t.Run(way, func(t *testing.T) {
				u := r.prepareUpgrade(t, program, way)
				u.underLoad(t, func(*traffic) { u.new.Start() })
				u.serveTogether(t)
				u.endManySessions(t)
				if !r.isFirst() {
					u.shareFeatures(t)
				}
				if migrates { // the manual warns of this
					u.old.Stop(os.Interrupt)
					u.old.CLIFails("run the newer release", "migrate", "status")
				}
			})
			if !migrates { // a pooler and a large database matter only to a migration
				return
			}
			t.Run(way+" as for a large database", func(t *testing.T) {
				u := r.prepareUpgrade(t, program, way)
				u.underLoad(t, func(tr *traffic) {
					u.buildIndexesAhead(t, r)
					u.startDuringBackup(t, tr)
				})
			})
		}
	})
}

// Nothing listens at the issuer's address. With no grace, a refresh that was committed and answered 503 shows as reuse.
const upgradeYAML = `
issuer: http://%s
email: {verification: false}
clients: [{id: app, refresh_grace: 0s, redirect_uris: [%s]}]
`

func (r release) prepareUpgrade(t *testing.T, program, way string) *upgrade {
	u := &upgrade{db: PostgreSQL.Empty(t)}
	setup := Setup{DB: u.db, YAML: fmt.Sprintf(upgradeYAML, FreeAddr(), callbackURI)}
	setup.Env = []string{"MINTMARK_LOG_LEVEL=warn"} // the search of a full log for tokens would take most of the time
	if !r.isFirst() {
		u.hook = NewHook(t)
		setup.YAML += OpenResourceYAML + u.hook.YAML()
	}
	if way == "PgBouncer" {
		setup.DB = u.db.ThroughPgBouncer(t)
	}
	u.old, u.new = Prepare(t, setup), Prepare(t, setup)
	u.old.Program, u.new.Program = program, Binary(t)
	u.old.Start()
	return u
}

// underLoad migrates while the release serves, and then checks that both replicas stand by all that it answered.
func (u *upgrade) underLoad(t *testing.T, migrate func(*traffic)) {
	tr := startTraffic(t, u.old)
	defer tr.stop()
	tr.flows(t, "before the upgrade") // which fills the connections' caches of statements
	migrate(tr)
	Equal(t, u.db.Count(t, "mintmark_migrations WHERE version_id > 0"), len(migrationFiles(t, PostgreSQL)))
	tr.flows(t, "after the migration")
	tr.stop()
	t.Logf("%d answers were 503, in %d journeys and the refreshes beside them", tr.unavailable, len(tr.ended))

	for _, c := range []*caller{newCaller(t, u.new), newCaller(t, u.old)} {
		for _, s := range tr.open {
			c.alive(s)
		}
		for _, s := range tr.ended {
			c.dead(s)
		}
	}
	Equal(t, u.db.Count(t, "mintmark_events WHERE type LIKE 'refresh.%'"), 0) // reuse, or a token ahead of the database
	Eventually(t, "each journey's invitation is mailed, by either replica", func() bool {
		mailed, _ := filepath.Glob(filepath.Join(u.db.Dir, "mail", "*.eml"))
		return len(mailed) >= len(tr.ended)
	})
}

func (u *upgrade) serveTogether(t *testing.T) {
	for i, pair := range [][2]*Process{{u.old, u.new}, {u.new, u.old}} {
		here, there, name := newCaller(t, pair[0]), newCaller(t, pair[1]), fmt.Sprint("crossing", i)
		first := here.register(name, nil)
		for _, s := range []*Session{first, here.passwordGrant(name), here.codeFlow(name)} {
			there.alive(s)
			here.alive(s)
			there.logout(s)
			here.dead(s)
			there.dead(s)
		}

		stolen := here.login(name)
		owners := *stolen
		here.refresh(&owners, "")
		there.tryRefresh(stolen, "").Fails(http.StatusBadRequest, "invalid_grant")
		here.dead(&owners)

		last := there.login(name)
		here.post(Auth+"/password/forgot", J{"email": first.Email}).Want(http.StatusOK)
		there.post(Auth+"/password/reset", J{"token": u.new.LastMail(first.Email, "Reset").Token(), "new_password": "another " + Password}).Want(http.StatusOK)
		here.dead(last)

		// Each request goes to the other replica, so forms, cookies and codes cross too.
		newCaller(t, pair[0], pair[1]).journey(fmt.Sprint("alternating", i))
	}
}

// endManySessions ends more than today's code deletes at once. Release 1 does not know that the rest have ended,
// so there, as the manual says, they end only as they are deleted.
func (u *upgrade) endManySessions(t *testing.T) {
	old, today := newCaller(t, u.old), newCaller(t, u.new)
	sessions := []*Session{old.register("many", nil)}
	for range 300 {
		sessions = append(sessions, old.login("many"))
	}
	today.post(Auth+"/logout-all", nil, Bearer(sessions[0].Access)).Want(http.StatusOK)
	today.dead(sessions[1])
	Eventually(t, "the sessions are deleted", func() bool { return u.db.Count(t, "mintmark_endings") == 0 })
	for _, s := range sessions {
		old.dead(s)
	}
	today.alive(old.login("many"))
}
