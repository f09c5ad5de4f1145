package main

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/mintmark/mintmark/internal/testkit"
)

// target is a server under load. All three kinds have the same paths and clients.
type target struct {
	name, addr string
	*testkit.Daemon
	// signIn starts a session of a client, and returns the token response.
	signIn func(c *conn, client, scope string) ([]byte, error)
	db     testkit.Database
	// binary and config are Mintmark's.
	binary, config string
}

const (
	password = "granite teapot 41"
	issuer   = "http://localhost:8080" // only a name: every server listens on a port of its own
	// Limits are on, but out of the way.
	settings = `
limits: {login: [1000000/s], failures: [1000000/s], register: [1000000/s], refresh: [1000000/s], api: [1000000/s]}
email: {verification: false}
clients:
  - {id: es, grants: [password, refresh_token], id_token_alg: ES256}
  - {id: rs, grants: [password, refresh_token]}
  - {id: machine, secret: secret, grants: [client_credentials], scopes: [api, "mintmark:admin"]}
`
	// cheapHashes is for starting the sessions of rows that check no password.
	cheapHashes = "password: {argon2: {memory_kib: 8, iterations: 1}}"
	machine     = "Basic bWFjaGluZTpzZWNyZXQ=" // machine:secret
)

func (t *target) start(cmd *exec.Cmd, dir string) (err error) {
	log, err := os.Create(filepath.Join(dir, t.name+".log"))
	if err != nil {
		return err
	}
	defer log.Close()
	cmd.Stderr = log // a file, as under a supervisor, so that this process spends nothing on it
	t.Daemon, err = testkit.Launch(cmd, &testkit.Buffer{}, func() bool { return t.once("/.well-known/jwks.json", "", "keys") == nil })
	if err != nil {
		said, _ := os.ReadFile(log.Name())
		return fmt.Errorf("%w%s", err, said)
	}
	return nil
}

func (t *target) once(path, body, want string) error {
	c, err := dial(t.addr)
	if err != nil {
		return err
	}
	defer c.Close()
	_, err = c.send(path, "", body, want)
	return err
}

func (t *target) stop() {
	if t != nil && t.Daemon != nil {
		t.Stop(os.Kill)
	}
}

// memory reads a line of the process's status in MiB: VmRSS for now, or VmHWM for the peak. It needs Linux.
func (t *target) memory(line string) string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", t.Cmd.Process.Pid))
	var kib float64
	if _, rest, _ := strings.Cut(string(status), line+":"); rest != "" {
		_, _ = fmt.Sscan(rest, &kib)
		return fmt.Sprintf("%.0f", kib/1024)
	}
	return "-"
}

func (b *bench) database(name string, engine testkit.Engine) (testkit.Database, error) {
	db := testkit.Database{Dir: filepath.Join(b.dir, name)}
	if engine == testkit.PostgreSQL {
		created, err := b.postgres.Create("template0")
		if db.URL = b.postgres.URL(created); err != nil {
			return db, err
		}
	}
	return db, os.Mkdir(db.Dir, 0o700)
}

func (t *target) command(args ...string) *exec.Cmd {
	cmd := exec.Command(t.binary, append(args, "--config", t.config)...)
	cmd.Env = append(t.db.Environ(), "MINTMARK_LISTEN="+t.addr, "MINTMARK_ISSUER="+issuer)
	return cmd
}

// mintmark starts the real binary, with some users whose password has the default cost.
func (b *bench) mintmark(binary, name string, engine testkit.Engine, users int) (t *target, err error) {
	t = &target{name: name, addr: testkit.FreeAddr(), binary: binary, config: filepath.Join(b.dir, name+".yaml")}
	t.signIn = func(c *conn, client, scope string) ([]byte, error) {
		return c.send("/oauth/token", "", passwordGrant(client, scope, fmt.Sprintf("chain%d@example.com", rand.IntN(chainUsers))), "access_token")
	}
	if t.db, err = b.database(name, engine); err != nil {
		return nil, err
	}
	if err := os.WriteFile(t.config, []byte(settings+cheapHashes), 0o600); err != nil {
		return nil, err
	}
	if err := t.importUsers(users); err != nil {
		return nil, err
	}
	return t, t.start(t.command("serve"), b.dir)
}

// useRealHashes restarts the server with the default cost.
func (b *bench) useRealHashes(t *target) error {
	t.Stop(os.Interrupt)
	if err := os.WriteFile(t.config, []byte(settings), 0o600); err != nil {
		return err
	}
	return t.start(t.command("serve"), b.dir)
}

func passwordGrant(client, scope, login string) string {
	return url.Values{"grant_type": {"password"}, "client_id": {client}, "scope": {scope}, "username": {login}, "password": {password}}.Encode()
}

func seeded(c *conn, client, scope string) ([]byte, error) {
	return c.send("/seed?"+url.Values{"client_id": {client}, "scope": {scope}}.Encode(), "", "", "refresh_token")
}

func (b *bench) oidcProvider() (*target, error) {
	t := &target{name: "oidc-provider", addr: testkit.FreeAddr(), signIn: seeded}
	cmd := exec.Command("node", filepath.Join("cmd", "loadtest", "peer.js"), t.addr)
	cmd.Env = append(os.Environ(), "NODE_ENV=production")
	return t, t.start(cmd, b.dir)
}

func (b *bench) floor(name string, engine testkit.Engine) (t *target, err error) {
	t = &target{name: name, addr: testkit.FreeAddr(), signIn: seeded}
	if t.db, err = b.database(name, engine); err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	driver, source := t.db.Source()
	return t, t.start(exec.Command(self, "-floor", t.addr, driver, source), b.dir)
}
