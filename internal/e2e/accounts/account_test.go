package accounts

import (
	"strconv"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestProfile(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		s.Register("root", J{"username": "taken"})
		ada := s.Register("ada")
		patch := func(body J) *Response { return ada.Do("PATCH", Auth+"/me", body) }
		patch(J{"name": "Ada", "username": "Ada.L", "avatarUrl": "https://example.com/a.png", "role": "ADMIN", "email": "x@example.com"}).Want(200).
			Has("name", "Ada", "username", "ada.l", "avatar_url", "https://example.com/a.png", "role", "USER", "email", ada.Email)
		patch(J{"name": "Changed", "username": "TAKEN"}).Fails(409, "username_taken")
		patch(J{"name": "Changed", "username": "a", "avatar_url": "javascript:alert(1)"}).Invalid("username", "avatar_url")
		patch(J{"avatar_url": nil}).Want(200).Has("name", "Ada", "username", "ada.l", "avatar_url", nil)
		ada.Rotate().Claims().Has("username", "ada.l")
	})
}

func TestAccountsWithOnlyAUsername(t *testing.T) {
	Each(t, "signup: {require_email: false, first_user_is_operator: false}", func(_ *testing.T, s *Server) {
		s.Post(Auth+"/register", J{"password": Password}).Invalid("username")
		ada := s.Register("", J{"email": "", "username": "Ada"})
		s.Register("", J{"email": "", "username": "bob"})
		ada.Me().Has("email", nil, "username", "ada")
		s.Post(Auth+"/login", J{"username": "ADA", "password": Password}).Want(200)
		ada.Post(Orgs, J{"name": "Exempt from the gate"}).Want(201)
		ada.Do("PATCH", Auth+"/me", J{"username": ""}).Invalid("username")

		s.Clock.Advance(11 * time.Minute)
		ada.Do("PATCH", Auth+"/me", J{"username": "hidden"}).Fails(403, "reauthentication_required")
		ada.Do("PATCH", Auth+"/me", J{"username": "ADA", "name": "Ada"}).Want(200).Has("username", "ada")
		ada.Post(Auth+"/reauthenticate", J{"password": Password}).Want(200)
		ada.Do("PATCH", Auth+"/me", J{"username": "ada.l"}).Want(200).Has("username", "ada.l")

		ada.Post(Auth+"/change-email", J{"email": "ada@example.com"}).Want(200)
		s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail("ada@example.com", "Confirm").Token()}).Want(200)
		s.Login("ada").Me().Has("email_verified", true)
	})
}

func TestVerification(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Register("root").Post(Orgs, J{"name": "Staff are exempt"}).Want(201)
		ada := s.Register("ada", J{"organization_name": "Named at sign-up"})
		ada.Get(ada.Org()).Want(200)
		ada.Post(Orgs, J{"name": "Acme"}).Fails(403, "email_not_verified")
		ada.Post(ada.Org()+"/invitations", J{"email": "bob@example.com"}).Fails(403, "email_not_verified")

		first := s.LastMail(ada.Email, "Verify").Token()
		s.Post(Auth+"/password/reset", J{"token": first, "new_password": NewPassword}).Fails(400, "invalid_link")
		s.Clock.Advance(24 * time.Hour)
		s.Post(Auth+"/verify/confirm", J{"token": first}).Fails(400, "invalid_link")
		ada.Rotate().Post(Auth+"/verify/send", nil).Want(200)
		second := s.LastMail(ada.Email, "Verify").Token()
		counts, _ := AtOnce(4, func(int) *Response { return s.Get(Auth + "/verify/confirm?token=" + second) })
		Equal(t, counts, map[string]int{"200": 4})
		s.Post(Auth+"/verify/confirm", J{"token": second}).Want(200)
		ada.Post(Orgs, J{"name": "Acme"}).Want(201) // with the token from before

		ada.Post(Auth+"/verify/send", nil).Want(200)
		Equal(t, len(s.Mails(ada.Email)), 2)
	})
}

func TestVerificationSwitchedOff(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := Start(t, Setup{DB: e.Ready(t), Env: []string{"EMAIL_VERIFICATION_ENABLED=false"}})
		s.Register("root")
		ada := s.Register("ada")
		ada.Post(Orgs, J{"name": "Acme"}).Want(201)
		Equal(t, len(s.Mails(ada.Email)), 0)
		ResetPassword(s.Client, ada.Email)
		s.TryLogin("ada", NewPassword).Want(200).Has("user.email_verified", false)
	})
}

func TestChangePassword(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		ada := s.Register("ada")
		other, link := s.Login("ada"), ResetToken(s.Client, ada.Email)
		change := func(body J) *Response { return ada.Do("PUT", Auth+"/change-password", body) }
		change(J{"new_password": "short"}).Invalid("current_password", "new_password")
		change(J{"current_password": "wrong", "new_password": NewPassword}).Fails(401, "invalid_credentials").Has("remaining_attempts", 4)
		other.Alive()
		change(J{"current_password": Password, "new_password": NewPassword}).Want(200)
		ada.Alive()
		other.Dead()
		s.TryLogin("ada", Password).Want(401)
		s.TryLogin("ada", NewPassword).Want(200)
		s.Post(Auth+"/password/reset", J{"token": link, "new_password": Password}).Fails(400, "invalid_link")
		s.LastMail(ada.Email, "password was changed")
	})
}

func TestReset(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		ada := s.Register("ada")
		reset := func(token, password string) *Response {
			return s.Post(Auth+"/password/reset", J{"token": token, "new_password": password})
		}
		expired := ResetToken(s.Client, ada.Email)
		s.Clock.Advance(time.Hour)
		reset(expired, NewPassword).Fails(400, "invalid_link")
		reset("", NewPassword).Fails(400, "invalid_link")

		ada.Rotate().Post(Auth+"/reauthenticate", J{"password": Password}).Want(200)
		ada.Post(Auth+"/change-email", J{"email": "thief@example.com"}).Want(200)
		for range 5 {
			s.TryLogin("ada", "wrong")
		}
		spare, token := ResetToken(s.Client, ada.Email), ResetToken(s.Client, ada.Email)
		reset(token, "password1234").Invalid("new_password")
		counts, _ := AtOnce(6, func(int) *Response { return reset(token, NewPassword) })
		Equal(t, counts, map[string]int{"200": 1, "400 invalid_link": 5})

		ada.Dead()
		reset(spare, Password).Fails(400, "invalid_link")
		s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail("thief@example.com", "Confirm").Token()}).Fails(400, "invalid_link")
		s.TryLogin("ada", NewPassword).Want(200).Has("user.email_verified", true)
		s.LastMail(ada.Email, "secured")
	})
}

func TestChangeEmail(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		ada := s.Register("ada")
		s.Register("bob")
		oldReset, oldVerify := ResetToken(s.Client, ada.Email), s.LastMail(ada.Email, "Verify").Token()
		ask := func(email string) *Response { return ada.Post(Auth+"/change-email", J{"email": email}) }
		confirm := func(email string) *Response {
			return s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail(email, "Confirm").Token()})
		}
		s.Clock.Advance(11 * time.Minute)
		ada.Rotate()
		ask("new@example.com").Fails(403, "reauthentication_required")
		ada.Post(Auth+"/reauthenticate", J{"password": "wrong"}).Fails(401, "invalid_credentials")
		ada.Post(Auth+"/reauthenticate", J{"password": Password}).Want(200)
		ask("BOB@example.com").Fails(409, "email_taken")

		ask("contested@example.com").Want(200)
		s.Register("contested")
		confirm("contested@example.com").Fails(409, "email_taken")

		ask("typo@example.com").Want(200)
		ask(" New@example.com").Want(200)
		confirm("typo@example.com").Fails(400, "invalid_link")
		ada.Me().Has("email", "ada@example.com")
		confirm("new@example.com").Want(200)
		confirm("new@example.com").Fails(400, "invalid_link")
		ada.Me().Has("email", "new@example.com", "email_verified", true)
		s.LastMail("ada@example.com", "address was changed")
		s.Post(Auth+"/password/reset", J{"token": oldReset, "new_password": NewPassword}).Fails(400, "invalid_link")
		s.Post(Auth+"/verify/confirm", J{"token": oldVerify}).Fails(400, "invalid_link")
		s.TryLogin("ada", Password).Want(401)
		s.Login("new")
	})
}

func TestDeleteAccount(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		root.Do("DELETE", Auth+"/me", nil).Fails(409, "last_admin")
		ada := s.Register("ada", J{"organization_name": "Solo"})
		s.Clock.Advance(11 * time.Minute)
		ada.Do("DELETE", Auth+"/me", nil).Fails(403, "reauthentication_required")
		s.Login("ada").Do("DELETE", Auth+"/me", nil).Want(200)
		ada.Dead()
		for _, table := range []string{"organizations", "memberships", "visits", "tickets WHERE user_id = '" + ada.ID + "'"} {
			Equal(t, s.DB.Count(t, "mintmark_"+table), 0)
		}
		Equal(t, s.Register("ada").ID == ada.ID, false)
	})
}

func TestAUserWithNoPassword(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Register("root").Post(Admin+"/users", J{"email": "ada@example.com"}).Want(201).Has("has_password", false)
		s.TryLogin("ada", Password).Fails(401, "invalid_credentials").Has("remaining_attempts", 4)
		ResetPassword(s.Client, "ada@example.com")
		s.TryLogin("ada", NewPassword).Want(200).Has("user.email_verified", true)
		Equal(t, len(s.Mails("ada@example.com")), 3) // verify, reset and changed; nothing was taken away
	})
}

func TestSessionList(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		ada, bob := s.Register("ada"), s.Register("bob")
		s.Clock.Advance(time.Second)
		phone := s.Session(s.TryLogin("ada", Password, Header("User-Agent", "Phone <b>\xff")))
		s.Clock.Advance(time.Minute)
		phone.Rotate()
		list := ada.Get(Auth+"/sessions").Want(200).Has("items.*.current", []bool{false, true}, "items.0.user_agent", "Phone <b>\ufffd",
			"items.0.ip", "127.0.0.1", "items.0.client_id", "app", "items.0.last_used_at", s.Clock.Now().UTC().Format(time.RFC3339), "next_cursor", nil)

		first := ada.Get(Auth + "/sessions?limit=1")
		ada.Get(Auth+"/sessions?limit=1&cursor="+first.Str("next_cursor")).Has("items.*.id", []string{list.Str("items.1.id")}, "next_cursor", nil)
		ada.Get(Auth+"/sessions?limit=0&cursor=x").Invalid("limit", "cursor")

		bob.Do("DELETE", Auth+"/sessions/"+list.Str("items.0.id"), nil).Fails(404, "not_found")
		ada.Do("DELETE", Auth+"/sessions/"+list.Str("items.0.id"), nil).Want(200)
		phone.Dead()
		ada.Alive()
	})
}

func TestAYearLaterOnlyLiveRowsRemain(t *testing.T) {
	Each(t, "tokens: {refresh_ttl: 200d, session_max_age: 500d}\naudit: {retention: 30d}", func(t *testing.T, s *Server) {
		ada := s.Register("ada", J{"organization_name": "Acme"})
		ada.Invite("bob", "member")
		for range 3 {
			s.Login("ada")
		}
		s.Login("ada").Post(Auth+"/logout", nil)
		s.TryLogin("nobody", "wrong")
		ResetToken(s.Client, ada.Email)
		s.DB.Exec(t, `WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1200)
			INSERT INTO mintmark_tickets SELECT 'old' || i, 'reset', '', '{}', 1 FROM n`)
		rows := func() map[string]int {
			Check(t, s.App.Sweep(t.Context()))
			counts := map[string]int{}
			for _, table := range []string{"sessions", "visits", "revocations", "lockouts", "tickets", "invitations", "jobs"} {
				counts[table] = s.DB.Count(t, "mintmark_"+table)
			}
			return counts
		}
		Equal(t, rows(), map[string]int{"sessions": 4, "visits": 4, "revocations": 1, "lockouts": 1, "tickets": 2, "invitations": 1, "jobs": 0})
		for range 2 {
			s.Advance(183 * 24 * time.Hour)
			ada.Rotate()
		}
		Equal(t, rows(), map[string]int{"sessions": 1, "visits": 1, "revocations": 0, "lockouts": 0, "tickets": 0, "invitations": 0, "jobs": 0})
		// The signing keys rotated on both days. Only today's events are within the retention.
		Equal(t, s.DB.Count(t, "mintmark_events WHERE type = 'key.rotated'"), 2)
		Equal(t, s.DB.Count(t, "mintmark_events WHERE type NOT LIKE 'key.%' OR at <> "+strconv.FormatInt(s.Clock.Now().UnixMilli(), 10)), 0)
		ada.Alive()
	})
}
