package packaging

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// guide is a reader of docs/guide.md, with what its second half needs from the first.
type guide struct {
	*reader
	// The addresses stand in for the ports 8080, 8081 and 3000.
	server, replica, app string
	// runApp starts the app, which then prints appRuns. greeting is what its page shows after a call to the API.
	runApp, appRuns, greeting string
}

func port(addr string) string { return addr[strings.LastIndex(addr, ":"):] }

func TestTheGuide(t *testing.T) {
	t.Parallel()
	Program(t, "curl", "curl")
	browser := NewBrowser(t)
	g := &guide{reader: newReader(t, "guide.md"), server: FreeAddr(), replica: FreeAddr(), app: FreeAddr()}
	g.standIns = []string{":8080", port(g.server), ":8081", port(g.replica), ":3000", port(g.app)}
	g.install()
	g.onLocalhost(browser)
	t.Run("in production", func(t *testing.T) { // which alone is skipped without PostgreSQL or nginx
		g.t = t
		g.inProduction(browser)
		g.finish()
	})
}

// install builds into a GOPATH of its own, from the modules and packages that are already there.
func (g *guide) install() {
	Binary(g.t) // fills the build cache
	DependsOn(g.t, "verify")
	Check(g.t, os.Symlink(Root(), filepath.Join(g.dir, "mintmark")))
	gopath, modules := g.t.TempDir(), strings.TrimSpace(g.run("go env GOMODCACHE", ""))
	g.environ = append(g.environ, "GOPATH="+gopath, "GOBIN="+filepath.Join(gopath, "bin"), "GOMODCACHE="+modules, "MINTMARK_LISTEN="+g.server)
	g.run(g.next("sh"), "")
	Equal(g.t, g.run("command -v mintmark", ""), filepath.Join(gopath, "bin", "mintmark")+"\n")
}

func (g *guide) onLocalhost(b *Tab) {
	g.save("yaml")
	stopServer := g.start(g.next("sh"), g.next("text"), g.server)

	g.save("go")
	g.runApp, g.appRuns = g.next("sh"), g.next("text")
	stopApp := g.start(g.runApp, g.appRuns, g.app)
	g.sees(g.run(g.next("sh"), ""))

	g.save("html")
	g.greeting = g.next("text")
	app := g.link("http://localhost:3000/")
	b.Open(app).Sees("Not signed in").Press(g.label("Sign in")).Press(g.label("Create an account"))
	b.Type("Email", g.code("you@example.com")).Type("Password", Password).Enter()
	g.callTheAPI(b)
	pasted := b.Sees(g.code("TOKEN=")).Eval(`document.body.innerText.match(/^TOKEN=.*/m)`).Str("0")
	claims := Claims(g.t, strings.TrimPrefix(pasted, "TOKEN=")).Has("role", "OPERATOR")
	Equal(g.t, claims.Int("exp")-claims.Int("iat"), 15*60)
	b.Open(g.link("http://localhost:8080/admin")).Sees("Sign-ins by day")
	Eventually(g.t, "the mail is a file", func() bool {
		files, _ := filepath.Glob(filepath.Join(g.dir, g.code("data/mail"), "*verify*.eml"))
		return len(files) == 1
	})

	call := pasted + "\n" + g.next("sh")
	g.sees(g.run(call, ""))
	g.signOut(b.Open(app))
	refusal := g.next("text")
	Eventually(g.t, "the API answers "+refusal, func() bool { return shows(g.run(call, ""), refusal) })
	stopApp()
	stopServer()
}

func (g *guide) callTheAPI(b *Tab) {
	g.t.Helper()
	b.Sees("Signed in as").Click(g.label("Call the API"))
	for line := range strings.Lines(g.greeting) {
		b.Sees(strings.TrimSpace(line))
	}
}

func (g *guide) signOut(b *Tab) {
	g.t.Helper()
	b.Sees("Signed in as").Press(g.label("Sign out")).Sees("Not signed in")
}
