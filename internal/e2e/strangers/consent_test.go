package strangers

import (
	"net/url"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestWhatAStrangerGets(t *testing.T) {
	Each(t, twoOpenYAML, func(t *testing.T, s *Server) {
		root, rootsBrowser := browser(s.Client, "root")
		ada, v := browser(s.Client, "ada")
		root.Do("PATCH", UserPath(ada), J{"app_metadata": J{"tier": "gold"}}).Want(200)
		for asked, got := range map[string]string{
			"": "orders.read orders.write", "orders.read orders.admin": "orders.read", "offline_access": "orders.read orders.write offline_access",
			"openid email groups roles mintmark:admin reports payroll files.read orders.write": "openid email orders.write",
		} {
			a := register(s.Client)
			tokens := a.signIn(v, F{"scope": asked}).Has("scope", got)
			tokens = a.refresh(tokens, F{"scope": asked}).Want(200).Has("scope", got)
			Claims(t, tokens.Str("access_token")).Has("aud", orders, "app_metadata", nil, "groups", nil)
			for _, resource := range []string{files, closed, s.Issuer} {
				a.refresh(tokens, F{"resource": resource}).Fails(400, "invalid_target")
			}
		}
		register(s.Client).signIn(rootsBrowser).Has("scope", "orders.read orders.write")
		register(s.Client).signIn(rootsBrowser, F{"scope": "orders.admin"}).Has("scope", "orders.admin")
		a := register(s.Client)
		for resource, cause := range map[string]string{"": "resource parameter", closed: "not among", s.Issuer: "not among", s.Issuer + "/oauth/userinfo": "not among"} {
			shown(a.authorize(v, F{"resource": resource}), cause)
			s.Post("/oauth/par", a.query(F{"resource": resource})).Fails(400, "invalid_target")
		}
	})
}

func TestThreeLinesOfConfig(t *testing.T) {
	Each(t, "resources:\n  - id: "+orders+"\n    open: true", func(t *testing.T, s *Server) {
		ada, v := browser(s.Client, "ada")
		a := register(s.Client)
		a.refresh(a.signIn(v).Has("scope", "")).Want(200).Has("scope", "")
		a.redeem(a.authorize(v)).Want(200)
		v.Open("/account/devices").Says("“Agent” (name not checked)")
		ada.Get(Auth+"/consents").Has("items.0.scopes", []string{}, "items.0.hosts", []string{"agent.example.net"}, "items.0.resources", []string{orders}, "items.0.self_registered", true)
	})
}

func TestNamesakesAreToldApartByTheirLastUse(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		ada, v := browser(s.Client, "ada")
		old, current := register(s.Client), register(s.Client)
		s.Post("/oauth/revoke", Merged(old.credentials(), F{"token": old.signIn(v).Str("refresh_token")})).Want(200)
		s.Advance(time.Minute)
		tokens := current.signIn(v)
		s.Advance(2 * time.Minute)
		current.refresh(tokens).Want(200)
		used := ada.Get(Auth + "/sessions").At("items.0.last_used_at")
		ada.Get(Auth+"/consents").Has("items.0.client_id", current.id, "items.0.last_used_at", used, "items.1.client_id", old.id, "items.1.last_used_at", nil)
		v.Open("/account/apps").Says("last active " + s.Clock.Now().UTC().Format(`<time datetime="`+time.RFC3339+`">2 Jan 2006, 15:04`)).Says("not signed in now").Says("uses Orders")
	})
}

func TestConsentIsRememberedForOneResourceAndOneSite(t *testing.T) {
	Each(t, twoOpenYAML, func(t *testing.T, s *Server) {
		ada, v := browser(s.Client, "ada")
		a := register(s.Client, J{"redirect_uris": []string{webURI, webURI + "2", "https://other.example/cb", homeURI, "https://localhost/cb", "app.example:/cb"}})
		read := F{"scope": "email orders.read"}
		for _, a.redirectURI = range []string{homeURI, homeURI, "https://localhost/cb", "https://localhost/cb", "app.example:/cb", "app.example:/cb", webURI, "https://other.example/cb"} {
			a.signIn(v, read) // which asks
		}
		a.redirectURI = webURI + "2"
		tokens := a.redeem(a.authorize(v, read, F{"prompt": "none"})).Want(200)
		a.signIn(v, F{"scope": "orders.write"})
		a.signIn(v, F{"scope": "email", "resource": files})
		a.signIn(v, F{"scope": "profile", "resource": files})
		a.authorize(v, F{"scope": "profile"}).Want(200).Says("Use Orders on your behalf")
		_, bobs := browser(s.Client, "bob")
		a.signIn(bobs, read)

		unredeemed := a.authorize(v, read)
		ada.Do("DELETE", Auth+"/consents/"+url.PathEscape(a.id), nil).Want(200)
		Equal(t, active(s.Client, tokens), false)
		a.refresh(tokens).Fails(400, "invalid_grant")
		a.redeem(unredeemed).Fails(400, "invalid_grant")
		a.signIn(v, read)
	})
}

func TestNoErrorIsRedirectedBeforeThePage(t *testing.T) {
	Each(t, strings.Replace(openYAML, "open: true", "open: true\n    allow: {role: ADMIN}", 1), func(t *testing.T, s *Server) {
		_, v := browser(s.Client, "root")
		_, refused := browser(s.Client, "ada")
		a := register(s.Client)
		for _, bad := range []F{
			{"response_type": "token"}, {"response_mode": "x"}, {"code_challenge": "x"}, {"prompt": "x"}, {"prompt": "none"}, {"prompt": "none", "response_mode": "form_post"},
			{"request": "x"}, {"request_uri": webURI}, {"resource": closed}, {"provider": "x"}, {"max_age": "x"}, {"id_token_hint": "x"}, {"dpop_jkt": "x"},
		} {
			for _, who := range []*Visitor{v, refused, s.Visitor()} {
				if r := a.authorize(who, bad); r.Status < 400 || r.Header.Get("Location") != "" || strings.Contains(r.Body, `action="`+webURI) {
					t.Fatalf("%v: %s", bad, r)
				}
			}
		}
		s.Get(Auth+"/oauth/google/start?"+a.query()).Fails(403, "forbidden")
		shown(v.Open("/oauth/logout?"+F{"client_id": a.id, "post_logout_redirect_uri": webURI}.Encode()), "nothing was done")

		a.authorize(v).Says("<strong>agent.example.net</strong>")
		SentBack(t, v.Press("Deny"), "access_denied")
		a.authorize(refused).Want(403).Says("<strong>agent.example.net</strong>")
		SentBack(t, refused.Press("Back to the app"), "access_denied")
	})
}

func TestSessionsFollowTheRulesAndTheConfig(t *testing.T) {
	guarded := strings.Replace(twoOpenYAML, "name: Files,", "name: Files, allow: {verified_email: true},", 1)
	EachBinary(t, guarded, func(t *testing.T, p *Process) {
		root, ada := p.Register("root"), p.Verified("ada")
		a, v := register(p.Client), p.SignedIn("ada")
		forOrders, forFiles := a.signIn(v), a.signIn(v, F{"resource": files})
		root.Do("PATCH", UserPath(ada), J{"email_verified": false}).Want(200)
		Equal(t, []bool{active(p.Client, forOrders), active(p.Client, forFiles)}, []bool{true, false})

		reload := func(yaml string, then func() bool) {
			Check(t, os.WriteFile(p.ConfigFile, []byte(yaml), 0o600))
			Check(t, p.Cmd.Process.Signal(syscall.SIGHUP))
			Eventually(t, "the config is reloaded", then)
		}
		v = p.SignedIn("root")
		reload(strings.Replace(guarded, "open: true", "open: false", 1), func() bool { return a.authorize(v).Status == 400 })
		a.refresh(forOrders).Fails(400, "invalid_grant").Says("no longer open")
		Equal(t, p.DB.Count(t, "mintmark_sessions WHERE generation > 0 AND kind = 'token'"), 0)
		reload(strings.ReplaceAll(guarded, "open: true", "open: false"), func() bool { return !active(p.Client, forOrders) })
		a.refresh(forOrders).Fails(401, "invalid_client")
		root.Do("DELETE", a.path(), nil).Want(200)
	})
}
