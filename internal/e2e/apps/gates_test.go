package apps

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// staffAndOthers makes ada, who is in staff, and returns the names of users who are not.
func staffAndOthers(p *Process) (others []string) {
	p.T.Helper()
	createGroups(p, "staff", "design", "former-staff", "staffing", "not staff")
	member(p, "ada", "design", "staff")
	member(p, "bob")
	member(p, "cy", "former-staff", "staffing", "not staff")
	return []string{"bob", "cy"}
}

// refusedByTheApp asserts that Mintmark gave the user tokens for the client, and that the app at addr then answered 403.
func refusedByTheApp(t *testing.T, p *Process, name, client, addr, path string) {
	t.Helper()
	sessions := "mintmark_sessions WHERE client_id = '" + client + "'"
	before := p.DB.Count(t, sessions)
	answered(t, enter(p, name, "http://"+addr+path).Page, addr, 403)
	Equal(t, p.DB.Count(t, sessions), before+1)
}

func TestOAuth2ProxyAdmitsOnlyItsGroup(t *testing.T) {
	eachAlgorithm(t, "oauth2-proxy", func(t *testing.T, e Engine, r recipe) {
		program, addr := OAuth2Proxy(t), FreeAddr()
		var reached atomic.Int32
		upstream := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			reached.Add(1)
			_, _ = fmt.Fprint(w, r.Header.Get("X-Forwarded-Email"), " in ", strings.Join(r.Header.Values("X-Forwarded-Groups"), ","))
		}))
		t.Cleanup(upstream.Close)
		// Its cookies stay Secure, which Go's jar, like a browser, sends to loopback all the same.
		r = r.with("https://wiki.example.com", "http://"+addr, "127.0.0.1:4180", addr, "http://127.0.0.1:3000", upstream.URL)
		p := r.serve(e)
		others := staffAndOthers(p)
		// exec leaves no shell between the test and the process that it must stop.
		script := r.with(issuer, p.Issuer, "\noauth2-proxy ", "\nexec \"$0\" ").block("sh", 0)
		proxy := exec.Command(Program(t, "sh", "dash"), "-c", script, program)
		proxy.Env = r.environ()
		showOnFailure(t, "oauth2-proxy", Background(t, proxy, addr))

		for _, name := range others {
			refusedByTheApp(t, p, name, "wiki", addr, "/page")
		}
		Equal(t, reached.Load(), 0)
		Equal(t, answered(t, enter(p, "ada", "http://"+addr+"/page").Page, addr, 200).Body, "ada@example.com in design,staff")
	})
}

func TestApacheAdmitsOnlyItsGroup(t *testing.T) {
	eachAlgorithm(t, "Apache", func(t *testing.T, e Engine, r recipe) {
		addr := FreeAddr()
		site := "http://" + addr
		r = r.with("https://intranet.example.com", site)
		p := r.serve(e)
		StartApache(t, Apache{
			Addr: addr, Directives: r.with(issuer, p.Issuer).block("apache", 0), Env: r.environ(),
			Files: map[string]string{"page": "for staff", "admin/page": "for admins"},
		})

		for _, name := range staffAndOthers(p) {
			refusedByTheApp(t, p, name, "intranet", addr, "/page")
		}
		ada := enter(p, "ada", site+"/page")
		Equal(t, answered(t, ada.Page, addr, 200).Body, "for staff")
		answered(t, ada.Open(site+"/admin/page"), addr, 403)

		p.CLI("", "users", "set-role", member(p, "di").Email, "OPERATOR")
		Equal(t, answered(t, enter(p, "di", site+"/admin/page").Page, addr, 200).Body, "for admins")

		p.CLI("", "groups", "remove", "staff", "ada@example.com")
		Eventually(t, "Apache has heard that ada's session ended", func() bool { return ada.Open(site+"/page").Request.URL.Host != addr })
		answered(t, ada.SignIn("ada"), addr, 403)
	})
}
