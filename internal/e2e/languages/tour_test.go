package languages

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const tourYAML = `
name: Acme
links: {terms: "https://acme.example/terms", privacy: "https://acme.example/privacy", support: "mailto:help@acme.example"}
email: {sign_in: true}
resources: [{id: "https://orders.example/mcp", name: Orders, open: true}]
clients:
  - {id: shop, name: Shop, secret: shop secret, redirect_uris: ["https://shop.example/cb"]}
  - {id: vault, name: Vault, secret: vault secret, redirect_uris: ["https://vault.example/cb"], allow: {verified_email: true, mfa: true}}
  - {id: staff, name: Orders, secret: staff secret, redirect_uris: ["https://orders.example/cb"], allow: {groups: [staff]}}
  - {id: tv, name: TV, grants: [device_code]}
`

// tourist uses Chromium by the ids of messages.
type tourist struct {
	reader
	tab *Tab
	Federated
	// inspects runs axe on each page too.
	inspects bool
}

func (u tourist) press(id string, pairs ...any) tourist {
	u.t.Helper()
	u.tab.Press(u.say(id, pairs...))
	return u
}

func (u tourist) fill(id, text string) tourist {
	u.t.Helper()
	u.tab.Type(u.say(id), text)
	return u
}

func (u tourist) enter() tourist {
	u.tab.Enter()
	return u
}

func (u tourist) open(address string) tourist {
	u.tab.Open(u.Issuer + strings.TrimPrefix(address, u.Issuer))
	return u
}

func (u tourist) authorize(client string) tourist {
	return u.open("/oauth/authorize?response_type=code&client_id=" + client)
}

// looks waits for a message, and reads the whole page.
func (u tourist) looks(name, id string, pairs ...any) tourist {
	u.t.Helper()
	u.tab.Until("document.body.textContent.includes(" + u.tab.Eval("`"+u.say(id, pairs...)+"`").Body + ")")
	u.readsHTML(name, u.tab.Eval("[document.documentElement.outerHTML]").Str("0"))
	if u.inspects {
		u.tab.Inspect(u.Tag + " " + name)
	}
	return u
}

func TestEveryPageInChromium(t *testing.T) {
	for _, tag := range []string{"de", "ja"} {
		t.Run(tag, func(t *testing.T) {
			t.Parallel()
			// German has the longest words. The markup is the same in Japanese, which axe would only check again.
			u := tourist{newReader(t, tag), NewBrowser(t).PlugInAuthenticator(), StartFederated(t, SQLite.Ready(t), tourYAML), tag == "de" || os.Getenv("SCREENSHOTS") != ""}
			_, err := chromedp.Call(u.tab.Ctx, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Asia/Kathmandu"})
			Check(t, err)
			root := u.Register("root", J{"organization_name": "Shop"})
			u.signsUp()
			app := u.meetsApps()
			u.keepsAccount(root)
			u.signsOutAndIn(app)
		})
	}
}

func (u tourist) signsUp() {
	u.open("/").tab.Until(`document.querySelector(".languages").open = true`)
	if u.inspects {
		u.tab.Inspect(u.Tag + " languages")
	}
	u.tab.Press(u.Name)
	u.looks("home", "home.title").authorize("shop").looks("login", "login.forgot").press("login.register").looks("register", "password.not_common")
	u.fill("field.email", "root@").fill("field.password", "short").enter().looks("register errors", "invalid.email")
	u.fill("field.email", "ada@example.com").fill("field.name", "Ada").fill("field.password", Password).enter().looks("consent", "consent.identity")
}

func (u tourist) meetsApps() *Authenticator {
	u.open("/").looks("home unverified", "home.unverified")
	u.authorize("staff").looks("no access", "access.title")
	u.authorize("vault").looks("access verify", "access.new_link")
	u.open(u.LastMail("ada@example.com", "").Link).looks("verify", "verify.only_yours").press("verify.submit").looks("message", "verify.done_text")
	u.authorize("vault").looks("access factor", "access.set_up_title").press("totp.set_up").looks("totp", "totp.first_code")
	app := &Authenticator{Secret: strings.ReplaceAll(u.tab.Eval("[secret.innerText]").Str("0"), " ", "")}
	u.fill("field.code", app.Next(u.Server)).enter().looks("recovery", "recovery.text")

	stranger := u.Post("/oauth/register", J{"client_name": "Laptop", "redirect_uris": []string{OtherOrigin(u.t) + "/cb"}, "token_endpoint_auth_method": "none"}).Want(201)
	u.open("/oauth/authorize?" + AuthorizeForm(F{"client_id": stranger.Str("client_id"), "redirect_uri": stranger.Str("redirect_uris.0"), "scope": "openid email profile"}).Encode())
	u.looks("consent unchecked", "unchecked.warning").press("consent.allow").tab.Until(`location.pathname === "/cb"`)
	u.open("/device").fill("field.code", "1").enter().looks("device", "error.user_code_wrong")
	u.fill("field.code", u.Post("/oauth/device", F{"client_id": "tv"}).Str("user_code")).enter().looks("device approval", "consent.deny")
	u.authorize("shop&state="+strings.Repeat("x", 5000)).looks("error", "error.for_developers")
	return app
}

func (u tourist) keepsAccount(root *Session) {
	u.open("/account").fill("field.username", "!").enter().looks("profile", "invalid.username")
	u.fill("profile.new_address", "ada@example.org").enter().looks("profile notice", "profile.change_sent")
	u.open(u.LastMail("ada@example.org", "").Link).looks("link", "new_address.text", "email", "ada@example.org")
	u.open("/account/security").press("passkeys.add").fill("passkeys.name", "Laptop").looks("passkey", "passkeys.name_hint").press("passkeys.create")
	u.Google.Next(Person("1", "ada.at.google", true))
	u.press("providers.link_one", "provider", "Google").looks("security", "providers.linked_notice")
	u.press("recovery.new").fill("field.code", "000000").enter().looks("confirm with code", "error.code_wrong")
	u.open("/account/devices").looks("devices", "devices.this_browser")
	u.tab.Eval(`(time => [time.innerText.includes(new Date(Date.parse(time.dateTime) + 345 * 60000).toISOString().slice(11, 16).replace(/^0/, "")), time.title.includes("UTC")])(document.querySelector("time"))`).
		Has("0", true, "1", true)
	u.press("apps.tab").looks("apps", "apps.unchecked")

	root.Post(root.Org()+"/invitations", J{"email": "ada@example.com", "role": "viewer"}).Want(201)
	u.open(u.LastMail("ada@example.com", "").Link).looks("invitation", "invitation.accept").press("invitation.accept").looks("joined", "invitation.joined_text")
	u.open("/account/organizations").looks("organizations", "organizations.new").fill("organization.name", "Acme").enter()
	u.fill("field.email", "guest@example.com").enter().looks("organization", "organization.invited")
	u.press("organization.delete").looks("confirm", "organization.delete_text")
	u.open("/account/activity").looks("activity", "event.user.created")
}

func (u tourist) signsOutAndIn(app *Authenticator) {
	u.open("/logout").looks("logout", "logout.text").press("common.sign_out").looks("signed out", "logout.done_title")
	u.open(u.LastMail("guest@example.com", "").Link).looks("register invited", "role.member")
	u.open("/login").fill("field.login", "ada@example.com").press("login.mail_code").looks("mailed code", "mailed_code.hint")
	u.fill("field.code", u.gets(u.LastMail("ada@example.com", ""), "mail.code.subject").Code()).enter().looks("code", "code.hint")
	u.fill("field.code", app.Next(u.Server)).enter().looks("home signed in", "home.account")
	u.open("/forgot-password").looks("forgot", "forgot.text").fill("field.email", "ada@example.com").enter().looks("forgot sent", "common.check_mail")
	u.open(u.LastMail("ada@example.com", "").Link).looks("reset", "reset.title")
	for _, m := range u.Mails("ada@example.com") {
		u.reads(m.Subject, m.Subject+" "+m.Text)
	}
}

func TestRightToLeftInChromium(t *testing.T) {
	t.Parallel()
	dir, tab := t.TempDir(), NewBrowser(t)
	Check(t, os.WriteFile(filepath.Join(dir, "he.yaml"), []byte(`
language: עברית
login.title: כניסה
field.login: דוא״ל או שם משתמש
field.password: סיסמה
login.provider: המשך עם {provider}
devices.title: מכשירים
devices.signed_in: "{device} מחובר אל {app}."
`), 0o600))
	f := StartFederated(t, SQLite.Ready(t), "languages: [he, en]\nmessages_dir: "+dir)
	f.Register("ada")
	tab.Open(f.Issuer+"/login?ui_locales=he&next=/account/devices").Type("דוא״ל", "ada@example.com").Type("סיסמה", Password).Inspect("he login")
	tab.Eval(`[document.body, username].map(e => getComputedStyle(e).direction)`).Has("0", "rtl", "1", "ltr")
	tab.Type("סיסמה", Password).Enter().Sees("מחובר אל").Inspect("he devices")
	tab.Eval(`(nav => [nav.left > document.querySelector("main").offsetLeft, nav.right <= innerWidth])(document.querySelector("nav").getBoundingClientRect())`).Has("0", true, "1", true)
}
