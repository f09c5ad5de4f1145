package accounts

import (
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const ownData = Auth + "/me/export"

func TestAUsersOwnData(t *testing.T) {
	EachFederated(t, OpenIDYAML+"trusted_proxies: [127.0.0.1]", func(t *testing.T, f Federated) {
		root := f.Register("root")
		ada := f.Verified("ada", J{"name": "Zoë", "organization_name": "Acme"})
		asStaff := func(method, path string, body any) {
			f.Do(method, path, body, Bearer(root.Access), From("198.51.100.9"), Header("User-Agent", "the staff's browser")).Want(200)
		}
		asStaff("POST", UserPath(ada)+"/ban", J{"reason": "a private reason"})
		asStaff("DELETE", UserPath(ada)+"/ban", nil)
		asStaff("PATCH", UserPath(ada), J{"app_metadata": J{"tier": "<gold>"}})
		asStaff("PUT", Admin+"/groups/"+root.Post(Admin+"/groups", J{"name": "support"}).Str("id")+"/members/"+ada.ID, nil)
		ada = f.Session(f.TryLogin("ada", Password, From("192.0.2.1")))
		bob, rival := ada.Recruit("bob", "member"), f.Verified("rival", J{"organization_name": "Rival"})
		secrets := []string{rival.Invite("ada", "viewer"), ada.Invite("guest", "member"), ada.Refresh, ada.Access}
		f.Link(t, ada, f.Google, "google", Person("g-1", "zoe", true)).Want(200)
		v := f.SignedIn("ada")
		Authorize(v, AsShop)
		RedeemAsShop(f.Client, CodeOf(t, v.Press("Allow"))).Want(200)
		ada.AddPasskey(f.SecurityKey(true)).Want(201)
		app := ada.EnableTOTP(f.Clock.Now()) // which signs the browser out
		v.Open("/login")
		v.SignIn("ada")
		v.Press("Verify", F{"code": app.Recovery[0]})

		file := ada.Get(ownData).Want(200).HasHeader("Cache-Control", "no-store").
			HasHeader("Content-Disposition", "attachment; filename=account-data-"+f.Clock.Now().UTC().Format(time.DateOnly)+".json")
		file.Has("profile.id", ada.ID, "profile.name", "Zoë", "app_metadata.tier", "<gold>", "groups", []string{"support"}, "security.recovery_codes_left", 9,
			"linked_accounts.*.subject", []string{"g-1"}, "organizations.*.name", []string{"Acme"}, "organizations.0.role", "admin",
			"invitations.*.organization", []string{"Rival"}, "invitations.0.role", "viewer", "passkeys.*.name", []string{"Passkey"},
			"consents.*.client_id", []string{"shop"}, "sessions", ada.Get(Auth+"/sessions").At("items"), "activity.0.type", "user.data_exported")
		Equal(t, file.Len("activity"), f.DB.Count(t, "mintmark_events WHERE user_id = '"+ada.ID+"'"))
		file.Says("user.banned").Says("192.0.2.1")
		for _, column := range []string{
			"password_hash FROM mintmark_users", "handle_hash FROM mintmark_sessions", "token_hash FROM mintmark_invitations", "sealed FROM mintmark_totp_seeds",
			"digest FROM mintmark_recovery_codes", "public_key FROM mintmark_passkeys", "credential_id FROM mintmark_passkeys",
		} {
			secrets = append(secrets, storedValues(t, f.DB, column)...)
		}
		others := []string{root.ID, root.Email, bob.ID, bob.Email, rival.ID, rival.Email, "guest@", "198.51.100.9", "staff's browser", "private reason"}
		for _, absent := range slices.Concat(secrets, others, app.Recovery, []string{app.Secret}) {
			if strings.Contains(file.Body, absent) {
				t.Errorf("the file has %q", absent)
			}
		}

		t.Log("whoever registers an address does not learn who has invited it")
		f.Register("guest").Get(ownData).Has("invitations", []string{}, "organizations", []string{}, "app_metadata", J{})

		t.Log("the page gives the same file, to the session that asked for it")
		v.Open("/account")
		link := v.Press("Download your data").Want(200).Has("profile.id", ada.ID).Request.URL.RequestURI()
		events := f.DB.Count(t, "mintmark_events WHERE type = 'user.data_exported'")
		f.SignedIn("bob").Open(link).Says("About you")
		v.Open("/account/export").Says("About you")
		v.Do("HEAD", link, nil).Want(303)
		v.Post("/account/export", F{"csrf": "stale"}).Want(403).Says("About you")
		f.Clock.Advance(11 * time.Minute)
		v.Open("/account")
		v.Press("Download your data").Says("needs a recent sign-in")
		ada.Rotate().Get(ownData).Fails(403, "reauthentication_required").HasHeader("Content-Disposition", "")
		Equal(t, f.DB.Count(t, "mintmark_events WHERE type = 'user.data_exported'"), events)
	})
}

func storedValues(t *testing.T, db Database, column string) (values []string) {
	rows, err := db.SQL(t).Query("SELECT " + column)
	Check(t, err)
	defer rows.Close()
	for rows.Next() {
		values = append(values, "")
		Check(t, rows.Scan(&values[len(values)-1]))
	}
	Check(t, rows.Err())
	if len(values) == 0 {
		t.Fatalf("there is no %s", column)
	}
	return values
}

func TestDownloadsOfOwnDataAreLimited(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "limits: {enabled: true}"})
	ada, bob := s.Register("ada"), s.Register("bob")
	for range 5 {
		ada.Get(ownData).Want(200)
	}
	ada.Get(ownData).Fails(429, "rate_limited").HasHeader("Retry-After", "3600")
	v := s.SignedIn("ada")
	v.Open("/account")
	v.Press("Download your data").Want(429).Says("Try again in 1 hour")
	bob.Get(ownData).Want(200)
	s.Clock.Advance(time.Hour)
	s.Login("ada").Get(ownData).Want(200)
}
