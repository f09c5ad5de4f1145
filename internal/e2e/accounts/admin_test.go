package accounts

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestLosingAccessEndsTokensAtOnce(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root := p.Register("root", J{"organization_name": "Acme"})
		for name, act := range map[string]func(u *Session){
			"banned": func(u *Session) { root.Post(UserPath(u)+"/ban", J{"reason": "spam"}).Want(200) },
			"suspended": func(u *Session) {
				root.Do("PATCH", UserPath(u), J{"is_active": false}).Want(200).Has("status", "suspended")
			},
			"demoted":   func(u *Session) { root.Do("PATCH", UserPath(u), J{"role": "MODERATOR"}).Want(200) },
			"forced":    func(u *Session) { root.Do("DELETE", UserPath(u)+"/sessions", nil).Want(200) },
			"deleted":   func(u *Session) { root.Do("DELETE", UserPath(u), nil).Want(200) },
			"removed":   func(u *Session) { root.Do("DELETE", root.Org()+"/members/"+u.ID, nil).Want(200) },
			"viewer":    func(u *Session) { root.Do("PATCH", root.Org()+"/members/"+u.ID, J{"role": "viewer"}).Want(200) },
			"cliban":    func(u *Session) { p.CLI("", "users", "ban", u.Email, "--until", "1h") },
			"clirole":   func(u *Session) { p.CLI("", "users", "set-role", u.ID, "user") },
			"clilogout": func(u *Session) { p.CLI("", "users", "logout", strings.ToUpper(u.Email)) },
			"clipass":   func(u *Session) { p.CLI(NewPassword, "users", "set-password", u.Email) },
			"clidelete": func(u *Session) { p.CLI("", "users", "delete", u.Email) },
		} {
			u := root.Recruit(name, "member")
			root.Do("PATCH", UserPath(u), J{"role": "ADMIN"}).Want(200)
			u.Alive() // a promotion signs nobody out
			act(u)
			u.Dead()
			Equal(t, p.DB.Count(t, "mintmark_revocations WHERE value = '"+u.Claims().Str("sid")+"'"), 1)
		}
		p.TryLogin("suspended", Password).Fails(403, "account_suspended")
		p.TryLogin("clipass", NewPassword).Want(200)
		p.TryLogin("cliban", Password).Fails(403, "account_banned")
		Parse(t, p.CLI("", "users", "list", "--json", "--search", "cliban")).Has("items.*.ban.by", []string{"cli"})
		p.CLI("", "users", "unban", "cliban@example.com")
		p.Login("cliban")
		p.CLIFails("last active OPERATOR", "users", "delete", root.Email)
		p.CLIFails("until must be a time", "users", "ban", "cliban@example.com", "--until", "2030")
		p.CLIFails("no such user", "users", "ban", "nobody")
		Equal(t, strings.Count(p.CLI("", "users", "list"), "@example.com"), 11)
	})
}

func TestABanThatRacesLoginsLeavesNoSession(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada")
		AtOnce(12, func(i int) *Response {
			if i == 6 {
				return root.Post(UserPath(ada)+"/ban", J{"reason": "spam"}).Want(200)
			}
			return s.TryLogin("ada", Password)
		})
		Equal(t, s.DB.Count(t, "mintmark_sessions WHERE user_id = '"+ada.ID+"'"), 0)
	})
}

func TestTimedBan(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada")
		until := s.Clock.Now().Add(10 * time.Minute).UTC().Format(time.RFC3339)
		root.Post(UserPath(ada)+"/ban", J{"until": "2001-01-01T00:00:00Z"}).Invalid("reason", "until")
		root.Post(UserPath(ada)+"/ban", J{"reason": "private note", "until": until}).Want(200).
			Has("status", "banned", "is_active", false, "ban.reason", "private note", "ban.until", until, "ban.by", root.ID)
		s.TryLogin("ada", "wrong").Fails(401, "invalid_credentials")
		s.TryLogin("ada", Password).Fails(403, "account_banned").Has("detail", "This account is banned until "+until+".")
		s.PasswordGrant("ada", nil).Fails(400, "invalid_grant")
		s.Clock.Advance(10 * time.Minute)
		s.Login("ada")
		root.Get(UserPath(ada)).Has("status", "active", "ban", nil)
	})
}

func TestRanks(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		root := s.Register("root")
		boss, peer, mod, user := root.Staff("boss", admin), root.Staff("peer", admin), root.Staff("mod", moderator), s.Register("user")
		ban := J{"reason": "test"}
		for _, target := range []*Session{root, peer, boss} {
			boss.Post(UserPath(target)+"/ban", ban).Fails(403, "forbidden")
			boss.Do("PATCH", UserPath(target), J{"role": "USER"}).Fails(403, "forbidden")
			boss.Do("DELETE", UserPath(target), nil).Fails(403, "forbidden")
			boss.Do("DELETE", UserPath(target)+"/sessions", nil).Fails(403, "forbidden")
			boss.Post(UserPath(target)+"/unlock", nil).Fails(403, "forbidden")
		}
		mod.Post(UserPath(mod)+"/ban", ban).Fails(403, "forbidden")
		boss.Do("PATCH", UserPath(user), J{"role": "ADMIN", "name": "Changed"}).Fails(403, "forbidden")
		boss.Post(Admin+"/users", J{"email": "new@example.com", "role": " admin "}).Fails(403, "forbidden")
		boss.Do("PATCH", UserPath(user), J{"role": "MODERATOR"}).Want(200).Has("name", "")
		boss.Get(Admin+"/users/nobody").Fails(404, "not_found")

		root.Do("PATCH", UserPath(root), J{"role": "ADMIN"}).Fails(409, "last_admin")
		root.Do("PATCH", UserPath(root), J{"is_active": false}).Fails(409, "last_admin")
		root.Post(UserPath(root)+"/ban", ban).Fails(409, "last_admin")
		second := root.Staff("second", operator)
		root.Post(UserPath(second)+"/ban", ban).Want(200)
		root.Do("DELETE", UserPath(root), nil).Fails(409, "last_admin") // a banned OPERATOR does not count
		root.Alive()
	})
}

func TestOperatorsWhoDemoteEachOtherAtOnce(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		pair := []*Session{root, root.Staff("second", operator)}
		AtOnce(2, func(i int) *Response { return pair[i].Do("PATCH", UserPath(pair[1-i]), J{"role": "USER"}) })
		Equal(t, s.DB.Count(t, "mintmark_users WHERE role = 'OPERATOR'"), 1)
	})
}

func TestAppMetadata(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada")
		patch := func(body J) *Response { return root.Do("PATCH", UserPath(ada), body) }
		metadata := J{"tenantId": 7, "note": "nul \x00"}
		patch(J{"app_metadata": metadata, "email_verified": true, "name": "Ada"}).Want(200).Has("app_metadata", metadata, "name", "Ada")
		ada.Rotate().Claims().Has("app_metadata", metadata, "email_verified", true)
		patch(J{"app_metadata": []int{1}, "role": "boss"}).Invalid("role", "app_metadata")
		patch(J{"app_metadata": J{"big": strings.Repeat("x", 2048)}}).Invalid("app_metadata")
		patch(J{"app_metadata": J{"grows": strings.Repeat("<", 400)}}).Invalid("app_metadata")
		patch(J{"app_metadata": nil, "email_verified": false}).Want(200)
		ada.Rotate().Claims().Has("app_metadata", nil, "email_verified", false)
	})
}

func TestUserSearch(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		for _, user := range []J{
			{"email": "lovelace@example.com", "username": "lovelace"}, {"email": "b@example.com", "username": "love_b"},
			{"email": "c@example.com", "name": "Lovell Évrard"}, {"email": "d@bücher.example", "name": "Ada Lovelace 100%"},
		} {
			s.Clock.Advance(time.Second)
			root.Post(Admin+"/users", user).Want(201)
		}
		search := func(q string) (found string) {
			for cursor, more := "", true; more; more = cursor != "" {
				r := root.Get(Admin + "/users?limit=1&q=" + url.QueryEscape(q) + "&cursor=" + cursor).Want(200)
				found, cursor = found+strings.Split(r.Str("items.0.email"), "@")[0]+" ", r.Str("next_cursor")
			}
			return strings.TrimSpace(found)
		}
		for q, want := range map[string]string{
			"": "d c b lovelace root", "LOVE": "lovelace b c d", "évrard": "c", "%": "d", "e_b": "b", "e_": "b", root.ID: "root",
			"D@xn--bcher-kva.example": "d", "' OR 1=1 --": "",
		} {
			Equal(t, q+": "+search(q), q+": "+want)
		}
	})
}

func TestAuditLog(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root", J{"organization_name": "Acme"})
		ada := root.Recruit("ada", "member")
		s.TryLogin("ada", "wrong", Header("User-Agent", "Guesser"))
		ada.Rotate().Do("PUT", Auth+"/change-password", J{"current_password": Password, "new_password": NewPassword}).Want(200)
		s.Clock.Advance(time.Minute)
		since := s.Clock.Now().In(time.FixedZone("", 3600)).Format(time.RFC3339)
		root.Do("PATCH", UserPath(ada), J{"role": "MODERATOR"})
		root.Do("PATCH", UserPath(ada), J{"role": "MODERATOR"}) // no change, so no event
		root.Post(UserPath(ada)+"/ban", J{"reason": "spam"})
		root.Do("DELETE", UserPath(ada), nil)

		events := func(query string) *Response { return root.Get(Admin + "/audit?user_id=" + ada.ID + query).Want(200) }
		events("").Has("items.*.type", strings.Fields(`user.deleted org.member_removed user.banned user.role_changed
			user.password_changed login.failed login.succeeded org.member_added user.created`))
		events("&type=user.role_changed").Has("items.*.actor_id", []string{root.ID}, "items.0.details", J{"from": "USER", "to": "MODERATOR"})
		events("&type=login.failed").Has("items.0.ip", "127.0.0.1", "items.0.user_agent", "Guesser")
		Equal(t, events("&since="+since).Len("items"), 4)
		root.Get(Admin + "/audit?since=yesterday").Invalid("since")
	})
}

func TestAChangeAndItsEventCommitTogether(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Register("ada")
		s.DB.Exec(t, "ALTER TABLE mintmark_events RENAME TO hidden")
		if _, err := s.App.Admin.As(root.ID, operator).BanUser(t.Context(), ada.ID, "spam", ""); !strings.Contains(fmt.Sprint(err), "mintmark_events") {
			t.Fatalf("the ban gave %v", err)
		}
		root.Get(UserPath(ada)).Has("status", "active")
		ada.Alive()
	})
}

// heldBody is asked for only once the server has let the request in.
type heldBody struct {
	io.Reader
	meanwhile func()
}

func (b *heldBody) Read(p []byte) (int, error) {
	b.meanwhile()
	return b.Reader.Read(p)
}

func TestARequestInFlightDoesNotOutliveItsSendersRank(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root", J{"organization_name": "Acme"})
		s.HTTP.Transport.(*http.Transport).ExpectContinueTimeout = time.Minute
		for i, request := range [][3]string{
			{"PATCH", Admin + "/users/SELF", `{"role":"OPERATOR","is_active":true}`},
			{"POST", Admin + "/users", `{"email":"friend@example.com","role":"OPERATOR"}`},
			{"PATCH", Admin + "/orgs/" + root.Claims().Str("org_id"), `{"plan":"free"}`},
			{"POST", root.Org() + "/invitations", `{"email":"friend@example.com","role":"admin"}`},
			{"PATCH", Auth + "/me", `{"name":"Changed"}`},
		} {
			bob := root.Recruit(fmt.Sprint("bob", i), "admin")
			root.Do("PATCH", UserPath(bob), J{"role": "OPERATOR"}).Want(200)
			demote := sync.OnceFunc(func() { root.Do("PATCH", UserPath(bob), J{"role": "USER", "is_active": false}) })
			s.Do(request[0], strings.Replace(request[1], "SELF", bob.ID, 1), request[2], Bearer(bob.Access), Header("Expect", "100-continue"),
				func(r *http.Request) { r.Body = io.NopCloser(&heldBody{r.Body, demote}) }).Fails(401, "invalid_token")
		}
		Equal(t, s.DB.Count(t, "mintmark_users WHERE role = 'OPERATOR'"), 1)
	})
}

func TestABanLeavesNoWayBackIn(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Verified("ada", J{"organization_name": "Acme"})
		invitation := ada.Invite("alias", "admin")
		ada.Post(Auth+"/change-email", J{"email": "elsewhere@example.com"}).Want(200)
		root.Post(UserPath(ada)+"/ban", J{"reason": "spam"}).Want(200)
		s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail("elsewhere@example.com", "Confirm").Token()}).Fails(400, "invalid_link")
		s.Post(Auth+"/register", J{"email": "alias@example.com", "password": Password, "invite_token": invitation}).Fails(400, "invalid_invitation")
	})
}
