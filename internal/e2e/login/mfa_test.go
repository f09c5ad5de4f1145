package login

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/config"
	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const mfaGrant = "urn:mintmark:grant-type:mfa"

// A door takes a user who has TOTP as far as the question, and returns a way to answer it. The answer's
// response has tokens, if any can be had.
type mfaDoor func(t *testing.T, f Federated, key *SecurityKey) (answer func(code string) *Response)

func atTokenEndpoint(c *Client, asked *Response) func(string) *Response {
	token := asked.Fails(403, "mfa_required").Str("mfa_token")
	return func(code string) *Response {
		return c.Post("/oauth/token", F{"grant_type": mfaGrant, "mfa_token": token, "code": code})
	}
}

func atAPI(c *Client, asked *Response) func(string) *Response {
	token := asked.Fails(403, "mfa_required").HasHeader("Set-Cookie", "").Str("mfa_token")
	return func(code string) *Response { return c.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": code}) }
}

// onPages also checks that, until the code is right, the browser can get nothing by going elsewhere.
func onPages(t *testing.T, v *Visitor, finish func(*Response) *Response) func(string) *Response {
	v.Page.Says("Enter your code")
	return func(code string) *Response {
		question := v.Page
		SentBack(t, Authorize(v, F{"prompt": "none"}), "login_required")
		v.Open("/device").Says("Sign in")
		v.Page = question
		if r := v.Press("Verify", F{"code": code}); r.Status != 401 {
			return finish(r)
		}
		return v.Page
	}
}

func viaAuthorize(signIn func(Federated, *Visitor, *SecurityKey)) mfaDoor {
	return func(t *testing.T, f Federated, key *SecurityKey) func(string) *Response {
		v := f.Visitor()
		Authorize(v)
		signIn(f, v, key)
		return onPages(t, v, func(r *Response) *Response { return Redeem(f.Client, CodeOf(t, r)) })
	}
}

var mfaDoors = map[string]mfaDoor{
	"password grant": func(_ *testing.T, f Federated, _ *SecurityKey) func(string) *Response {
		return atTokenEndpoint(f.Client, f.PasswordGrant("ada", nil))
	},
	"JSON login": func(_ *testing.T, f Federated, _ *SecurityKey) func(string) *Response {
		return atAPI(f.Client, f.TryLogin("ada", Password))
	},
	"JSON login for a cookie": func(_ *testing.T, f Federated, _ *SecurityKey) func(string) *Response {
		return atAPI(f.Client, f.Post(Auth+"/login", J{"email": "ada@example.com", "password": Password, "refresh_cookie": true}))
	},
	"JSON passkey without verification": func(_ *testing.T, f Federated, key *SecurityKey) func(string) *Response {
		return atAPI(f.Client, f.LoginWithPasskey(key))
	},
	"provider, answering in JSON": func(_ *testing.T, f Federated, _ *SecurityKey) func(string) *Response {
		asked := f.WithGoogle(Person("json", "ada", true))
		asked.Header.Del("Set-Cookie") // the attempt's cookie is cleared
		return atAPI(f.Client, asked)
	},
	"provider, with a code for the app": func(t *testing.T, f Federated, _ *SecurityKey) func(string) *Response {
		return atTokenEndpoint(f.Client, Redeem(f.Client, CodeOf(t, f.WithGoogle(Person("app", "ada", true), ViaApp))))
	},
	"sign-in page": viaAuthorize(func(_ Federated, v *Visitor, _ *SecurityKey) { v.SignIn("ada") }),
	"provider button": viaAuthorize(func(f Federated, v *Visitor, _ *SecurityKey) {
		f.Google.Next(Person("page", "ada", true))
		v.Press("Continue with Google")
	}),
	"passkey button, without verification": viaAuthorize(func(f Federated, v *Visitor, key *SecurityKey) {
		credential, _ := json.Marshal(key.Get(f.Post(Auth+"/passkeys/login/begin", nil)))
		v.Press("Sign in with a passkey", F{"credential": string(credential)})
	}),
	"device": func(t *testing.T, f Federated, _ *SecurityKey) func(string) *Response {
		d, v := f.Post("/oauth/device", F{"client_id": "tv"}), f.Visitor()
		v.Open(d.Str("verification_uri_complete"))
		v.SignIn("ada")
		return onPages(t, v, func(*Response) *Response {
			v.Press("Allow")
			return f.Post("/oauth/token", F{"grant_type": config.DeviceGrantType, "client_id": "tv", "device_code": d.Str("device_code")})
		})
	},
}

func TestNoDoorGivesTokensBeforeTheSecondFactor(t *testing.T) {
	EachFederated(t, OpenIDYAML, func(t *testing.T, f Federated) {
		ada, key := f.Verified("ada"), f.SecurityKey(false)
		ada.AddPasskey(key).Want(201)
		earlier := f.SignedIn("ada")
		approved := CodeOf(t, Authorize(earlier))
		app := ada.EnableTOTP(f.Clock.Now())
		Redeem(f.Client, approved).Fails(400, "invalid_grant")
		SentBack(t, Authorize(earlier, F{"prompt": "none"}), "login_required")

		for name, door := range mfaDoors {
			t.Log(name)
			state := func() []int { return []int{f.DB.Count(t, "mintmark_sessions"), f.DB.Count(t, "mintmark_identities")} }
			before := state()
			answer := door(t, f, key)
			if wrong := answer("000000"); wrong.Code() != "invalid_grant" && wrong.Status != 401 {
				t.Fatalf("%s\nwant a refusal", wrong)
			}
			Equal(t, state(), before)
			amr := f.Session(answer(app.Next(f.Server))).Claims().At("amr").([]any)
			Equal(t, amr[1:], []any{"otp", "mfa"})
		}

		t.Log("a reset does not remove it")
		ResetPassword(f.Client, ada.Email)
		f.TryLogin("ada", NewPassword).Fails(403, "mfa_required")
	})
}

func TestTOTPFromEnrollmentToRemoval(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		root := s.Register("root")
		s.Register("unproven").Post(Auth+"/mfa/totp", nil).Fails(403, "email_not_verified")
		ada := s.Verified("ada")
		other := s.Login("ada")
		ada.Post(Auth+"/mfa/totp/confirm", J{"code": "123456"}).Fails(400, "invalid_link")
		offer := ada.Post(Auth+"/mfa/totp", nil).Want(200).Says("otpauth://totp/Mintmark:ada@example.com?").Says("data:image/png;base64,")
		other.Post(Auth+"/mfa/totp/confirm", J{"code": (&Authenticator{Secret: offer.Str("secret")}).At(s.Clock.Now())}).Fails(400, "invalid_link")
		ada.Post(Auth+"/mfa/totp/confirm", J{"code": "12345"}).Fails(401, "invalid_credentials").Has("remaining_attempts", 4)
		s.Login("ada").Me().Has("mfa_enabled", false)

		app := ada.EnableTOTP(s.Clock.Now())
		Equal(t, len(app.Recovery), 10)
		ada.Me().Has("mfa_enabled", true)
		ada.Post(Auth+"/mfa/totp", nil).Fails(409, "mfa_already_enabled")
		s.LastMail(ada.Email, "second factor was added")
		Equal(t, s.DB.Count(t, "mintmark_totp_seeds WHERE sealed LIKE '%"+app.Secret+"%'"), 0)

		other.Dead() // it never showed a code
		ada.Rotate().Claims().Has("amr", []string{"pwd", "otp", "mfa"})

		s.Clock.Advance(11 * time.Minute)
		ada.Post(Auth+"/reauthenticate", J{"password": Password}).Fails(403, "mfa_required")
		ada.Post(Auth+"/passkeys/register/begin", nil).Fails(403, "reauthentication_required")
		ada.Post(Auth+"/reauthenticate", J{"password": Password, "code": app.Next(s)}).Want(200)
		ada.Post(Auth+"/passkeys/register/begin", nil).Want(200)

		t.Log("codes as people type them, each good once")
		s.LoginWithCode("ada", app.At(s.Clock.Now())).Fails(401, "invalid_credentials")
		code := app.Next(s)
		s.LoginWithCode("ada", code[:3]+" "+code[3:]).Want(200).Has("user.id", ada.ID)
		s.LoginWithCode("ada", strings.ToLower(strings.ReplaceAll(app.Recovery[0], "-", ""))).Want(200)
		s.LoginWithCode("ada", app.Recovery[0]).Fails(401, "invalid_credentials")

		t.Log("an mfa_token is its client's, lasts five minutes, and is no bearer token")
		token := s.PasswordGrant("ada", F{"client_id": "tabs"}).Fails(403, "mfa_required").Str("mfa_token")
		s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Recovery[1]}).Fails(401, "invalid_credentials")
		s.Get(Auth+"/me", Bearer(token)).Fails(401, "invalid_token")
		s.Clock.Advance(5 * time.Minute)
		s.Post("/oauth/token", F{"grant_type": mfaGrant, "client_id": "tabs", "mfa_token": token, "code": app.Recovery[1]}).Fails(400, "invalid_grant")
		token = s.Challenge("ada")
		root.Rotate().Post(UserPath(ada)+"/ban", J{"reason": "spam"}).Want(200)
		s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Recovery[1]}).Fails(401, "invalid_credentials")
		root.Do("DELETE", UserPath(ada)+"/ban", nil).Want(200)

		ada = s.Session(s.LoginWithCode("ada", app.Recovery[1]))
		fresh := ada.Post(Auth+"/mfa/recovery-codes", J{"code": app.Next(s)}).Want(200)
		ada.Do("DELETE", Auth+"/mfa/totp", J{"code": app.Recovery[2]}).Fails(401, "invalid_credentials")
		ada.Do("DELETE", Auth+"/mfa/totp", J{"code": fresh.Str("recovery_codes.9")}).Want(200)
		s.Login("ada").Claims().Has("amr", []string{"pwd"})

		ada.EnableTOTP(s.Clock.Now())
		root.Do("DELETE", UserPath(root)+"/mfa", nil).Fails(403, "forbidden")
		root.Do("DELETE", UserPath(ada)+"/mfa", nil).Want(200)
		s.Login("ada")
		s.LastMail(ada.Email, "was reset")
		root.Get(Admin+"/audit?type=mfa.reset").Has("items.*.actor_id", []string{root.ID})
		Equal(t, s.DB.Count(t, "mintmark_recovery_codes")+s.DB.Count(t, "mintmark_totp_seeds"), 0)
	})
}

func TestARacedCodeWorksOnce(t *testing.T) {
	Each(t, "lockout: {attempts: 50}", func(t *testing.T, s *Server) {
		app := s.Register("ada").EnableTOTP(s.Clock.Now())
		for _, code := range []string{app.Next(s), app.Recovery[0]} {
			counts, _ := AtOnce(8, func(int) *Response { return s.LoginWithCode("ada", code) })
			Equal(t, counts, map[string]int{"200": 1, "401 invalid_credentials": 7})
		}
		token := s.Challenge("ada")
		counts, _ := AtOnce(8, func(i int) *Response {
			return s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Recovery[i+1]})
		})
		Equal(t, counts, map[string]int{"200": 1, "401 invalid_credentials": 7})
		Equal(t, s.DB.Count(t, "mintmark_recovery_codes"), 8) // the losers' codes are not used up
	})
}

func TestWrongCodesHaveTheirOwnLock(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Verified("ada")
		app := ada.EnableTOTP(s.Clock.Now())
		s.LoginWithCode("ada", "000000").Has("remaining_attempts", 4)
		s.LoginWithCode("ada", "not a code").Has("remaining_attempts", 3) // the right password did not reset it
		token := s.Challenge("ada")
		counts, _ := AtOnce(20, func(int) *Response { return s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": "000000"}) })
		Equal(t, counts, map[string]int{"401 invalid_credentials": 3, "429 account_locked": 17})
		ada.Do("DELETE", Auth+"/mfa/totp", J{"code": app.Next(s)}).Fails(429, "account_locked")
		s.LastMail(ada.Email, "wrong codes")
		ResetPassword(s.Client, ada.Email)
		token = s.TryLogin("ada", NewPassword).Str("mfa_token")
		s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Next(s)}).Fails(429, "account_locked")
		root.Post(UserPath(ada)+"/unlock", nil).Want(200)
		s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Next(s)}).Want(200)
	})
}

func TestAClaimWaitsForTheSecondFactor(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, key := s.Register("root"), s.SecurityKey(true) // unverified, but past the gate
		root.AddPasskey(key).Want(201)
		app := root.EnableTOTP(s.Clock.Now())
		ResetPassword(s.Client, root.Email)
		s.LoginWithPasskey(key).Want(200).Has("user.email_verified", false)
		token := s.TryLogin("root", NewPassword).Str("mfa_token")
		s.Post(Auth+"/mfa/verify", J{"mfa_token": token, "code": app.Next(s)}).Want(200).Has("user.email_verified", true, "user.mfa_enabled", true)
		s.LoginWithPasskey(key).Fails(401, "invalid_credentials")
	})
}
