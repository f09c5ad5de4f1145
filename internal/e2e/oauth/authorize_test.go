package oauth

import (
	"net/url"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestCodeFlowWithSingleSignOn(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		ada, v := s.Register("ada", J{"name": "Ada L"}), s.Visitor()
		Authorize(v, F{"nonce": "n-1", "login_hint": "ada@example.com", "display": "popup", "ui_locales": "se", "acr_values": "1", "claims": "{}", "unknown": "x"}).
			Want(200).Says(`value="ada@example.com"`)
		back, signedInAt := v.SignIn("ada").Want(303), s.Clock.Now().Unix()
		Equal(t, back.Location().Query().Get("iss"), s.Issuer)
		first := Redeem(s.Client, CodeOf(t, back)).Want(200).HasHeader("Cache-Control", "no-store")
		Claims(t, first.Str("id_token")).Has("iss", s.Issuer, "sub", ada.ID, "aud", "app", "nonce", "n-1", "auth_time", signedInAt,
			"amr", []string{"pwd"}, "email", ada.Email, "name", nil)

		s.Clock.Advance(time.Minute)
		second := TokensFor(t, v, F{"scope": "profile phone openid address"}).Has("scope", "profile openid")
		Claims(t, second.Str("id_token")).Has("auth_time", signedInAt, "nonce", nil, "name", "Ada L", "email", nil)

		tabs := []*Session{s.Session(first), s.Session(second)}
		Equal(t, tabs[0].Claims().Str("sid") == tabs[1].Claims().Str("sid"), false)
		tabs[0].Rotate().Post(Auth+"/logout", nil).Want(200)
		tabs[1].Alive()

		posted := v.Post("/oauth/authorize", AuthorizeForm()).Want(303)
		Redeem(s.Client, CodeOf(t, v.Open(posted.Location().String()))).Want(200)
	})
}

func TestAnswersComeBackIntact(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		v := s.SignedIn("ada")
		Equal(t, Authorize(v, F{"state": ""}).Location().Query().Has("state"), false)
		Equal(t, Authorize(v, F{"state": "a#b&c d+é"}).Location().Query().Get("state"), "a#b&c d+é")
		for _, uri := range []string{"http://127.0.0.1:51004/cb", "com.example.app:/cb"} {
			r := Authorize(v, F{"redirect_uri": uri})
			Equal(t, strings.HasPrefix(r.Header.Get("Location"), uri+"?code="), true)
			Redeem(s.Client, CodeOf(t, r), F{"redirect_uri": uri}).Want(200)
		}
		Equal(t, strings.Contains(s.Get("/login").Header.Get("Content-Security-Policy"), "form-action"), false)

		Authorize(v, AsShop, F{"redirect_uri": "", "scope": "orders"})
		Equal(t, strings.HasPrefix(v.Press("Allow").Header.Get("Location"), ShopURI+"&code="), true)

		fragment, _ := url.ParseQuery(Authorize(v, F{"response_mode": "fragment"}).Location().EscapedFragment())
		Redeem(s.Client, fragment.Get("code")).Want(200)
		Authorize(v, F{"response_mode": "form_post", "state": `"><b>`}).Want(200).Says(`action="` + AppURI + `"`).Says(`value="&#34;&gt;&lt;b&gt;"`)
	})
}

func TestBadAuthorizationRequests(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		v := s.SignedIn("ada")
		for _, bad := range []F{
			{"client_id": "nobody"}, {"client_id": ""}, {"redirect_uri": ""}, {"redirect_uri": "https://evil.example/cb"},
			{"redirect_uri": AppURI + "/x"}, {"redirect_uri": AppURI + "?x=1"}, {"redirect_uri": "http://localhost:51004/cb"},
			{"client_id": "shop"}, {"state": strings.Repeat("x", 5000)}, {"state": "\x00"},
			{"redirect_uri": "https://evil.example/cb", "request": "e30.e30.", "response_type": "token"},
		} {
			Authorize(v, bad).Want(400).HasHeader("Location", "").Says("<h1>")
		}
		v.Open("/oauth/authorize?"+AuthorizeForm().Encode()+"&redirect_uri=https://evil.example/cb").Want(400).HasHeader("Location", "")
		SentBack(t, v.Open("/oauth/authorize?"+AuthorizeForm().Encode()+"&scope=profile"), "invalid_request")

		for code, all := range map[string][]F{
			"invalid_request": {
				{"response_type": ""}, {"code_challenge": "", "code_challenge_method": ""}, {"code_challenge_method": "plain"}, {"code_challenge_method": ""},
				{"code_challenge": "short"}, {"prompt": "none login"}, {"max_age": "-1"}, {"id_token_hint": "x"}, {"provider": "nobody"}, {"response_mode": "jwt"},
			},
			"unsupported_response_type": {{"response_type": "token"}, {"response_type": "code id_token"}},
			"request_not_supported":     {{"request": "e30.e30."}},
			"request_uri_not_supported": {{"request_uri": "https://app.example.com/r"}},
			"invalid_scope":             {{"scope": "openid orders"}, {"scope": "mintmark:admin"}},
			"invalid_target":            {{"resource": "https://other.example.com"}},
		} {
			for _, bad := range all {
				SentBack(t, Authorize(v, bad), code)
			}
		}
		v.Open("/continue?request=made-up").Want(400)
	})
}

func TestCodes(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		v := s.SignedIn("ada")
		code := CodeOf(t, Authorize(v))
		wrong := []F{{"code_verifier": ""}, {"code_verifier": CodeVerifier + "x"}, {"code_verifier": CodeChallenge}, {"redirect_uri": ""},
			{"redirect_uri": "http://127.0.0.1/cb"}, {"client_id": "shop", "client_secret": "shop secret"}}
		for _, bad := range wrong {
			Redeem(s.Client, code, bad).Fails(400, "invalid_grant")
		}
		Redeem(s.Client, code, F{"resource": "https://other.example.com"}).Fails(400, "invalid_target")
		started := s.Session(Redeem(s.Client, code, F{"resource": "https://files.example.com"}))
		started.Claims().Has("aud", "https://files.example.com")
		for _, bad := range wrong { // whoever merely saw the code cannot end the session
			Redeem(s.Client, code, bad).Fails(400, "invalid_grant")
		}
		started.Rotate().Alive()
		s.Clock.Advance(2 * time.Minute)
		Redeem(s.Client, code).Fails(400, "invalid_grant")
		started.Dead()

		code = CodeOf(t, Authorize(v))
		counts, _ := AtOnce(8, func(int) *Response { return Redeem(s.Client, code) })
		Equal(t, counts, map[string]int{"200": 1, "400 invalid_grant": 7})

		code = CodeOf(t, Authorize(v))
		s.Clock.Advance(time.Minute)
		Redeem(s.Client, code).Fails(400, "invalid_grant")

		Authorize(v, AsShop)
		code = CodeOf(t, v.Press("Allow"))
		Redeem(s.Client, code, F{"client_id": "shop", "client_secret": "shop secret", "redirect_uri": ShopURI}).Fails(400, "invalid_grant") // a downgrade
		RedeemAsShop(s.Client, code).Want(200)

		code = CodeOf(t, Authorize(v))
		v.Open("/")
		v.Press("Sign out")
		Redeem(s.Client, code).Fails(400, "invalid_grant")
	})
}

func TestPromptMaxAgeAndHints(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		s.Register("ada")
		s.Register("bob")
		SentBack(t, Authorize(s.Visitor(), F{"prompt": "none"}), "login_required")
		v, start := s.SignedIn("ada"), s.Clock.Now().Unix()
		first := TokensFor(t, v, F{"prompt": "none"})
		SentBack(t, Authorize(v, AsShop, F{"prompt": "none"}), "consent_required")

		s.Clock.Advance(30 * time.Second)
		Claims(t, TokensFor(t, v, F{"max_age": "10000"}).Str("id_token")).Has("auth_time", start)
		SentBack(t, Authorize(v, F{"prompt": "none", "max_age": "29"}), "login_required")
		for i, again := range []F{{"max_age": "1"}, {"max_age": "0"}, {"prompt": "login"}, {"prompt": "select_account"}} {
			Authorize(v, again).Want(200)
			skipped := v.Page.Request.URL.Query().Get("next")
			v.Open(skipped).Want(200).Says("Password") // going round the form leads back to it
			Claims(t, Redeem(s.Client, CodeOf(t, v.SignIn("ada"))).Str("id_token")).Has("auth_time", start+30+int64(i))
			s.Clock.Advance(time.Second)
		}
		s.Session(first).Alive()

		s.Clock.Advance(5 * time.Second)
		for _, again := range []F{{"max_age": "1"}, {"prompt": "login"}} {
			cookieless := s.Visitor()
			Authorize(cookieless, again).Want(200)
			v.Open(cookieless.Page.Request.URL.Query().Get("next")).Want(200).Says("Password")
		}

		s.Clock.Advance(time.Hour) // a hint may have expired
		TokensFor(t, v, F{"prompt": "none", "id_token_hint": first.Str("id_token")})
		bobs := F{"id_token_hint": TokensFor(t, s.SignedIn("bob")).Str("id_token")}
		SentBack(t, Authorize(v, bobs, F{"prompt": "none"}), "login_required")
		SentBack(t, Authorize(v, bobs, AsShop), "invalid_request")
		SentBack(t, Authorize(v, F{"id_token_hint": first.Str("access_token")}), "invalid_request")
		Authorize(v, bobs).Want(200)
		SentBack(t, v.SignIn("ada"), "login_required")

		adas := s.Session(TokensFor(t, v))
		Authorize(v, F{"prompt": "create"}).Says("Create your account")
		s.Session(Redeem(s.Client, CodeOf(t, v.Press("Create account", F{"email": "cy@example.com", "password": Password})))).Claims().Has("email", "cy@example.com")
		adas.Dead() // another user took the browser over
	})
}

func TestConsent(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		ada, v := s.Register("ada"), s.Visitor()
		Authorize(v, AsShop).Says("to continue to <strong>The &lt;Shop&gt;")
		v.SignIn("ada").Says("Allow The &lt;Shop&gt;?").Says("See your email address")
		SentBack(t, v.Press("Deny"), "access_denied")
		ada.Get(Auth+"/consents").Has("items", []any{})

		Authorize(v, AsShop).Want(200)
		shop := s.Session(RedeemAsShop(s.Client, CodeOf(t, v.Press("Allow"))))
		CodeOf(t, Authorize(v, AsShop, F{"scope": "openid"}))
		Authorize(v, AsShop, F{"prompt": "consent"}).Want(200)
		Authorize(v, AsShop, F{"scope": "openid orders"}).Says("orders")
		unredeemed := CodeOf(t, v.Press("Allow"))
		ada.Get(Auth+"/consents").Has("items.*.client_id", []string{"shop"}, "items.0.scopes", []string{"email", "openid", "orders"})

		ada.Do("DELETE", Auth+"/consents/shop", nil).Want(200)
		ada.Do("DELETE", Auth+"/consents/shop", nil).Fails(404, "not_found")
		shop.Get("/oauth/userinfo").Fails(401, "invalid_token")
		s.RefreshGrant(shop.Refresh, nil, ShopSecret).Fails(400, "invalid_grant")
		RedeemAsShop(s.Client, unredeemed).Fails(400, "invalid_grant")
		Authorize(v, AsShop).Says("Allow")
		ada.Alive()
	})
}

func TestBansAndResetsEndTheBrowserSession(t *testing.T) {
	Each(t, OpenIDYAML, func(t *testing.T, s *Server) {
		root, ada, bob := s.Register("root"), s.Register("ada"), s.Register("bob")
		adas, bobs := s.SignedIn("ada"), s.SignedIn("bob")
		codes := []string{CodeOf(t, Authorize(adas)), CodeOf(t, Authorize(bobs))}
		root.Post(UserPath(ada)+"/ban", J{"reason": "spam"})
		ResetPassword(s.Client, bob.Email)
		for i, v := range []*Visitor{adas, bobs} {
			SentBack(t, Authorize(v, F{"prompt": "none"}), "login_required")
			Redeem(s.Client, codes[i]).Fails(400, "invalid_grant")
		}
		Authorize(adas)
		adas.SignIn("ada").Want(403).Says("banned")
	})
}

func TestTheAppClientInDevelopment(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		Authorize(s.Visitor(), F{"redirect_uri": "http://localhost:5173/anything"}).Want(200)
		Authorize(s.Visitor(), F{"redirect_uri": AppURI}).Want(400)
	})
}

func TestDiscovery(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		r := s.Get("/.well-known/openid-configuration").Want(200).HasHeader("Content-Type", "application/json").
			Has("issuer", s.Issuer, "response_types_supported", []string{"code"}, "subject_types_supported", []string{"public"},
				"id_token_signing_alg_values_supported.0", "RS256", "scopes_supported.0", "openid", "request_uri_parameter_supported", false,
				"code_challenge_methods_supported", []string{"S256"}, "authorization_response_iss_parameter_supported", true)
		for name, value := range r.JSON.(map[string]any) {
			if strings.HasSuffix(name, "_endpoint") || name == "jwks_uri" {
				Equal(t, name+" "+s.Get(value.(string)).Code() == name+" not_found", false)
			}
		}
		for i := range r.Len("grant_types_supported") {
			grant := r.At("grant_types_supported").([]any)[i].(string)
			Equal(t, s.Post("/oauth/token", F{"grant_type": grant}).Code() == "unsupported_grant_type", false)
		}
	})
}
