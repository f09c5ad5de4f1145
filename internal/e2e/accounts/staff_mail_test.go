package accounts

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestStaffsMailOverSMTP(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		relay := &SMTP{Addr: FreeAddr()}
		relay.Start(t)
		yaml := "limits: {mail: [2/h]}\nemail: {sign_in: true, smtp_url: 'smtp://" + relay.Addr + "', links: {invite: 'https://app.example.com/join?token={token}', reset: 'https://app.example.com/pw?token={token}'}}\n"
		p := Run(t, Setup{DB: e.Ready(t), YAML: yaml})
		read := 0
		// arrived has what came since the last call, by address. It is all that was sent.
		arrived := func(n int) map[string]*Mail {
			t.Helper()
			Eventually(t, "the outbox is empty", func() bool { return p.DB.Count(t, "mintmark_jobs WHERE kind = 'mail'") == 0 })
			fresh, byAddress := relay.Wait(t, read+n)[read:], map[string]*Mail{}
			Equal(t, len(fresh), n)
			for _, m := range fresh {
				read, byAddress[m.To] = read+1, m
			}
			return byAddress
		}
		choose := func(m *Mail, password string) *Response {
			WantText(t, m.Link, "https://app.example.com/pw?token=")
			return p.Post(Auth+"/password/reset", J{"token": m.Token(), "new_password": password})
		}
		root := p.Register("root")
		arrived(1)

		t.Log("a welcome is the only message, and its link proves the address")
		root.Post(Admin+"/users", J{"email": "ada@example.com", "password": Password, "send_welcome": true}).Invalid("send_welcome")
		user := Admin + "/users/" + root.Post(Admin+"/users", J{"email": "ada@example.com", "send_welcome": true}).Want(201).Str("id")
		welcome := arrived(1)["ada@example.com"]
		WantText(t, welcome.Subject+welcome.Text, "Welcome to Mintmark", "Choose your password", "works for 7 days")
		choose(welcome, Password).Want(200)
		choose(welcome, NewPassword).Fails(400, "invalid_link")
		ada := p.Login("ada")
		ada.Me().Has("email_verified", true)
		arrived(0)

		t.Log("a reset changes nothing until it is used, and strangers cannot use up staff's allowance")
		for range 3 {
			p.Post(Auth+"/password/forgot", J{"email": ada.Email}).Want(200)
		}
		arrived(2)
		answer := root.Post(user+"/password-reset", nil).Want(200)
		reset := arrived(1)[ada.Email]
		WantText(t, reset.Text, "An administrator sent you", "works for 1 hour")
		ada.Alive()
		root.Post(user+"/password-reset", nil).Want(200)
		root.Post(user+"/password-reset", nil).Fails(429, "rate_limited")
		arrived(1)
		events := root.Get(Admin+"/audit?type=user.password_reset_sent").Has("items.0.actor_id", root.ID, "items.0.user_id", ada.ID, "items.0.details", J{"email": ada.Email}, "items.2", nil)
		Equal(t, strings.Contains(answer.Body+events.Body+p.Log.String(), reset.Token()), false)
		choose(reset, NewPassword).Want(200)
		ada.Dead()
		arrived(1)

		t.Log("a correction tells both addresses")
		root.Do("PATCH", user, J{"email": "lovelace@example.com"}).Want(200)
		told := arrived(2)
		WantText(t, told[ada.Email].Subject, "removed from an account")
		WantText(t, told["lovelace@example.com"].Text, "An administrator changed the address")
		p.Post(Auth+"/verify/confirm", J{"token": told["lovelace@example.com"].Token()}).Want(200)
		p.TryLogin("lovelace", NewPassword).Want(200).Has("user.email_verified", true)

		t.Log("an invitation past the limit leaves the last one good")
		var invitation *Mail
		for range 2 {
			root.Post(invitations, J{"email": "bob@example.com"}).Want(201)
			invitation = arrived(1)["bob@example.com"]
		}
		root.Post(invitations, J{"email": "bob@example.com"}).Fails(429, "rate_limited")
		WantText(t, invitation.Link, "https://app.example.com/join?token=")
		tryInvited(p.Client, "bob", invitation.Token()).Want(201)

		t.Log("staff are told why no reset is sent")
		root.Staff("boss", "ADMIN").Post(UserPath(root)+"/password-reset", nil).Fails(403, "forbidden")
		arrived(1)
		root.Post(Admin+"/users/nobody/password-reset", nil).Fails(404, "not_found")
		root.Do("PATCH", user, J{"is_active": false}).Want(200)
		root.Post(user+"/password-reset", nil).Fails(403, "account_suspended")
		root.Post(user+"/ban", J{"reason": "spam"}).Want(200)
		root.Post(user+"/password-reset", nil).Fails(403, "account_banned")
		p.Reload(yaml + "password: {enabled: false}")
		root.Post(UserPath(root)+"/password-reset", nil).Fails(403, "forbidden").Says("Passwords are turned off")
		arrived(0)

		t.Log("with passwords off, a welcome leads to the sign-in page")
		root.Post(Admin+"/users", J{"email": "cyd@example.com", "send_welcome": true}).Want(201)
		welcome = arrived(1)["cyd@example.com"]
		WantText(t, welcome.Text, p.Issuer+"/login")
		Equal(t, welcome.Link, "")
	})
}

func TestHowLongStaffsLinksWork(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		root.Post(Admin+"/users/"+root.Post(Admin+"/users", J{"email": "ada@example.com", "send_welcome": true}).Str("id")+"/password-reset", nil).Want(200)
		open := func(subject string) *Response { return s.Visitor().Open(s.LastMail("ada@example.com", subject).Link) }
		open("Reset").Want(200)
		s.Clock.Advance(time.Hour)
		open("Reset").Want(400)
		s.Clock.Advance(6 * 24 * time.Hour)
		open("Welcome").Want(200)
		s.Clock.Advance(23 * time.Hour)
		open("Welcome").Want(400)
	})
}

func TestAnInvitationSurvivesACopyOfTheDatabase(t *testing.T) {
	t.Parallel()
	target := PostgreSQL.Empty(t)
	p := Run(t, Setup{DB: SQLite.Ready(t)})
	token := inviteUser(p.Client, p.Register("root"), "ada", "ADMIN")
	p.Stop(os.Interrupt)
	p.CLI("", "database", "copy", "--to", target.URL)
	master, err := os.ReadFile(filepath.Join(p.DB.Dir, "master.key"))
	Check(t, err)
	moved := Run(t, Setup{DB: target, Env: []string{"MINTMARK_MASTER_KEY=" + strings.TrimSpace(string(master))}})
	tryInvited(moved.Client, "ada", token).Want(201).Has("user.role", "ADMIN")
}
