package oauth

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func introspect(c *Client, token string, as Option) *Response {
	return c.Post("/oauth/introspect", F{"token": token}, as).Want(200)
}

func TestUserinfo(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		ada := s.Register("ada", J{"name": "Ada", "username": "ada"})
		for scope, want := range map[string]string{
			"openid":         ``,
			"openid email":   `,"email":"ada@example.com","email_verified":false`,
			"openid profile": `,"name":"Ada","preferred_username":"ada"`,
		} {
			token := s.PasswordGrant("ada", F{"scope": scope, "resource": "https://api.example.com"}).Str("access_token")
			for _, r := range []*Response{s.Get("/oauth/userinfo", Bearer(token)), s.Post("/oauth/userinfo", nil, Bearer(token)), s.Post("/oauth/userinfo", F{"access_token": token})} {
				Equal(t, strings.TrimSpace(r.Want(200).Body), `{"sub":"`+ada.ID+`"`+want+`}`)
			}
			s.Get("/oauth/userinfo?access_token="+token).Fails(401, "invalid_token")
			s.Post("/oauth/userinfo", F{"access_token": token}, Bearer(token)).Fails(400, "invalid_request")
		}
		ada.Get("/oauth/userinfo").Fails(403, "insufficient_scope").HasHeader("WWW-Authenticate", `Bearer realm="mintmark", error="insufficient_scope"`)
		s.Get("/oauth/userinfo", Bearer(s.PasswordGrant("ada", F{"scope": "openid", "client_id": "gateway"}).Str("id_token"))).Fails(401, "invalid_token")
	})
}

func TestClientCredentials(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		grant := func(more F, options ...Option) *Response {
			return s.Post("/oauth/token", Merged(F{"grant_type": "client_credentials"}, more), options...)
		}
		all := grant(nil, MachineSecret).Want(200).Has("scope", "reports mintmark:admin", "refresh_token", nil, "id_token", nil)
		Claims(t, all.Str("access_token")).Has("sub", "client:machine", "aud", []string{"https://api.example.com", s.Issuer}, "sid", nil, "role", nil, "email_verified", nil)
		Claims(t, MachineToken(s.Client, "reports")).Has("aud", "https://api.example.com")
		grant(F{"scope": "openid"}, MachineSecret).Fails(400, "invalid_scope")
		grant(F{"scope": "reports", "resource": s.Issuer}, MachineSecret).Fails(400, "invalid_target")
		grant(F{"client_id": "app"}).Fails(400, "unauthorized_client")
		grant(F{"client_id": "machine"}).Fails(401, "invalid_client")
		grant(nil).Fails(401, "invalid_client")

		bot := s.Session(all)
		created := bot.Post(Admin+"/users", J{"email": "first@example.com"}).Want(201).Has("role", "USER")
		bot.Do("PATCH", Admin+"/users/"+created.Str("id"), J{"role": "ADMIN"}).Fails(403, "forbidden")
		bot.Get(Admin+"/audit").Has("items.0.actor_id", "client:machine")
		for range 2 {
			s.Post("/oauth/revoke", F{"token": bot.Access}, MachineSecret).Want(200)
		}
		bot.Get(Admin+"/users").Fails(401, "invalid_token")
		Equal(t, s.DB.Count(t, "mintmark_revocations WHERE claim = 'jti'"), 1)
	})
}

func TestIntrospectionAndRevocation(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		ada, partner := s.Register("ada"), Basic("partner", OddSecret)
		theirs := s.Session(s.PasswordGrant("ada", nil, partner))
		inactive := func(token string, as Option) { Equal(t, introspect(s.Client, token, as).Body, "{\"active\":false}\n") }
		introspect(s.Client, ada.Access, MachineSecret).Has("active", true, "sub", ada.ID, "client_id", "app", "token_type", "Bearer", "role", "OPERATOR")
		introspect(s.Client, theirs.Refresh, partner).Has("active", true, "sub", ada.ID, "token_use", "refresh")
		for _, token := range []string{theirs.Refresh, "junk", "a.b.c", s.PasswordGrant("ada", F{"scope": "openid"}).Str("id_token")} {
			inactive(token, MachineSecret)
		}
		s.Post("/oauth/introspect", F{"token": ada.Access}).Fails(401, "invalid_client")
		s.Post("/oauth/introspect", F{"token": ada.Access, "client_id": "app"}).Fails(401, "invalid_client")
		s.Post("/oauth/introspect", F{}, partner).Fails(400, "invalid_request")

		revoke := func(token string, options ...Option) *Response {
			return s.Post("/oauth/revoke", F{"token": token, "token_type_hint": "refresh_token"}, options...)
		}
		revoke(ada.Access, partner).Fails(400, "invalid_grant")
		revoke(ada.Refresh, partner).Fails(400, "invalid_grant")
		revoke("junk").Want(200)
		ada.Alive()
		revoke(ada.Access).Want(200)
		ada.Dead()
		revoke(theirs.Refresh, partner).Want(200)
		inactive(theirs.Access, partner)
		inactive(theirs.Refresh, partner)

		expired := s.Login("ada")
		s.Clock.Advance(15 * time.Minute)
		inactive(expired.Access, partner)
	})
}

func TestDeviceFlow(t *testing.T) {
	Each(t, OpenIDYAML+"limits: {failures: [3/h]}", func(t *testing.T, s *Server) {
		ada, v := s.Register("ada"), s.Visitor()
		start := func() *Response { return s.Post("/oauth/device", F{"client_id": "tv", "scope": "openid"}).Want(200) }
		poll := func(d *Response) *Response {
			return s.Post("/oauth/token", F{"grant_type": "urn:ietf:params:oauth:grant-type:device_code", "client_id": "tv", "device_code": d.Str("device_code")})
		}
		s.Post("/oauth/device", F{"client_id": "app"}).Fails(400, "unauthorized_client")
		d := start().Has("verification_uri", s.Issuer+"/device", "interval", 5, "expires_in", 600)
		poll(d).Fails(400, "authorization_pending")
		poll(d).Fails(400, "slow_down")
		s.Clock.Advance(5 * time.Second)

		v.Open("/device")
		v.SignIn("ada")
		v.Press("Continue", F{"user_code": strings.ToLower(strings.ReplaceAll(d.Str("user_code"), "-", " "))}).Says("Connect Living Room TV?")
		poll(d).Fails(400, "authorization_pending")
		v.Press("Allow").Says("Device connected")
		counts, polls := AtOnce(6, func(int) *Response { return poll(d) })
		Equal(t, counts, map[string]int{"200": 1, "400 invalid_grant": 5})

		declined := start()
		v.Open(declined.Str("verification_uri_complete")).Says("Connect Living Room TV?") // asked again, despite the consent
		v.Press("Deny")
		poll(declined).Fails(400, "access_denied")

		voided := start()
		v.Open(voided.Str("verification_uri_complete"))
		v.Press("Allow")
		v.Open("/")
		v.Press("Sign out")
		poll(voided).Fails(400, "invalid_grant")
		for _, r := range polls { // the device stays signed in
			if r.Status == 200 {
				s.Session(r).Get("/oauth/userinfo").Has("sub", ada.ID)
			}
		}

		late, v := start(), s.SignedIn("ada")
		s.Clock.Advance(10 * time.Minute)
		poll(late).Fails(400, "expired_token")
		for range 3 {
			v.Open(late.Str("verification_uri_complete")).Want(400).Says("wrong or has expired")
		}
		v.Open(start().Str("verification_uri_complete")).Want(429)
	})
}
