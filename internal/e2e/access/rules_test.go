package access

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

const resourcesYAML = `
clients:
  - {id: app, redirect_uris: [` + AppURI + `], audiences: [` + files + `, "https://ORDERS.example.com:443/"], scopes: [orders.read, orders.admin, read]}
  - {id: shop, name: Shop, secret: shop secret, redirect_uris: ["` + ShopURI + `"], audiences: [` + orders + `], scopes: [orders.read, orders.admin]}
  - {id: machine, secret: machine secret, grants: [client_credentials], audiences: [` + orders + `], scopes: [orders.admin], allow: {groups: [nobody]}}
resources:
  - id: ` + orders + `
    name: The <Orders> API
    allow: {verified_email: true}
    scopes:
      orders.read: {description: See your <orders>}
      orders.admin: {description: Manage all orders, allow: {groups: [support]}}
      read: {allow: {role: ADMIN}}
      unused:
  - id: ` + files + `
    scopes: {read: {}}
`

func TestAResourceIsGuardedWhereverItIsNamed(t *testing.T) {
	EachBinary(t, resourcesYAML, func(t *testing.T, p *Process) {
		root, ada := p.Register("root"), p.Register("ada")
		named := F{"resource": orders}
		p.PasswordGrant("ada", named).Fails(400, "invalid_grant")
		p.PasswordGrant("ada", F{"audience": orders}).Fails(400, "invalid_grant")
		p.RefreshGrant(ada.Refresh, named).Fails(400, "invalid_target").Says("verified")
		ada.Alive()

		v := p.SignedIn("ada")
		Authorize(v, named).Says("The &lt;Orders&gt; API needs a verified email address")
		code := CodeOf(t, Authorize(v))
		Redeem(p.Client, code, named).Fails(400, "invalid_grant")
		Redeem(p.Client, code).Want(200)

		t.Log("losing what a rule needs ends the sessions that it covered, and no others")
		change(root, ada, J{"email_verified": true})
		started, reached, first := p.Session(p.PasswordGrant("ada", named)), p.Login("ada"), p.Session(Redeem(p.Client, CodeOf(t, Authorize(v)), named))
		reached = p.Session(p.RefreshGrant(reached.Refresh, named))
		api := p.Verifier(func(c *verify.Config) { c.Audience = "https://ORDERS.example.com:443/" })
		Verdict(t, api, reached.Access, nil)
		change(root, ada, J{"email_verified": false})
		for _, s := range []*Session{started, reached, first} {
			Verdict(t, api, s.Access, verify.ErrRevoked)
			p.RefreshGrant(s.Refresh, nil).Fails(400, "invalid_grant")
		}
		ada.Alive()
		Equal(t, IsSignedIn(v), true)
		root.Get(Admin+"/audit?type=session.ended").Has("items.0.details.reason", "allow", "items.0.details.sessions", "3")

		t.Log("no rule about users applies to a client's own token")
		Claims(t, MachineToken(p.Client, "orders.admin")).Has("aud", orders, "scope", "orders.admin")
	})
}

func TestAScopeThatIsNotAllowedIsLeftOut(t *testing.T) {
	EachBinary(t, resourcesYAML, func(t *testing.T, p *Process) {
		root := p.Register("root")
		ada, bob := newUser(p.Client, root, "ada"), newUser(p.Client, root, "bob")
		support := newGroup(root, "support", bob)
		const asked = "orders.read orders.admin"

		v := p.SignedIn("ada")
		consent := Authorize(v, AsShop, F{"scope": asked}).Says("Use The &lt;Orders&gt; API on your behalf").Says("See your &lt;orders&gt;")
		if strings.Contains(consent.Body, "Manage all") {
			t.Fatalf("%s\nasks for what the user cannot give", consent)
		}
		shop := p.Session(RedeemAsShop(p.Client, CodeOf(t, v.Press("Allow"))).Has("scope", "orders.read"))
		CodeOf(t, Authorize(v, AsShop, F{"scope": asked})) // the consent is enough
		root.Do("PUT", support+"/members/"+ada.ID, nil).Want(200)
		p.RefreshGrant(shop.Refresh, F{"scope": asked}, ShopSecret).Want(200).Has("scope", "orders.read")
		Authorize(v, AsShop, F{"scope": asked}).Says("Manage all orders")

		t.Log("a scope means what the token's API says, or else what every API says")
		p.PasswordGrant("bob", F{"scope": "read email"}).Has("scope", "read email")
		p.PasswordGrant("bob", F{"scope": "read email", "resource": orders}).Has("scope", "email")
		newUser(p.Client, root, "eve")
		p.PasswordGrant("eve", F{"scope": asked}).Has("scope", "orders.read")
		SentBack(t, Authorize(v, F{"scope": "unused"}), "invalid_scope")

		t.Log("a rule that changes reaches the scope at the next refresh")
		full := p.Session(p.PasswordGrant("bob", F{"scope": asked, "resource": orders}).Has("scope", asked))
		p.Reload(strings.Replace(resourcesYAML, "[support]", "[others]", 1))
		full.Rotate().Claims().Has("scope", "orders.read")
		p.RefreshGrant(full.Refresh, F{"scope": "orders.admin"}).Want(200).Has("scope", "")
	})
}

const mfaYAML = `
clients:
  - {id: app, redirect_uris: [` + AppURI + `], allow: {mfa: true}}
  - {id: partner, secret: partner secret, grants: [password, refresh_token], allow: {mfa: true}}
  - {id: plain, first_party: true, grants: [password, refresh_token, authorization_code], redirect_uris: [` + AppURI + `]}
`

var asPlain = F{"client_id": "plain"}

// startMFA has an operator, who gets around the rule through another client.
func startMFA(t *testing.T, e Engine) (p *Process, root *Session, user func(name string) *Session) {
	p = Run(t, Setup{DB: e.Ready(t), YAML: mfaYAML})
	p.CLI(Password, "users", "create", "--email", "root@example.com")
	root = p.Session(p.PasswordGrant("root", asPlain))
	return p, root, func(name string) *Session {
		root.Post(Admin+"/users", J{"email": name + "@example.com", "password": Password, "email_verified": true}).Want(201)
		return p.Session(p.PasswordGrant(name, asPlain))
	}
}

func TestEnrollingWithAnMFAToken(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p, root, user := startMFA(t, e)
		earlier := user("ada")
		token := p.TryLogin("ada", Password).Fails(403, "mfa_enrollment_required").Str("mfa_token")
		p.Get(Auth+"/me", Bearer(token)).Fails(401, "invalid_token")
		p.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": "123456"}).Fails(401, "invalid_credentials")
		p.Post(Auth+"/mfa/totp/confirm", J{"mfa_token": token, "code": "123456"}).Fails(400, "invalid_link")
		p.Post(Auth+"/mfa/totp", J{"mfa_token": "something else"}).Fails(401, "invalid_credentials")
		app := &Authenticator{Secret: p.Post(Auth+"/mfa/totp", J{"mfa_token": token}).Want(200).Str("secret")}
		p.Post(Auth+"/mfa/totp/confirm", J{"mfa_token": token, "code": app.At(time.Now().Add(-time.Hour))}).Fails(401, "invalid_credentials")
		done := p.Post(Auth+"/mfa/totp/confirm", J{"mfa_token": token, "code": app.At(time.Now())}).Want(200).Has("user.mfa_enabled", true)
		ada := p.Session(done)
		ada.Claims().Has("acr", "mfa", "amr", []string{"pwd", "otp", "mfa"})
		Equal(t, done.Len("recovery_codes"), 10)
		ada.Alive()
		earlier.Me().Fails(401, "invalid_token")
		p.Post(Auth+"/mfa/totp", J{"mfa_token": token}).Fails(401, "invalid_credentials")
		p.Post(Auth+"/mfa/totp", J{"mfa_token": p.Challenge("ada")}).Fails(401, "invalid_credentials") // the other kind of mfa_token

		t.Log("losing the factor ends what it let in")
		other := p.Session(p.Post("/oauth/token", F{"grant_type": "urn:mintmark:grant-type:mfa", "client_id": "plain", "code": done.Str("recovery_codes.0"),
			"mfa_token": p.PasswordGrant("ada", asPlain).Str("mfa_token")}))
		v := p.SignedIn("ada")
		v.Press("Verify", F{"code": done.Str("recovery_codes.1")})
		root.Do("DELETE", UserPath(ada)+"/mfa", nil).Want(200)
		ada.Dead()
		other.Me().Want(200)
		SentBack(t, Authorize(v, F{"prompt": "none"}), "interaction_required")
		child := p.Session(Redeem(p.Client, CodeOf(t, Authorize(v, asPlain)), asPlain))
		key := p.SecurityKey(true)
		other.AddPasskey(key).Want(201) // which the browser has not shown
		SentBack(t, Authorize(v, F{"prompt": "none"}), "interaction_required")
		child.Post(Auth+"/mfa/totp", nil).Fails(403, "forbidden")
		p.LoginWithPasskey(key).Want(200)

		t.Log("another client gets no tokens from a route that it has not authenticated at")
		user("bob")
		asPartner := Basic("partner", "partner secret")
		token = p.PasswordGrant("bob", nil, asPartner).Fails(403, "mfa_enrollment_required").Str("mfa_token")
		app.Secret = p.Post(Auth+"/mfa/totp", J{"mfa_token": token}).Str("secret")
		done = p.Post(Auth+"/mfa/totp/confirm", J{"mfa_token": token, "code": app.At(time.Now())}).Want(200).Has("access_token", nil)
		p.Post("/oauth/token", F{"grant_type": "urn:mintmark:grant-type:mfa", "code": done.Str("recovery_codes.0"),
			"mfa_token": p.PasswordGrant("bob", nil, asPartner).Fails(403, "mfa_required").Str("mfa_token")}, asPartner).Want(200)

		t.Log("a ban or a new password voids the token")
		eve := user("eve")
		token = p.TryLogin("eve", Password).Str("mfa_token")
		eve.Do("PUT", Auth+"/change-password", J{"current_password": Password, "new_password": NewPassword}).Want(200)
		p.Post(Auth+"/mfa/totp", J{"mfa_token": token}).Fails(401, "invalid_credentials")
		token = p.TryLogin("eve", NewPassword).Str("mfa_token")
		root.Post(UserPath(eve)+"/ban", J{"reason": "spam"}).Want(200)
		p.Post(Auth+"/mfa/totp", J{"mfa_token": token}).Fails(401, "invalid_credentials")
	})
}

func TestAPasswordNeverEnrolsOverAPasskey(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p, root, user := startMFA(t, e)
		root.Do("DELETE", UserPath(root)+"/passkeys/"+root.AddPasskey(p.SecurityKey(true)).Str("id"), nil).Fails(403, "forbidden")
		weak, key := user("ada"), p.SecurityKey(true)
		early := p.TryLogin("ada", Password).Str("mfa_token")
		id := weak.AddPasskey(key).Want(201).Str("id")

		p.TryLogin("ada", Password).Fails(403, "access_denied").Has("mfa_token", nil).Says("passkey")
		p.Post(Auth+"/mfa/totp", J{"mfa_token": early}).Fails(401, "invalid_credentials")
		weak.Post(Auth+"/mfa/totp", nil).Fails(403, "forbidden")
		weak.Post(Auth+"/passkeys/register/begin", nil).Fails(403, "forbidden")
		weak.Do("DELETE", Auth+"/passkeys/"+id, nil).Fails(403, "forbidden")
		v := p.SignedIn("ada")
		Authorize(v).Says("Sign in with your passkey")
		_, _, form := v.Fill("Back to the app")
		v.Post("/access/totp/new", F{"csrf": form["csrf"]}).Want(403)

		strong := p.Session(p.LoginWithPasskey(key))
		strong.Rotate().Claims().Has("acr", "mfa")
		strong.Do("DELETE", Auth+"/passkeys/"+id, nil).Want(200)
		strong.Dead()
		weak.Me().Want(200)
	})
}

func TestAnUnverifiedAddressIsMailedALink(t *testing.T) {
	t.Parallel()
	for _, verification := range []string{"true", "false"} {
		t.Run("email.verification "+verification, func(t *testing.T) {
			EachBinary(t, "clients: [{id: app, allow: {verified_email: true}}, {id: plain, first_party: true, grants: [password]}]\nemail: {verification: "+verification+"}", func(t *testing.T, p *Process) {
				p.Post(Auth+"/register", J{"email": "ada@example.com", "password": Password}).Fails(403, "email_not_verified")
				p.TryLogin("ada", "a wrong password").Want(401)
				Equal(t, len(p.Mails("ada@example.com")), 1)
				p.TryLogin("ada", Password).Fails(403, "email_not_verified")
				Equal(t, len(p.Mails("ada@example.com")), 2)
				p.Post(Auth+"/verify/confirm", J{"token": p.LastMail("ada@example.com", "Verify").Token()}).Want(200)
				p.Login("ada").Get(Admin+"/audit?type=login.failed").Has("items.*.details.reason", []string{"email_not_verified", "wrong_password", "email_not_verified"})

				t.Log("whoever registered the address of another loses the account at its owner's reset")
				key := p.SecurityKey(true)
				p.Post(Auth+"/register", J{"email": "owner@example.com", "password": Password}).Want(403)
				p.Session(p.PasswordGrant("owner", asPlain)).AddPasskey(key).Want(201)
				ResetPassword(p.Client, "owner@example.com")
				p.TryLogin("owner", NewPassword).Want(200)
				p.LoginWithPasskey(key).Fails(401, "invalid_credentials")
			})
		})
	}
}

func TestARuleFindsAGroupInAnyCase(t *testing.T) {
	Each(t, "clients: [{id: wiki, grants: [password], allow: {groups: [satış]}}]", func(t *testing.T, s *Server) {
		root := s.Register("root")
		newGroup(root, "SATIŞ", root)
		s.PasswordGrant("root", F{"client_id": "wiki"}).Want(200)
	})
}
