package sessions

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestOAuth2ProxyStaysSignedIn(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		program := OAuth2Proxy(t)
		addr := FreeAddr()
		app := "http://" + addr
		p := Run(t, Setup{DB: e.Ready(t), YAML: "limits: {enabled: true}\n" +
			"clients: [{id: proxy, first_party: true, secret: the-proxys-secret, redirect_uris: ['" + app + "/oauth2/callback']}]"})
		p.Verified("ada")
		proxy := exec.Command(program, "--http-address="+addr, "--provider=oidc", "--oidc-issuer-url="+p.Issuer, "--client-id=proxy",
			"--client-secret=the-proxys-secret", "--redirect-url="+app+"/oauth2/callback", "--email-domain=*", "--upstream=static://200", "--skip-provider-button",
			"--cookie-secret="+strings.Repeat("k", 32), "--cookie-secure=false", "--cookie-refresh=1s")
		proxy.Env = []string{}
		Background(t, proxy, addr)

		v := p.Visitor()
		v.Open(app)
		v.SignIn("ada").Want(200).Says("Authenticated")
		// Each burst is a page's worth of requests, all with the cookie that the browser had before it.
		Eventually(t, "the proxy has refreshed three times", func() bool {
			var cookies []string
			for _, cookie := range v.HTTP.Jar.Cookies(v.Page.Request.URL) {
				cookies = append(cookies, cookie.String())
			}
			counts, answers := AtOnce(40, func(int) *Response { return p.Get(app, Header("Cookie", strings.Join(cookies, "; "))) })
			Equal(t, counts, map[string]int{"200": 40})
			for _, r := range answers {
				v.HTTP.Jar.SetCookies(v.Page.Request.URL, (&http.Response{Header: r.Header}).Cookies())
			}
			return p.DB.Count(t, "mintmark_sessions WHERE client_id = 'proxy' AND generation >= 3") == 1
		})
		Equal(t, events(t, p.DB, "refresh.reused"), 0)
		Equal(t, strings.Contains(p.Log.String(), `"status":429`), false)
	})
}

// site serves a page with one script at every path but those of more, and returns its origin.
func site(t *testing.T, script string, more map[string]http.Handler) string {
	mux := http.NewServeMux()
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprintf(w, "<!doctype html><title>App</title><body>%s", script)
	})
	for path, handler := range more {
		mux.Handle(path, handler)
	}
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return strings.Replace(server.URL, "127.0.0.1", "localhost", 1)
}

func TestOIDCClientTSStaysSignedInInACopiedTab(t *testing.T) {
	t.Parallel()
	b, p := NewBrowser(t), Run(t, Setup{DB: SQLite.Ready(t), YAML: "limits: {enabled: true}"})
	p.Register("ada")
	app := site(t, `<script src="/oidc-client-ts.js"></script><script>
		window.manager = new oidc.UserManager({authority: "`+p.Issuer+`", client_id: "app", redirect_uri: location.origin + "/back", scope: "openid email"});
		const found = location.search ? manager.signinCallback() : manager.getUser();
		found.then(user => document.body.append(user ? "Signed in as " + user.profile.email : "Signed out"));
	</script><button onclick="window.open('/')">Copy</button><button onclick="manager.signinRedirect()">Enter</button>`,
		map[string]http.Handler{"/oidc-client-ts.js": http.FileServer(http.Dir(filepath.Join(Root(), "node_modules", "oidc-client-ts", "dist", "browser")))})
	b.Open(app).Sees("Signed out").Press("Enter").Type("Email or username", "ada@example.com").Type("Password", Password).Enter().Sees("Signed in as ada@")

	// A tab that a page opens starts with a copy of its sessionStorage, as one that the user duplicates does.
	opening := chromedp.WaitNewTarget(b.Ctx, func(*target.Info) bool { return true })
	b.Click("Copy")
	Eventually(t, "the copy has opened", func() bool { return len(opening) == 1 })
	ctx, closeCopy := chromedp.NewContext(b.Ctx, chromedp.WithTargetID(<-opening))
	t.Cleanup(closeCopy)
	Check(t, chromedp.Do(ctx))
	tabs := []*Tab{b, (&Tab{T: t, Ctx: ctx}).Open(app).Sees("Signed in as ada@")}

	const held, renew = "manager.getUser().then(user => user.refresh_token)", "manager.signinSilent().then(user => user.profile.email, String)"
	Equal(t, tabs[1].Eval(held).Body, b.Eval(held).Body)
	if b.Eval(renew); tabs[1].Eval(held).Body == b.Eval(held).Body {
		t.Fatal("the tabs share their storage, so they are not copies")
	}
	for range 4 {
		var results [2]*Response
		Race(2, func(i int) { results[i] = tabs[i].Eval("Promise.all([" + renew + ", " + renew + "])") })
		for _, r := range results {
			r.Has("*", []string{"ada@example.com", "ada@example.com"})
		}
	}
	Equal(t, events(t, p.DB, "refresh.reused"), 0)
	Equal(t, p.DB.Count(t, "mintmark_sessions WHERE generation >= 3"), 1)
}
