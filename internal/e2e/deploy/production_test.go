package deploy

import (
	"crypto/tls"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

var stepLeftRE = regexp.MustCompile(`<strong>.*(issuer|mail|proxy|factor).*</strong><span class="badge bad">to do`)

// stepsLeft asserts what the overview lists as still to do, and returns the page.
func stepsLeft(t *testing.T, page *Response, want string) string {
	t.Helper()
	var left []string
	for _, match := range stepLeftRE.FindAllStringSubmatch(page.Want(200).Says("Sign-ins by day").Body, -1) {
		left = append(left, match[1])
	}
	Equal(t, strings.Join(left, " "), want)
	Equal(t, strings.Contains(page.Body, "Before production"), want != "")
	return html.UnescapeString(page.Body)
}

// relayYAML names a port on which nothing listens.
func relayYAML() string { return "email: {smtp_url: 'smtp://" + FreeAddr() + "'}\n" }

func TestTheOverviewListsWhatIsLeftBeforeProduction(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root := p.Register("root")
		root.Staff("mod", "MODERATOR")
		root.Staff("admin", "ADMIN")
		second := root.Staff("second", "OPERATOR")
		v := p.SignedIn("admin")
		left := func(want string, options ...Option) string {
			t.Helper()
			return stepsLeft(t, v.Get("/admin", options...), want)
		}
		WantText(t, left("issuer mail proxy factor"), "4 of 4 left", "Set issuer", "email.smtp_url", "tls.cert_file", "root@example.com, second@example.com.", "required_for: OPERATOR")
		stepsLeft(t, p.SignedIn("mod").Get("/admin"), "")

		t.Log("only the reader's own request tells of a proxy")
		p.Get("/healthz", From("192.0.2.1"))
		Equal(t, strings.Contains(left("issuer mail proxy factor"), "is not trusted"), false)
		p.Reload("trusted_proxies: [10.0.0.0/8]")
		WantText(t, left("issuer mail proxy factor", From("192.0.2.1")), "The proxy at 127.0.0.1 is not trusted", `trusted_proxies: ["10.0.0.0/8", "127.0.0.1"]`)
		p.Reload("trusted_proxies: [0.0.0.0/0]")
		WantText(t, left("issuer mail proxy factor", From("192.0.2.1")), "trusted_proxies covers every address")
		cured := "trusted_proxies: [127.0.0.1]\n" + relayYAML()
		p.Reload(cured)
		left("issuer factor", From("192.0.2.1"))
		WantText(t, left("issuer proxy factor", From("192.0.2.1, 10.1.1.1")), "also pass a proxy at 10.1.1.1")
		WantText(t, left("issuer proxy factor", From("unknown")), "have it send the client's IP address")

		t.Log("a passkey counts once a password is no longer enough, and an operator who is shut out does not")
		root.AddPasskey(p.SecurityKey(true)).Want(201)
		WantText(t, left("issuer factor"), "root@example.com, second@example.com.")
		p.Reload(cured + "mfa: {required_for: OPERATOR}")
		WantText(t, left("issuer factor"), "Still without one: second@example.com.")
		p.DB.Exec(t, "UPDATE mintmark_users SET suspended = true WHERE id = '"+second.ID+"'")
		left("issuer")
		p.DB.Exec(t, "UPDATE mintmark_users SET suspended = true WHERE id = '"+root.ID+"'")
		WantText(t, left("issuer factor"), "mintmark users create")

		p.Reload(cured + "issuer: https://id.example.com")
		WantText(t, left("issuer factor"), "is still served. Restart the server.")
	})
}

// publicConsole signs the operator in, with a second factor, under an issuer whose host is never contacted.
func publicConsole(p *Process) (overview func(...Option) *Response) {
	app := p.Register("root").EnableTOTP(time.Now())
	v := p.Visitor()
	send := func(button string, typed F) {
		_, action, values := v.Fill(button, typed)
		if v.Page = v.Post(action, values); v.Page.Status == http.StatusSeeOther {
			v.Page = v.Get(v.Page.Location().RequestURI())
		}
	}
	v.Page = v.Get("/login")
	send("Sign in", F{"username": "root@example.com", "password": Password})
	send("Verify", F{"code": app.Recovery[0]})
	return func(options ...Option) *Response { return v.Get("/admin", options...) }
}

func TestTheOverviewsListGoesWhenNothingIsLeft(t *testing.T) {
	t.Parallel()
	t.Run("behind a proxy", func(t *testing.T) {
		p := Run(t, Setup{DB: SQLite.Ready(t), YAML: FixedIssuer})
		overview := publicConsole(p)
		WantText(t, stepsLeft(t, overview(), "mail proxy"), "sends no X-Forwarded-For")
		p.Reload(FixedIssuer + relayYAML() + "trusted_proxies: [127.0.0.1]")
		WantText(t, stepsLeft(t, overview(), "proxy"), "1 of 4 left", "sends no X-Forwarded-For")
		stepsLeft(t, overview(From("192.0.2.1")), "")
	})
	t.Run("with TLS of its own", func(t *testing.T) {
		dir := t.TempDir()
		roots := WriteCertificate(t, dir)
		p := Run(t, Setup{DB: SQLite.Ready(t), YAML: FixedIssuer + relayYAML() + fmt.Sprintf("tls: {cert_file: '%s/cert.pem', key_file: '%[1]s/key.pem'}", dir)})
		p.Base, p.HTTP.Transport = "https://"+p.Addr, &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots, ServerName: "localhost"}}
		overview := publicConsole(p)
		stepsLeft(t, overview(), "")
		stepsLeft(t, overview(From("192.0.2.1")), "proxy")
	})
}
