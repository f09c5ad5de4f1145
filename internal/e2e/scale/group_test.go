package scale

import (
	"fmt"
	"os"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// copyUser adds users member1, member2 and so on, each with a session like this one, under the user's own id.
func copyUser(c *Client, like *Session, count int) {
	c.T.Helper()
	c.DB.Exec(c.T, numbers(count)+`INSERT INTO mintmark_users (id, email, username, name, name_key, avatar_url, role, password_hash, credential_epoch, email_verified,
			proof_asked, suspended, banned_at, banned_until, banned_by, ban_reason, app_metadata, created_at, last_login_at, password_changed_at)
		SELECT 'member' || i, 'member' || i || '@example.com', '', '', '', '', 'USER', '', 0, true, false, false, 0, 0, '', '', '', i, 0, 0 FROM n`)
	c.DB.Exec(c.T, numbers(count)+`INSERT INTO mintmark_sessions (id, handle_hash, generation, kind, user_id, client_id, parent_id, org_id,
			scope, resources, amr, ip, user_agent, auth_time, confirmed_at, created_at, rotated_at, expires_at, access_until, sweep_at)
		SELECT 'member' || i, 'member' || i, 0, kind, 'member' || i, client_id, '', '', scope, resources, amr, ip, user_agent,
			auth_time, confirmed_at, created_at, rotated_at, expires_at, access_until, sweep_at FROM n, mintmark_sessions WHERE id = '`+sid(like)+"'")
}

func TestDeletingALargeGroup(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		members := Size(100_000)
		root, ada, outsider := p.Register("root"), p.Register("ada"), p.Register("outsider")
		admin := root.Staff("admin", "ADMIN")
		id := root.Post(Admin+"/groups", J{"name": "everyone"}).Str("id")
		path := Admin + "/groups/" + id
		copyUser(p.Client, ada, members)
		copySession(p.Client, ada, "ada", 600) // more than a batch
		p.DB.Exec(t, numbers(members)+"INSERT INTO mintmark_group_members (user_id, group_id, created_at) SELECT 'member' || i, '"+id+"', i FROM n")
		root.Do("PUT", path+"/members/"+ada.ID, nil).Want(200)
		root.Get(path).Has("member_count", members+1)

		root.Do("PUT", path+"/members/"+admin.ID, nil).Want(200) // the last of all
		admin.Do("DELETE", path, nil).Fails(403, "forbidden")
		p.DB.Exec(t, "DELETE FROM mintmark_group_members WHERE user_id = '"+admin.ID+"'")

		release, stop, began := holdDrain(p.Client), bystander(p.Client, outsider), time.Now()
		admin.Do("DELETE", path, nil).Want(200)
		t.Log("the deletion was answered in", time.Since(began))
		ada.Dead()
		root.Get(path).Fails(404, "not_found")
		root.Get(Admin+"/users/member1").Has("groups", []string{})
		later := p.Login("ada")
		later.Claims().Has("groups", nil)
		root.Do("PUT", Admin+"/groups/"+root.Post(Admin+"/groups", J{"name": "Everyone"}).Want(201).Str("id")+"/members/"+ada.ID, nil).Want(200)

		release()
		began = time.Now()
		comesTo(p.Client, "mintmark_group_members", 1)
		comesTo(p.Client, "mintmark_endings", 0)
		t.Log(members, "members and their sessions were drained in", time.Since(began))
		stop()
		Equal(t, p.DB.Count(t, "mintmark_groups"), 1)
		Equal(t, p.DB.Count(t, "mintmark_group_members"), 1)
		inFeed(p.Client, members+601)
		later.Rotate().Claims().Has("groups", []string{"Everyone"})
		admin.Alive()
	})
}

func TestDeletingAClientWithManyUsers(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		const users = 1500
		root := p.Register("root")
		wiki, asWiki := J{"id": "wiki", "grants": []string{"password", "refresh_token"}}, F{"client_id": "wiki"}
		root.Post(Admin+"/clients", wiki).Want(201)
		old := p.Session(p.PasswordGrant("root", F{"client_id": "wiki", "scope": "openid"}))
		copyUser(p.Client, old, users)
		copySession(p.Client, old, "newer", 600)
		p.DB.Exec(t, numbers(users)+"INSERT INTO mintmark_consents (user_id, client_id, scope, created_at) SELECT 'member' || i, c, 'email', i FROM n, (SELECT 'wiki' AS c UNION SELECT 'other') ids")

		release := holdDrain(p.Client)
		root.Do("DELETE", Admin+"/clients/wiki", nil).Want(200)
		p.Get("/oauth/userinfo", Bearer(old.Access)).Fails(401, "invalid_token")
		root.Alive()

		t.Log("a command that takes the id first finishes what a dead server left")
		p.Stop(os.Kill)
		release()
		p.CLI("", "clients", "create", "wiki", "--grant", "password,refresh_token")
		for from, want := range map[string]int{"consents WHERE client_id = 'wiki'": 0, "consents": users, "sessions": 1, "endings": 0} {
			Equal(t, fmt.Sprint(from, p.DB.Count(t, "mintmark_"+from)), fmt.Sprint(from, want))
		}
		p.Start()
		inFeed(p.Client, users+601)
		p.RefreshGrant(old.Refresh, asWiki).Fails(400, "invalid_grant")
		p.RefreshGrant(p.PasswordGrant("root", asWiki).Str("refresh_token"), asWiki).Want(200)
	})
}
