package pages

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/base/role"
	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const markup = `<img src=x onerror=alert(1)><b>Zoë</b> =1+1`

// staysText asserts that the page shows the markup, and made no element of it.
func staysText(tab *Tab) *Tab {
	tab.T.Helper()
	tab.Sees(markup).Eval(`[document.querySelectorAll("main b, main img[src=x]").length]`).Has("0", 0)
	return tab
}

func TestTheAccountPagesInChromium(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t).PlugInAuthenticator()
	f := StartFederated(t, SQLite.Ready(t), OpenIDYAML)
	f.Register("root")
	ada := f.Verified("ada")
	tab.Open(f.Issuer+"/account").Sees("Sign in with a passkey").Inspect("login").Type("Email", ada.Email).Type("Password", Password).Enter()
	tab.Sees("About you").Type("Name", markup).Enter().Sees("Your profile is saved").Inspect("account profile")
	tab.Press("Apps").Sees("You have not let").Inspect("account apps empty")
	tab.Press("Organizations").Sees("You are in no organization").Type("Name", markup).Enter().Sees("The organization is created")

	tab.Press("Security").Sees("Linked accounts").Inspect("account security empty")
	tab.Press("Add a passkey").Type("Name", "Laptop").Inspect("account passkey").Press("Create passkey").Sees("Your passkey is added")
	f.Google.Next(Person("1", "someone", true))
	tab.Press("Link Google").Sees("someone@example.com")
	app := &Authenticator{Secret: strings.ReplaceAll(tab.Press("Set up an authenticator app").Sees("Scan this").Eval("secret.innerText").JSON.(string), " ", "")}
	tab.Type("Code", "000000").Enter().Sees("The code is wrong").Inspect("account totp")
	tab.Type("Code", app.Next(f.Server)).Enter().Sees("Save your recovery codes").Inspect("account recovery")
	tab.Press("I have saved them").Sees("Recovery codes left: 10").Inspect("account security")

	tab.Press("Sign out").Press("Sign in again").Type("Email", ada.Email).Type("Password", Password).Enter().Sees("Enter your code").Inspect("code")
	tab.Press("Back to sign in").Press("Sign in with a passkey").Sees("You are signed in as ada@example.com")

	for i := range 26 {
		token := f.Challenge("ada")
		ada = f.Session(f.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Next(f.Server)}, Header("User-Agent", markup+strings.Repeat("x", 12*i))))
	}
	for i := range 3 {
		ada.Recruit(fmt.Sprint("member", i), "member")
		ada.Invite(fmt.Sprint("guest", i), "viewer")
	}
	tab.Press("Your account").Press("Devices").Sees("Another device is signed in to the app.").Inspect("account devices")
	tab.Eval(`[document.body.innerHTML.includes("xxx")]`).Has("0", false) // no raw user agent
	tab.Press("Next page").Sees("this browser")
	tab.Press("Security").Press("New recovery codes").Type("Code", "000000").Enter().Sees("The code is wrong").Inspect("confirm with code")
	tab.Type("Code", app.Next(f.Server)).Enter().Press("I have saved them").Press("Turn off").Type("Code", app.Next(f.Server)).Enter().Sees("second factor is removed")
	tab.Press("Activity").Sees("You signed in.").Inspect("account activity")
	staysText(staysText(tab.Press("Organizations")).Press(markup).Sees("guest2@example.com")).Inspect("account organization")
	tab.Press("Remove member1@example.com").Sees("Remove this member?").Inspect("confirm").Press("Remove member").Sees("members: 3")
}

func TestTheConsoleInChromium(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t)
	f := StartFederated(t, SQLite.Ready(t), OpenIDYAML+"plans: {free: {}, pro: {max_users: 50, features: [sso, export]}}\ntokens: {refresh_ttl: 30d}\nkeys: {rotate_every: 8d}")
	f.Register("root")
	tab.Open(f.Issuer+"/admin/organizations").Type("Email", "root@example.com").Type("Password", Password).Enter()
	tab.Sees("Nobody has created").Inspect("console organizations empty").Press("Overview").Sees("Sign-ins by day").Inspect("console overview empty")

	for i := range 28 {
		name := fmt.Sprint("user", i)
		f.Register(name, J{"name": markup, "organization_name": fmt.Sprint(markup, i)})
		for range i % 5 {
			f.TryLogin(name, Password, Header("User-Agent", markup))
		}
		if f.Advance(12 * time.Hour); i%3 == 0 {
			f.TryLogin(name, "a wrong password")
		}
	}
	tab.Press("Overview").Sees("29").Inspect("console overview")
	staysText(tab.Press("Users")).Inspect("console users").Type("Address", "nobody").Enter().Sees("No user matches")
	tab.Type("Address", "user27").Enter().Press("user27@example.com")
	staysText(tab).Sees("Sign out everywhere").Inspect("console user").Type("Reason", markup).Enter().Sees("Ban this user?")
	f.Login("user27")
	staysText(tab.Press("Ban").Sees("The user is banned")).Sees("Not signed in anywhere").Inspect("console user banned")
	f.TryLogin("user27", Password).Fails(403, "account_banned")
	staysText(tab.Press("Events about this user").Sees("user.banned")).Inspect("console audit")
	staysText(tab.Press("Organizations")).Inspect("console organizations")
	tab.Press("Webhooks").Sees("Add an endpoint").Inspect("console webhooks empty")
	tab.Press("Signing keys").Sees("retired").Inspect("console keys")
	tab.Press("Configuration").Sees("The <Shop>").Inspect("console config")
}

func TestWhatTheAccountPagesDo(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		f.Register("root")
		ada := f.Register("ada")
		v := f.SignedIn("ada")
		v.Press("Your account")
		v.Press("Save", F{"username": "no spaces"}).Want(400).Says(`value="no spaces"`).Says(`aria-invalid`)
		v.Press("Send a link").Says("A link is on its way")
		f.Post(Auth+"/verify/confirm", J{"token": f.LastMail(ada.Email, "Verify").Token()}).Want(200)

		Authorize(v, AsShop)
		shop := f.Session(RedeemAsShop(f.Client, CodeOf(t, v.Press("Allow"))))
		v.Open("/account/apps")
		v.Press("Withdraw The <Shop>")
		v.Press("Withdraw access").Says("You have not let")
		f.RefreshGrant(shop.Refresh, nil, ShopSecret).Fails(400, "invalid_grant")

		phone := f.Session(f.TryLogin("ada", Password, Header("User-Agent", "Mozilla/5.0 (iPhone) Safari/604.1")))
		v.Press("Devices")
		v.Press("Sign out Safari on iPhone")
		phone.Dead()

		t.Log("a change that needs a recent login leads through the sign-in page and back")
		f.Clock.Advance(11 * time.Minute)
		v.Press("Security")
		v.Press("Link GitHub").Says("needs a recent sign-in")
		v.SignIn("ada").Says("Linked accounts")
		f.WithGoogle(Person("1", "taken", true)).Want(200)
		v.Press("Link Google").Want(409).Says("linked to another user")
		f.Google.Next(Person("2", "mine", true))
		v.Press("Link Google").Says("mine@example.com")
		v.Press("Unlink Google")
		v.Press("Unlink").Says("is unlinked")
		v.Press("Change password", F{"current_password": "a wrong password", "new_password": NewPassword}).Want(401)
		v.Press("Change password", F{"current_password": Password, "new_password": NewPassword}).Says("Your password is set")
		ada.Dead()

		v.Press("Organizations")
		v.Press("Create organization", F{"name": "Acme"})
		v.Press("Invite", F{"email": "bob@example.com", "role": "viewer"}).Says("As viewer")
		bob := f.Register("bob", J{"invite_token": f.LastMail("bob@example.com", "invited").Token()})
		v.Press("Rename", F{"name": "Acme Ltd"})
		v.Press("Save the role of bob@example.com", F{"member_role": "member"})
		bob.Rotate().Me().Has("organization.name", "Acme Ltd", "organization.role", "member")
		f.SignedIn("root").Open("/account/organizations/" + bob.Claims().Str("org_id")).Want(404)
		v.Press("Leave")
		v.Press("Leave").Want(409).Says("without an admin")
		v.Press("Delete organization")
		bob.Alive()
		v.Press("Delete organization").Says("You are in no organization")

		v.Press("Profile")
		v.Press("Change address", F{"email": "new@example.com"})
		f.LastMail("new@example.com", "Confirm")
		v.Press("Delete account")
		v.Press("Delete account").Says("Account deleted")
		f.TryLogin("ada", NewPassword).Want(401)
	})
}

func TestTheConsoleByRole(t *testing.T) {
	EachFederated(t, OpenIDYAML+"plans: {pro: {}}", func(t *testing.T, f Federated) {
		root := f.Register("root")
		root.Staff("mod", role.Moderator)
		root.Staff("admin", role.Admin)
		ada := f.Verified("ada", J{"organization_name": "Acme"})
		least := map[string]int{"": 1, "/users": 1, "/users/:id": 1, "/users/:id/ban": 1, "/users/:id/unban": 1, "/keys": 3, "/keys/revoke": 3} // the rest are an ADMIN's
		readable := []string{"/groups", "/groups/:id"}                                                                                          // by a MODERATOR
		ids := strings.NewReplacer("/groups/:id", "/groups/"+root.Post(Admin+"/groups", J{"name": "staff"}).Str("id"), "/clients/:id", "/clients/shop",
			"/organizations/:id", "/organizations/"+ada.Claims().Str("org_id"), ":id", ada.ID)
		for rank, name := range []string{"ada", "mod", "admin"} {
			v := f.SignedIn(name)
			for _, route := range f.Routes {
				method, path, _ := strings.Cut(route, " ")
				rest, inConsole := strings.CutPrefix(path, "/admin")
				if !inConsole || rank >= cmp.Or(least[rest], 2) && method == "POST" {
					continue
				}
				want := map[bool]int{true: 200, false: 403}[rank >= cmp.Or(least[rest], 2) || rank == 1 && method != "POST" && slices.Contains(readable, rest)]
				r := v.Do(method, ids.Replace(path), F{"csrf": csrfOf(v), "confirmed": "yes", "reason": "x", "role": "MODERATOR"}).Want(want)
				if strings.Contains(r.Body, "shop secret") || strings.Contains(r.Body, "s secret") {
					t.Fatalf("%s\nshows a secret", r)
				}
			}
		}
		ada.Alive()

		key := f.SecurityKey(true)
		ada.AddPasskey(key).Want(201)
		v, app := f.SignedIn("root"), ada.EnableTOTP(f.Clock.Now())
		for range 5 {
			f.LoginWithCode("ada", "000000")
		}
		v.Open("/admin/users/" + ada.ID).Says("locked until")
		v.Press("Unlock")
		v.Press("Remove Passkey")
		v.Press("Remove passkey")
		f.LoginWithPasskey(key).Want(401)
		f.LoginWithCode("ada", app.Next(f.Server)).Want(200)
		for _, step := range []struct {
			button string
			typed  F
			field  string
			want   any
		}{
			{"Reset second factor", nil, "mfa_enabled", false}, {"Change role", F{"role": "ADMIN"}, "role", "ADMIN"}, {"Sign out everywhere", nil, "", nil},
			{"Suspend", nil, "status", "suspended"}, {"Ban", F{"reason": "spam", "until": "2999-01-31"}, "ban.until", "2999-01-31T00:00:00Z"},
		} {
			events := f.DB.Count(t, "mintmark_events")
			v.Press(step.button, step.typed).Says("ada@example.com").Says("Cancel")
			Equal(t, f.DB.Count(t, "mintmark_events"), events) // it asks first
			v.Press(step.button).Want(200)
			root.Get(UserPath(ada)).Has(step.field, step.want)
		}
		ada.Dead()
		v.Press("Lift the ban")
		v.Press("Reactivate")
		v.Press("Organizations")
		v.Press("Save the plan of Acme", F{"plan": "pro"})
		f.Login("ada").Claims().Has("plan", "pro")
		v.Open("/admin/audit?user=ADA@example.com&type=user.banned").Says("reason: spam")
		v.Open("/admin/audit?since=yesterday").Want(400).Says("Since must be")
		v.Press("Signing keys")
		v.Press("Rotate keys")
		v.Press("Rotate keys").Says("The keys will rotate at")
		v.Open("/admin/users/" + ada.ID)
		v.Press("Delete user")
		v.Press("Delete user").Says("The user is deleted")
	})
}

func TestTheChartCountsEachSignInOnce(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Register("root")
		for range 3 {
			s.Clock.Advance(24 * time.Hour)
			Check(t, s.App.Audit.Tally(t.Context()))
			s.Login("root")
			s.TryLogin("root", "a wrong password")
			Check(t, s.App.Audit.Tally(t.Context()))
			s.Login("root")
		}
		days, err := s.App.Audit.Days(t.Context())
		Check(t, err)
		var got [][2]int64
		for _, d := range days[9:] {
			got = append(got, [2]int64{d.Succeeded, d.Failed})
		}
		Equal(t, got, [][2]int64{{0, 0}, {1, 0}, {2, 1}, {2, 1}, {2, 1}})
		Equal(t, s.DB.Count(t, "mintmark_tallies"), 3)
	})
}
