package pages

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/web"
)

// project is an app outside the checkout, which has installed the client as the manual says.
type project struct {
	t   *testing.T
	dir string
}

// manualBlock is the first fenced block of a language in the browser client's page.
func manualBlock(t *testing.T, language string) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(Root(), "docs", "browser-client.md"))
	Check(t, err)
	block := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$").FindSubmatch(page)
	if block == nil {
		t.Fatalf("the manual has no block of %s", language)
	}
	return string(block[1])
}

func newProject(t *testing.T) project {
	t.Helper()
	Program(t, "npm", "npm")
	Node(t, "web/client/package.json")
	home := t.TempDir()
	app := project{t, filepath.Join(home, "app")}
	Check(t, os.CopyFS(filepath.Join(home, "mintmark", "web", "client"), os.DirFS(filepath.Join(Root(), "web", "client"))))
	Check(t, os.Mkdir(app.dir, 0o700))
	app.write("package.json", `{"private": true, "type": "module"}`)
	app.run(Program(t, "sh", "dash"), "-ec", manualBlock(t, "sh"))
	Check(t, os.RemoveAll(filepath.Join(home, "mintmark")))
	return app
}

func (p project) write(name, content string) {
	p.t.Helper()
	Check(p.t, os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0o600))
}

// borrow links packages from the checkout, in place of a download.
func (p project) borrow(names ...string) {
	p.t.Helper()
	for _, name := range names {
		from, to := filepath.Join(Root(), "node_modules", name), filepath.Join(p.dir, "node_modules", name)
		if _, err := os.Stat(from); err != nil {
			Missing(p.t, name, "run `npm ci`")
		}
		Check(p.t, os.MkdirAll(filepath.Dir(to), 0o700))
		Check(p.t, os.Symlink(from, to))
	}
}

// run returns what a command prints. With npm offline and its cache empty, the package can come only from its archive.
func (p project) run(program string, args ...string) string {
	p.t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(p.t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = p.dir, &complaints
	cmd.Env = append(cmd.Environ(), "npm_config_offline=true", "npm_config_cache="+filepath.Join(p.dir, ".npm"), "npm_config_update_notifier=false")
	output, err := cmd.Output()
	if err != nil {
		p.t.Fatalf("%s: %v\n%s%s", cmd, err, output, &complaints)
	}
	return string(output)
}

func TestThePackageIsTheFilesThatTheServerServes(t *testing.T) {
	t.Parallel()
	installed := os.DirFS(filepath.Join(newProject(t).dir, "node_modules", "@mintmark", "client"))
	packed, err := fs.Glob(installed, "*")
	Check(t, err)
	Equal(t, strings.Join(packed, " "), "mintmark.d.ts mintmark.js package.json")
	embedded, err := fs.Glob(web.FS, "client/*")
	Check(t, err)
	Equal(t, strings.Join(embedded, " "), "client/mintmark.d.ts client/mintmark.js")

	p := Run(t, Setup{DB: SQLite.Ready(t)})
	for _, name := range []string{"mintmark.js", "mintmark.d.ts"} {
		content, err := fs.ReadFile(installed, name)
		Check(t, err)
		Equal(t, p.Get("/"+name).Want(200).Body, string(content))
	}
}

// Node must also exit by itself, and with no rejection left unhandled.
func TestTheClientOnAServerHasNoUser(t *testing.T) {
	t.Parallel()
	app := newProject(t)
	app.write("server.js", `import { createClient } from "@mintmark/client";
		globalThis.fetch = () => process.exit(3);
		const auth = createClient({ issuer: "https://id.example.com" });
		const calls = { login: ["ada", "password"], register: [{}], loginWithRedirect: [], loginWithPasskey: [], token: [], refresh: [], logout: [], fetch: ["https://api.example.com"] };
		const seen = { nobody: [await auth.ready, await auth.handleRedirect(), auth.user, typeof auth.snapshot()] };
		for (const [name, args] of Object.entries(calls)) seen[name] = await auth[name](...args).catch(String);
		seen.noIssuer = await Promise.resolve().then(() => createClient()).catch(String);
		console.log(JSON.stringify(seen));`)
	seen := Parse(t, app.run("node", "server.js")).Has("nobody", []any{nil, nil, nil, "undefined"})
	for _, call := range []string{"login", "register", "loginWithRedirect", "loginWithPasskey", "token", "refresh", "logout", "fetch"} {
		WantText(t, seen.Str(call), "needs a browser")
	}
	WantText(t, seen.Str("noIssuer"), "createClient({ issuer:")
}
