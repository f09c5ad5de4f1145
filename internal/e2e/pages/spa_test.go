package pages

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// serveSPA serves the example, pointed at this test's issuer and API.
func serveSPA(t *testing.T, p *Process, options string) string {
	addr := FreeAddr()
	origin := "http://localhost:" + strings.Split(addr, ":")[1]
	local := strings.NewReplacer("http://localhost:8080", p.Issuer, "http://127.0.0.1:8081", Example(t, "go-api", "-issuer", p.Issuer, "-origin", origin),
		"createClient()", "window.auth = createClient("+options+")")
	server := &http.Server{Addr: addr, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := "index.html"
		if r.URL.Path == "/app.js" {
			name = "app.js"
		}
		source, _ := os.ReadFile(filepath.Join(Root(), "docs/examples/spa", name))
		http.ServeContent(w, r, name, time.Time{}, strings.NewReader(local.Replace(string(source))))
	})}
	go func() { _ = server.ListenAndServe() }()
	t.Cleanup(func() { _ = server.Close() })
	Eventually(t, "the SPA is served", func() bool { return Listening(addr) })
	return origin
}

func TestThreeTabsOfTheExampleSPA(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]string{"token endpoint": "", "cookie": "{cookie: true}"} {
		t.Run(name, func(t *testing.T) {
			first := NewBrowser(t)
			p := Run(t, Setup{DB: SQLite.Ready(t), YAML: "tokens: {access_ttl: 4s}"}) // no grace: any race would end the session
			app := serveSPA(t, p, options)
			p.Register("ada")
			tabs := []*Tab{first, first.NewTab(), first.NewTab()}
			tabs[1].Open(app).Sees("Password")
			tabs[0].Open(app).Type("Email", "ada@example.com").Type("Password", Password).Click("Sign in")
			tabs[2].Open(app)
			for _, tab := range tabs {
				tab.Sees("Signed in as ada@example.com")
			}

			tabs[0].Click("Call the API").Sees("200 {")
			expired := tabs[0].Eval("auth.token()").JSON.(string)
			Eventually(t, "the token has expired", func() bool { return p.Get(Auth+"/me", Bearer(expired)).Status == 401 })
			me := fmt.Sprintf("auth.fetch(%q).then(r => r.status)", p.Issuer+Auth+"/me")
			Race(3, func(i int) {
				tabs[i].Eval("Promise.all(["+me+", auth.refresh().then(Boolean), auth.refresh().then(Boolean), "+me+"])").Has("*", []any{200, true, true, 200})
			})
			Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'refresh.reused'"), 0)
			stored := tabs[0].Eval(`new Promise(done => indexedDB.open("mintmark").onsuccess = e =>
				e.target.result.transaction("sessions").objectStore("sessions").getAll().onsuccess = e => done([e.target.result, {...localStorage}, {...sessionStorage}, document.cookie]))`)
			if strings.Contains(stored.Body, "eyJ") || strings.Contains(stored.Body, "refreshToken") != (options == "") {
				t.Fatalf("the page stores %s", stored)
			}

			t.Log("neither a network error nor a 503 signs anyone out")
			p.Stop(os.Interrupt)
			tabs[1].Eval("auth.refresh().catch(e => [e.name, auth.user.email])").Has("*", []string{"TypeError", "ada@example.com"})
			p.Start()
			tabs[1].Eval(`(async real => {
				window.fetch = async () => Response.json({error: "temporarily_unavailable"}, {status: 503});
				return auth.refresh().catch(e => [e.status, auth.user.email]).finally(() => window.fetch = real);
			})(window.fetch)`).Has("*", []any{503, "ada@example.com"})
			tabs[1].Eval(me).Says("200")

			tabs[0].Click("Sign out")
			for _, tab := range tabs {
				tab.Sees("Password").Eval("auth.token()").Says("null")
			}
			Equal(t, p.DB.Count(t, "mintmark_sessions"), 1) // the registration's
		})
	}
}

func TestTheBrowserClientsOtherWaysIn(t *testing.T) {
	t.Parallel()
	b, google := NewBrowser(t), NewUpstream(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: "providers:\n" + google.Provider("google", "google", "")})
	app := serveSPA(t, p, "")
	leaveFor := func(script string) *Tab {
		b.Eval("void (window.leaving = true, setTimeout(() => " + script + "))")
		return b
	}

	b.Open(app).Type("Email", "ada@example.com").Type("Password", "short").Click("Register").Sees("at least 12")
	b.Type("Password", Password).Click("Register").Sees("Signed in as ada@")
	b.Eval(`auth.reauthenticate("not the password").catch(e => e.remainingAttempts)`).Says("4") // its 401 is not retried

	google.Next(Person("1", "other", true))
	leaveFor(`auth.link("google")`).Sees("Signed in as ada@")
	Eventually(t, "the account is linked", func() bool { return p.DB.Count(t, "mintmark_identities") == 1 })
	b.Click("Sign out").Sees("Password")
	leaveFor(`auth.loginWithProvider("google")`).Sees("Signed in as ada@").Eval("[auth.user.amr[0], location.search]").Has("*", []string{"fed", ""})
	b.Eval(`auth.unlink("google")`)
	Equal(t, p.DB.Count(t, "mintmark_identities"), 0)

	t.Log("a session that ends elsewhere is noticed at the next request")
	p.CLI("", "users", "logout", "ada@example.com")
	b.Eval(fmt.Sprintf("auth.fetch(%q).then(r => [r.status, auth.user])", p.Issuer+Auth+"/me")).Has("*", []any{401, nil})

	google.Next(Account{Callback: F{"error": "access_denied"}})
	leaveFor(`auth.loginWithProvider("google")`).Sees("declined")
	b.Open(app + "/?code=planted&state=planted").Sees("Password").Press("Use the hosted pages")
	b.Sees("Forgot your password?").Type("Email or username", "ada@example.com").Type("Password", Password).Enter().Sees("Signed in as ada@")
	leaveFor(`auth.logout({returnTo: location.href})`).Sees("Use the hosted pages")
	Equal(t, p.DB.Count(t, "mintmark_sessions"), 0)
}
