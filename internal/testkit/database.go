package testkit

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// Engine is one of the two databases.
type Engine string

const (
	SQLite     Engine = "sqlite"
	PostgreSQL Engine = "postgres"
)

// MasterKey seals the tests' PostgreSQL databases. SQLite ones make their own.
const MasterKey = "a master key that is only for tests"

// Database is one test's own database.
type Database struct {
	Dir string
	URL string // empty for SQLite
}

// EachEngine runs a test on both databases, in parallel.
func EachEngine(t *testing.T, test func(*testing.T, Engine)) {
	t.Helper()
	t.Parallel()
	for _, engine := range []Engine{SQLite, PostgreSQL} {
		t.Run(string(engine), func(t *testing.T) {
			t.Parallel()
			test(t, engine)
		})
	}
}

// Empty returns a database with no schema.
func (e Engine) Empty(t testing.TB) Database { return e.from(t, "template0") }

func (e Engine) from(t testing.TB, template string) Database {
	t.Helper()
	db := Database{Dir: t.TempDir()}
	if e == PostgreSQL {
		server := SharedPostgres(t)
		name, err := server.Create(template)
		Check(t, err)
		db.URL = server.URL(name)
		release, err := keep(db)
		Check(t, err)
		t.Cleanup(func() {
			release()
			_ = server.exec("DROP DATABASE " + name + " WITH (FORCE)")
		})
	}
	return db
}

type template struct {
	sync.Once
	dir, name string
	err       error
}

var templates = map[Engine]*template{SQLite: {}, PostgreSQL: {}}

// Ready returns a copy of a database that has its schema and keys, which spares each test the making of RSA keys.
func (e Engine) Ready(t testing.TB) Database {
	t.Helper()
	if otherBinary() != "" { // which may not know this schema
		return e.Empty(t)
	}
	var server *Postgres
	if e == PostgreSQL {
		server = SharedPostgres(t)
	}
	source := templates[e]
	source.Do(func() { source.err = source.build(server) })
	Check(t, source.err)
	db := e.from(t, source.name)
	for _, name := range []string{"mintmark.db", "master.key"} {
		if content, err := os.ReadFile(filepath.Join(source.dir, name)); err == nil {
			Check(t, os.WriteFile(filepath.Join(db.Dir, name), content, 0o600))
		}
	}
	return db
}

func (source *template) build(server *Postgres) (err error) {
	if source.dir, err = sharedDir(); err != nil {
		return err
	}
	db := Database{Dir: source.dir}
	if server != nil {
		if source.name, err = server.Create("template0"); err != nil {
			return err
		}
		db.URL = server.URL(source.name)
	}
	cfg, err := config.Load(config.Options{File: os.DevNull, Environ: db.Environ()})
	if err != nil {
		return err
	}
	a, err := app.Open(context.Background(), app.Options{Config: cfg, Log: slog.New(slog.DiscardHandler), Clock: clock.System{}, Schema: app.Migrate})
	if err != nil {
		return err
	}
	return a.Close()
}

// Environ points Mintmark at the database.
func (db Database) Environ() []string {
	if db.URL == "" {
		return []string{"MINTMARK_DATA_DIR=" + db.Dir}
	}
	return []string{"MINTMARK_DATA_DIR=" + db.Dir, "MINTMARK_DATABASE_URL=" + db.URL, "MINTMARK_MASTER_KEY=" + MasterKey}
}

func (db Database) file() string { return filepath.Join(db.Dir, "mintmark.db") }

// Store opens the database through the storage package.
func (db Database) Store(t testing.TB) *storage.Store {
	t.Helper()
	store, err := storage.Open(t.Context(), storage.Params{URL: db.URL, Path: db.file(), MaxConnections: 10})
	Check(t, err)
	t.Cleanup(func() { Check(t, store.Close()) })
	return store
}
