package pages

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// The entries of the manual's app. The browser's records each user that React commits, and each of its complaints.
const (
	serverEntry = `import { renderToString } from "react-dom/server";
		import App from "./App";
		process.stdout.write(renderToString(<App />));`
	browserEntry = `import { StrictMode, useLayoutEffect } from "react";
		import { createRoot, hydrateRoot } from "react-dom/client";
		import App from "./App";
		import { auth, useUser } from "./auth";
		Object.assign(window, { auth, users: [], complaints: [] });
		console.error = (...args) => complaints.push(args.join(" "));
		onerror = (message) => complaints.push(message);
		function Recorded() {
			const user = useUser();
			useLayoutEffect(() => void (user === undefined || Object.is(user, users.at(-1)) || users.push(user)), [user]);
			return <App />;
		}
		const app = <StrictMode><Recorded /></StrictMode>;
		root.hasChildNodes() ? hydrateRoot(root, app) : createRoot(root).render(app);`
	// committed is the users whom a page has shown, with null for the form.
	committed = "users.map(user => user && user.email)"
)

// serveReactApp builds the manual's blocks, with React's development build, in which StrictMode runs effects twice.
// The app is at /, at /rendered after a server has rendered it, and at /blocked in a browser that refuses storage.
func serveReactApp(t *testing.T, p *Process) string {
	app, mux := newProject(t), http.NewServeMux()
	app.Borrow("react", "react-dom", "@types/react", "esbuild", "typescript")
	site := httptest.NewServer(mux)
	t.Cleanup(site.Close)
	api := Example(t, "go-api", "-issuer", p.Issuer, "-origin", site.URL)
	local := strings.NewReplacer("https://id.example.com", p.Issuer, "https://api.example.com/orders", api+"/hello")
	app.Write("auth.ts", local.Replace(manualBlock(t, "ts")))
	app.Write("App.tsx", local.Replace(manualBlock(t, "tsx")))
	app.Write("server.jsx", serverEntry)
	app.Write("browser.jsx", browserEntry)

	app.Run("node_modules/typescript/bin/tsc", "--noEmit", "--strict", "--jsx", "react-jsx", "--module", "preserve", "App.tsx")
	const esbuild = "node_modules/esbuild/bin/esbuild"
	app.Run(esbuild, "browser.jsx", "--bundle", "--jsx=automatic", "--format=esm", "--outfile=public/app.js")
	app.Run(esbuild, "server.jsx", "--bundle", "--jsx=automatic", "--format=esm", "--packages=external", "--outfile=server.js")
	rendered := app.Run("node", "server.js")
	Equal(t, rendered, "<p>Loading…</p>")

	for name, body := range map[string]string{
		"index.html": `<div id="root"></div>`,
		"rendered":   `<div id="root">` + rendered + `</div>`,
		"blocked":    `<div id="root"></div><script>indexedDB.open = () => { throw new DOMException("Storage is denied.", "SecurityError") }</script>`,
	} {
		app.Write("public/"+name, `<!doctype html><meta charset="utf-8">`+body+`<script type="module" src="/app.js"></script>`)
	}
	mux.Handle("/", http.FileServer(http.Dir(app.Dir+"/public")))
	return site.URL
}

func TestTheManualsReactApp(t *testing.T) {
	t.Parallel()
	b := NewBrowser(t)
	p := Run(t, Setup{DB: SQLite.Ready(t)})
	app := serveReactApp(t, p)
	ada, bob := p.Register("ada"), p.Register("bob")
	signIn := func(tab *Tab, password string) *Tab {
		return tab.Type("Email", ada.Email).Type("Password", password).Click("Sign in")
	}
	showed := func(tab *Tab, users ...any) {
		t.Helper()
		tab.Eval("["+committed+", complaints]").Has("0", users, "1", []string{})
	}

	signIn(b.Open(app), "a wrong one").Sees("is wrong")
	signIn(b, Password).Sees("Signed in as " + ada.Email).Click("Load orders").Sees(ada.ID)
	showed(b, nil, ada.Email)

	t.Log("neither a reload nor hydration shows the form, and a refresh is no new user")
	other := b.NewTab().Open(app + "/rendered").Sees("Signed in as " + ada.Email)
	b.Open(app).Click("Load orders").Sees(ada.ID)
	b.Eval("(async before => [(await auth.refresh()).jti !== before.jti, auth.snapshot() === before])(auth.snapshot())").Has("*", []bool{true, true})
	showed(b, ada.Email)
	showed(other, ada.Email)

	t.Log("each tab follows the other, and keeps nothing of the user before")
	other.Eval(`auth.login("` + bob.Email + `", "` + Password + `")`)
	b.Sees("Signed in as " + bob.Email).Eval("document.querySelector('pre').innerText === ''").Says("true")
	token := b.Eval("auth.token()").JSON.(string)
	other.Click("Sign out").Sees("Password")
	showed(b.Sees("Password"), ada.Email, bob.Email, nil)
	showed(other, ada.Email, bob.Email, nil)
	Eventually(t, "the session has ended", func() bool { return p.Get(Auth+"/me", Bearer(token)).Status == 401 })
	showed(b.Open(app).Sees("Password"), nil)

	t.Log("without storage the app does not wait for ever, and a sign-in says why it fails")
	signIn(b.Open(app+"/blocked"), Password).Sees("Storage is denied.")
}
