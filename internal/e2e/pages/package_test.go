package pages

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/web"
)

// newProject has installed the client as the manual says.
func newProject(t *testing.T) Project {
	t.Helper()
	Program(t, "npm", "npm")
	Node(t, "web/client/package.json")
	app := NewProject(t, "web/client")
	app.Write("package.json", `{"private": true, "type": "module"}`)
	app.Install(manualBlock(t, "sh"))
	return app
}

func manualBlock(t *testing.T, language string) string {
	return ManualBlock(t, "browser-client.md", language)
}

func TestThePackageIsTheFilesThatTheServerServes(t *testing.T) {
	t.Parallel()
	installed := os.DirFS(filepath.Join(newProject(t).Dir, "node_modules", "@mintmark", "client"))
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
	app.Write("server.js", `import { createClient } from "@mintmark/client";
		globalThis.fetch = () => process.exit(3);
		const auth = createClient({ issuer: "https://id.example.com" });
		const calls = { login: ["ada", "password"], register: [{}], loginWithRedirect: [], loginWithPasskey: [], token: [], refresh: [], logout: [], fetch: ["https://api.example.com"] };
		const seen = { nobody: [await auth.ready, await auth.handleRedirect(), auth.user, typeof auth.snapshot()] };
		for (const [name, args] of Object.entries(calls)) seen[name] = await auth[name](...args).catch(String);
		seen.noIssuer = await Promise.resolve().then(() => createClient()).catch(String);
		console.log(JSON.stringify(seen));`)
	seen := Parse(t, app.Run("node", "server.js")).Has("nobody", []any{nil, nil, nil, "undefined"})
	for _, call := range []string{"login", "register", "loginWithRedirect", "loginWithPasskey", "token", "refresh", "logout", "fetch"} {
		WantText(t, seen.Str(call), "needs a browser")
	}
	WantText(t, seen.Str("noIssuer"), "createClient({ issuer:")
}
