package sessions

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/base/dpop"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const requireDPoP = "clients: [{id: app, require_dpop: true}]"

var browserModes = map[string]string{"IndexedDB": "", "cookie": "{cookie: true}"}

// Each way in starts on a new page, which knows neither the issuer's name nor a nonce, so that a code or a challenge
// has to outlast both refusals.
func TestEveryWayIntoTheBrowserClientWithAWrongClock(t *testing.T) {
	t.Parallel()
	for _, row := range []struct {
		name, yaml, options string
		skew                time.Duration
		bound               int
	}{
		{"hours ahead", "", "", 5 * time.Hour, 1},
		{"hours behind, with require_dpop", requireDPoP, "", -5 * time.Hour, 1},
		{"the cookie, with require_dpop", requireDPoP, "{cookie: true}", 5 * time.Hour, 0},
	} {
		t.Run(row.name, func(t *testing.T) {
			b, p := NewBrowser(t).PlugInAuthenticator(), Run(t, Setup{DB: SQLite.Ready(t), YAML: row.yaml})
			g := newGateway(t, p)
			clock := fmt.Sprintf("<script>skew = %d</script>", row.skew.Milliseconds())
			app := site(t, instruments+clock+clientPage(g.url, row.options), nil)
			enter := func(signIn string) {
				t.Helper()
				opened(b, app).Eval("auth.logout()")
				nonces := g.nonces.Load()
				b.Eval(signIn).Has("email", "ada@example.com")
				Equal(t, g.nonces.Load()-nonces, 1)
				staysSignedIn(opened(b, app), g.url)
				Equal(t, boundSessions(t, p), row.bound)
			}

			enter(fmt.Sprintf(`auth.register({email: "ada@example.com", password: %q})`, Password))
			enter(login("ada"))
			gives(b, `auth.reauthenticate("not the password").catch(e => e.remainingAttempts)`, 4)
			b.Eval("auth.addPasskey()")
			enter("auth.loginWithPasskey()")
			totp := &Authenticator{Secret: b.Eval("auth.enrollTotp()").Str("secret")}
			recovery := b.Eval(fmt.Sprintf("auth.confirmTotp(%q)", totp.At(time.Now()))).Str("0")
			enter(fmt.Sprintf("%s.catch(e => auth.verifyCode(e, %q))", login("ada"), recovery))

			t.Log("a redirect needs the issuer's own name, and never uses the cookie")
			b.Eval("auth.logout()")
			app = site(t, instruments+clock+clientPage(p.Issuer, row.options), nil)
			opened(b, app).Eval("void (window.leaving = true, setTimeout(auth.loginWithRedirect))")
			b.Press("Sign in with a passkey").Until("location.search.includes('code=') && window.auth")
			b.Eval("auth.handleRedirect()").Has("email", "ada@example.com")
			staysSignedIn(opened(b, app), p.Issuer)
			Equal(t, boundSessions(t, p), 1)
		})
	}
}

// provingAPI takes only bound tokens, and only proofs that have its own nonce. It counts the requests that it gets.
func provingAPI(t *testing.T, secret string, requests *atomic.Int32) http.Handler {
	proofs := dpop.NewChecker([]byte(secret))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		w.Header().Set("Access-Control-Allow-Headers", "Authorization, DPoP")
		w.Header().Set("Access-Control-Expose-Headers", "WWW-Authenticate, DPoP-Nonce")
		if r.Method == http.MethodOptions {
			return
		}
		requests.Add(1)
		token, ok := strings.CutPrefix(r.Header.Get("Authorization"), "DPoP ")
		if !ok {
			http.Error(w, "not in the DPoP scheme", http.StatusBadRequest)
			return
		}
		now := time.Now()
		request := dpop.Request{Headers: r.Header.Values("DPoP"), Method: r.Method, URL: "http://" + r.Host + r.URL.Path, AccessToken: token, Key: Claims(t, token).Str("cnf.jkt")}
		_, err := proofs.Check(request, now)
		switch {
		case err != nil: // another server's nonce too
			http.Error(w, err.Error(), http.StatusUnauthorized)
		case Claims(t, r.Header.Get("DPoP")).At("nonce") == nil:
			w.Header().Set("DPoP-Nonce", proofs.Nonce(now))
			w.Header().Set("WWW-Authenticate", `DPoP error="use_dpop_nonce"`)
			w.WriteHeader(http.StatusUnauthorized)
		default:
			_, _ = fmt.Fprint(w, "ordered ", r.PostFormValue("item"))
		}
	})
}

func order(address string) string {
	return fmt.Sprintf(`auth.fetch(%q, {method: "POST", body: new URLSearchParams({item: "tea"})}).then(r => r.text())`, address)
}

func TestTheBrowserClientWithBoundAccessTokens(t *testing.T) {
	t.Parallel()
	for name, options := range browserModes {
		t.Run(name, func(t *testing.T) {
			b, p := NewBrowser(t), Run(t, Setup{DB: SQLite.Ready(t), YAML: requireDPoP})
			app := instrumentedSite(t, p.Issuer, options)
			opened(b, app).Eval(fmt.Sprintf(`auth.register({email: "ada@example.com", password: %q})`, Password))
			token := b.Eval("auth.token()").JSON.(string)
			p.Get(Auth+"/me", Bearer(token)).Want(401)

			t.Log("each API asks once for its own nonce, which takes no new token")
			var requests atomic.Int32
			var apis []string
			for _, secret := range []string{"one", "another"} {
				apis = append(apis, site(t, "", map[string]http.Handler{"/orders": provingAPI(t, secret, &requests)})+"/orders?page=2#top")
			}
			for _, api := range append(apis, apis...) {
				gives(b, order(api), "ordered tea")
			}
			Equal(t, requests.Load(), 6)
			gives(b, "auth.token()", token)

			t.Log("a tab can use the token that another got")
			second := opened(b.NewTab(), app)
			staysSignedIn(second, p.Issuer)
			shared := second.Eval("auth.token()")
			b.Until("await auth.token() === " + shared.Body)
			gives(b, order(apis[0]), "ordered tea")
			gives(b, "auth.token()", shared.JSON)

			b.Eval("auth.logout()")
			Equal(t, p.DB.Count(t, "mintmark_sessions"), 0)
			if options == "" {
				b.Eval(unstorableKeys["cannot clone a key"])
				gives(b, login("ada")+".catch(e => e.code)", "invalid_dpop_proof")
				return
			}

			t.Log("the cookie needs no particular key, nor one that can be stored")
			b.Eval(login("ada"))
			b.Eval("storedKey.delete()")
			opened(b, app).Eval(unstorableKeys["cannot clone a key"])
			gives(b, order(apis[0]), "ordered tea")
			gives(second, order(apis[0]), "ordered tea")
		})
	}
}

func TestTheBrowserClientBehindADevelopmentProxy(t *testing.T) {
	t.Parallel()
	b, p := NewBrowser(t), Run(t, Setup{DB: SQLite.Ready(t), YAML: requireDPoP})
	g := newGateway(t, p)
	p.Post(Auth+"/register", J{"email": "ada@example.com", "password": Password}, NewClientKey(t, "ES256").Proves()).Want(201)
	// It does not pass discovery on, and serves the app's own API beside the issuer's.
	routes := map[string]http.Handler{"/api/v1/auth/": g, "/api/v1/orgs": g, "/oauth/": g, "/api/v1/orders": provingAPI(t, "own", new(atomic.Int32))}
	for _, options := range []string{"{issuer: location.origin}", "{issuer: location.origin, cookie: true}"} {
		app := site(t, clientPage(p.Issuer, options), routes)
		opened(b, app).Eval(login("ada"))
		staysSignedIn(opened(b, app), app)
		b.Eval(`Promise.all(["/api/v1/orgs?limit=1", "/oauth/userinfo"].map(path => auth.fetch(path).then(r => r.status !== 401)))`).Has("*", []bool{true, true})
		gives(b, order("/api/v1/orders"), "ordered tea")
	}
}

func TestTheCookieNeedsNoProof(t *testing.T) {
	t.Parallel()
	b, p := NewBrowser(t), Run(t, Setup{DB: SQLite.Ready(t)})
	g := newGateway(t, p)
	app := instrumentedSite(t, g.url, "{cookie: true}")
	p.Register("ada")
	opened(b, app).Eval(login("ada"))
	staysSignedIn(opened(b, app), g.url)
	Equal(t, g.proofs.Load(), 0)
	Equal(t, b.Eval("recordNames()").Len("*"), 1)
}
