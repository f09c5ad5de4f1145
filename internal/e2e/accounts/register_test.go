package accounts

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestRegisterAndLogin(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Post(Auth+"/signup", J{"email": " Ada@Example.COM ", "password": Password, "username": " Ada_L ", "fullName": "<b>Zoë</b> =1+1", "role": "x"}).Want(201).
			Has("token_type", "Bearer", "expires_in", 900, "user.email", "ada@example.com", "user.username", "ada_l", "user.name", "<b>Zoë</b> =1+1",
				"user.role", "OPERATOR", "user.status", "active", "user.has_password", true, "user.email_verified", false, "user.password_hash", nil).
			HasHeader("Cache-Control", "no-store")
		s.Post(Auth+"/register", J{"email": "bob@example.com", "password": Password, "role": "OPERATOR", "email_verified": true}).
			Has("user.role", "USER", "user.email_verified", false)

		ada := s.Login("ada")
		ada.Me().Want(200).Has("id", ada.ID, "identities", []any{}, "organization", nil)
		s.Post(Auth+"/login", J{"username": "ADA_L", "password": Password}).Want(200).Has("user.id", ada.ID)
		s.PasswordGrant("", F{"username": "ada_l"}).Want(200)
		s.Post(Auth+"/refresh", J{"refreshToken": ada.Refresh}).Want(200).Has("user", nil)

		s.Post(Auth+"/register", J{"email": "ADA@example.com", "password": Password}).Fails(409, "email_taken")
		s.Post(Auth+"/register", J{"email": "eve@example.com", "username": "ADA_l", "password": Password}).Fails(409, "username_taken")
		s.TryLogin("ada", "wrong").Fails(401, "invalid_credentials").HasHeader("Content-Type", "application/problem+json")
		s.PasswordGrant("ada", F{"password": "wrong"}).Fails(400, "invalid_grant")
		Equal(t, s.DB.Count(t, "mintmark_users"), 2)
	})
}

func TestInputAsPeopleTypeIt(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		long := strings.Repeat("kx7 moss ", 9)[:79]
		for _, c := range []struct{ email, set, login, right, wrong string }{
			{"o'hara+news@mail.example.co.uk", " padded teapot 41 ", "O'Hara+News@mail.example.co.uk", " padded teapot 41 ", "padded teapot 41"},
			{"ana@bücher.example", "ma\u00f1ana teapot 41", "ana@xn--bcher-kva.example", "man\u0303ana teapot 41", "manana teapot 41"},
			{"long@example.com", long + "a", "long@example.com", long + "a", long + "b"},
		} {
			s.Post(Auth+"/register", J{"email": c.email, "password": c.set}).Want(201).Has("user.email", c.email)
			s.PasswordGrant("", F{"username": c.login, "password": c.right}).Want(200)
			s.Post(Auth+"/login", J{"email": c.login, "password": c.wrong}).Fails(401, "invalid_credentials")
		}

		body := `{"email":"long@example.com","password":"` + long + `a"}`
		for _, contentType := range []string{"application/json; charset=utf-8", "application/x-www-form-urlencoded", ""} {
			r := s.Post(Auth+"/login", body, Header("Content-Type", contentType)).Want(200)
			s.Get(Auth+"/me", Header("Authorization", "bearer "+r.Str("access_token"))).Want(200)
		}
		s.Post(Auth+"/login", body, Header("User-Agent", "caf\xe9 "+strings.Repeat("x", 5000)), Header("X-Request-Id", "a b\xff")).Want(200)
		s.Get("/healthz", Header("X-Request-Id", "from-proxy-1")).HasHeader("X-Request-Id", "from-proxy-1")
	})
}

func TestBadInputNamesTheFieldAndChangesNothing(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		register := func(body any) *Response { return s.Post(Auth+"/register", body) }
		register(J{"email": "Ada <ada@example.com>", "username": "a@b", "name": "a\nb", "password": "short"}).Invalid("email", "username", "name", "password")
		register(J{"email": "ada@exam\nple.com", "password": Password}).Invalid("email")
		register(J{"email": "ada.lovelace@example.com", "password": "ada.lovelace@example.com"}).Invalid("password").Says("too common")
		register(J{"email": "ada@example.com", "password": "Password123!"}).Invalid("password").Says("too common")
		register(nil).Invalid("email", "password")
		register(J{"email": 7, "password": []int{1}}).Invalid("email", "password")
		register(`{"email":"a@example.com","email":"b@example.com"}`).Invalid("email")
		for _, body := range []string{"{", "[]", "null", "email=a", `{"a":1} x`} {
			register(body).Invalid("body")
		}
		for _, field := range []string{"email", "username", "name", "password"} {
			register(J{"email": "ada@example.com", "password": Password, field: "granite\x00teapot 41"}).Invalid(field)
			register(`{"` + field + `":"granite ` + "\xff" + `teapot"}`).Invalid(field)
		}
		s.Post(Auth+"/login", J{}).Invalid("email", "password")
		s.Post(Auth+"/refresh", J{"refresh_token": "\x00"}).Invalid("refresh_token")
		s.Get(Auth + "/me?x=%00").Invalid("x")
		s.Get(Auth + "/%ff").Invalid("path")

		huge := `{"name":"` + strings.Repeat("x", 64<<10) + `"}`
		register(huge).Fails(413, "too_large")
		s.Post(Auth+"/register", huge, func(r *http.Request) { r.ContentLength, r.Body = -1, io.NopCloser(strings.NewReader(huge)) }).Fails(413, "too_large")
		s.Get("/api/v1/nothing").Fails(404, "not_found")
		s.Get(Auth+"/login").Fails(405, "method_not_allowed")
		s.Post(Auth+"/register", J{"email": "eve@example.com", "password": Password}, Header("Origin", "https://evil.example")).Fails(403, "forbidden")
		Equal(t, s.DB.Count(t, "mintmark_users"), 0)
		Equal(t, s.Register("ada").Claims().Str("role"), "OPERATOR")
	})
}

func TestRacingRegistrations(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		counts, _ := AtOnce(10, func(i int) *Response {
			return s.Post(Auth+"/register", J{"email": fmt.Sprint("user", i, "@example.com"), "password": Password})
		})
		Equal(t, counts, map[string]int{"201": 10})
		Equal(t, s.DB.Count(t, "mintmark_users WHERE role = 'OPERATOR'"), 1)
		counts, _ = AtOnce(10, func(int) *Response {
			return s.Post(Auth+"/register", J{"email": "same@example.com", "password": Password})
		})
		Equal(t, counts, map[string]int{"201": 1, "409 email_taken": 9})
	})
}

func TestSignupModes(t *testing.T) {
	for yaml, firstRole := range map[string]string{
		"signup: {mode: closed}":                               "",
		"signup: {mode: invite}":                               "",
		"signup: {mode: closed, first_user_is_operator: true}": "OPERATOR",
		"signup: {mode: invite, first_user_is_operator: true}": "OPERATOR",
	} {
		t.Run(yaml, func(t *testing.T) {
			Each(t, yaml, func(t *testing.T, s *Server) {
				if firstRole != "" {
					s.Register("ada").Claims().Has("role", firstRole)
				}
				s.Post(Auth+"/register", J{"email": "bob@example.com", "password": Password}).Fails(403, "signup_closed")
			})
		})
	}
	t.Run("a public issuer makes no operator", func(t *testing.T) {
		Each(t, "issuer: https://id.example.com", func(_ *testing.T, s *Server) { s.Register("ada").Claims().Has("role", "USER") })
	})
}

func TestPasswordSettings(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		db := e.Ready(t)
		s := Start(t, Setup{DB: db, YAML: "password: {min_length: 8, require_classes: true}"})
		s.Post(Auth+"/register", J{"email": "ada@example.com", "password": Password}).Invalid("password").Says("upper-case")
		s.Register("ada", J{"password": "Vq7!mzrt"})

		dearer := Start(t, Setup{DB: db, YAML: "password: {argon2: {memory_kib: 128, iterations: 3, parallelism: 2}}"})
		dearer.TryLogin("ada", "Vq7!mzrt").Want(200)
		Equal(t, db.Count(t, "mintmark_users WHERE password_hash LIKE '$argon2id$v=19$m=128,t=3,p=2$%'"), 1)
		dearer.TryLogin("ada", "Vq7!mzrt").Want(200)
	})
}
