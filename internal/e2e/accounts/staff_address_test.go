package accounts

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestStaffCorrectAnAddress(t *testing.T) {
	const yaml = "signup: {require_email: false}\nclients: [{id: wiki, grants: [password, refresh_token], allow: {verified_email: true}}]"
	Each(t, yaml, func(t *testing.T, s *Server) {
		root := s.Verified("root")
		boss, ada := root.Staff("boss", "ADMIN"), s.Verified("ada")
		correct := func(user *Session, change J) *Response { return boss.Do("PATCH", UserPath(user), change) }
		correct(root, J{"email": "mine@example.com"}).Fails(403, "forbidden")
		correct(boss, J{"email": "mine@example.com"}).Fails(403, "forbidden")
		correct(ada, J{"email": "ROOT@example.com", "name": "Lost"}).Fails(409, "email_taken")
		for _, bad := range []any{"nobody", " ", 7} {
			correct(ada, J{"email": bad}).Invalid("email")
		}
		correct(ada, J{"email": nil}).Want(200).Has("email", ada.Email) // as in release 1, which had no such field
		correct(ada, J{"email": " ADA@example.com"}).Want(200).Has("email_verified", true, "name", "")
		Equal(t, len(s.Mails(ada.Email)), 1)

		t.Log("what was under way is void")
		verify, reset := s.LastMail(ada.Email, "Verify").Token(), ResetToken(s.Client, ada.Email)
		ada.Post(Auth+"/change-email", J{"email": "thief@example.com"}).Want(200)
		app := ada.EnableTOTP(s.Clock.Now())
		halfWay := s.Challenge("ada")
		correct(ada, J{"email": "Lovelace@example.com"}).Want(200).Has("email", "lovelace@example.com", "email_verified", false, "mfa_enabled", true)
		s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail("thief@example.com", "Confirm").Token()}).Fails(400, "invalid_link")
		s.Post(Auth+"/mfa/verify", J{"mfa_token": halfWay, "code": app.Next(s)}).Want(401)
		ada.Rotate().Claims().Has("email", "lovelace@example.com", "email_verified", false)
		s.TryLogin("ada", Password).Want(401)
		root.Get(Admin+"/audit?type=user.email_changed").Has("items.0.actor_id", boss.ID, "items.0.details", J{"from": "ada@example.com", "to": "lovelace@example.com", "via": "admin"})

		t.Log("moving back revives no link")
		correct(ada, J{"email": "ada@example.com"}).Want(200)
		s.Post(Auth+"/verify/confirm", J{"token": verify}).Fails(400, "invalid_link")
		s.Post(Auth+"/password/reset", J{"token": reset, "new_password": NewPassword}).Fails(400, "invalid_link")
		s.Post(Auth+"/verify/confirm", J{"token": s.LastMail(ada.Email, "Verify").Token()}).Want(200)

		t.Log("a session that needs a verified address ends at once, unless staff vouch for the new one")
		bob := s.Verified("bob")
		wiki := s.Session(s.PasswordGrant("bob", F{"client_id": "wiki"}))
		correct(bob, J{"email": "robert@example.com", "email_verified": true}).Want(200).Has("email_verified", true)
		s.RefreshGrant(wiki.Refresh, F{"client_id": "wiki"}).Want(200)
		Equal(t, len(s.Mails("robert@example.com")), 0)
		correct(bob, J{"email": "rob@example.com"}).Want(200)
		root.Get(Admin+"/audit?type=session.ended&user_id="+bob.ID).Has("items.0.actor_id", boss.ID, "items.0.details.sid", wiki.Claims().Str("sid"))
		bob.Alive()

		t.Log("a first address; and a user who is sent back as they were read")
		cyd := s.Session(s.Post(Auth+"/register", J{"username": "cyd", "password": Password}))
		correct(cyd, J{"email": nil, "name": "Cyd"}).Want(200).Has("email", nil, "name", "Cyd")
		boss.Post(UserPath(cyd)+"/password-reset", nil).Fails(403, "forbidden").Says("no address")
		correct(cyd, J{"email": "cyd@example.com", "email_verified": true}).Want(200).Has("email_verified", true)
		s.Login("cyd")

		t.Log("one's own needs a recent login")
		s.Clock.Advance(11 * time.Minute)
		root.Rotate().Do("PATCH", UserPath(root), J{"email": "me@example.com"}).Fails(403, "reauthentication_required")
		root.Do("PATCH", UserPath(root), J{"email": root.Email, "name": "Root"}).Want(200)
		root.Post(Auth+"/reauthenticate", J{"password": Password}).Want(200)
		root.Do("PATCH", UserPath(root), J{"email": "me@example.com"}).Want(200)
	})
}

func TestWhoCanClaimAnAccountAfterACorrection(t *testing.T) {
	EachFederated(t, "email: {sign_in: true}", func(t *testing.T, f Federated) {
		root := f.Register("root")
		withKey := func(user *Session, email string) *SecurityKey {
			key := f.SecurityKey(true)
			user.AddPasskey(key).Want(201)
			root.Do("PATCH", UserPath(user), J{"email": email}).Want(200)
			return key
		}

		t.Log("a settled account opens to no code or provider until the link is used, and a reset removes nothing")
		key := withKey(f.Verified("ada"), "lovelace@example.com")
		f.AskForCode("lovelace@example.com").Send(nil).Fails(409, "account_exists")
		f.WithGoogle(Person("1", "lovelace", true)).Want(409)
		ResetPassword(f.Client, "lovelace@example.com")
		f.LoginWithPasskey(key).Want(200)

		t.Log("an account that never proved an address may be a squatter's, so the new address's owner gets it clean")
		key = withKey(f.Register("squatter"), "victim@example.com")
		ResetPassword(f.Client, "victim@example.com")
		f.LoginWithPasskey(key).Want(401)
		f.TryLogin("victim", NewPassword).Want(200).Has("user.email_verified", true)

		t.Log("its rightful user loses nothing by using the link")
		key = withKey(f.Register("bbo"), "bob@example.com")
		f.Post(Auth+"/verify/confirm", J{"token": f.LastMail("bob@example.com", "Verify").Token()}).Want(200)
		ResetPassword(f.Client, "bob@example.com")
		f.LoginWithPasskey(key).Want(200)

		t.Log("a claim that waited for the second factor proved only the old address")
		eve := root.Staff("eve", "MODERATOR")
		app := eve.EnableTOTP(f.Clock.Now())
		ResetPassword(f.Client, eve.Email)
		root.Do("PATCH", UserPath(eve), J{"email": "evelyn@example.com"}).Want(200)
		f.Post(Auth+"/mfa/verify", J{"mfa_token": f.TryLogin("evelyn", NewPassword).Str("mfa_token"), "code": app.Next(f.Server)}).Want(200).Has("user.email_verified", false)

		t.Log("a welcome that went to a stranger is void, and the unused account opens to its owner")
		user := Admin + "/users/" + root.Post(Admin+"/users", J{"email": "cdy@example.com", "email_verified": true, "send_welcome": true}).Want(201).Str("id")
		root.Do("PATCH", user, J{"email": "cyd@example.com"}).Want(200)
		f.Post(Auth+"/password/reset", J{"token": f.LastMail("cdy@example.com", "Welcome").Token(), "new_password": NewPassword}).Fails(400, "invalid_link")
		if told := f.LastMail("cdy@example.com", "removed"); strings.Contains(told.Text+told.HTML, "cyd@") {
			t.Fatalf("a stranger learns the new address:\n%s", told.Text)
		}
		f.WithGoogle(Person("2", "cyd", true)).Want(200)
		root.Get(user).Has("email_verified", true, "identities.0.provider", "google")
	})
}

func TestAStrangerWhoGotAMistypedWelcomeCanBePutOut(t *testing.T) {
	EachFederated(t, "", func(t *testing.T, f Federated) {
		root := f.Register("root")
		user := Admin + "/users/" + root.Post(Admin+"/users", J{"email": "typo@example.com", "send_welcome": true}).Want(201).Str("id")
		f.Post(Auth+"/password/reset", J{"token": f.LastMail("typo@example.com", "Welcome").Token(), "new_password": Password}).Want(200)
		stranger, key := f.Login("typo"), f.SecurityKey(true)
		f.WithGoogle(Person("1", "typo", true)).Want(200).Has("user.id", stranger.ID)
		stranger.AddPasskey(key).Want(201)
		stranger.Do("PATCH", Auth+"/me", J{"locale": "ja"}).Want(200)
		stranger.EnableTOTP(f.Clock.Now())

		root.Do("PATCH", user, J{"remove_credentials": true}).Invalid("remove_credentials")
		root.Do("PATCH", user, J{"email": "root@example.com", "remove_credentials": true}).Fails(409, "email_taken")
		stranger.Alive()
		root.Do("PATCH", user, J{"email": "ada@example.com", "remove_credentials": true}).Want(200).
			Has("has_password", false, "second_factors", []string{}, "identities", []string{}, "locale", nil, "email_verified", false)
		stranger.Dead()
		f.TryLogin("ada", Password).Want(401)
		f.LoginWithPasskey(key).Want(401)

		root.Post(user+"/password-reset", nil).Want(200)
		f.Post(Auth+"/password/reset", J{"token": f.LastMail("ada@example.com", "Reset").Token(), "new_password": NewPassword}).Want(200)
		f.TryLogin("ada", NewPassword).Want(200).Has("user.id", stranger.ID, "user.email_verified", true)
	})
}

func TestWebhooksHaveTheCorrectedUser(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var mu sync.Mutex
		var bodies []string
		receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			mu.Lock()
			defer mu.Unlock()
			bodies = append(bodies, string(body))
		}))
		t.Cleanup(receiver.Close)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "webhooks: [{id: crm, url: '" + receiver.URL + "', secret: whsec_" + strings.Repeat("k", 32) + ", events: [user.updated, 'user.email_*']}]"})
		root, ada := s.Register("root"), s.Register("ada")
		root.Do("PATCH", UserPath(ada), J{"email": "lovelace@example.com", "email_verified": true, "name": "Ada"}).Want(200)
		Eventually(t, "all are delivered", func() bool { return s.DB.Count(t, "mintmark_jobs") == 0 })
		mu.Lock()
		defer mu.Unlock()
		types := map[string]bool{}
		for _, body := range bodies {
			types[Parse(t, body).Has("data.user.email", "lovelace@example.com", "data.user.name", "Ada").Str("type")] = true
		}
		Equal(t, types, map[string]bool{"user.updated": true, "user.email_changed": true, "user.email_verified": true})
	})
}
