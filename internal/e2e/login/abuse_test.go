package login

import (
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestLockout(t *testing.T) {
	Each(t, "lockout: {attempts: 3, window: 5m, duration: 10m}", func(_ *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada", J{"username": "ada"})
		wrong := func(left int) {
			s.TryLogin("ada", "wrong").Fails(401, "invalid_credentials").Has("remaining_attempts", left)
		}
		wrong(2)
		s.Login("ada")
		wrong(2)
		s.Clock.Advance(5 * time.Minute)
		wrong(2)
		s.PasswordGrant("", F{"username": " ADA ", "password": "wrong"}).Fails(400, "invalid_grant").Has("remaining_attempts", 1)
		wrong(0)

		s.TryLogin("ada", Password).Fails(429, "account_locked").HasHeader("Retry-After", "600")
		s.PasswordGrant("ada", nil).Fails(429, "account_locked").HasHeader("Retry-After", "600")
		ada.Post(Auth+"/reauthenticate", J{"password": Password}).Want(200) // a live session has its own count
		ada.Alive()
		s.Clock.Advance(10 * time.Minute)
		wrong(2)
		wrong(1)
		wrong(0)
		root.Rotate().Post(Admin+"/users/"+ada.ID+"/unlock", nil).Want(200)
		s.Login("ada")
		root.Get(Admin+"/audit?type=login.locked").Has("items.*.user_id", []string{ada.ID, ada.ID})
	})
}

func TestLockoutSwitchedOff(t *testing.T) {
	Each(t, "lockout: {attempts: 0}", func(t *testing.T, s *Server) {
		s.Register("ada")
		for range 8 {
			s.TryLogin("ada", "wrong").Fails(401, "invalid_credentials").Has("remaining_attempts", nil)
		}
		s.Login("ada")
		Equal(t, s.DB.Count(t, "mintmark_events WHERE type = 'login.failed'"), 8)
	})
}

func TestGuessesThatRaceAcrossReplicas(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		setup := Setup{DB: e.Ready(t), YAML: "password: {argon2: {memory_kib: 4096, iterations: 2}}"}
		replicas := []*Process{Run(t, setup), Run(t, setup)}
		replicas[0].Register("ada")
		counts, _ := AtOnce(20, func(i int) *Response { return replicas[i%2].TryLogin("ada", Password) })
		Equal(t, counts, map[string]int{"200": 20})
		counts, _ = AtOnce(50, func(i int) *Response { return replicas[i%2].TryLogin("ada", "wrong") })
		Equal(t, counts, map[string]int{"401 invalid_credentials": 5, "429 account_locked": 45})
		Equal(t, setup.DB.Count(t, "mintmark_events WHERE type = 'login.failed'"), 5)
	})
}

func TestKnownAndUnknownAddressesAnswerAlike(t *testing.T) {
	Each(t, "limits: {login: [], failures: [], mail: [2/h], mail_requests: []}", func(t *testing.T, s *Server) {
		s.Register("ada")
		whole := func(r *Response) string {
			r.Header.Del("Date")
			return fmt.Sprint(r.Status, r.Header, r.Body)
		}
		id := Header("X-Request-Id", "same")
		for range 7 {
			Equal(t, whole(s.TryLogin("nobody", "wrong", id)), whole(s.TryLogin("ada", "wrong", id)))
		}
		s.TryLogin("nobody", "wrong").Fails(429, "account_locked")
		for range 3 {
			forgot := func(name string) *Response {
				return s.Post(Auth+"/password/forgot", J{"email": name + "@example.com"}, id).Want(200)
			}
			Equal(t, whole(forgot("nobody")), whole(forgot("ada")))
		}
		Equal(t, len(s.Mails("nobody@example.com")), 0)
		Equal(t, len(s.Mails("ada@example.com")), 1+2)
		Equal(t, s.DB.Count(t, "mintmark_events WHERE details LIKE '%nobody%'"), 0)
	})
}

func TestSeveralWindows(t *testing.T) {
	Each(t, "limits: {login: [2/s, 3/m]}", func(_ *testing.T, s *Server) {
		s.Register("ada")
		quota := func(r *Response, limit, remaining, reset string) {
			r.HasHeader("RateLimit-Limit", limit).HasHeader("RateLimit-Remaining", remaining).HasHeader("RateLimit-Reset", reset)
		}
		quota(s.TryLogin("ada", Password).Want(200), "2", "1", "1")
		quota(s.PasswordGrant("ada", nil).Want(200), "2", "0", "1")
		quota(s.TryLogin("ada", Password).Fails(429, "rate_limited").HasHeader("Retry-After", "1"), "2", "0", "1")
		s.Clock.Advance(time.Second)
		quota(s.TryLogin("ada", Password).Want(200), "3", "0", "59")
		s.PasswordGrant("ada", nil).Fails(429, "rate_limited").HasHeader("Retry-After", "59")
		s.Clock.Advance(59 * time.Second)
		s.Login("ada")
	})
}

// Each limit allows three, refuses the fourth, and leaves the next address, session, user or recipient alone.
func TestEveryLimit(t *testing.T) {
	type world struct {
		*Server
		users []*Session
	}
	address := func(key int) Option { return From(fmt.Sprint("192.0.2.", key+1)) }
	for name, send := range map[string]func(w world, key, n int) *Response{
		"login": func(w world, key, _ int) *Response { return w.TryLogin("user0", Password, address(key)) },
		"failures": func(w world, key, n int) *Response {
			if n%2 == 0 {
				return w.PasswordGrant("user0", nil, Basic("partner", "wrong"), address(key))
			}
			return w.TryLogin(fmt.Sprint("nobody", n), "wrong", address(key))
		},
		"register": func(w world, key, n int) *Response {
			return w.Post(Auth+"/register", J{"email": fmt.Sprintf("new%d.%d@example.com", key, n), "password": Password}, address(key))
		},
		"refresh": func(w world, key, _ int) *Response {
			r := w.RefreshGrant(w.users[key].Refresh, nil)
			if r.Status == 200 {
				w.users[key] = w.Session(r)
			}
			return r
		},
		"callback": func(w world, key, _ int) *Response {
			return w.Post("/oauth/device", F{"client_id": "tv"}, address(key))
		},
		"logout": func(w world, key, _ int) *Response { return w.Post(Auth+"/logout", nil, address(key)) },
		"mail": func(w world, key, _ int) *Response {
			return w.users[0].Post(Auth+"/change-email", J{"email": fmt.Sprintf("new%d@example.com", key)})
		},
		"mail_requests": func(w world, key, n int) *Response {
			return w.users[key].Post(Auth+"/change-email", J{"email": fmt.Sprintf("new%d@example.com", n)})
		},
		"api":          func(w world, key, n int) *Response { return w.users[key].Get([]string{Auth + "/me", Orgs}[n%2]) },
		"organization": func(w world, key, _ int) *Response { return w.Login(fmt.Sprint("user", key)).Me() },
	} {
		t.Run(name, func(t *testing.T) {
			Each(t, ClientsYAML+"  - {id: tv, grants: [device_code]}\ntrusted_proxies: [127.0.0.1]\nlimits: {"+name+": [3/m]}", func(t *testing.T, s *Server) {
				w := world{s, []*Session{s.Register("user0", J{"organization_name": "A"}), s.Register("user1", J{"organization_name": "B"})}}
				allowed := func(r *Response) {
					t.Helper()
					if r.Status >= 300 && (name != "failures" || r.Status != 401) {
						t.Fatal(r)
					}
				}
				for n := range 3 {
					allowed(send(w, 0, n))
				}
				send(w, 0, 3).Fails(429, "rate_limited").HasHeader("Retry-After", "60").HasHeader("RateLimit-Limit", "3")
				allowed(send(w, 1, 4))
				s.Clock.Advance(time.Minute)
				allowed(send(w, 0, 5))
			})
		})
	}
}

func TestClientAddress(t *testing.T) {
	Each(t, "trusted_proxies: [127.0.0.1, 198.51.100.0/24]\nlimits: {logout: [1/m]}", func(_ *testing.T, s *Server) {
		s.Register("ada")
		for forwarded, want := range map[string]string{
			"192.0.2.1":                           "192.0.2.1",
			"203.0.113.9, 192.0.2.1":              "192.0.2.1",
			"203.0.113.9,192.0.2.1, 198.51.100.7": "192.0.2.1",
			"203.0.113.9, 10.0.0.1":               "10.0.0.1",
			"192.0.2.1:5120":                      "192.0.2.1",
			"[2001:db8::1]:443":                   "2001:db8::1",
			"::ffff:192.0.2.1":                    "192.0.2.1",
			"192.0.2.1, unknown":                  "127.0.0.1",
		} {
			s.Clock.Advance(time.Second)
			s.Session(s.TryLogin("ada", Password, From(forwarded))).Get(Auth+"/sessions").Has("items.0.ip", want)
		}
		s.Post(Auth+"/logout", nil, From("2001:db8:0:1::1")).Want(200)
		s.Post(Auth+"/logout", nil, From("2001:db8:0:1:ffff::2")).Want(429)
		s.Post(Auth+"/logout", nil, From("2001:db8:0:2::1")).Want(200)
	})
}

func TestAnUntrustedProxyIsIgnoredWithOneWarning(t *testing.T) {
	Each(t, "limits: {logout: [1/m]}", func(t *testing.T, s *Server) {
		s.Post(Auth+"/logout", nil, From("192.0.2.1")).Want(200)
		s.Post(Auth+"/logout", nil, From("192.0.2.2")).Want(429)
		Equal(t, strings.Count(s.Log.String(), "trusted_proxies"), 1)
	})
}

func TestGuessesThatRaceFromOneAddress(t *testing.T) {
	Each(t, "password: {argon2: {memory_kib: 4096, iterations: 2}}\nlimits: {failures: [4/m]}", func(t *testing.T, s *Server) {
		s.Register("ada")
		counts, _ := AtOnce(20, func(int) *Response { return s.TryLogin("ada", Password) })
		Equal(t, counts, map[string]int{"200": 20})
		counts, _ = AtOnce(20, func(i int) *Response { return s.TryLogin(fmt.Sprint("nobody", i), "wrong") })
		Equal(t, counts, map[string]int{"401 invalid_credentials": 4, "429 rate_limited": 16})
	})
}

func TestAThiefCannotHideBehindALimit(t *testing.T) {
	Each(t, "limits: {refresh: [2/m], api: [2/m]}", func(_ *testing.T, s *Server) {
		thief := s.Register("ada")
		stolen := thief.Refresh
		thief.Rotate().Rotate()
		s.RefreshGrant(thief.Refresh, nil).Fails(429, "rate_limited")
		s.RefreshGrant(stolen, nil).Fails(400, "invalid_grant")
		thief.Me().Want(401)

		thief, owner := s.Login("ada"), s.Login("ada")
		thief.Me()
		thief.Me()
		owner.Me().Fails(429, "rate_limited")
		owner.Post(Auth+"/logout-all", nil).Want(200)
	})
}
