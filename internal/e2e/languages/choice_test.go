package languages

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func setLocale(s *Session, locale any) *Response {
	return s.Do("PATCH", Auth+"/me", J{"locale": locale})
}

func TestWhichLanguageAPageIsIn(t *testing.T) {
	EachFederated(t, OpenIDYAML+"languages: [en, de, fr, ja]", func(t *testing.T, f Federated) {
		root, ada := f.Register("root"), f.Verified("ada")
		f.Get("/.well-known/openid-configuration").Has("ui_locales_supported", []string{"en", "de", "fr", "ja"})
		de, fr, ja := newReader(t, "de"), newReader(t, "fr"), newReader(t, "ja")
		isIn(t, f.Visitor().Open("/login"), "en")
		isIn(t, browser(f.Client, "es, fr-CA;q=0.8, de;q=0.7").Open("/login?ui_locales=sv"), "fr")

		t.Log("ui_locales, then the user's, then the browser's")
		v := browser(f.Client, "fr")
		isIn(t, Authorize(v, AsShop, F{"ui_locales": "ja"}), "ja")
		isIn(t, v.Press(ja.say("login.submit"), F{"username": ada.Email, "password": Password}), "ja")
		isIn(t, v.Open("/account"), "fr")
		setLocale(ada, "de_at").Has("locale", "de-AT")
		isIn(t, v.Open("/account"), "de").Says("<option selected>de-AT</option>")
		isIn(t, Authorize(v, AsShop), "de")
		isIn(t, Authorize(v, AsShop, F{"ui_locales": "ja"}), "ja")
		isIn(t, Authorize(v, F{"client_id": "nobody", "ui_locales": "ja"}).Want(400), "ja")
		isIn(t, v.Open("/account?ui_locales=ja"), "ja")
		isIn(t, v.Press(ja.say("security.title")), "ja")
		isIn(t, v.Open("/oauth/logout?ui_locales=ja"), "ja")
		isIn(t, v.Press(ja.say("common.sign_out")), "ja")

		t.Log("a pushed request and a device have it too")
		pushed := f.Post("/oauth/par", AuthorizeForm(F{"ui_locales": "de"})).Want(201).Str("request_uri")
		isIn(t, v.Open("/oauth/authorize?"+F{"client_id": "app", "request_uri": pushed}.Encode()), "de")
		isIn(t, v.Open("/device?ui_locales=ja"), "ja")
		v.Press(ja.say("login.submit"), F{"username": ada.Email, "password": Password})
		ja.sees(v.Press(ja.say("common.continue"), F{"user_code": "1"}), "error.user_code_wrong")

		t.Log("the list at the foot wins over the app, keeps the request, and outlasts a failed form")
		v = browser(f.Client, "en")
		Authorize(v, AsShop, F{"ui_locales": "ja"})
		v.Press(ja.say("login.submit"), F{"username": ada.Email, "password": "a wrong password"})
		isIn(t, v.Press("Français"), "fr")
		fr.sees(v.Press(fr.say("login.submit"), F{"username": ada.Email, "password": Password}), "consent.allow")
		ada.Me().Has("locale", "de-AT")
		isIn(t, v.Press("Deutsch"), "de")
		ada.Me().Has("locale", "de")
		CodeOf(t, v.Press(de.say("consent.allow")))

		other := browser(f.Client, "en")
		other.Open("/account?ui_locales=fr")
		other.Press("日本語")
		isIn(t, other.Press(ja.say("login.submit"), F{"username": ada.Email, "password": Password}), "ja")

		t.Log("the profile replaces that choice, and a form from before the field leaves it")
		v.Open("/account")
		ja.sees(v.Press(de.say("common.save"), F{"locale": "ja"}), "profile.saved")
		_, action, form := v.Fill(ja.say("common.save"))
		delete(form, "locale")
		v.Post(action, form).Want(303)
		ada.Me().Has("locale", "ja")

		t.Log("only a link from our own page saves it")
		pass := regexp.MustCompile(`pass=([^&"]+)&amp;to=de`).FindStringSubmatch(v.Open("/account").Body)[1]
		v.Get("/language?to=fr&next=https://elsewhere.example/").HasHeader("Location", f.Issuer+"/")
		v.Get("/language?to=fr&pass=" + pass).Want(303)
		other.Get("/language?to=de&pass=" + pass).Want(303)
		v.Get("/language?to=es").Want(404)
		ada.Me().Has("locale", "ja")
		v.Get("/language?to=de&pass=" + pass).Want(303)
		ada.Me().Has("locale", "de")

		t.Log("an account made through a provider starts with the page's")
		v = browser(f.Client, "en")
		v.Open("/login?ui_locales=ja")
		f.Google.Next(Person("1", "grace", true))
		isIn(t, v.Press(ja.say("login.provider", "provider", "Google")), "ja")
		isIn(t, v.Open("/account"), "ja")

		t.Log("the API and the console stay in English")
		f.TryLogin("ada", "a wrong password", Header("Accept-Language", "de")).Has("detail", "The login or password is wrong.")
		setLocale(ada, "german").Invalid("locale").Has("detail", "locale must be a language tag such as de or pt-BR")
		setLocale(ada, "de-"+strings.Repeat("abcde-", 9)+"x").Invalid("locale")
		setLocale(ada, nil).Has("locale", nil)
		v = f.SignedIn("root")
		setLocale(root, "de")
		isIn(t, v.Open("/admin/users?ui_locales=de"), "en").Says("Sign out")
		isIn(t, v.Open("/admin/users/nobody").Want(404), "en")
	})
}

func TestWhichLanguageMailIsIn(t *testing.T) {
	Each(t, "languages: [fr, en, de, ja]\nemail: {sign_in: true}", func(t *testing.T, s *Server) {
		de, fr, ja, wantsJapanese := newReader(t, "de"), newReader(t, "fr"), newReader(t, "ja"), Header("Accept-Language", "ja")
		last := func(to string) *Mail { return s.LastMail(to, "") }
		root, ada := s.Register("root"), s.Register("ada", J{"organization_name": "Acme"})
		ada.Me().Has("locale", nil)
		s.Post(Auth+"/verify/confirm", J{"token": fr.gets(last(ada.Email), "mail.verify.subject").Token()}).Want(200)
		s.Post(Auth+"/password/forgot", J{"email": ada.Email}, wantsJapanese).Want(200)
		ja.gets(last(ada.Email), "mail.reset.subject")
		s.Post(Auth+"/code/send", J{"email": "new@example.com"}, wantsJapanese).Want(200)
		ja.gets(last("new@example.com"), "mail.code.subject")

		t.Log("nobody else chooses the language of a user who has one")
		setLocale(ada, "de").Want(200)
		s.Post(Auth+"/password/forgot", J{"email": ada.Email}, wantsJapanese).Want(200)
		de.gets(last(ada.Email), "mail.reset.subject")
		ada.Post(ada.Rotate().Org()+"/invitations", J{"email": "guest@example.com"}).Want(201)
		de.gets(last("guest@example.com"), "mail.invite.subject", "organization", "Acme")
		ada.Post(Auth+"/change-email", J{"email": "other@example.com"}).Want(200)
		de.gets(last("other@example.com"), "mail.change_email.subject")
		de.gets(last(ada.Email), "mail.email_change_asked.subject")
		ada.AddPasskey(s.SecurityKey(true)).Want(201)
		de.gets(last(ada.Email), "mail.passkey_added.subject")
		ada.EnableTOTP(s.Clock.Now())
		de.gets(last(ada.Email), "mail.mfa_enabled.subject")

		t.Log("a squatter's language goes with their password")
		squatter := s.Register("eve")
		setLocale(squatter, "ja").Want(200)
		s.Post(Auth+"/password/forgot", J{"email": squatter.Email}).Want(200)
		s.Post(Auth+"/password/reset", J{"token": last(squatter.Email).Token(), "new_password": NewPassword}, Header("Accept-Language", "de")).Want(200)
		de.gets(last(squatter.Email), "mail.claimed.subject")

		t.Log("staff's own language reaches nobody")
		setLocale(root, "ja").Want(200)
		root.Do("DELETE", UserPath(ada)+"/mfa", nil).Want(200)
		de.gets(last(ada.Email), "mail.mfa_reset.subject")
		s.Post(Admin+"/users", J{"email": "made@example.com", "password": Password}, Bearer(root.Access), wantsJapanese).Want(201).Has("locale", nil)
		fr.gets(last("made@example.com"), "mail.verify.subject")

		t.Log("unless they name one; and a welcome raises no alarm")
		root.Post(Admin+"/invitations", J{"email": "asked@example.com", "locale": "de"}).Want(201)
		de.gets(last("asked@example.com"), "mail.user_invite.subject", "brand", "Mintmark")
		root.Post(Admin+"/users", J{"email": "welcome@example.com", "locale": "nope!"}).Invalid("locale")
		root.Post(Admin+"/users", J{"email": "welcome@example.com", "locale": "de", "send_welcome": true}).Want(201).Has("locale", "de")
		link, v := de.gets(last("welcome@example.com"), "mail.welcome.subject", "brand", "Mintmark").Link, s.Visitor()
		v.Open(link)
		de.sees(v.Press(de.say("password.set"), F{"new_password": NewPassword}), "reset.ready_text")
		Equal(t, len(s.Mails("welcome@example.com")), 1)
		fr.sees(v.Open(link).Want(400), "error.link_invalid")
		fr.sees(v.Press(fr.say("access.new_link")), "forgot.text")
	})
}

func TestAnErrorIsToldOnce(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: OpenIDYAML})
	root, ada := s.Register("root"), s.Register("ada")
	for _, tag := range []string{"en", "de"} {
		r, v := newReader(t, tag), browser(s.Client, tag)
		once := func(page *Response, alerts int, id string, pairs ...any) {
			t.Helper()
			Equal(t, strings.Count(page.Body, r.say(id, pairs...)), 1)
			Equal(t, strings.Count(page.Body, `class="alert"`), alerts)
		}
		v.Open("/register")
		once(v.Press(r.say("register.submit"), F{"email": "no", "password": "short"}), 0, "invalid.email")
		once(v.Page, 0, "invalid.too_short", "count", 12)
		once(v.Press(r.say("register.submit"), F{"email": ada.Email, "password": Password}).Want(409), 0, "error.email_taken")

		t.Log("a field that the page lacks is named at the top, and the others are not")
		_, action, form := v.Fill(r.say("register.submit"), F{"email": "no", "password": Password})
		page := v.Post(action, Merged(form, F{"username": "!"})).Want(400).Says("3 ")
		once(page, 1, "invalid.email")
		Equal(t, strings.Count(page.Body, "ada@example.com"), 1)
	}

	t.Log("the console opens the section that has the field")
	v := s.SignedIn("root")
	v.Open("/admin/clients")
	_, action, form := v.Fill("Add app", F{"id": "wiki", "redirect_uris": "https://wiki.example/cb", "backchannel_logout_uri": "nowhere"})
	v.Post(action, form).Want(400).Says("<details open>").Says(`id="backchannel_logout_uri-note" role="alert"`)

	t.Log("what only a developer can mend keeps its English, marked as such")
	de := newReader(t, "de")
	de.sees(Authorize(browser(s.Client, "de"), F{"state": strings.Repeat("x", 5000)}).Want(400), "error.for_developers").
		Says(`<p lang="en" dir="ltr">state must be at most 4096 bytes</p>`)

	t.Log("a date in an error is the page's own, and the API's is as it was")
	until := time.Date(2999, 3, 1, 12, 0, 0, 0, time.UTC)
	root.Post(UserPath(ada)+"/ban", J{"reason": "spam", "until": until}).Want(200)
	s.TryLogin("ada", Password).Has("detail", "This account is banned until 2999-03-01T12:00:00Z.")
	v = browser(s.Client, "de")
	de.sees(v.Open("/login/code").Want(405), "error.form_address")
	v.Open("/login")
	de.sees(v.Press(de.say("login.submit"), F{"username": ada.Email, "password": Password}), "error.banned_until", "when", until).Says("1. März 2999")
}

func TestWhatAnAccountOrTheUnnamedAppNeeds(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: OpenIDYAML + "mfa: {required_for: OPERATOR}"})
	s.Post(Auth+"/register", J{"email": "root@example.com", "password": Password}).Fails(403, "mfa_enrollment_required").Says("Your account needs a sign-in with a second factor.")
	s.Verified("ada")
	de, signedIn := newReader(t, "de"), func(name string) *Visitor {
		v := browser(s.Client, "de")
		v.Open("/login")
		v.Press("Anmelden", F{"username": name + "@example.com", "password": Password})
		return v
	}
	de.sees(Authorize(signedIn("ada"), F{"acr_values": "mfa"}), "error.needs_factor", "app", words.Say("app.this"))
	root := signedIn("root")
	de.sees(root.Page, "error.account_needs_factor")

	t.Log("no link on the way leads to another host")
	root.Open("/access?next=///elsewhere.example")
	if page := root.Press(de.say("totp.set_up")).Want(200).Body; strings.Contains(page, "elsewhere") {
		t.Errorf("next was kept:\n%s", page)
	}
}

func TestAnOperatorsOwnWords(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write := func(name, text string) { Check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }
	yaml := "messages_dir: " + dir
	manual, err := os.ReadFile(filepath.Join(Root(), "docs", "languages.md"))
	Check(t, err)
	_, rewording, _ := strings.Cut(string(manual), "# messages/en.yaml\n")
	rewording, _, _ = strings.Cut(rewording, "```")
	write("en.yaml", rewording+"error.wrong_login: <b>No</b> luck\n")
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: yaml})
	v := p.Visitor()
	v.Open("/login").Says("<h1>Welcome back</h1>")
	v.SignIn("nobody").Says("&lt;b&gt;No&lt;/b&gt; luck")
	p.TryLogin("nobody", Password).Has("detail", "The login or password is wrong.")
	ada := p.Register("ada")
	p.LastMail(p.Register("bob").Email, "One more step to join us")

	t.Log("what the command prints is a whole language, and a reload offers it")
	write("ar.yaml", strings.Replace(p.CLI("", "messages"), "login.title: Sign in", "login.title: تسجيل الدخول\nlanguage: العربية", 1))
	if output, err := p.Command("config", "check").CombinedOutput(); err != nil || strings.Contains(string(output), "ar.yaml") {
		t.Errorf("a whole file was warned of: %s, %v", output, err)
	}
	p.Reload(yaml)
	v.Open("/login")
	isIn(t, v.Press("العربية"), "ar").Says(`dir="rtl">`).Says("<h1>تسجيل الدخول</h1>")
	setLocale(ada, "ar").Want(200)
	p.Post(Auth+"/password/forgot", J{"email": ada.Email}).Want(200)
	WantText(t, p.LastMail(ada.Email, "Reset").HTML, `<html lang="ar" dir="rtl">`)
	WantText(t, p.CLI("", "messages", "--language", "pt_br"), "field.password: Senha")
	p.CLIFails("must be one of en, de", "messages", "--language", "ar")

	t.Log("the locale moves with the user")
	export := filepath.Join(t.TempDir(), "users.jsonl")
	Check(t, os.WriteFile(export, []byte(p.CLI("", "users", "export")), 0o600))
	other := Run(t, Setup{DB: SQLite.Ready(t)})
	other.CLI("", "users", "import", export)
	other.Login("ada").Me().Has("locale", "ar")

	write("en.yaml", "login.titel: Hello")
	p.CLIFails("en.yaml:1: login.titel is not a message", "config", "check")
}
