package sessions

import (
	"net/http"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func setCookie(t *testing.T, r *Response) *http.Cookie {
	t.Helper()
	cookie, err := http.ParseSetCookie(r.Header.Get("Set-Cookie"))
	Check(t, err)
	return cookie
}

func withCookie(c *http.Cookie) Option { return Header("Cookie", c.Name+"="+c.Value) }

func TestRefreshCookie(t *testing.T) {
	Each(t, "issuer: https://id.example.com/auth\ncors_origins: [https://app.example.com]", func(t *testing.T, s *Server) {
		app, stranger := Header("Origin", "https://app.example.com"), Header("Origin", "https://evil.example")
		body := J{"email": "ada@example.com", "password": Password, "refresh_cookie": true}
		s.Post(Auth+"/register", body, stranger).Fails(403, "forbidden")
		first := setCookie(t, s.Post(Auth+"/register", body, app).Want(201).Has("refresh_token", nil))
		Equal(t, first.String(), "refresh_token="+first.Value+"; Path=/auth/api/v1/auth; Max-Age=604800; HttpOnly; Secure; SameSite=Lax")
		s.Post(Auth+"/login", body, Header("Origin", "null")).Fails(403, "forbidden")
		for _, route := range []string{"/refresh", "/logout"} {
			s.Post(Auth+route, nil, withCookie(first), stranger).Fails(403, "forbidden").HasHeader("Set-Cookie", "")
		}

		counts, tabs := AtOnce(8, func(int) *Response {
			return s.Post(Auth+"/refresh", J{"refresh_cookie": false}, withCookie(first), Header("Origin", "https://id.example.com"))
		})
		Equal(t, counts, map[string]int{"200": 8})
		second := setCookie(t, tabs[0])
		for _, r := range tabs {
			Equal(t, setCookie(t, r.Has("refresh_token", nil)).Value, second.Value)
		}

		s.Clock.Advance(time.Minute)
		s.Post(Auth+"/refresh", nil, withCookie(first)).Fails(401, "invalid_refresh_token").HasHeader("Set-Cookie", "")
		s.Post(Auth+"/refresh", nil, withCookie(second)).Fails(401, "invalid_refresh_token")
		s.Post(Auth+"/refresh", nil).Fails(401, "invalid_refresh_token")

		login := s.Post(Auth+"/login", body)
		Equal(t, setCookie(t, s.Post(Auth+"/logout", nil, withCookie(setCookie(t, login)), app).Want(200)).MaxAge, -1)
		s.Session(login).Me().Want(401)
	})
}

func TestRefreshCookieByDefault(t *testing.T) {
	Each(t, "tokens: {refresh_cookie: true, cookie_same_site: strict}", func(t *testing.T, s *Server) {
		cookie := setCookie(t, s.Post(Auth+"/register", J{"email": "ada@example.com", "password": Password}).Has("refresh_token", nil))
		Equal(t, []any{cookie.SameSite, cookie.Secure}, []any{http.SameSiteStrictMode, false})
		s.Session(s.Post(Auth+"/login", J{"email": "ada@example.com", "password": Password, "refresh_cookie": false}).HasHeader("Set-Cookie", "")).Alive()
	})
}
