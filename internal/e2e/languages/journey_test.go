package languages

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// The browsers ask for English throughout. The app asks for the language once, and the account remembers it.
func TestFromSignUpThroughMailToAReset(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		relay := &SMTP{Addr: FreeAddr()}
		relay.Start(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: OpenIDYAML + "name: Acme\nsignup: {first_user_is_operator: false}\nemail: {from: id@example.com, smtp_url: smtp://" + relay.Addr + "}"})
		sent := 0
		nextMail := func() *Mail {
			sent++
			return relay.Wait(t, sent)[sent-1]
		}
		for _, tag := range strings.Fields("de ja es fr pt-BR zh-Hans") {
			r, email, v := newReader(t, tag), strings.ToLower(tag)+"@example.com", browser(p.Client, "en-US,en;q=0.9")
			r.sees(Authorize(v, F{"ui_locales": "tlh " + tag}), "login.forgot")
			r.sees(v.Press(r.say("login.register")), "password.length", "count", 12)
			r.sees(v.Press(r.say("register.submit"), F{"email": "1", "password": "short"}).Want(400), "invalid.too_short", "count", 12)
			r.sees(v.Press(r.say("register.submit"), F{"email": email, "password": "password1234"}).Want(400), "invalid.password_common")
			CodeOf(t, v.Press(r.say("register.submit"), F{"email": email, "name": "Ada", "password": Password}))

			mail := r.gets(nextMail(), "mail.verify.subject")
			WantText(t, mail.Text, r.say("mail.link_lasts", "wait", 24*time.Hour))
			phone := browser(p.Client, "en")
			r.sees(phone.Open(mail.Link), "verify.only_yours")
			r.sees(phone.Press(r.say("verify.submit")), "verify.done_text")

			for _, tab := range strings.Fields("/ /account /account/security /account/devices /account/apps /account/organizations /account/activity") {
				r.sees(v.Open(tab), "common.sign_out")
			}
			r.sees(v.Open("/no/such/page").Want(404), "error.no_route")

			v = browser(p.Client, "en")
			Authorize(v, F{"ui_locales": tag})
			r.sees(v.Press(r.say("login.submit"), F{"username": email, "password": "a wrong password"}).Want(401), "error.wrong_login")
			r.sees(v.Press(r.say("login.forgot")), "forgot.text")
			r.sees(v.Press(r.say("forgot.submit"), F{"email": email}), "forgot.sent", "email", email)

			mail = r.gets(nextMail(), "mail.reset.subject")
			r.sees(phone.Open(mail.Link), "reset.title")
			r.sees(phone.Press(r.say("password.set"), F{"new_password": ""}).Want(400), "invalid.required")
			_, action, again := phone.Fill(r.say("password.set"), F{"new_password": NewPassword})
			r.sees(phone.Press(r.say("password.set"), F{"new_password": NewPassword}), "reset.done_text")
			r.gets(nextMail(), "mail.password_changed.subject")
			r.sees(phone.Press(r.say("login.submit")), "login.forgot")
			r.sees(phone.Press(r.say("login.submit"), F{"username": email, "password": NewPassword}), "home.account")
			delete(again, "once")
			r.sees(phone.Post(action, again).Want(400), "error.link_invalid")
		}
	})
}
