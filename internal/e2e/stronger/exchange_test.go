package stronger

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

const (
	gateway = "https://gateway.example.com"
	billing = "https://billing.example.com"
	vault   = "https://vault.example.com"

	chainYAML = `
clients:
  - {id: app, audiences: [` + gateway + `, ` + billing + `]}
  - {id: bare, grants: [password], audiences: [` + gateway + `], claims: {app_metadata: null}}
  - id: gateway
    secret: gateway secret
    first_party: true
    grants: [token_exchange, client_credentials]
    serves: [` + gateway + `]
    audiences: [` + orders + `, ` + gateway + `, ` + vault + `, "http://ADDR/oauth/userinfo"]
    scopes: [orders.read, orders.admin, vault.open, "mintmark:admin"]
    claims: {contact: "{email}", tier: "{app_metadata.tier}"}
    access_ttl: 1h
  - {id: orders, secret: orders secret, grants: ["urn:ietf:params:oauth:grant-type:token-exchange"], serves: [` + orders + `], audiences: [` + billing + `], access_ttl: 1m}
  - {id: picky, secret: picky secret, grants: [token_exchange], serves: [` + gateway + `], audiences: [` + billing + `], allow: {role: ADMIN}}
  - {id: idle, secret: idle secret, serves: [` + gateway + `]}
resources:
  - {id: ` + orders + `, scopes: {orders.read: {}, orders.admin: {allow: {role: ADMIN}}}}
  - {id: ` + vault + `, allow: {verified_email: true}, scopes: {vault.open: {}}}
issuer: http://ADDR
`
)

func exchange(c *Client, by, subject string, more F) *Response {
	c.T.Helper()
	return c.Post(token, Merged(F{
		"grant_type": "urn:ietf:params:oauth:grant-type:token-exchange", "subject_token": subject, "subject_token_type": "urn:ietf:params:oauth:token-type:access_token",
	}, more), Basic(by, by+" secret"))
}

func TestOneLogoutEndsAChain(t *testing.T) {
	EachBinary(t, chainYAML, func(t *testing.T, p *Process) {
		p.Register("root")
		ada := p.Register("ada")
		second := exchange(p.Client, "gateway", ada.Access, F{"resource": orders}).Want(200).
			Has("issued_token_type", "urn:ietf:params:oauth:token-type:access_token", "token_type", "Bearer", "scope", "orders.read", "refresh_token", nil, "id_token", nil).Str("access_token")
		Claims(t, second).Has("sub", ada.ID, "aud", orders, "sid", ada.Claims().At("sid"), "exp", ada.Claims().At("exp"), "client_id", "gateway", "act", J{"sub": "client:gateway", "client_id": "gateway"})
		third := func() string {
			return exchange(p.Client, "orders", second, F{"audience": billing}).Want(200).Has("expires_in", 60).Str("access_token")
		}
		kept, revoked := third(), third()
		Claims(t, kept).Has("act.client_id", "orders", "act.act.client_id", "gateway", "sid", ada.Claims().At("sid"))
		p.Get(Auth+"/me", Bearer(second)).Fails(401, "invalid_token")

		api := p.Verifier(func(c *verify.Config) { c.Audience = billing })
		active := func(access string, want bool) {
			t.Helper()
			p.Post("/oauth/introspect", F{"token": access}, Basic("orders", "orders secret")).Has("active", want)
		}
		p.Post("/oauth/revoke", F{"token": revoked}, Basic("orders", "orders secret")).Want(200)
		p.Post(Auth+"/logout", nil, Bearer(second)).Want(200)
		Verdict(t, api, revoked, verify.ErrRevoked)
		Verdict(t, api, kept, nil)
		active(revoked, false)
		active(kept, true)
		exchange(p.Client, "orders", second, F{"audience": billing}).Fails(400, "invalid_request")
		ada.Alive()

		ada.Post(Auth+"/logout", nil).Want(200)
		Verdict(t, api, kept, verify.ErrRevoked)
		active(kept, false)
		exchange(p.Client, "gateway", ada.Access, F{"resource": orders}).Fails(400, "invalid_request")
	})
}

func TestRefusedExchanges(t *testing.T) {
	Each(t, chainYAML, func(t *testing.T, s *Server) {
		s.Register("root")
		ada := s.Register("ada")
		machine := s.Post(token, F{"grant_type": "client_credentials", "resource": gateway}, Basic("gateway", "gateway secret")).Want(200).Str("access_token")
		forBilling := s.PasswordGrant("ada", F{"scope": "openid", "resource": billing})
		for _, row := range []struct {
			by          string
			form        F
			code, cause string
		}{
			{"idle", nil, "unauthorized_client", "token_exchange"},
			{"gateway", F{"subject_token": machine}, "invalid_request", "a user's token"},
			{"gateway", F{"subject_token": forBilling.Str("access_token")}, "invalid_request", "serves"},
			{"gateway", F{"subject_token": forBilling.Str("id_token")}, "invalid_request", "is invalid"},
			{"gateway", F{"subject_token": ada.Refresh}, "invalid_request", "is invalid"},
			{"gateway", F{"subject_token_type": "urn:ietf:params:oauth:token-type:id_token"}, "invalid_request", "subject_token_type"},
			{"gateway", F{"requested_token_type": "urn:ietf:params:oauth:token-type:refresh_token"}, "invalid_request", "requested_token_type"},
			{"gateway", F{"actor_token": machine}, "invalid_request", "actor_token"},
			{"gateway", F{"resource": ""}, "invalid_target", "exactly one"},
			{"gateway", F{"audience": gateway}, "invalid_target", "exactly one"},
			{"gateway", F{"resource": billing}, "invalid_target", "not among"},
			{"gateway", F{"resource": s.Issuer}, "invalid_target", "the issuer"},
			{"gateway", F{"resource": s.Issuer + "/oauth/userinfo"}, "invalid_target", "the issuer"},
			{"gateway", F{"scope": "payroll"}, "invalid_scope", "payroll"},
			{"gateway", F{"scope": "mintmark:admin"}, "invalid_scope", "mintmark:admin"},
			{"gateway", F{"resource": vault}, "invalid_grant", "a verified email address"},
			{"picky", F{"resource": billing}, "invalid_grant", "the role ADMIN"},
		} {
			exchange(s.Client, row.by, ada.Access, Merged(F{"resource": orders}, row.form)).Fails(400, row.code).Says(row.cause)
		}
		passed := ada.Access
		for range 8 {
			passed = exchange(s.Client, "gateway", passed, F{"resource": gateway}).Want(200).Str("access_token")
		}
		exchange(s.Client, "gateway", passed, F{"resource": gateway}).Fails(400, "invalid_request").Says("8 times")
		s.Advance(15 * time.Minute)
		exchange(s.Client, "gateway", ada.Access, F{"resource": orders}).Fails(400, "invalid_request").Says("expired")
		ada.Rotate() // no refusal has ended the session
	})
}

func TestAnExchangeTellsNothingThatTheFirstTokenDidNot(t *testing.T) {
	Each(t, chainYAML, func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Verified("ada", J{"organization_name": "Acme"})
		root.Do("PATCH", UserPath(ada), J{"app_metadata": J{"tier": "gold"}}).Want(200)
		asked := F{"resource": orders, "scope": "openid email groups roles orders.admin"}

		full := exchange(s.Client, "gateway", s.PasswordGrant("ada", F{"scope": "openid email"}).Str("access_token"), asked).Has("scope", "openid email").Str("access_token")
		Claims(t, full).Has("email", ada.Email, "contact", ada.Email, "tier", "gold", "app_metadata.tier", "gold", "org_role", "admin")
		s.Get("/oauth/userinfo", Bearer(full)).Has("email", ada.Email, "tier", "gold")

		bare := exchange(s.Client, "gateway", s.PasswordGrant("ada", F{"client_id": "bare", "scope": "openid"}).Str("access_token"), asked).Has("scope", "openid").Str("access_token")
		for _, told := range []string{Claims(t, bare).Body, s.Get("/oauth/userinfo", Bearer(bare)).Want(200).Body} {
			if strings.Contains(told, ada.Email) || strings.Contains(told, "gold") {
				t.Fatal(told)
			}
		}

		s.RefreshGrant(ada.Refresh, F{"organization_id": ada.Post(Orgs, J{"name": "Other"}).Want(201).Str("id")}).Want(200)
		Claims(t, exchange(s.Client, "gateway", ada.Access, asked).Want(200).Str("access_token")).Has("org_id", nil, "org_role", nil)
	})
}

func TestLosingWhatAnExchangeNeededEndsItsSession(t *testing.T) {
	Each(t, chainYAML, func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Verified("ada")
		elsewhere := s.Login("ada")
		exchange(s.Client, "gateway", ada.Access, F{"resource": vault}).Want(200).Has("scope", "vault.open")
		exchange(s.Client, "gateway", elsewhere.Access, F{"resource": orders}).Want(200)
		root.Do("PATCH", UserPath(ada), J{"email_verified": false}).Want(200)
		ada.Dead()
		elsewhere.Alive()
	})
}
