package accounts

import (
	"crypto/tls"
	"fmt"
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMailOutlastsAnOutageAndARestart(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		smtp := &SMTP{Addr: FreeAddr(), Password: "p@ss/word#1 of smtp"}
		server := url.URL{Scheme: "smtp", Host: smtp.Addr, User: url.UserPassword("me@example.com", smtp.Password)}
		p := Run(t, Setup{DB: e.Ready(t), YAML: "name: 'Zoë & Co'\nemail: {from: hello@example.com, smtp_url: '" + server.String() + "'}"})
		ada := p.Register("", J{"email": "ada@bücher.example"})
		Eventually(t, "an attempt fails", func() bool { return strings.Contains(p.Log.String(), "will be retried") })
		Equal(t, p.DB.Count(t, "mintmark_jobs WHERE sealed NOT LIKE '%verify-email%'"), 1)
		p.Stop(syscall.SIGTERM)
		smtp.Start(t)
		p.Start()

		m := smtp.Wait(t, 1)[0]
		sender, err := m.Header.AddressList("From")
		Check(t, err)
		Equal(t, []string{m.To, sender[0].Name, sender[0].Address}, []string{"ada@xn--bcher-kva.example", "Zoë & Co", "hello@example.com"})
		p.Post(Auth+"/verify/confirm", J{"token": m.Token()}).Want(200)
		ada.Me().Has("email_verified", true)

		p.Register("nobody")
		Eventually(t, "mail to a mailbox that does not exist is given up", func() bool { return p.DB.Count(t, "mintmark_jobs") == 0 })
		Equal(t, len(smtp.Wait(t, 1)), 1)
		Equal(t, strings.Contains(p.Log.String(), "of smtp"), false)
	})
}

func TestReplicasSendEachMailOnce(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		smtp := &SMTP{Addr: FreeAddr()}
		smtp.Start(t)
		setup := Setup{DB: e.Ready(t), YAML: "email: {smtp_url: 'smtp://" + smtp.Addr + "'}"}
		replicas := []*Server{Start(t, setup), Start(t, setup), Start(t, setup)}
		Race(24, func(i int) { replicas[i%3].Register(fmt.Sprint("user", i)) })
		Eventually(t, "the outbox is empty", func() bool { return setup.DB.Count(t, "mintmark_jobs") == 0 })
		received := map[string]bool{}
		for _, m := range smtp.Wait(t, 24) {
			Equal(t, received[m.To], false)
			received[m.To] = true
		}
	})
}

func TestMailOverTLS(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("SSL_CERT_FILE works only on Linux")
	}
	dir := t.TempDir()
	WriteCertificate(t, dir)
	cert, err := tls.LoadX509KeyPair(filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem"))
	Check(t, err)
	smtp := &SMTP{Addr: FreeAddr(), Password: "secret", TLS: &tls.Config{Certificates: []tls.Certificate{cert}}}
	smtp.Start(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: "email: {smtp_url: 'smtps://me:secret@" + strings.Replace(smtp.Addr, "127.0.0.1", "localhost", 1) + "'}"})
	p.Register("ada")
	Eventually(t, "the untrusted certificate is refused", func() bool { return strings.Contains(p.Log.String(), "certificate") })
	p.Stop(syscall.SIGTERM)
	p.Environ = append(p.Environ, "SSL_CERT_FILE="+filepath.Join(dir, "cert.pem"))
	p.Start()
	Equal(t, smtp.Wait(t, 1)[0].To, "ada@example.com")
}

func TestOwnLinksAndTextThatStaysText(t *testing.T) {
	const yaml = `email: {links: {verify: "myapp://v?token={token}", reset: "https://app.example.com/r?token={token}",
  invite: "https://app.example.com/i?token={token}", change_email: "https://app.example.com/c?token={token}"}}`
	Each(t, yaml, func(t *testing.T, s *Server) {
		const name = "<b>Zoë</b> =1+1"
		ada := s.Register("ada", J{"organization_name": name})
		ada.Invite("bob", "member")
		ada.Post(Auth+"/change-email", J{"email": "new@example.com"})
		ResetToken(s.Client, ada.Email)
		for prefix, m := range map[string]*Mail{
			"myapp://v": s.LastMail(ada.Email, "Verify"), "https://app.example.com/r": s.LastMail(ada.Email, "Reset"),
			"https://app.example.com/i": s.LastMail("bob@example.com", name), "https://app.example.com/c": s.LastMail("new@example.com", "Confirm"),
		} {
			Equal(t, m.Link, prefix+"?token="+m.Token())
			Equal(t, strings.Contains(m.HTML, `href="`+m.Link+`"`) && !strings.Contains(m.HTML, "<b>"), true)
		}
		Equal(t, strings.Contains(s.LastMail("bob@example.com", "invited").Text, name), true)
		Equal(t, strings.Contains(s.Log.String(), filepath.Base(s.DB.Dir)+"/mail/"), true)
	})
}

func TestMailedLinksOpenWorkingPages(t *testing.T) {
	Each(t, "issuer: http://ADDR/auth", func(t *testing.T, s *Server) {
		owner, ada := s.Register("owner", J{"organization_name": "<b>Zoë</b>"}), s.Register("ada")
		v := s.Visitor()
		open := func(to, subject string) *Response { // after a scanner has been there
			link := s.LastMail(to, subject).Link
			events := s.DB.Count(t, "mintmark_events")
			s.Do("HEAD", link, nil)
			s.Visitor().Open(link).Want(200)
			Equal(t, s.DB.Count(t, "mintmark_events"), events)
			return v.Open(link).Want(200).HasHeader("Referrer-Policy", "same-origin")
		}
		for range 2 {
			open(ada.Email, "Verify")
			v.Press("Verify address").Want(200).Says("Address verified")
		}

		owner.Invite("ada", "viewer")
		open(ada.Email, "invited").Says("Join &lt;b&gt;Zoë&lt;/b&gt;")
		v.Press("Sign in to accept")
		v.SignIn("ada")
		v.Press("Accept invitation").Says("You have joined")

		owner.Invite("bob", "member")
		open("bob@example.com", "invited")
		v.Press("Create account", F{"password": "short", "name": "Bob"}).Want(400).Says(`value="Bob"`).Says("This must be at least 12 characters.")
		v.Press("Create account", F{"password": Password}).Says("bob@example.com")
		owner.Get(owner.Org()).Has("user_count", 3)

		ada.Post(Auth+"/change-email", J{"email": "new@example.com"})
		open("new@example.com", "Confirm")
		v.Press("Sign in to confirm")
		v.SignIn("ada")
		v.Press("Confirm address").Says("Address changed")

		v.Open("/login")
		v.Press("Forgot your password?")
		v.Press("Send link", F{"email": "new@example.com"}).Says("Check your mail")
		open("new@example.com", "Reset")
		v.Press("Set password", F{"new_password": "password1234"}).Want(400).Says("too common")
		v.Press("Set password", F{"new_password": NewPassword}).Says("Password changed")
		s.TryLogin("new", NewPassword).Want(200)
		v.Open(s.LastMail("new@example.com", "Reset").Link).Want(400).Says("This link no longer works")
	})
}
