package pages

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func csrfOf(v *Visitor) string {
	return strings.SplitN(strings.SplitN(v.Open("/login").Body, `name="csrf" value="`, 2)[1], `"`, 2)[0]
}

func TestBrowserSession(t *testing.T) {
	Each(t, "tokens: {refresh_ttl: 1h}", func(t *testing.T, s *Server) {
		ada, v := s.Register("ada"), s.Visitor()
		v.Open("/login")
		r := v.Press("Sign in", F{"username": "ada@example.com", "password": "a wrong password"}).Want(401).Says(`value="ada@example.com"`)
		Equal(t, strings.Contains(r.Body, "a wrong password"), false)
		v.SignIn("ada").Says("ada@example.com")

		for _, cookie := range v.HTTP.Jar.Cookies(v.Page.Request.URL) {
			s.RefreshGrant(cookie.Value, nil).Fails(400, "invalid_grant")
		}
		Equal(t, strings.Contains(s.Get("/", Header("Cookie", "mintmark_session="+ada.Refresh)).Body, "Sign out"), false)
		v.Press("Sign out")
		Equal(t, IsSignedIn(v), false)

		v = s.SignedIn("ada")
		ada.Post(Auth+"/logout-all", nil).Want(200)
		Equal(t, IsSignedIn(v), false)

		v = s.SignedIn("ada")
		s.Clock.Advance(time.Hour)
		Equal(t, IsSignedIn(v), false)
	})
}

func TestEveryFormRefusesAForgedRequest(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Register("ada")
		v := s.SignedIn("ada")
		csrf := csrfOf(v)
		events := s.DB.Count(t, "mintmark_events")
		for _, route := range s.Routes {
			path, posts := strings.CutPrefix(route, "POST ")
			if !posts || strings.HasPrefix(path, "/api/") || strings.HasPrefix(path, "/oauth/") {
				continue
			}
			form := F{"username": "ada@example.com", "password": Password}
			v.Post(path, form).Want(403)
			form["csrf"] = csrf
			v.Post(path, form, Header("Origin", "https://evil.example")).Want(403)
			s.Post(path, form).Want(403) // without the cookie
		}
		Equal(t, s.DB.Count(t, "mintmark_events"), events)
		Equal(t, IsSignedIn(v), true)
	})
}

func TestSignInLeadsNowhereElse(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Register("ada")
		for _, next := range []string{"https://evil.example/", "//evil.example", `/\evil.example`, "@evil.example", ".evil.example", "/%2e%2e/x", "/\r\nX: y"} {
			v := s.Visitor()
			v.Open("/login?next=" + url.QueryEscape(next))
			r := v.SignIn("ada").HasHeader("Location", "")
			Equal(t, "http://"+r.Request.URL.Host, s.Issuer)
		}
		other := strings.Replace(s.Issuer, "localhost", "127.0.0.1", 1)
		s.Get(other+"/login?next=%2F").Want(http.StatusTemporaryRedirect).HasHeader("Location", s.Issuer+"/login?next=%2F")
	})
}

func TestBranding(t *testing.T) {
	t.Parallel()
	logo := filepath.Join(t.TempDir(), "logo.svg")
	Check(t, os.WriteFile(logo, []byte(`<svg xmlns="http://www.w3.org/2000/svg" id="acme"/>`), 0o600))
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "name: Acme <ID>\nsignup: {mode: closed}\nlogo_file: '" + logo + "'"})
	page := s.Get("/login").Want(200).Says("Acme &lt;ID&gt;").HasHeader("X-Frame-Options", "DENY")
	Equal(t, strings.Contains(page.Body, "/register"), false)
	s.Get("/register").Want(403).Says("Sign-up is not open")
	s.Get("/assets/logo").Says(`id="acme"`).HasHeader("Content-Type", "image/svg+xml")
	s.Get("/assets/..%2fpages%2flogin.html").Want(404)
	s.Get("/nowhere", Header("Accept", "text/html")).Want(404).Says("Page not found")
}
