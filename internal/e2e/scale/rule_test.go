package scale

import (
	"fmt"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestLosingWhatARuleNeedsWithManySessions(t *testing.T) {
	const yaml = `
sessions: {max_per_user: 0}
clients:
  - {id: wiki, grants: [password, refresh_token], allow: {groups: ["1512"], verified_email: true, mfa: true}}
  - {id: chat, grants: [password, refresh_token], allow: {groups: ["1512"]}}`
	const groups = 512 // whose names of four digits are all that one user may have
	EachBinary(t, yaml, func(t *testing.T, p *Process) {
		root := p.Register("root")
		p.DB.Exec(t, numbers(groups)+`INSERT INTO mintmark_groups (id, name, name_key, description, created_at)
			SELECT 'group' || i, '' || (1000 + i), '' || (1000 + i), '', i FROM n`)
		for what, lose := range map[string]func(user string) *Response{
			"address": func(user string) *Response { return root.Do("PATCH", user, J{"email_verified": false}) },
			"factor":  func(user string) *Response { return root.Do("DELETE", user+"/mfa", nil) },
		} {
			for sessions, left := range map[int]int{5: 2, overABatch: 2, 10_000: 2, 10_001: 0} { // past ten thousand, the rest go too
				name := fmt.Sprint(what, sessions)
				user := p.Verified(name)
				p.DB.Exec(t, "INSERT INTO mintmark_group_members (user_id, group_id, created_at) SELECT '"+user.ID+"', id, 0 FROM mintmark_groups")
				app := user.EnableTOTP(time.Now())
				signIn := func(client, code string) *Session {
					challenge := p.PasswordGrant(name, F{"client_id": client}).Fails(403, "mfa_required").Str("mfa_token")
					return p.Session(p.Post("/oauth/token", F{"grant_type": "urn:mintmark:grant-type:mfa", "client_id": client, "mfa_token": challenge, "code": code}).Want(200))
				}
				wiki, chat := signIn("wiki", app.Recovery[0]), signIn("chat", app.Recovery[1])
				copySession(p.Client, wiki, name+"-", sessions-3)
				own := "mintmark_sessions WHERE user_id = '" + user.ID + "'"
				Equal(t, p.DB.Count(t, own), sessions)

				began := time.Now()
				lose(Admin + "/users/" + user.ID).Want(200)
				t.Log("losing the", what, "with", sessions, "sessions took", time.Since(began))
				p.Get("/oauth/userinfo", Bearer(wiki.Access)).Fails(401, "invalid_token")
				comesTo(p.Client, own, left)
				Equal(t, p.RefreshGrant(chat.Refresh, F{"client_id": "chat"}).Status == 200, left > 0)
			}
		}
	})
}
