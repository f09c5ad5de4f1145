package deploy

import (
	"net"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// countsIn waits until a request has left a counter in one of the server's databases.
func countsIn(t *testing.T, p *Process, redis *Redis, database string) {
	t.Helper()
	Equal(t, redis.Do("FLUSHALL"), "OK")
	Eventually(t, "a counter is in database "+database, func() bool {
		remaining(t, p, 1)
		return strings.Contains(redis.Do("INFO", "keyspace"), "db"+database+":")
	})
}

func TestEveryWayToReachRedis(t *testing.T) {
	t.Parallel()
	dir, err := os.MkdirTemp("", "redis") // t.TempDir can be too long for a socket
	Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	fixture.WriteCertificate(t, dir)
	socket, certificate := filepath.Join(dir, "socket"), filepath.Join(dir, "cert.pem")
	_, port, _ := net.SplitHostPort(FreeAddr())
	redis := StartRedis(t, "--unixsocket", socket, "--tls-port", port, "--tls-cert-file", certificate,
		"--tls-key-file", filepath.Join(dir, "key.pem"), "--tls-auth-clients", "no")
	Equal(t, redis.Do(strings.Fields("ACL SETUSER ada on >p@ss ~mintmark:* +eval +evalsha +get +set +pttl")...), "OK")
	Equal(t, redis.Do(strings.Fields("ACL SETUSER bob on nopass ~other:* +@all")...), "OK")

	ways := map[string]struct{ url, database, env string }{
		"a database":                      {url: "redis://" + redis.Addr + "/3", database: "3"},
		"a socket":                        {url: "unix://" + socket + "?db=2", database: "2"},
		"a user with the fewest rights":   {url: "redis://ada:p%40ss@" + redis.Addr, database: "0"},
		"a password that it does not ask": {url: "redis://:early@" + redis.Addr, database: "0"},
		"options of go-redis":             {url: redis.URL + "?protocol=3&dial_timeout=3&pool_size=1&client_name=id", database: "0"},
		"TLS, unchecked":                  {url: "rediss://localhost:" + port + "?skip_verify=true", database: "0"},
		"TLS":                             {url: "rediss://localhost:" + port, database: "0", env: "SSL_CERT_FILE=" + certificate},
	}
	if runtime.GOOS != "linux" { // where the variable has no effect
		delete(ways, "TLS")
	}
	for name, way := range ways {
		t.Run(name, func(t *testing.T) {
			p := Run(t, Setup{DB: SQLite.Ready(t), YAML: counting + "'" + way.url + "'", Env: strings.Fields(way.env)})
			countsIn(t, p, redis, way.database)
			if strings.Contains(way.url, "client_name") {
				WantText(t, redis.Do("CLIENT", "LIST"), " name=id ")
			}
		})
	}

	p := Prepare(t, Setup{DB: SQLite.Empty(t)})
	examine(t, p, "REDIS_URL=rediss://localhost:"+port).is(t, "redis", "FAIL", "certificate")
	examine(t, p, "REDIS_URL=redis://bob@"+redis.Addr+"?auth_empty_password=true").is(t, "redis", "FAIL", "let this user run")
}

func TestAConnectionThatRedisClosedWhileIdleIsNoOutage(t *testing.T) {
	t.Parallel()
	redis := StartRedis(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: counting + redis.URL})
	// A proxy may close one at any moment, and a second is the shortest timeout that Redis can be given.
	for _, idle := range []time.Duration{0, time.Second} {
		countsIn(t, p, redis, "0")
		Race(8, func(int) { remaining(t, p, 1) }) // which leaves several connections idle
		time.Sleep(idle)
		redis.Do("CLIENT", "KILL", "TYPE", "normal")
	}
	countsIn(t, p, redis, "0")
	// A call that runs out of time on a loaded machine is logged too, so this looks for the closed connection alone.
	Equal(t, regexp.MustCompile(`.*cannot use Redis.*(EOF|reset|broken pipe).*`).FindString(p.Log.String()), "")
}
