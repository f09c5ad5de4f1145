package testkit

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Postgres is a throwaway PostgreSQL server.
type Postgres struct {
	*Daemon
	Addr     string
	bin, dir string
	settings []string
	created  atomic.Int32
}

// NewPostgres creates a cluster next to the given initdb, and starts it. Settings look like "fsync=off".
func NewPostgres(initdb string, settings ...string) (*Postgres, error) {
	dir, err := os.MkdirTemp("", "mintmark-postgres-")
	if err != nil {
		return nil, err
	}
	p := &Postgres{Addr: FreeAddr(), bin: filepath.Dir(initdb), dir: dir, settings: settings}
	create := exec.Command(initdb, "--pgdata=data", "--username=postgres", "--auth=trust", "--no-sync", "--encoding=UTF8", "--locale=C")
	if out, err := Unprivileged(create, dir).CombinedOutput(); err != nil {
		_ = os.RemoveAll(dir)
		return nil, fmt.Errorf("initdb: %w\n%s", err, out)
	}
	return p, p.Start()
}

// Start runs the server, again after a Stop.
func (p *Postgres) Start() (err error) {
	host, port, _ := net.SplitHostPort(p.Addr)
	args := []string{"-D", "data", "-h", host, "-p", port, "-k", ""}
	for _, setting := range p.settings {
		args = append(args, "-c", setting)
	}
	cmd := Unprivileged(exec.Command(filepath.Join(p.bin, "postgres"), args...), p.dir)
	p.Daemon, err = Launch(cmd, &Buffer{}, func() bool { return p.exec("SELECT 1") == nil })
	return err
}

// Close stops the server and deletes its data.
func (p *Postgres) Close() {
	p.Stop(os.Interrupt)
	_ = os.RemoveAll(p.dir)
}

func (p *Postgres) URL(database string) string {
	return "postgres://postgres@" + p.Addr + "/" + database + "?sslmode=disable"
}

// Standby starts a copy that streams from the server, asynchronously, until the test ends.
func (p *Postgres) Standby(t testing.TB) *Postgres {
	t.Helper()
	dir, err := os.MkdirTemp("", "mintmark-postgres-")
	Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	standby := &Postgres{Addr: FreeAddr(), bin: p.bin, dir: dir, settings: p.settings}
	backup := exec.Command(filepath.Join(p.bin, "pg_basebackup"), "--pgdata=data", "--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--dbname="+p.URL("postgres"))
	if out, err := Unprivileged(backup, dir).CombinedOutput(); err != nil {
		t.Fatalf("pg_basebackup: %v\n%s", err, out)
	}
	Check(t, standby.Start())
	t.Cleanup(standby.Close)
	return standby
}

// Promote makes a standby take writes.
func (p *Postgres) Promote(t testing.TB) {
	t.Helper()
	Check(t, p.exec("SELECT pg_promote()"))
}

// Demote restarts a primary as a standby that follows nobody.
func (p *Postgres) Demote(t testing.TB) {
	t.Helper()
	p.Stop(os.Interrupt)
	Check(t, os.WriteFile(filepath.Join(p.dir, "data", "standby.signal"), nil, 0o644))
	Check(t, p.Start())
}

func (p *Postgres) exec(sql string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, p.URL("postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

// Create copies a template, such as "template0", and returns the new database's name.
func (p *Postgres) Create(template string) (string, error) {
	name := fmt.Sprintf("test%d", p.created.Add(1))
	return name, p.exec("CREATE DATABASE " + name + " TEMPLATE " + template)
}

var sharedPostgres struct {
	sync.Once
	server *Postgres
	err    error
}

// SharedPostgres is the one server that a package's tests have databases on.
func SharedPostgres(t testing.TB) *Postgres {
	t.Helper()
	initdb, s := Program(t, "initdb", "postgresql"), &sharedPostgres
	s.Do(func() {
		if s.server, s.err = NewPostgres(initdb, "fsync=off", "max_connections=400", "shared_buffers=48MB"); s.err == nil {
			atExit(s.server.Close)
		}
	})
	Check(t, s.err)
	return s.server
}

// OwnPostgres is a server with default settings, for a test that stops it or times it.
func OwnPostgres(t testing.TB) *Postgres {
	t.Helper()
	p, err := NewPostgres(Program(t, "initdb", "postgresql"))
	Check(t, err)
	t.Cleanup(p.Close)
	return p
}
