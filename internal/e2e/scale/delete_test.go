package scale

import (
	"os"
	"strconv"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestDeletingAUserWith20000Organizations(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		orgs := Size(20_000)
		last := strconv.Itoa(orgs)
		root, eve, bob := p.Register("root"), p.Register("eve"), p.Register("bob")
		p.Register("cy")
		addOrganizations(p.Client, eve.ID, orgs)
		addMember(p.Client, "org"+last, bob.ID, "member")

		eve.Do("DELETE", Auth+"/me", nil).Fails(409, "last_admin").Says("Org " + last)
		eve.Alive()
		Equal(t, p.DB.Count(t, "mintmark_organizations"), orgs)

		stop, began := bystander(p.Client, p.Login("bob")), time.Now()
		root.Do("DELETE", Admin+"/users/"+eve.ID, nil).Want(200)
		eve.Dead()
		root.Get(Admin+"/users/"+eve.ID).Fails(404, "not_found")
		p.CLI("", "users", "ban", "cy@example.com")
		comesTo(p.Client, "mintmark_memberships", 1)
		t.Log("the last organization went after", time.Since(began))
		stop()
		bob.Get(Orgs).Has("items.*.id", []string{"org" + last}, "items.0.role", "admin", "items.0.user_count", 1)
		Equal(t, p.DB.Count(t, "mintmark_organizations"), 1)
		Equal(t, p.DB.Count(t, "mintmark_users WHERE id = '"+eve.ID+"'"), 0)
		Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'org.deleted' AND actor_id = '"+root.ID+"'"), orgs-1)
		Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'user.deleted'"), 1)
	})
}

func TestACrashInTheMiddleOfADeletion(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root, bob, key := p.Register("root"), p.Register("bob"), p.SecurityKey(true)
		eve := p.Verified("eve", J{"organization_name": "Acme", "username": "eve"})
		eve.AddPasskey(key)
		invitation, acme := eve.Invite("guest", "admin"), eve.Claims().Str("org_id")
		addMember(p.Client, acme, bob.ID, "admin")
		addOrganizations(p.Client, eve.ID, overABatch)
		copySession(p.Client, eve, "own", overABatch)
		release := holdDrain(p.Client)
		eve.Do("DELETE", Auth+"/me", nil).Want(200)
		p.Stop(os.Kill)
		p.Start()

		Equal(t, p.DB.Count(t, "mintmark_users WHERE id = '"+eve.ID+"'"), 1)
		eve.Dead()
		p.TryLogin("eve", Password).Fails(401, "invalid_credentials")
		p.LoginWithPasskey(key).Want(401)
		root.Do("PATCH", Admin+"/users/"+eve.ID, J{"is_active": true}).Fails(404, "not_found")
		root.Get(Admin+"/users").Has("items.*.id", []string{bob.ID, root.ID})
		root.Get(Admin+"/users?q="+eve.ID).Has("items", []string{})
		bob.Get(Orgs+"/"+acme+"/members").Has("items.*.user_id", []string{bob.ID})
		p.Post(Auth+"/register", J{"email": "guest@example.com", "password": Password, "invite_token": invitation}).Fails(400, "invalid_invitation")
		again := p.Register("eve", J{"username": "eve"})

		release()
		comesTo(p.Client, "mintmark_endings", 0)
		Equal(t, p.DB.Count(t, "mintmark_users"), 3)
		root.Get(Admin+"/orgs").Has("items.*.id", []string{acme}, "items.0.user_count", 1)
		inFeed(p.Client, overABatch+1)
		again.Alive()
	})
}

func TestDeletingAnOrganizationWithManyMembers(t *testing.T) {
	EachBinary(t, "", func(t *testing.T, p *Process) {
		root, boss := p.Register("root"), p.Verified("boss", J{"organization_name": "Acme"})
		eve, leaver := boss.Recruit("eve", "admin"), boss.Recruit("leaver", "member")
		acme, invitation := boss.Claims().Str("org_id"), boss.Invite("guest", "member")
		// Their ids and dates put these members first in every index, so the real ones are deleted last.
		p.DB.Exec(t, numbers(overABatch)+`INSERT INTO mintmark_users (id, email, username, name, name_key, avatar_url, role, password_hash, credential_epoch,
				email_verified, proof_asked, suspended, banned_at, banned_until, banned_by, ban_reason, app_metadata, created_at, last_login_at, password_changed_at)
			SELECT '-' || i, '', 'member' || i, '', '', '', 'USER', '', 0, false, false, false, 0, 0, '', '', '', i, 0, 0 FROM n`)
		p.DB.Exec(t, numbers(overABatch)+"INSERT INTO mintmark_memberships (org_id, user_id, role, created_at, used_at) SELECT '"+acme+"', '-' || i, 'member', i, 0 FROM n")
		p.DB.Exec(t, "UPDATE mintmark_organizations SET user_count = (SELECT count(*) FROM mintmark_memberships)")
		copySession(p.Client, eve, "-own", overABatch)
		release := holdDrain(p.Client)
		boss.Do("DELETE", boss.Org(), nil).Want(200)

		Equal(t, p.DB.Count(t, "mintmark_memberships") > 0, true)
		boss.Dead()
		eve.Dead()
		later := p.Login("eve")
		later.Claims().Has("org_id", nil)
		later.Get(Orgs).Has("items", []string{})
		later.Get(Orgs+"/"+acme+"/members").Fails(404, "not_found")
		p.RefreshGrant(later.Refresh, F{"organization_id": acme}).Want(400)
		root.Get(Admin+"/orgs").Has("items", []string{})
		p.Post(Auth+"/register", J{"email": "guest@example.com", "password": Password, "invite_token": invitation}).Fails(400, "invalid_invitation")
		later.Post(Orgs, J{"name": "Acme"}).Want(201).Has("slug", "acme")
		root.Do("DELETE", Admin+"/users/"+leaver.ID, nil).Want(200)

		release()
		comesTo(p.Client, "mintmark_endings", 0)
		Equal(t, []int{p.DB.Count(t, "mintmark_organizations"), p.DB.Count(t, "mintmark_memberships"), p.DB.Count(t, "mintmark_invitations")}, []int{1, 1, 0})
		inFeed(p.Client, overABatch+3)
		later.Alive()
	})
}
