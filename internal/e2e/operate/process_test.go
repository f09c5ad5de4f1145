package operate

import (
	"bufio"
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestRefusesToStartAndChangesNothing(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		ada := p.Register("ada")
		p.CLIFails("choose another address with --listen", "serve")
		Equal(t, p.Stop(syscall.SIGTERM), 0)

		right := p.Environ
		p.Environ = append(right[:len(right):len(right)], "MINTMARK_MASTER_KEY="+strings.Repeat("wrong", 8))
		p.CLIFails("is not the one that sealed this database", "serve")
		p.Environ = right

		if key := filepath.Join(p.DB.Dir, "master.key"); p.DB.URL == "" {
			Check(t, os.Rename(key, key+".away"))
			p.CLIFails("restore that file", "serve")
			Equal(t, os.IsNotExist(os.Remove(key)), true)
			Check(t, os.Rename(key+".away", key))
		}

		p.DB.Exec(t, "INSERT INTO mintmark_migrations (version_id, is_applied) VALUES (9999, true)")
		p.CLIFails("schema version 9999", "serve")
		p.DB.Exec(t, "DELETE FROM mintmark_migrations WHERE version_id = 9999")

		p.Start()
		ada.Alive()
	})
}

func TestThreeStartAtOnceOnAnEmptyDatabase(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		setup := Setup{DB: e.Empty(t), YAML: "issuer: https://id.example.com"}
		replicas := []*Process{Prepare(t, setup), Prepare(t, setup), Prepare(t, setup)}
		Race(3, func(i int) { replicas[i].Start() })
		Equal(t, setup.DB.Count(t, "mintmark_signing_keys"), 4)
		Equal(t, setup.DB.Count(t, "mintmark_migrations WHERE version_id = 1"), 1)
		ada := replicas[0].Register("ada").On(replicas[1].Client).Rotate()
		ada.On(replicas[2].Client).Post(Auth+"/logout", nil).Want(200)
		ada.On(replicas[0].Client).Dead()
	})
}

func TestShutdownFinishesRequests(t *testing.T) {
	t.Parallel()
	p := Run(t, Setup{DB: SQLite.Ready(t)})
	conn, err := net.Dial("tcp", p.Addr)
	Check(t, err)
	defer conn.Close()
	body, replies := `{"email":"ada@example.com","password":"`+Password+`"}`, bufio.NewReader(conn)
	status := func() int {
		r, err := http.ReadResponse(replies, nil)
		Check(t, err)
		defer r.Body.Close()
		return r.StatusCode
	}
	fmt.Fprintf(conn, "POST %s/register HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", Auth, len(body))
	Equal(t, status(), 100)
	Check(t, p.Cmd.Process.Signal(syscall.SIGTERM))
	Eventually(t, "the port closes", func() bool { return !Listening(p.Addr) })
	fmt.Fprint(conn, body)
	Equal(t, status(), 201)
	Eventually(t, "the process exits", p.Exited)
	Equal(t, p.Cmd.ProcessState.ExitCode(), 0)
}

func TestTLS(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	roots := WriteCertificate(t, dir)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: fmt.Sprintf("tls: {cert_file: '%s/cert.pem', key_file: '%[1]s/key.pem'}", dir)})
	p.HTTP.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}
	Equal(t, strings.HasPrefix(p.Issuer, "https://localhost:"), true)
	p.Register("ada").Alive()
	Equal(t, p.CLI("", "healthcheck"), "ok\n")
}

func TestCommandsBesideARunningServer(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		WantText(t, p.Log.String(), "curl "+p.Issuer+"/oauth/token")
		WantText(t, p.CLI(Password+"\n", "users", "create", "--email", "Ada@example.com", "--role", "admin"), "ada@example.com as ADMIN")
		p.Register("bob").Claims().Has("role", "USER") // the created user used up "first"
		r := p.PasswordGrant("ada", F{"scope": "openid"})
		ada := p.Session(r)
		ada.Claims().Has("role", "ADMIN", "email_verified", true)

		WantText(t, p.CLI("", "token", "inspect", ada.Access), "Valid access token")
		WantText(t, p.CLI("", "token", "inspect", r.Str("id_token")), "Valid ID token")
		WantText(t, p.CLI(ada.Refresh, "token", "inspect", "-"), "Valid refresh token")
		p.CLIFails("its signature is wrong", "token", "inspect", ada.Access[:len(ada.Access)-2])
		ada.Post(Auth+"/logout", nil).Want(200)
		p.CLIFails("its session has ended", "token", "inspect", ada.Access)

		WantText(t, p.CLI("", "migrate"), "up to date")
		Parse(t, p.CLI("", "migrate", "status", "--json")).Has("items.0.applied", true)
		WantText(t, p.CLI("", "healthcheck"), "ok")
		p.Stop(os.Kill)
		p.CLIFails("is `mintmark serve` running", "healthcheck")
	})
}
