package operate

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestTwentyKillsLoseNothing(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		setup, hook := faultSetup(t, e.Ready(t), "")
		p := Run(t, setup)
		tr := startTraffic(t, hook, p)
		for range 20 {
			tr.flows(1 + rand.IntN(40))
			p.Stop(os.Kill)
			p.Start()
		}
		tr.check()
	})
}

// signalTree reaches a process and its children, as a stalled machine would.
func signalTree(t *testing.T, d *Daemon, signal syscall.Signal) {
	pid := d.Cmd.Process.Pid
	Check(t, syscall.Kill(pid, signal))
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, name := range stats {
		var child, parent int
		var state string
		stat, _ := os.ReadFile(name)
		_, _ = fmt.Sscan(string(stat), &child)
		if _, _ = fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &parent); parent == pid {
			_ = syscall.Kill(child, signal) // it may have just ended
		}
	}
}

// refusesPolitely asserts how a server answers while its database is out of reach.
func refusesPolitely(t *testing.T, p *Process, s *Session) {
	counts, all := AtOnce(5, func(i int) *Response {
		return []func() *Response{
			func() *Response { return p.RefreshGrant(s.Refresh, nil) }, func() *Response { return p.TryLogin("ada", Password) }, s.Me,
			func() *Response { return p.Get("/readyz") }, func() *Response { return s.Post(Auth+"/logout", nil) },
		}[i]()
	})
	Equal(t, counts, map[string]int{"503 temporarily_unavailable": 1, "503 unavailable": 4})
	all[0].HasHeader("Retry-After", "2")
	for _, path := range []string{"/.well-known/jwks.json", "/.well-known/openid-configuration", "/healthz"} {
		p.Get(path).Want(200)
	}
}

func TestPostgreSQLStoppedFrozenAndRestarted(t *testing.T) {
	t.Parallel()
	pg := OwnPostgres(t)
	setup, hook := faultSetup(t, Database{Dir: t.TempDir(), URL: pg.URL("postgres")}, "database: {max_connections: 8}")
	p := Run(t, setup)
	p.Register("ada")
	tr := startTraffic(t, hook, p)
	for name, outage := range map[string][2]func(){
		"stopped": {func() { pg.Stop(syscall.SIGINT) }, func() { Check(t, pg.Start()) }},
		"crashed": {func() { pg.Stop(syscall.SIGQUIT) }, func() { Check(t, pg.Start()) }},
		"frozen":  {func() { signalTree(t, pg.Daemon, syscall.SIGSTOP) }, func() { signalTree(t, pg.Daemon, syscall.SIGCONT) }},
	} {
		t.Log(name)
		ada := p.Login("ada")
		func() {
			outage[0]()
			defer outage[1]()
			Race(2, func(i int) { // side by side, since each waits for the database
				[]func(){func() { refusesPolitely(t, p, ada) }, func() { tr.refusesChanges(p, ada) }}[i]()
			})
		}()
		tr.flows(100)
		Eventually(t, "every dead connection is gone", func() bool { return ada.Me().Status == 200 })
		Equal(t, p.DB.Count(t, "mintmark_sessions WHERE generation = 0 AND id = '"+ada.Claims().Str("sid")+"'"), 1) // a refused refresh used nothing up
	}
	tr.check()
	Equal(t, p.DB.Count(t, "pg_stat_activity WHERE application_name = 'mintmark'") <= 8, true)
}

func TestAPoolOfOneNeverDeadlocks(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		setup, hook := faultSetup(t, e.Empty(t), "database: {max_connections: 1}")
		p := Prepare(t, setup)
		p.Start()
		ada := Furnish(p.Client, time.Now())
		tr := startTraffic(t, hook, p)
		ada.SignsIn(p.Client, time.Now())
		ada.Rotate().Get(Admin + "/users?q=w").Want(200)
		p.Login("root").Post(Admin+"/keys/rotate", J{"now": true}).Want(200)
		ada.Do("DELETE", ada.Org(), nil).Want(200)
		tr.check()
		Equal(t, strings.Contains(p.Log.String(), `"status":503`), false)
	})
}

func TestReplicasAndRedisComeAndGo(t *testing.T) {
	t.Parallel()
	redis := StartRedis(t)
	setup, hook := faultSetup(t, PostgreSQL.Ready(t),
		"limits: {login: [9999/s], failures: [9999/s], register: [9999/s], logout: [9999/s], refresh: [9999/s], api: [9999/s], mail_requests: []}\nredis_url: "+redis.URL)
	all := []*Process{Run(t, setup), Run(t, setup), Run(t, setup)}
	tr := startTraffic(t, hook, all...)
	tr.flows(50)
	all[1].Stop(os.Kill)
	tr.flows(50)
	all[1].Start()
	for _, p := range all { // a rolling restart
		Equal(t, p.Stop(syscall.SIGTERM), 0)
		tr.flows(30)
		p.Start()
	}
	signalTree(t, redis.Daemon, syscall.SIGSTOP)
	all[0].Logs("cannot use Redis")
	tr.flows(100)
	redis.Stop(os.Kill)
	tr.check()
}

// hang accepts connections and never answers.
func hang(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener.Addr().String()
}

func TestSlowPartnersAndCallersHoldNobodyElseUp(t *testing.T) {
	t.Parallel()
	setup, hook := faultSetup(t, SQLite.Ready(t), "  - {id: slow, url: 'http://"+hang(t)+"', secret: whsec_"+strings.Repeat("slow", 8)+", events: [user.created]}\n"+
		"email: {smtp_url: 'smtp://"+hang(t)+"'}\nproviders: [{id: slow, client_id: x, issuer: 'http://"+hang(t)+"'}]")
	p := Run(t, setup)
	var stalled []net.Conn
	for i := range 100 {
		conn, err := net.Dial("tcp", p.Addr)
		Check(t, err)
		defer conn.Close()
		fmt.Fprint(conn, []string{"POST /oauth/token HTTP/1.1\r\nHost: x\r\n", "POST /oauth/token HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\ngrant"}[i%2])
		stalled = append(stalled, conn)
	}
	Race(2, func(i int) {
		if i == 0 {
			startTraffic(t, hook, p).check()
			return
		}
		counts, _ := AtOnce(8, func(int) *Response { return p.Get(StartURL("slow")) })
		Equal(t, counts, map[string]int{"503 unavailable": 8})
	})
	p.Post(Auth+"/login", strings.Repeat("x", 65<<10)).Fails(413, "too_large")
	p.Post(Auth+"/login", strings.Repeat("x", 65<<10), func(r *http.Request) { r.ContentLength = -1 }).Fails(413, "too_large")
	p.Get("/", Header("Cookie", strings.Repeat("x", 40<<10))).Want(431)
	for _, conn := range stalled {
		Check(t, conn.SetReadDeadline(time.Now().Add(time.Minute)))
		if _, err := io.ReadAll(conn); errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatal("the server kept a stalled connection")
		}
	}
	users := p.DB.Count(t, "mintmark_users") // no mail is lost, and no delivery to the slow endpoint
	Equal(t, []int{p.DB.Count(t, "mintmark_jobs WHERE kind <> 'webhook'"), p.DB.Count(t, "mintmark_jobs WHERE kind = 'webhook'")}, []int{users, users})
}

// A limit on the size of files makes writes fail as a full disk does, and needs no privileges.
func TestAFullDisk(t *testing.T) {
	t.Parallel()
	setup, hook := faultSetup(t, SQLite.Ready(t), "")
	p := Run(t, setup)
	ada := p.Register("ada")
	tr := startTraffic(t, hook, p)
	tr.flows(50)
	Check(t, unix.Prlimit(p.Cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1, Max: unix.RLIM_INFINITY}, nil))
	p.RefreshGrant(ada.Refresh, nil).Fails(503, "temporarily_unavailable")
	p.Post(Auth+"/register", J{"email": "bob@example.com", "password": Password}).Fails(503, "unavailable")
	ada.Post(Auth+"/logout", nil).Fails(503, "unavailable")
	tr.refusesChanges(p, ada)
	ada.Me().Want(200)
	Check(t, unix.Prlimit(p.Cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: unix.RLIM_INFINITY, Max: unix.RLIM_INFINITY}, nil))
	ada.Alive()
	ada.Claims().Has("groups", nil)
	tr.check()
	Equal(t, p.DB.Count(t, "pragma_integrity_check WHERE integrity_check = 'ok'"), 1)
}
