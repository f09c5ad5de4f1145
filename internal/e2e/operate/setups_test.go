package operate

import (
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// startSetup runs a config from docs/examples, with its limits on.
func startSetup(t *testing.T, name string, db Database, env ...string) *Server {
	yaml, err := os.ReadFile(filepath.Join(Root(), "docs", "examples", name+".yaml"))
	Check(t, err)
	return Start(t, Setup{DB: db, YAML: string(yaml), Env: append(env, "MINTMARK_LIMITS_ENABLED=true")})
}

// exhaust asserts that a limit of this size lets through what it says is left, and no more.
func exhaust(t *testing.T, size int, send func() *Response) {
	t.Helper()
	for range size {
		r := send().HasHeader("RateLimit-Limit", strconv.Itoa(size))
		if r.Status == 429 {
			t.Fatalf("%s\nwant it to be let through", r)
		}
		if r.Header.Get("RateLimit-Remaining") == "0" {
			break
		}
	}
	send().Fails(429, "rate_limited")
}

// lasts asserts that a session's access token works for just this long.
func lasts(s *Server, user *Session, life time.Duration) {
	s.T.Helper()
	s.Advance(life - time.Second)
	user.Me().Want(200)
	s.Advance(time.Second)
	user.Me().Fails(401, "invalid_token")
}

func signUp(c *Client, name, password string, more J) *Response {
	body := J{"email": name + "@example.com", "password": password}
	maps.Copy(body, more)
	return c.Post(Auth+"/register", body)
}

func TestTheInternalToolSetup(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := startSetup(t, "internal-tool", e.Ready(t))
		root := s.Register("root", J{"organization_name": "Staff"})
		root.Claims().Has("role", "OPERATOR")
		signUp(s.Client, "stranger", Password, nil).Fails(403, "signup_closed")
		ada := root.Recruit("ada", "member")
		root.Post(Admin+"/users", J{"email": "bob@example.com", "password": Password, "role": "MODERATOR"}).Want(201)

		ada.Get(Admin+"/users").Fails(403, "forbidden")
		root.Do("PATCH", UserPath(ada), J{"role": "ADMIN"}).Want(200)
		app := ada.EnableTOTP(s.Clock.Now())
		ada = s.Session(s.LoginWithCode("ada", app.Next(s)))
		ada.Claims().Has("role", "ADMIN", "amr", []string{"pwd", "otp", "mfa"})
		bob := s.Login("bob")
		ada.Do("DELETE", UserPath(bob)+"/sessions", nil).Want(200)
		bob.Dead()

		api := s.Verifier(func(c *verify.Config) { c.Now = s.Clock.Now })
		Verdict(t, api, ada.Access, nil)
		root.Do("PATCH", UserPath(ada), J{"role": "USER"}).Want(200)
		ada.Dead()
		Verdict(t, api, ada.Access, verify.ErrRevoked)
		root.Get(Admin+"/audit?type=user.role_changed&user_id="+ada.ID).Has("items.*.details.to", []string{"USER", "ADMIN"})
		lasts(s, root.Rotate(), 15*time.Minute)
		exhaust(t, 5, func() *Response { return signUp(s.Client, "stranger", Password, nil) })
	})
}

func TestTheStrictSetup(t *testing.T) {
	t.Parallel()
	const strong = "StrongP@ssw0rd"
	db := PostgreSQL.Ready(t)
	env := []string{"DATABASE_URL=" + db.URL, "REDIS_URL=" + StartRedis(t).URL, "MASTER_KEY=" + MasterKey, "MINTMARK_ISSUER=https://id.example.com"}
	s, other := startSetup(t, "strict", db, env...), startSetup(t, "strict", db, env...)
	for _, weak := range []string{"Sh0rt!pass", "no upper case 1!", "Password123!"} {
		signUp(s.Client, "ada", weak, nil).Invalid("password")
	}
	ada := s.Session(signUp(s.Client, "ada", strong, nil).Has("expires_in", 1800))
	turn := 0
	either := func() *Client { // the limits are shared
		turn++
		return []*Client{s.Client, other.Client}[turn%2]
	}
	exhaust(t, 5, func() *Response { return signUp(either(), "bob", strong, nil) })
	kept, left := s.Session(s.TryLogin("bob", strong)), s.Session(s.TryLogin("bob", strong))
	exhaust(t, 5, func() *Response { return either().TryLogin("ada", strong) })
	exhaust(t, 100, func() *Response { return ada.On(either()).Me() })
	exhaust(t, 10, func() *Response {
		r := either().RefreshGrant(ada.Refresh, nil)
		ada.Refresh = r.Str("refresh_token")
		return r
	})
	left.Post(Auth+"/logout", nil).Want(200)
	left.On(other.Client).Dead()
	exhaust(t, 20, func() *Response { return either().Post(Auth+"/logout", nil) })

	lasts(s, kept, 30*time.Minute)
	s.Advance(7*24*time.Hour - 31*time.Minute)
	kept.Rotate()
	s.Advance(7 * 24 * time.Hour)
	kept.Dead()
}

func TestTheSocialSetup(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		f := Federated{Google: NewUpstream(t), GitHub: NewUpstream(t)}
		f.Server = startSetup(t, "social", e.Ready(t), "GOOGLE_CLIENT_ID=mintmark", "GITHUB_CLIENT_ID=mintmark", "GOOGLE_CLIENT_SECRET="+UpstreamSecret, "GITHUB_CLIENT_SECRET="+UpstreamSecret,
			"MINTMARK_PROVIDERS_GOOGLE_ISSUER="+f.Google.URL, "MINTMARK_PROVIDERS_GITHUB_BASE_URL="+f.GitHub.URL, "MINTMARK_CLIENTS_APP_REDIRECT_URIS="+AppURI)
		root := f.Register("root")
		signUp(f.Client, "ada", "tq7 ouz", nil).Invalid("password")
		ada := f.Session(signUp(f.Client, "ada", "tq7 ouzo", nil))
		ada.Post(Orgs, J{"name": "Acme"}).Fails(403, "email_not_verified")
		f.Post(Auth+"/verify/confirm", J{"token": f.LastMail(ada.Email, "Verify").Token()}).Want(200)
		ada.Post(Orgs, J{"name": "Acme"}).Want(201)

		octocat := Account{Claims: J{"id": 42}, Emails: []J{{"email": "cat@example.com", "primary": true, "verified": true}}}
		f.Link(t, ada, f.GitHub, "github", octocat).Want(200)
		viaGitHub := f.Session(SignInAt(f.Client, f.GitHub, "github", octocat).Has("user.id", ada.ID))
		f.WithGoogle(Person("1", "ada", true)).Has("user.id", ada.ID)
		ada.Post(Auth+"/oauth/unlink", J{"provider": "github"}).Has("identities.*.provider", []string{"google"})
		ada.Do("PUT", Auth+"/change-password", J{"current_password": "tq7 ouzo", "new_password": Password}).Want(200)
		viaGitHub.Dead()
		phone := f.Login("ada")
		ada.Post(Auth+"/logout-all", nil).Want(200)
		phone.Dead()

		bob := f.Session(f.WithGoogle(Person("2", "bob", true)))
		bob.Post(Auth+"/oauth/unlink", J{"provider": "google"}).Fails(409, "last_login_method")
		root.Post(UserPath(bob)+"/ban", J{"reason": "spam"}).Want(200)
		bob.Dead()
		f.WithGoogle(Person("2", "bob", true)).Fails(403, "account_banned")
		exhaust(t, 30, func() *Response { return f.Get(StartURL("google")) })

		lasts(f.Server, root, 15*time.Minute)
		f.Advance(29 * 24 * time.Hour)
		root.Rotate()
		f.Advance(30 * 24 * time.Hour)
		root.Dead()
	})
}

func TestTheCookieSetup(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := startSetup(t, "cookie", e.Ready(t))
		browser, ada, app := s.Visitor(), J{"username": "Ada", "password": Password}, Header("Origin", "http://localhost:5173")
		r := browser.Post(Auth+"/register", ada, app).Want(201).Has("refresh_token", nil, "user.email", nil, "user.username", "ada")
		WantText(t, r.Header.Get("Set-Cookie"), "; Path=/api/v1/auth; Max-Age=2592000; HttpOnly; SameSite=Lax")
		s.Session(r).Post(Orgs, J{"name": "Acme"}).Want(201) // no address, so no gate
		browser.Post(Auth+"/refresh", nil, Header("Origin", "http://localhost:6666")).Fails(403, "forbidden")

		for _, limit := range []struct {
			path           string
			body           any
			second, minute int
		}{{"/login", ada, 4, 10}, {"/refresh", nil, 4, 10}, {"/logout", nil, 2, 5}} {
			sent := 0
			for range 3 { // seconds: two full ones, and what is left of the minute
				for range min(limit.second, limit.minute-sent) {
					browser.Post(Auth+limit.path, limit.body, app).Want(200).Has("refresh_token", nil)
					sent++
				}
				browser.Post(Auth+limit.path, limit.body, app).Fails(429, "rate_limited")
				s.Advance(time.Second)
			}
			browser.Post(Auth+limit.path, limit.body, app).Fails(429, "rate_limited").HasHeader("Retry-After", "57")
		}
		browser.Post(Auth+"/refresh", nil, app).Fails(401, "invalid_refresh_token")
	})
}

func TestTheTeamsSetup(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		const strong = "Tq7!ouzo"
		s := startSetup(t, "teams", e.Ready(t))
		signUp(s.Client, "root", "tq7 ouzo", nil).Invalid("password", "organization_name")
		root := s.Register("root", J{"password": strong, "organization_name": "Us"})
		ada := s.Verified("ada", J{"password": strong, "organization_name": "Acme"})
		late := ada.Invite("late", "member")
		bob := s.Register("bob", J{"password": strong, "invite_token": ada.Invite("bob", "member")})
		s.Register("eve", J{"password": strong, "invite_token": ada.Invite("eve", "viewer")})
		s.Advance(time.Minute)
		signUp(s.Client, "late", strong, J{"invite_token": late}).Fails(403, "user_limit_reached")
		bob.Me().Has("organization.plan", "free", "organization.user_count", 3, "organization.user_limit", 3, "organization.limits", J{"projects": 5, "storage_gb": 1})

		ada.Me().Want(200)
		exhaust(t, 100, ada.Me)
		bob.Me().Fails(429, "rate_limited")
		root.Me().Want(200)
		root.Do("PATCH", Admin+"/orgs/"+ada.Claims().Str("org_id"), J{"plan": "pro"}).Want(200)
		s.Session(signUp(s.Client, "late", strong, J{"invite_token": late})).Claims().Has("features", []string{"exports"})

		for left := 4; left >= 0; left-- {
			s.TryLogin("bob", "a wrong password").Fails(401, "invalid_credentials").Has("remaining_attempts", left)
		}
		s.TryLogin("bob", strong).Fails(429, "account_locked")
		s.Advance(15 * time.Minute)
		s.TryLogin("bob", strong).Want(200)
		root.Do("PATCH", UserPath(bob), J{"is_active": false}).Want(200)
		bob.Dead()
		s.TryLogin("bob", strong).Fails(403, "account_suspended")
		lasts(s, ada.Rotate(), 24*time.Hour)
	})
}
