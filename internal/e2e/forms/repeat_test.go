package forms

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// Hashing is slow enough here for the clicks to overlap, and for the browser to hang up on the first.
func TestClicksThatOverlapOnTwoReplicas(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		setup := Setup{DB: e.Ready(t), YAML: "issuer: http://localhost:9\npassword: {argon2: {memory_kib: 32768, iterations: 4}}"}
		replicas := []*Process{Run(t, setup), Run(t, setup)}
		v := replicas[0].Visitor()
		send := func(replica int, path string, form F, options ...Option) (*Response, error) {
			return v.Try("POST", "http://"+replicas[replica].Addr+path, form, options...)
		}
		twice := func(path string, form F) (map[string]int, []*Response) {
			return AtOnce(2, func(i int) *Response { return v.Post("http://"+replicas[i].Addr+path, form) })
		}

		v.Open("/register")
		_, _, form := v.Fill("Create account", F{"email": "ada@example.com", "password": Password})
		counts, all := twice("/register", form)
		Equal(t, counts, map[string]int{"303": 2})
		Equal(t, all[0].Header["Set-Cookie"], all[1].Header["Set-Cookie"])
		Equal(t, setup.DB.Count(t, "mintmark_sessions"), 1)
		session, err := http.ParseSetCookie(all[0].Header.Get("Set-Cookie"))
		Check(t, err)
		Equal(t, setup.DB.Count(t, "mintmark_tickets WHERE data LIKE '%"+session.Value+"%'"), 0)

		t.Log("a wrong password counts once, and again when it is typed again")
		for attempts := 1; attempts <= 2; attempts++ {
			v.Open("/login")
			_, _, form = v.Fill("Sign in", F{"username": "ada@example.com", "password": "a wrong password"})
			counts, _ = twice("/login", form)
			Equal(t, counts, map[string]int{"401": 2})
			Equal(t, setup.DB.Count(t, "mintmark_events WHERE type = 'login.failed'"), attempts)
		}

		t.Log("the first click is carried out although the browser hangs up on it")
		v.Open("/account/security")
		_, _, form = v.Fill("Change password", F{"current_password": Password, "new_password": newPassword})
		ctx, hangUp := context.WithCancel(t.Context())
		defer hangUp()
		claims := setup.DB.Count(t, "mintmark_tickets WHERE kind = 'replay'")
		var first sync.WaitGroup
		first.Go(func() {
			_, _ = send(0, "/account/security/password", form, func(r *http.Request) { *r = *r.WithContext(ctx) })
		})
		Eventually(t, "it arrives", func() bool { return setup.DB.Count(t, "mintmark_tickets WHERE kind = 'replay'") != claims })
		hangUp()
		first.Wait()
		second, err := send(1, "/account/security/password", form)
		Check(t, err)
		second.Want(303)
		Equal(t, setup.DB.Count(t, "mintmark_events WHERE type = 'user.password_changed'"), 1)
	})
}

func TestAnAnswerIsRepeatedOnlyBrieflyAndToTheSameSignIn(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		s.Verified("ada")
		v := s.SignedIn("ada")
		v.Open("/account/organizations")
		_, action, form := v.Fill("Create organization", F{"name": "Acme"})
		for _, want := range []int{1, 1, 2} {
			v.Post(action, form).Want(303)
			Equal(t, s.DB.Count(t, "mintmark_organizations"), want)
			s.Clock.Advance(16 * time.Second)
		}
		v.Post(action, form).Want(303)
		v.Press("Sign out")
		Equal(t, v.Post(action, form).Location().Path, "/login")
	})
}

func TestStrangersFormsWriteOnlyWithinALimit(t *testing.T) {
	Each(t, "limits: {api: [3/m]}", func(t *testing.T, s *Server) {
		v := s.Visitor()
		v.Open("/login")
		for range 6 {
			v.Press("Sign in").Want(400)
		}
		Equal(t, s.DB.Count(t, "mintmark_tickets"), 3)
	})
}

// Both requests leave before either answer has set a cookie.
func TestTwoTabsThatLoadAtOnceBothSignIn(t *testing.T) {
	t.Parallel()
	var p *Process
	first, n := NewBrowser(t), newNetwork(t, func() string { return p.Addr })
	p = Run(t, Setup{DB: SQLite.Ready(t), YAML: "issuer: " + n.URL})
	ada, tabs := p.Register("ada"), []*Tab{first, first.NewTab()}
	release := n.slow(t)
	for i, tab := range tabs {
		tab.Eval(fmt.Sprintf(`(window.leaving = true, void setTimeout(() => location.assign("%s/login?tab=%d")))`, n.URL, i))
	}
	Eventually(t, "both ask for the page", func() bool { return len(n.requests()) == 2 })
	release()
	for _, tab := range tabs {
		tab.Sees("Forgot your password?")
	}
	for _, tab := range tabs {
		tab.Type("Email", ada.Email).Type("Password", Password).Enter().Until("true")
		tab.Eval("[document.querySelector('main').innerText]").Says("You are signed in")
	}
}

// The browser was closed meanwhile, so the cookie is gone, and each tab gets its form back once.
func TestTwoTabsWhoseFormsExpiredBothSignIn(t *testing.T) {
	t.Parallel()
	s := Start(t, Setup{DB: SQLite.Ready(t)})
	s.Register("ada")
	restarted, tabs := s.Visitor(), []*Visitor{s.Visitor(), s.Visitor()}
	for _, tab := range tabs {
		tab.Open("/login")
		tab.HTTP.Jar = restarted.HTTP.Jar
		tab.SignIn("ada").Want(403).Says("This form had expired")
	}
	for _, tab := range tabs {
		tab.SignIn("ada").Says("You are signed in")
	}
}
