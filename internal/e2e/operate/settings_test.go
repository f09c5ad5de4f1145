package operate

import (
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// The settings that no other test turns.
func TestSettingsHaveTheirEffect(t *testing.T) {
	t.Parallel()
	github := NewUpstream(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), Env: []string{"MINTMARK_LOG_LEVEL=warn"}, YAML: `
log: {format: text}
tokens: {cookie_same_site: strict}
password: {argon2: {memory_kib: 96, iterations: 3, parallelism: 2}}
email:
  from: Acme <hello@example.com>
  links: {verify: "app:/v?token={token}", reset: "app:/r?token={token}", invite: "app:/i?token={token}", change_email: "app:/c?token={token}"}
providers:
` + github.Provider("moved", "github", ", callback_url: 'http://localhost:1/elsewhere', scopes: [user]") + github.Provider("split", "github", ", api_url: '"+github.URL+"/nowhere'")})
	ada := p.Register("ada", J{"organization_name": "Acme"})
	ada.Invite("bob", "member")
	ada.Post(Auth+"/change-email", J{"email": "new@example.com"}).Want(200)
	p.Post(Auth+"/password/forgot", J{"email": ada.Email}).Want(200)
	for link, m := range map[string]*Mail{
		"app:/v?": p.LastMail(ada.Email, "Verify"), "app:/r?": p.LastMail(ada.Email, "Reset"), "app:/i?": p.LastMail("bob@example.com", "invited"), "app:/c?": p.LastMail("new@example.com", "Confirm"),
	} {
		WantText(t, m.Link, link)
		WantText(t, m.Header.Get("From"), "hello@example.com")
	}
	WantText(t, p.Post(Auth+"/login", J{"email": ada.Email, "password": Password, "refresh_cookie": true}).Header.Get("Set-Cookie"), "SameSite=Strict")
	Equal(t, p.DB.Count(t, "mintmark_users WHERE password_hash LIKE '$argon2id$v=19$m=96,t=3,p=2$%'"), 1)
	asked := p.Get(StartURL("moved")).Location().Query()
	Equal(t, []string{asked.Get("redirect_uri"), asked.Get("scope")}, []string{"http://localhost:1/elsewhere", "user"})
	SignInAt(p.Client, github, "split", Account{Claims: J{"id": 1}}).Fails(400, "provider_error")
	p.Logs("level=WARN")
	Equal(t, strings.Contains(p.Log.String(), "level=INFO"), false)
}

func TestLifetimeSettings(t *testing.T) {
	Each(t, "lockout: {attempts: 2, window: 1m, duration: 1h}\naudit: {retention: 2h}\ntokens: {session_max_age: 90m}\ndefault_plan: trial\nplans: {trial: {}}", func(t *testing.T, s *Server) {
		ada := s.Register("ada", J{"organization_name": "Acme"})
		ada.Claims().Has("plan", "trial")
		s.TryLogin("ada", "a wrong password")
		s.Advance(time.Minute)
		s.TryLogin("ada", "a wrong password").Has("remaining_attempts", 1)
		s.TryLogin("ada", "a wrong password")
		s.TryLogin("ada", Password).Fails(429, "account_locked").HasHeader("Retry-After", "3600")
		s.Advance(88 * time.Minute)
		ada.Rotate()
		s.Advance(time.Hour)
		ada.Dead()
		Check(t, s.App.Sweep(t.Context()))
		Equal(t, s.DB.Count(t, "mintmark_events"), 0)
	})
}
