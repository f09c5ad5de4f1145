package access

import (
	"context"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

const markup = `<img src=x onerror=alert(1)><b>Zoë</b>`

func staysText(tab *Tab) *Tab {
	tab.T.Helper()
	tab.Sees(markup).Eval(`[document.querySelectorAll("main b, main img[src=x]").length]`).Has("0", 0)
	return tab
}

func valueOf(tab *Tab, id string) string {
	return tab.Eval(`[document.getElementById("` + id + `")?.value]`).Str("0")
}

// inspectOnce spares the second database the slow part, which does not depend on it.
func inspectOnce(e Engine, tab *Tab) func(name string) {
	return func(name string) {
		if e == SQLite {
			tab.Inspect(name)
		}
	}
}

// On SQLite the second replica is a second process on the same file.
func TestAClientFromTheConsoleWorksOnAnotherReplica(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		tab, db := NewBrowser(t), e.Ready(t)
		inspect := inspectOnce(e, tab)
		a := Run(t, Setup{DB: db})
		b := Run(t, Setup{DB: db, YAML: "issuer: " + a.Issuer})
		newUser(a.Client, a.Register("root"), "ada")

		tab.Open(a.Issuer+"/admin/clients").Type("Email", "root@example.com").Type("Password", Password).Enter().Sees("Add an app")
		tab.Eval(`[document.querySelector("[name='allow.verified_email']").checked]`).Has("0", true)
		inspect("console clients")
		tab.Type("Name", markup).Type("Redirect URIs", "nowhere").Press("Add app").Sees("Item 1 must be a whole URI")
		inspect("console clients refused")
		staysText(tab.Type("Redirect URIs", AppURI+"\r").Press("Add app").Sees("Copy the secret now"))
		inspect("console client")
		id, secret := valueOf(tab, "client_id"), valueOf(tab, "client_secret")
		Equal(t, valueOf(tab, "discovery"), a.Issuer+"/.well-known/openid-configuration")
		tab.Click("Copy: Client secret").Sees("Copied: Client secret")

		made, as := time.Now(), Basic(id, secret)
		Eventually(t, "the second replica has the client", func() bool { return b.Post("/oauth/introspect", F{"token": "x"}, as).Status == 200 })
		t.Logf("the second replica had it %v after the page was read", time.Since(made))
		v := a.Visitor() // behind a load balancer that sends everything to the second replica
		v.HTTP.Transport = &http.Transport{DisableKeepAlives: true, DialContext: func(ctx context.Context, network, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, network, b.Addr)
		}}
		Authorize(v, F{"client_id": id})
		v.SignIn("ada").Says("&lt;b&gt;Zoë")
		code := CodeOf(t, v.Press("Allow"))
		b.Logs("POST /continue")
		ada := b.Session(b.Post("/oauth/token", F{"grant_type": "authorization_code", "code": code, "redirect_uri": AppURI, "code_verifier": CodeVerifier}, as))
		ada = b.Session(b.RefreshGrant(ada.Refresh, nil, as))
		api := b.Verifier(func(c *verify.Config) { c.Audience = a.Issuer + "/oauth/userinfo" })
		Verdict(t, api, ada.Access, nil)

		tab.Press("Clients").Press(markup).Sees("For the app’s settings")
		Equal(t, valueOf(tab, "client_secret"), "")
		tab.Type("Groups", "staff, ").Enter().Sees("The client is saved")
		a.Login("root").Get(clients+"/"+id).Has("name", markup, "redirect_uris", []string{AppURI}, "grants", []string{"authorization_code", "refresh_token"},
			"allow", J{"groups": []string{"staff"}, "role": "USER", "verified_email": true, "mfa": false})
		tab.Press("Replace secret").Sees("another 24 hours").Press("Replace secret").Sees("Copy the secret now")
		a.Post("/oauth/introspect", F{"token": ada.Access}, Basic(id, valueOf(tab, "client_secret"))).Has("active", true)

		staysText(tab.Press("Delete client").Sees("Delete this client?")).Press("Delete client").Sees("The client is deleted")
		b.Get("/oauth/userinfo", Bearer(ada.Access)).Fails(401, "invalid_token")
		Verdict(t, api, ada.Access, verify.ErrRevoked)
		Eventually(t, "the second replica has dropped the client", func() bool { return b.RefreshGrant(ada.Refresh, nil, as).Code() == "invalid_client" })
		Equal(t, db.Count(t, "mintmark_consents")+db.Count(t, "mintmark_sessions WHERE client_id = '"+id+"'"), 0)
	})
}

func TestGroupsInTheConsole(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t)
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: resourcesYAML})
	root, ada := s.Register("root"), s.Register("ada", J{"name": markup})
	tab.Open(s.Issuer+"/admin/groups").Type("Email", root.Email).Type("Password", Password).Enter().Sees("There are no groups yet")
	tab.Type("Name", "a,b").Enter().Sees("must not have a comma").Type("Name", markup).Type("Description", markup).Enter().Sees("The group is created")
	tab.Type("Address", "nobody").Enter().Sees("is not the address").Type("Address", ada.Email).Enter().Sees("Members (1)")
	staysText(tab).Inspect("console group")
	ada.Rotate().Claims().Has("groups", []string{markup})
	staysText(tab.Press("Groups").Sees("1 member")).Inspect("console groups")

	newGroup(root, "support")
	tab.Press(markup).Press(ada.Email).Type("Group", "SUPPORT").Enter().Sees("The user is in the group").Inspect("console user with groups")
	tab.Press("Remove from support").Sees("is signed out everywhere").Press("Remove from group").Sees("The user is out of the group")
	ada.Dead()
	tab.Press("Groups").Press(markup).Type("Description", "Changed").Enter().Sees("The description is saved")
	tab.Press("Remove " + ada.Email).Press("Remove from group").Sees("Members (0)")
	staysText(tab.Press("Delete group")).Press("Delete group").Sees("The group is deleted")
	root.Get(groups).Has("items.*.name", []string{"support"})

	tab.Press("Configuration").Sees("The <Orders> API").Sees("In support").Inspect("console config with resources")
	tab.Press("Clients").Press("Shop").Sees("is changed there").Inspect("console client from the config")
}

func TestThePagesLeadThroughWhatIsMissing(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: `
clients:
  - {id: wiki, name: "` + markup + `", secret: s, redirect_uris: ["http://ADDR/healthz"], audiences: [wiki-api], scopes: [pages], allow: {groups: [staff], verified_email: true, mfa: true}}
resources:
  - {id: wiki-api, name: The wiki, scopes: {pages: {description: Read and edit pages}}}
`})
	root, ada := p.Register("root"), p.Register("ada")
	start := p.Issuer + "/oauth/authorize?client_id=wiki&response_type=code&scope=groups+pages"
	tab.Open(start).Type("Email", ada.Email).Type("Password", Password).Enter().Sees("needs membership of the group staff")
	staysText(tab).Inspect("access denied").Press("Back to the app").Until(`location.search.includes("error=access_denied") && location.search.includes("staff")`)

	newGroup(root, "staff", ada)
	tab.Open(start).Sees("Verify your address").Inspect("access verify").Press("Send a new link").Sees("Check your mail")
	Equal(t, len(p.Mails(ada.Email)), 2)
	p.Post(Auth+"/verify/confirm", J{"token": p.LastMail(ada.Email, "Verify").Token()}).Want(200)
	tab.Press("Continue").Sees("Set up a second factor").Inspect("access second factor").Press("Set up an authenticator app")
	app := &Authenticator{Secret: strings.ReplaceAll(tab.Sees("Scan this").Eval("[secret.innerText]").Str("0"), " ", "")}
	tab.Type("Code", app.At(time.Now().Add(-time.Hour))).Enter().Sees("The code is wrong").Inspect("access totp")
	tab.Type("Code", app.At(time.Now())).Enter().Sees("Save your recovery codes").Inspect("access recovery")
	tab.Press("I have saved them").Sees("Use The wiki on your behalf").Sees("Read and edit pages").Sees("See which groups").Inspect("consent with a resource")
	tab.Press("Allow").Until(`location.search.includes("code=")`)
	code := tab.Eval(`[new URLSearchParams(location.search).get("code")]`).Str("0")
	accessClaims(t, p.Post("/oauth/token", F{"grant_type": "authorization_code", "code": code}, Basic("wiki", "s"))).Has("groups", []string{"staff"}, "acr", "mfa", "aud", "wiki-api")
}
