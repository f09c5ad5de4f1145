package strangers

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

func TestStaffBlockAndDelete(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		site := NewSite(t)
		p := Run(t, site.TrustedBy(Setup{DB: e.Ready(t), YAML: openYAML}))
		root, v := browser(p.Client, "root")
		admin, mod := root.Staff("admin", "ADMIN"), root.Staff("mod", "MODERATOR")
		api := p.Verifier(func(c *verify.Config) { c.Audience = orders })
		registered, document := register(p.Client), publish(p.Client, site, "/a/client.json?x=%2F")
		for _, a := range []*agent{registered, document} {
			tokens := a.signIn(v)
			unredeemed := a.authorize(v)
			Verdict(t, api, tokens.Str("access_token"), nil)
			mod.Do("PATCH", a.path(), J{"blocked": true}).Fails(403, "forbidden")
			root.Do("PATCH", a.path(), J{"skip_consent": true}).Fails(403, "forbidden")
			root.Post(a.path()+"/secret", nil).Fails(403, "forbidden")
			asShown := admin.Get(a.path()).Has("blocked", false).JSON.(map[string]any)
			asShown["blocked"] = true
			admin.Do("PATCH", a.path(), asShown).Want(200).Has("blocked", true)
			Verdict(t, api, tokens.Str("access_token"), verify.ErrRevoked)
			a.refresh(tokens).Fails(401, "invalid_client").Says("blocked")
			shown(a.authorize(v), "blocked")
			root.Get(Auth+"/consents").Has("items", []any{})
			WantText(t, p.CLI("", "clients", "list"), a.id, "blocked")

			p.CLI("", "clients", "unblock", a.id)
			a.refresh(tokens).Fails(400, "invalid_grant")
			a.redeem(unredeemed).Fails(400, "invalid_grant")
			tokens = a.signIn(v)
			admin.Do("DELETE", a.path(), nil).Want(200)
			Verdict(t, api, tokens.Str("access_token"), verify.ErrRevoked)
			admin.Get(a.path()).Fails(404, "not_found")
			root.Get(Admin+"/audit?limit=1").Has("items.0.type", "client.deleted")
		}
		shown(registered.authorize(v), "is not known")
		document.signIn(v) // it comes back, with nothing of the earlier one's
		p.CLI("", "clients", "block", document.id)
		shown(document.authorize(v), "blocked")
		p.CLIFails("registered itself", "clients", "block", "api")
		for event, n := range map[string]int{"registered": 3, "blocked": 3, "unblocked": 2} {
			Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'client."+event+"'"), n)
		}
	})
}

func TestTheListOfClientsPages(t *testing.T) {
	Each(t, openYAML, func(t *testing.T, s *Server) {
		root := s.Register("root")
		want := []any{"api", "app"}
		for range 3 {
			s.Advance(1e9)
			want = append(want[:2:2], append([]any{register(s.Client).id}, want[2:]...)...)
		}
		for _, limit := range []string{"1", "2", "3"} {
			var got []any
			for cursor, more := "", true; more; more = cursor != "" {
				page := root.Get(Admin + "/clients?limit=" + limit + "&cursor=" + cursor).Want(200)
				got, cursor = append(got, page.At("items.*.id").([]any)...), page.Str("next_cursor")
			}
			Equal(t, got, want)
		}
	})
}

func TestAConsentWithALongIDIsExportedAndImported(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	from := Run(t, site.TrustedBy(Setup{DB: SQLite.Ready(t), YAML: "resources: [{id: " + orders + ", open: true}]"}))
	_, v := browser(from.Client, "ada")
	publish(from.Client, site, "/"+strings.Repeat("x", 450)).signIn(v)
	to := Prepare(t, Setup{DB: SQLite.Ready(t)})
	to.CLI(from.CLI("", "users", "export"), "users", "import", "-")
	Equal(t, to.DB.Count(t, "mintmark_consents"), 1)
}

func TestPagesInABrowser(t *testing.T) {
	t.Parallel()
	const name = `<img src=x onerror="document.title='run'"> Claude`
	site := NewSite(t)
	p := Run(t, site.TrustedBy(Setup{DB: SQLite.Ready(t), YAML: openYAML}))
	p.Register("root")
	a := publish(p.Client, site, "/agents/client.json?v=1", J{"client_name": name, "redirect_uris": []string{"http://localhost/healthz", "cursor://a/cb"}})
	tab := NewBrowser(t)
	staysText := func(page string) {
		tab.Sees(name).Inspect(page).Eval("document.querySelectorAll('main img').length").Says("0")
	}

	a.redirectURI = "cursor://a/cb"
	tab.Open(p.Issuer + "/oauth/authorize?" + a.query()).Sees("Email or username")
	tab.Eval("document.body.innerText.includes('Claude')").Says("false") // the sign-in page does not vouch for it
	tab.Type("Email or username", "root@example.com").Type("Password", Password).Enter().Sees("opens cursor://a links")
	staysText("consent to a stranger")
	a.redirectURI = p.Issuer + "/healthz"
	tab.Open(p.Issuer + "/oauth/authorize?" + a.query()).Sees("listens at localhost").Sees("See your orders").Press("Allow").Sees(`"status"`)

	tab.Open(p.Issuer + "/account/apps").Sees("name not checked").Sees("uses Orders")
	staysText("apps with a stranger")
	register(p.Client)
	tab.Open(p.Issuer + "/admin/clients").Sees("not used yet")
	staysText("console clients with strangers")
	tab.Press(name).Sees("cursor://a/cb")
	staysText("console stranger")
	tab.Press("Block client").Press("Block client").Sees("The client is blocked").Press("Unblock client").Sees("can ask users again")
	tab.Press("Delete client").Press("Delete client").Sees("The client is deleted")
	Equal(t, p.DB.Count(t, "mintmark_registrations"), 1)
}
