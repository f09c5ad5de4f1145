package login

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestWhoseAccountItIs(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		f.Get(Auth+"/oauth/providers").Has("items", []J{{"id": "google", "name": "Google"}, {"id": "microsoft", "name": "Microsoft"}, {"id": "github", "name": "GitHub"}})

		t.Log("a new user, verified only if the address is trusted")
		fresh := Person("1", "Fresh", "true")
		fresh.Claims["name"], fresh.Claims["picture"], fresh.Claims["iss"] = "Fre\x00sh", "javascript:alert(1)", strings.TrimPrefix(f.Google.URL, "http://")
		created := f.WithGoogle(fresh).Want(200).Has("user.email", "fresh@example.com", "user.email_verified", true, "user.has_password", false,
			"user.name", "Fre sh", "user.avatar_url", nil, "user.identities", []J{{"provider": "google", "email": "fresh@example.com"}})
		f.Session(created).Claims().Has("amr", []string{"fed"})
		f.WithGoogle(Person("2", "unsure", false)).Want(200).Has("user.email_verified", false)
		f.Post(Auth+"/verify/confirm", J{"token": f.LastMail("unsure@example.com", "Verify").Token()}).Want(200)
		f.WithGoogle(Person("2", "unsure", false)).Want(200).Has("user.email_verified", true, "user.identities.*.provider", []string{"google"})

		t.Log("the user who has the subject, whatever the address is now")
		ada := f.Verified("ada")
		f.WithGoogle(Person("1", "ada", true)).Has("user.id", created.Str("user.id"))
		f.WithGoogle(Account{Claims: J{"sub": "1"}}).Has("user.id", created.Str("user.id"))

		t.Log("an address that is not trusted, or none")
		f.WithGoogle(Person("3", "ada", false)).Fails(409, "account_exists")
		SignInAt(f.Client, f.Microsoft, "microsoft", Person("1", "ada", true)).Fails(409, "account_exists")
		f.WithGoogle(Account{Claims: J{"sub": "4"}}).Fails(403, "access_denied").Says("no usable email address")

		t.Log("a trusted address")
		f.WithGoogle(Person("3", "ADA", true)).Has("user.id", ada.ID, "user.has_password", true)
		ada.Alive()

		t.Log("a ban")
		bob := f.Verified("bob")
		f.Session(created).Post(UserPath(bob)+"/ban", J{"reason": "spam"}).Want(200)
		f.WithGoogle(Person("5", "bob", true)).Fails(403, "account_banned")
		SentBack(t, f.WithGoogle(Person("5", "bob", true), ViaApp), "account_banned")
		Equal(t, []int{f.DB.Count(t, "mintmark_users"), f.DB.Count(t, "mintmark_identities")}, []int{4, 3})

		t.Log("a user with no password")
		f.TryLogin("unsure", Password).Fails(401, "invalid_credentials")
		f.Session(f.WithGoogle(Person("2", "unsure", false))).Do("DELETE", Auth+"/me", nil).Want(200)

		f.Google.Next(Person("6", "twice", true))
		counts, _ := AtOnce(5, func(int) *Response { return f.Visitor().Open(StartURL("google")) })
		Equal(t, counts, map[string]int{"200": 5})
	})
}

func TestTheFirstProofOfAnAddressEvictsASquatter(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		for name, prove := range map[string]func(name string) *Response{
			"provider": func(name string) *Response {
				return f.WithGoogle(Person("owner", name, true)).Has("user.has_password", false, "user.identities.*.provider", []string{"google"})
			},
			"reset": func(name string) *Response {
				ResetPassword(f.Client, name+"@example.com")
				return f.TryLogin(name, NewPassword).Has("user.identities", []any{})
			},
		} {
			squatter, backDoor := f.Register(name), Person("squatter "+name, name, false)
			f.Link(t, squatter, f.Microsoft, "microsoft", backDoor).Want(200)
			waiting := CodeOf(t, SignInAt(f.Client, f.Microsoft, "microsoft", backDoor, ViaApp))

			prove(name).Has("user.id", squatter.ID, "user.email_verified", true)
			squatter.Dead()
			f.TryLogin(name, Password).Want(401)
			Redeem(f.Client, waiting).Fails(400, "invalid_grant")
			SignInAt(f.Client, f.Microsoft, "microsoft", backDoor).Fails(409, "account_exists")
			f.LastMail(squatter.Email, "secured")
		}
	})
}

func TestAnAccountThatWasNeverAskedForProof(t *testing.T) {
	EachFederated(t, OpenIDYAML+"email: {verification: false}", func(t *testing.T, f Federated) {
		ada := f.Register("ada")
		f.WithGoogle(Person("1", "ada", true)).Fails(409, "account_exists")
		f.Link(t, ada, f.Google, "google", Person("1", "ada", true)).Want(200)
		ResetPassword(f.Client, ada.Email)
		f.WithGoogle(Person("1", "ada", true)).Has("user.id", ada.ID)
	})
}

func TestLinkAndUnlink(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		ada, bob, linking := f.Register("ada"), f.Register("bob"), Merged(ViaApp, F{"intent": "link"})
		code := CodeOf(t, f.WithGoogle(Person("1", "other", true), linking))
		Redeem(f.Client, code).Fails(400, "invalid_grant")
		bob.Post(Auth+"/oauth/link", J{"code": code, "code_verifier": CodeVerifier + "x"}).Fails(400, "invalid_link")
		ada.Post(Auth+"/oauth/link", J{"code": code, "code_verifier": CodeVerifier}).Want(200).Has("identities.*.email", []string{"other@example.com"})
		ada.Post(Auth+"/oauth/link", J{"code": code, "code_verifier": CodeVerifier}).Fails(400, "invalid_link")
		ada.Post(Auth+"/oauth/link", J{"code": CodeOf(t, f.WithGoogle(Person("1", "other", true), ViaApp)), "code_verifier": CodeVerifier}).Fails(400, "invalid_link")
		f.Link(t, bob, f.Google, "google", Person("1", "other", true)).Fails(409, "identity_taken")
		Equal(t, f.DB.Count(t, "mintmark_users"), 2)

		unlink := func(s *Session, provider string) *Response {
			return s.Post(Auth+"/oauth/unlink", J{"provider": provider})
		}
		f.Clock.Advance(11 * time.Minute)
		unlink(ada, "google").Fails(403, "reauthentication_required")
		f.Link(t, ada, f.Microsoft, "microsoft", Person("1", "ada", false)).Fails(403, "reauthentication_required")
		unlink(f.Login("ada"), "github").Fails(404, "not_found")
		unlink(f.Login("ada"), "google").Want(200).Has("identities", []any{})

		cy := f.Session(f.WithGoogle(Person("2", "cy", true)))
		f.Link(t, cy, f.Microsoft, "microsoft", Person("2", "cy", false)).Want(200)
		counts, _ := AtOnce(2, func(i int) *Response { return unlink(cy, []string{"google", "microsoft"}[i]) })
		Equal(t, counts, map[string]int{"200": 1, "409 last_login_method": 1})
		cy.Do("PUT", Auth+"/change-password", J{"new_password": Password}).Want(200)
		unlink(cy, cy.Me().Str("identities.0.provider")).Want(200)
		f.Login("cy")
	})
}

func TestAProvidersIDIsOnlyAName(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		db, first, second := e.Ready(t), NewUpstream(t), NewUpstream(t)
		before := Start(t, Setup{DB: db, YAML: "providers:\n" + first.Provider("work", "gitlab", "")})
		id := SignInAt(before.Client, first, "work", Person("1", "ada", true)).Has("user.email_verified", false).Str("user.id")
		after := Start(t, Setup{DB: db, YAML: "providers:\n" + first.Provider("renamed", "gitlab", "") + second.Provider("work", "gitlab", "")})
		SignInAt(after.Client, first, "renamed", Person("1", "ada", true)).Has("user.id", id, "user.identities.0.provider", "renamed")
		SignInAt(after.Client, second, "work", Person("1", "ada", true)).Fails(409, "account_exists")
	})
}

func TestAttemptsBelongToOneBrowser(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		f.Google.Next(Person("1", "ada", true))
		v := f.Visitor()
		callback := func() string { return v.Get(v.Get(StartURL("google", ViaApp)).Location().String()).Location().String() }
		first, second, late := callback(), callback(), callback()
		f.Visitor().Open(first).Want(400).Says("another browser")
		v.Get(strings.Replace(first, "/google/", "/microsoft/", 1)).Fails(400, "invalid_link")
		Redeem(f.Client, CodeOf(t, v.Open(first)), F{"redirect_uri": "", "client_id": ""}).Want(200)
		v.Get(first).Fails(400, "invalid_link")
		code := CodeOf(t, v.Open(second))
		started := f.Session(Redeem(f.Client, code))
		Redeem(f.Client, code).Fails(400, "invalid_grant")
		started.Dead()
		Equal(t, IsSignedIn(v), false)
		f.Clock.Advance(15 * time.Minute)
		v.Get(late).Fails(400, "invalid_link")

		v.Open(StartURL("google", ViaApp, F{"redirect_uri": "https://evil.example/cb"})).Want(400).HasHeader("Location", "")
		v.Open(StartURL("google", F{"intent": "link"})).Want(400)
		v.Get(StartURL("nobody")).Fails(404, "not_found")
		SentBack(t, v.Open(StartURL("google", ViaApp, F{"code_challenge": ""})), "invalid_request")
		SentBack(t, v.Open(StartURL("google", ViaApp, F{"client_id": "shop", "redirect_uri": ShopURI})), "unauthorized_client")
	})
}

func TestAProvidersFailureReachesTheApp(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		down := func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }
		f.Google.Break(down)
		f.WithGoogle(Person("1", "ada", true)).Want(503).Says("Google cannot be reached")
		SentBack(t, f.WithGoogle(Person("1", "ada", true), ViaApp), "temporarily_unavailable")
		v := f.Visitor()
		SentBack(t, Authorize(v, F{"provider": "google"}), "temporarily_unavailable")
		v.Open("/login")
		v.Press("Continue with Google").Want(503).Says("Google cannot be reached").Says("Continue with GitHub")
		f.Google.Break(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.Repeat(" ", 2<<20)) })
		f.WithGoogle(Person("1", "ada", true)).Want(503)
		f.Google.Break(nil)

		declined := Account{Callback: F{"error": "access_denied"}}
		f.WithGoogle(declined).Fails(403, "access_denied")
		SentBack(t, f.WithGoogle(declined, ViaApp), "access_denied")
		SentBack(t, Authorize(v, F{"provider": "google"}), "access_denied")
		Authorize(v)
		SentBack(t, v.Press("Continue with Google"), "access_denied")

		for _, forged := range []J{{"nonce": "other"}, {"aud": "other"}, {"azp": "other"}, {"iss": "https://evil.example"}, {"exp": 1}, {"sub": ""}, {"sub": "a\x00"}} {
			who := Person("1", "ada", true)
			for name, value := range forged {
				who.Claims[name] = value
			}
			SentBack(t, f.WithGoogle(who, ViaApp), "provider_error")
		}
		Equal(t, f.DB.Count(t, "mintmark_users"), 0)
		Equal(t, strings.Contains(f.Log.String(), UpstreamSecret), false)

		f.Google.Next(Person("1", "ada", true))
		Redeem(f.Client, CodeOf(t, Authorize(v, F{"provider": "google", "login_hint": "ada@example.com", "prompt": "login"}))).Want(200)
		Equal(t, []string{f.Google.LastQuery().Get("login_hint"), f.Google.LastQuery().Get("prompt")}, []string{"ada@example.com", "select_account"})
	})
}

func TestGitHub(t *testing.T) {
	EachFederated(t, "", func(t *testing.T, f Federated) {
		address := func(name string, primary, verified bool) J {
			return J{"email": name + "@example.com", "primary": primary, "verified": verified}
		}
		login := func(a Account) *Response { return SignInAt(f.Client, f.GitHub, "github", a) }
		ada := Account{Claims: J{"id": 9007199254740993, "login": "ada", "email": nil, "name": nil}, Emails: []J{address("old", false, true), address("Ada", true, true)}}
		id := login(ada).Want(200).Has("user.email", "ada@example.com", "user.email_verified", true, "user.name", "").Str("user.id")
		Equal(t, f.GitHub.LastQuery().Get("scope"), "read:user user:email")
		Equal(t, f.DB.Count(t, "mintmark_identities WHERE subject = '9007199254740993'"), 1)

		renamed := Account{Claims: J{"id": 9007199254740993, "login": "lovelace"}, FormEncoded: true, Callback: F{"iss": f.GitHub.URL + "/login/oauth"}}
		login(renamed).Has("user.id", id)
		renamed.Callback = F{"iss": "https://evil.example/login/oauth"}
		login(renamed).Fails(400, "provider_error")

		login(Account{Claims: J{"id": 2, "login": "ada", "email": "ada@example.com"}, Emails: []J{address("ada", true, false), address("eve", false, true)}}).Fails(403, "access_denied")
		for _, formEncoded := range []bool{false, true} {
			login(Account{TokenError: "bad_verification_code", FormEncoded: formEncoded}).Fails(400, "provider_error")
		}
		Equal(t, strings.Contains(f.Log.String(), "bad_verification_code"), true)
		Equal(t, f.DB.Count(t, "mintmark_users"), 1)
	})
}

func TestDomainsAndTrust(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		up := NewUpstream(t)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "providers:\n" + up.Provider("workspace", "google", ", allowed_domains: [Example.com]") +
			up.Provider("strict", "google", ", trust_email: authoritative") + up.Provider("lab", "gitlab", ", allowed_domains: [example.com], scopes: [openid, email]") +
			up.Provider("entra", "microsoft", ", trust_email: verified")})
		for i, c := range []struct {
			provider, domain string
			claims           J
			want             any // email_verified, or nil for a refusal
		}{
			{"workspace", "example.com", J{"email_verified": true, "hd": "example.com"}, true},
			{"workspace", "example.com", J{"email_verified": true}, nil},
			{"workspace", "example.com", J{"email_verified": false, "hd": "example.com"}, nil},
			{"strict", "example.com", J{"email_verified": true}, false},
			{"strict", "gmail.com", J{"email_verified": true}, true},
			{"strict", "example.com", J{"email_verified": true, "hd": "example.com"}, true},
			{"lab", "example.com", J{"email_verified": true}, false},
			{"lab", "notexample.com", J{"email_verified": true}, nil},
			{"lab", "example.com", J{"email_verified": "false"}, nil},
			{"entra", "example.com", J{"email_verified": true}, false},
			{"entra", "example.com", J{"xms_edov": true}, true},
		} {
			c.claims["sub"], c.claims["email"] = fmt.Sprint(i), fmt.Sprintf("user%d@%s", i, c.domain)
			r := SignInAt(s.Client, up, c.provider, Account{Claims: c.claims}).Has("user.email_verified", c.want)
			if c.want == nil {
				r.Fails(403, "access_denied")
			}
		}
	})
}

func TestSignUpRulesHoldForProviders(t *testing.T) {
	EachFederated(t, "signup: {mode: invite, first_user_is_operator: true, require_organization: true}", func(t *testing.T, f Federated) {
		f.Google.Next(Person("1", "owner", true))
		v := f.Visitor()
		v.Open("/login")
		v.Press("Continue with Google").Want(400).Says("Create your account")
		v.Press("Continue with Google", F{"organization_name": "Acme"}).Says("signed in as")
		owner := f.Session(f.WithGoogle(Person("1", "owner", true)).Has("user.role", "OPERATOR", "user.organization.name", "Acme"))

		f.WithGoogle(Person("2", "bob", true), F{"organization_name": "Other"}).Fails(403, "signup_closed")
		invitation := F{"invite_token": owner.Invite("bob", "viewer")}
		f.WithGoogle(Person("3", "eve", true), invitation).Fails(400, "invalid_invitation")
		f.WithGoogle(Person("2", "bob", false), invitation).Has("user.organization.role", "viewer", "user.email_verified", true)
		Equal(t, f.DB.Count(t, "mintmark_users"), 2)
	})
}

func TestAnIndependentIssuer(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p := Run(t, Setup{DB: e.Ready(t), YAML: OpenIDYAML + StartIssuer(t)})
		Equal(t, strings.Contains(p.CLI("", "config", "check"), p.Issuer+Auth+"/oauth/corp/callback"), true)
		v := p.Visitor()
		Authorize(v, F{"provider": "corp"})
		SentBack(t, v.Press("Cancel"), "access_denied")
		Authorize(v, F{"provider": "corp"})
		tokens := Redeem(p.Client, CodeOf(t, v.Press("Log in", F{"login": "ada"})))
		p.Session(tokens).Me().Has("email", "ada@corp.example", "email_verified", true, "name", "ada at Corp", "identities.0.provider", "corp")
	})
}
