package sessions

import (
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestTheBrowserClientSurvivesALostAnswer(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		browser := NewBrowser(t)
		ada := p.Register("ada", J{"organization_name": "Acme"})
		step := func(name string, test func(b *Tab, g *gateway, app string)) {
			t.Run(name, func(t *testing.T) {
				g := newGateway(t, p)
				app := instrumentedSite(t, g.url, "")
				b := opened((&Tab{T: t, Ctx: browser.Ctx}).NewTab(), app)
				b.Eval(login("ada"))
				before := b.Eval("auth.user").Str("sid")
				test(b, g, app)
				staysSignedIn(b, g.url)
				b.Eval("auth.user").Has("sid", before)
				Equal(t, events(t, p.DB, "refresh.reused"), 0)
			})
		}

		step("to a reload", func(b *Tab, g *gateway, app string) {
			g.strand(b, "auth.refresh()")
			opened(b, app)
		})
		step("that never comes", func(b *Tab, g *gateway, _ string) {
			g.strand(b, "auth.refresh()")
			b.Eval("(timeOut(), stranded)").Has("email", "ada@example.com")
		})
		step("that another tab waits for", func(b *Tab, g *gateway, app string) {
			g.strand(b, "auth.refresh()")
			second := opened(b.NewTab(), app)
			second.Eval("auth.user").Has("email", "ada@example.com")
			second.Eval("void (window.waiting = auth.token())")
			b.Eval("(timeOut(), stranded)")
			p.For(b.T).Get(Auth+"/me", Bearer(second.Eval("waiting").JSON.(string))).Want(200)
		})
		step("to every try", func(b *Tab, g *gateway, _ string) {
			g.strand(b, "auth.refresh().catch(e => [e.name, auth.user.email])")
			g.strand(b, "(timeOut(), stranded)")
			b.Eval("(skew = 40_000, timeOut(), stranded)").Has("*", []string{"TimeoutError", "ada@example.com"})
		})
		step("to a switch of organization", func(b *Tab, g *gateway, _ string) {
			other := ada.Post(Orgs, J{"name": "Other"}).Want(201).Str("id")
			b.Eval(fmt.Sprintf("auth.refresh({organizationId: %q})", ada.Claims().Str("org_id")))
			g.strand(b, fmt.Sprintf("auth.refresh({organizationId: %q})", other))
			b.Eval("(timeOut(), stranded)").Has("org_id", other)
		})
	})
}

func TestARefreshTokenCopiedFromTheBrowserIsRefused(t *testing.T) {
	curl := Program(t, "curl", "curl")
	EachBinary(t, "", func(t *testing.T, p *Process) {
		b := opened(NewBrowser(t), instrumentedSite(t, p.Issuer, ""))
		send := func(path, body string) *Response {
			out, err := exec.Command(curl, "--disable", "--silent", "--noproxy", "*", "--write-out", `, "status": %{http_code}}`, "--data", body, p.Issuer+path).Output()
			Check(t, err)
			return Parse(t, `{"body": `+string(out))
		}
		for _, signIn := range []string{fmt.Sprintf(`auth.register({email: "ada@example.com", password: %q})`, Password), login("ada")} {
			b.Eval(signIn)
			copied := b.Eval("storedSession.get()").Str("refreshToken")
			for range 2 { // as the current token, and as an earlier one
				send("/oauth/token", "grant_type=refresh_token&client_id=app&refresh_token="+copied).Has("status", 400, "body.error", "invalid_dpop_proof")
				send(Auth+"/refresh", `{"refresh_token": "`+copied+`"}`).Has("status", 400, "body.code", "invalid_dpop_proof")
				p.RefreshGrant(copied, nil, NewClientKey(t, "ES256").Proves()).Fails(400, "invalid_dpop_proof")
				staysSignedIn(b, p.Issuer)
			}
		}

		t.Log("the key cannot be copied with it")
		b.Eval(`storedKey.get().then(({privateKey}) => Promise.all(["jwk", "pkcs8"].map(format =>
			crypto.subtle.exportKey(format, privateKey).then(() => "exported", () => privateKey.extractable))))`).Has("*", []bool{false, false})

		t.Log("nor does it outlast the session")
		b.Eval("auth.logout().then(recordNames)").Has("*", []string{})
		Equal(t, p.DB.Count(t, "mintmark_sessions"), 0)
	})
}

func TestTheBrowserClientWithoutItsKey(t *testing.T) {
	t.Parallel()
	browser, p := NewBrowser(t), Run(t, Setup{DB: SQLite.Ready(t)})
	g := newGateway(t, p)
	app := instrumentedSite(t, g.url, "")
	p.Register("ada")
	step := func(name string, test func(*testing.T, *Tab)) {
		t.Run(name, func(t *testing.T) {
			g.dropsProofs.Store(false)
			b := opened(&Tab{T: t, Ctx: browser.Ctx}, app)
			b.Eval("auth.logout()")
			b.Eval(login("ada"))
			Equal(t, boundSessions(t, p), 1)
			test(t, b)
		})
	}
	const newPair = `await crypto.subtle.generateKey({name: "ECDSA", namedCurve: "P-256"}, false, ["sign", "verify"])`
	stillThere := []any{"invalid_dpop_proof", true}

	for name, damage := range map[string]string{
		"deleted":       "storedKey.delete()",
		"null":          "storedKey.put(null)",
		"replaced":      "storedKey.put(" + newPair + ")",
		"half replaced": "storedKey.put({...await storedKey.get(), privateKey: (" + newPair + ").privateKey})",
	} {
		step("a key that is "+name, func(t *testing.T, b *Tab) {
			second := opened(b.NewTab(), app)
			b.Eval(damage)
			opened(b, app).Eval("[await auth.token(), auth.user]").Has("*", []any{nil, nil})
			second.Until("auth.user === null")
			Equal(t, boundSessions(t, p), 0)
			b.Eval(login("ada"))
			staysSignedIn(second, g.url)
			Equal(t, boundSessions(t, p), 1)
		})
	}
	step("a key that cannot be read for a moment", func(_ *testing.T, b *Tab) {
		b.Eval(`void (window.get = IDBObjectStore.prototype.get, IDBObjectStore.prototype.get = function (name) {
			if (name.endsWith(" key")) throw new DOMException("", "UnknownError");
			return get.call(this, name);
		})`)
		b.Eval(refusal).Has("*", stillThere)
		staysSignedIn(opened(b, app), g.url)
	})
	step("a proxy that drops proofs for a moment", func(_ *testing.T, b *Tab) {
		for range 2 { // the second time long after the first
			g.dropsProofs.Store(true)
			b.Eval(refusal).Has("*", stillThere)
			b.Eval("(skew += 5 * 60_000, "+refusal+")").Has("*", stillThere)
			g.dropsProofs.Store(false)
			staysSignedIn(b, g.url)
			b.Eval("skew += 3600_000")
		}
	})
	step("a proxy that drops them for good", func(t *testing.T, b *Tab) {
		g.dropsProofs.Store(true)
		b.Eval(refusal).Has("*", stillThere)
		b.Eval("(skew = 11 * 60_000, [await auth.refresh(), auth.user])").Has("*", []any{nil, nil})
		b.Eval(login("ada"))
		staysSignedIn(b, g.url)
		Equal(t, boundSessions(t, p), 0)

		t.Log("a session that began without its proof, as on a replica of release 1, needs no particular key")
		g.dropsProofs.Store(false)
		staysSignedIn(b, g.url)
		b.Eval("storedKey.delete()")
		staysSignedIn(b, g.url)
	})
	for name, instead := range unstorableKeys {
		step("a browser that "+name, func(t *testing.T, b *Tab) {
			b.Eval("auth.logout()")
			b.Eval(instead)
			b.Eval(login("ada"))
			Equal(t, boundSessions(t, p), 0)
			staysSignedIn(b, g.url)
			staysSignedIn(opened(b, app), g.url)
		})
	}
}

// unstorableKeys are the ways in which a browser fails to keep a CryptoKey, as scripts that make Chromium do the same.
var unstorableKeys = map[string]string{
	"cannot clone a key":    storingKeys("put.call(this, () => {}, name)"),
	"aborts a key's commit": storingKeys("[put.call(this, value, name), this.transaction.abort()][0]"),
	"stores null for a key": storingKeys("put.call(this, null, name)"),
}

func storingKeys(instead string) string {
	return `(put => void (IDBObjectStore.prototype.put = function (value, name) {
		return value?.privateKey ? ` + instead + ` : put.call(this, value, name);
	}))(IDBObjectStore.prototype.put)`
}

func TestTheBrowserClientBesideThatOfRelease1(t *testing.T) {
	archive := filepath.Join(Root(), "internal/e2e/testdata/releases/1/source.tar.gz")
	released, err := exec.Command(Program(t, "tar", "tar"), "-xzOf", archive, "web/client/mintmark.js").Output()
	Check(t, err)
	EachBinary(t, "", func(t *testing.T, p *Process) {
		p.Register("ada")
		app := site(t, instruments+clientPage(p.Issuer, ""), map[string]http.Handler{
			"/1/": http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if strings.HasSuffix(r.URL.Path, ".js") {
					w.Header().Set("Content-Type", "text/javascript")
					_, _ = w.Write(released)
					return
				}
				_, _ = fmt.Fprint(w, "<!doctype html>", clientPage("/1", fmt.Sprintf("{issuer: %q}", p.Issuer)))
			}),
		})
		old := opened(NewBrowser(t), app+"/1/")
		old.Eval(login("ada"))

		t.Log("its session goes on, in either tab")
		b := opened(old.NewTab(), app)
		for _, tab := range []*Tab{b, old, b, old} {
			staysSignedIn(tab, p.Issuer)
		}
		Equal(t, boundSessions(t, p), 0)

		t.Log("it cannot refresh a bound session, but uses the other tab's tokens and ends nothing")
		b.Eval(login("ada"))
		old.Eval(refusal).Has("*", []any{"invalid_dpop_proof", true})
		staysSignedIn(b, p.Issuer)
		old.Until(fmt.Sprintf("await auth.token() === %s", b.Eval("auth.token()").Body))

		t.Log("with a replica of release 1 it can, and then stores only the fields that it knows")
		b.Eval("storedSession.get().then(({user, clientId, refreshToken, idToken}) => storedSession.put({user, clientId, refreshToken, idToken}))")
		staysSignedIn(opened(b, app), p.Issuer)
		Equal(t, boundSessions(t, p), 1)

		t.Log("it can end one")
		old.Eval("auth.logout()")
		b.Until("auth.user === null")
		Equal(t, boundSessions(t, p), 0)
		b.Eval("indexedDB.databases()").Has("*", []J{{"name": "mintmark", "version": 1}})
		Equal(t, events(t, p.DB, "refresh.reused"), 0)
	})
}
