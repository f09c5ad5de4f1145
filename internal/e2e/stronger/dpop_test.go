package stronger

import (
	"net/http"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func appYAML(more string) string {
	return `
clients:
  - {id: app, grants: [password, authorization_code, refresh_token, device_code], redirect_uris: [` + AppURI + `], ` + more + `}
  - {id: backend, secret: backend secret, grants: [password, refresh_token, client_credentials], scopes: ["mintmark:admin"], ` + more + `}
`
}

var backend = Basic("backend", "backend secret")

// doors are the requests that start a session of app. Each does its first part, and returns the one that gets tokens.
func doors(s *Server) map[string]func() func(...Option) *Response {
	post := func(path string, body any) func(...Option) *Response {
		return func(options ...Option) *Response { return s.Post(path, body, options...) }
	}
	first := on(s)
	login := func(name string, more J) J {
		more["email"], more["password"] = name+"@example.com", Password
		return more
	}
	// withFactor signs up, and sets up TOTP, whether or not the tokens are bound.
	withFactor := func(name string) (recoveryCode string) {
		signedUp := s.Post(Auth+"/register", login(name, J{}), first.Proves()).Want(201)
		as := Bearer(signedUp.Str("access_token"))
		if signedUp.Str("token_type") == "DPoP" {
			as = first.Presents(signedUp.Str("access_token"))
		}
		s.Post(Auth+"/verify/confirm", J{"token": s.LastMail(name+"@example.com", "Verify").Token()}).Want(200)
		seed := s.Post(Auth+"/mfa/totp", nil, as).Want(200).Str("secret")
		return s.Post(Auth+"/mfa/totp/confirm", J{"code": (&Authenticator{Secret: seed}).At(s.Clock.Now())}, as).Want(200).Str("recovery_codes.0")
	}
	s.Post(Auth+"/register", login("ada", J{}), first.Proves()).Want(201)
	return map[string]func() func(...Option) *Response{
		"register":   func() func(...Option) *Response { return post(Auth+"/register", login("new", J{})) },
		"JSON login": func() func(...Option) *Response { return post(Auth+"/login", login("ada", J{})) },
		"password grant": func() func(...Option) *Response {
			return post(token, F{"grant_type": "password", "username": "ada@example.com", "password": Password})
		},
		"code": func() func(...Option) *Response {
			code := Authorize(s.SignedIn("ada")).Location().Query().Get("code")
			return post(token, F{"grant_type": "authorization_code", "code": code, "redirect_uri": AppURI, "code_verifier": CodeVerifier})
		},
		"device": func() func(...Option) *Response {
			v, started := s.SignedIn("ada"), s.Post("/oauth/device", F{"client_id": "app"})
			v.Open(started.Str("verification_uri_complete"))
			v.Press("Allow")
			return post(token, F{"grant_type": "urn:ietf:params:oauth:grant-type:device_code", "client_id": "app", "device_code": started.Str("device_code")})
		},
		"JSON second factor": func() func(...Option) *Response {
			code := withFactor("bob")
			return post(Auth+"/mfa/verify", J{"code": code, "mfa_token": s.TryLogin("bob", Password, first.Proves()).Str("mfa_token")})
		},
		"mfa grant": func() func(...Option) *Response {
			code := withFactor("cat")
			return post(token, F{"grant_type": "urn:mintmark:grant-type:mfa", "code": code, "mfa_token": s.PasswordGrant("cat", nil, first.Proves()).Str("mfa_token")})
		},
	}
}

func TestEveryDoorBinds(t *testing.T) {
	for setting, tokenType := range map[string]string{"require_dpop: false": "Bearer", "require_dpop: true": "DPoP"} {
		t.Run(setting, func(t *testing.T) {
			Each(t, appYAML(setting), func(t *testing.T, s *Server) {
				for name, begin := range doors(s) {
					t.Log(name)
					key, finish := on(s), begin()
					// No refusal uses up the code, the challenge or the address.
					finish(key.Proves(J{"htm": "GET"})).Fails(400, "invalid_dpop_proof").Says("another method")
					nonce := finish(key.Proves(J{"iat": 1})).Fails(400, "use_dpop_nonce").Header.Get("DPoP-Nonce")
					var cnf any
					if tokenType == "DPoP" {
						finish().Fails(400, "invalid_dpop_proof").Says("is missing")
						cnf = J{"jkt": key.Thumbprint()}
					}
					got := finish(key.Proves(J{"iat": 1, "nonce": nonce})).Has("token_type", tokenType)
					Claims(t, got.Str("access_token")).Has("cnf", cnf)
					for path, body := range map[string]J{token: {"grant_type": "refresh_token"}, Auth + "/refresh": {}} {
						body["refresh_token"] = got.Str("refresh_token")
						s.Post(path, body).Fails(400, "invalid_dpop_proof")
						s.Post(path, body, on(s).Proves()).Fails(400, "invalid_dpop_proof").Says("another key")
						Claims(t, s.Post(path, body, key.Proves()).Want(200).Str("access_token")).Has("cnf", cnf)
					}
				}
			})
		})
	}
}

func TestACopiedRefreshTokenIsUselessAndEndsNothing(t *testing.T) {
	Each(t, "limits: {refresh: [3/m]}"+appYAML("refresh_grace: 0s"), func(t *testing.T, s *Server) {
		s.Register("ada")
		key := on(s)
		first := s.PasswordGrant("ada", nil, key.Proves()).Want(200).Str("refresh_token")
		proof := Header("DPoP", key.Proof("POST", s.Issuer+token))
		second := s.RefreshGrant(first, nil, proof).Want(200).Str("refresh_token")
		for range 5 {
			for _, copied := range []string{first, second} {
				s.RefreshGrant(copied, nil).Fails(400, "invalid_dpop_proof")
				s.RefreshGrant(copied, F{"scope": "email"}, on(s).Proves()).Fails(400, "invalid_dpop_proof")
				s.RefreshGrant(copied, nil, proof).Fails(400, "invalid_dpop_proof").Says("used before")
			}
		}
		third := s.RefreshGrant(second, nil, key.Proves()).Want(200).Str("refresh_token")

		// With the key, any earlier token gets the current one, whatever the setting, and that extends the session.
		for range 2 {
			s.Advance(6 * 24 * time.Hour)
			counts, _ := AtOnce(10, func(int) *Response { return s.RefreshGrant(first, nil, key.Proves()).Has("refresh_token", third) })
			Equal(t, counts, map[string]int{"200": 10})
		}
		s.Post("/oauth/revoke", F{"token": third}).Want(200) // stock clients send no proof here
		s.RefreshGrant(third, nil, key.Proves()).Fails(400, "invalid_grant")
	})
}

func TestWhatAProofDoesNotBind(t *testing.T) {
	Each(t, appYAML(""), func(t *testing.T, s *Server) {
		ada, key := s.Register("ada"), on(s)
		later := s.RefreshGrant(ada.Refresh, nil, key.Proves()).Want(200)
		s.RefreshGrant(later.Str("refresh_token"), nil).Want(200)
		s.RefreshGrant(ada.Refresh, nil, key.Proves()).Fails(400, "invalid_grant") // so a proof does not excuse reuse either

		confidential := s.PasswordGrant("ada", nil, backend, key.Proves()).Has("token_type", "Bearer")
		s.RefreshGrant(confidential.Str("refresh_token"), nil, backend).Want(200)

		browser := s.Visitor()
		access := browser.Post(Auth+"/login", J{"email": ada.Email, "password": Password, "refresh_cookie": true}, key.Proves()).Want(200).Str("access_token")
		browser.Post(Auth+"/refresh", nil).Want(200)
		s.Get(Auth+"/me", Bearer(access), key.Proves()).Want(200)
		s.Get(Auth+"/me", key.Presents(access)).Fails(401, "invalid_token").Says("not bound")
	})
}

func TestEveryRouteThatTakesATokenWantsItsProof(t *testing.T) {
	EachBinary(t, appYAML("require_dpop: true"), func(t *testing.T, p *Process) {
		key, thief := NewClientKey(t, "PS256"), NewClientKey(t, "EdDSA")
		other := p.Post(Auth+"/register", J{"email": "ada@example.com", "password": Password}, key.Proves()).Want(201).Str("access_token")
		access := p.PasswordGrant("ada", F{"scope": "openid"}, key.Proves()).Want(200).Str("access_token")
		p.Post(token, machineGrant, backend).Fails(400, "invalid_dpop_proof")
		machine := p.Post(token, machineGrant, backend, key.Proves()).Has("token_type", "DPoP").Str("access_token")
		p.Post("/oauth/introspect", F{"token": access}, backend).Has("active", true, "token_type", "DPoP", "cnf.jkt", key.Thumbprint())
		p.Post("/oauth/userinfo", F{"access_token": access}, key.Proves()).Fails(401, "invalid_token")

		for _, route := range [][3]string{
			{"GET", "/oauth/userinfo", access}, {"POST", "/oauth/userinfo", access}, {"GET", Auth + "/me", access}, {"GET", Orgs + "?limit=1", access},
			{"GET", Admin + "/users", access}, {"GET", Admin + "/users", machine}, {"POST", Auth + "/logout", access},
		} {
			held := route[2]
			send := func(options ...Option) *Response { return p.Do(route[0], route[1], nil, options...) }
			send(Bearer(held)).Fails(401, "invalid_token").Says("DPoP scheme")
			for cause, wrong := range map[string]Option{
				"is missing": Header("Authorization", "DPoP "+held), "another key": thief.Presents(held),
				"another URL": key.Presents(held, J{"htu": p.Issuer + "/healthz"}), "another method": key.Presents(held, J{"htm": "PUT"}),
				"not for this access token": func(r *http.Request) { key.Presents(other)(r); r.Header.Set("Authorization", "DPoP "+held) },
				"ath":                       key.Presents(held, J{"ath": nil}),
				"its htu must be " + p.Issuer: func(r *http.Request) {
					r.Host = "api.example.com"
					key.Presents(held, J{"htu": "http://api.example.com" + r.URL.Path})(r)
				},
			} {
				challenge := send(wrong).Fails(401, "invalid_dpop_proof").Says(cause).Header.Get("WWW-Authenticate")
				if !strings.HasPrefix(challenge, "DPoP ") || !strings.Contains(challenge, `error="invalid_dpop_proof"`) {
					t.Fatal(challenge)
				}
			}
			late := send(key.Presents(held, J{"iat": 1}), Header("Origin", p.Issuer)).Fails(401, "use_dpop_nonce")
			WantText(t, late.Header.Get("Access-Control-Expose-Headers"), "DPoP-Nonce")
			good := send(key.Presents(held, J{"iat": 1, "nonce": late.Header.Get("DPoP-Nonce")})).Want(200)
			send(Header("Authorization", "DPoP "+held), Header("DPoP", good.Request.Header.Get("DPoP"))).Want(401)
		}
		p.Get(Auth+"/me", key.Presents(access)).Fails(401, "invalid_token")
	})
}

func TestACodeIsBoundByItsThumbprint(t *testing.T) {
	Each(t, appYAML(""), func(t *testing.T, s *Server) {
		s.Register("ada")
		v, key := s.SignedIn("ada"), on(s)
		SentBack(t, Authorize(v, F{"dpop_jkt": "short"}), "invalid_request")
		s.Post("/oauth/par", AuthorizeForm(F{"dpop_jkt": on(s).Thumbprint()}), key.Proves()).Fails(400, "invalid_dpop_proof")
		pushed := s.Post("/oauth/par", AuthorizeForm(), key.Proves()).Want(201)
		for _, sentBack := range []*Response{Authorize(v, F{"dpop_jkt": key.Thumbprint()}), openPushed(v, "app", pushed)} {
			form := F{"grant_type": "authorization_code", "code": CodeOf(t, sentBack), "redirect_uri": AppURI, "code_verifier": CodeVerifier}
			s.Post(token, form, on(s).Proves()).Fails(400, "invalid_dpop_proof")
			tokens := s.Post(token, form, key.Proves()).Want(200)
			s.Post(token, form).Fails(400, "invalid_dpop_proof") // a replay without the key ends nothing
			s.RefreshGrant(tokens.Str("refresh_token"), nil, key.Proves()).Want(200)
		}
	})
}
