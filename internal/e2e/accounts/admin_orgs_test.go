package accounts

import (
	"fmt"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const allOrgs = Admin + "/orgs"

// orgDesk is an OPERATOR and an ADMIN, who are in no organization.
type orgDesk struct {
	*Client
	root, boss *Session
}

// create returns the organization's path in the admin API.
func (d orgDesk) create(body J) string {
	d.T.Helper()
	return allOrgs + "/" + d.boss.Post(allOrgs, body).Want(201).Str("id")
}

func (d orgDesk) invitation(from *Session, org, name string) J {
	d.T.Helper()
	from.Post(org+"/invitations", J{"email": name + "@example.com"}).Want(201)
	return J{"token": d.LastMail(name+"@example.com", "invited").Token()}
}

func TestStaffManageOrganizations(t *testing.T) {
	EachBinary(t, ClientsYAML+"plans: {free: {}, duo: {max_users: 2}}\norganizations: {max_per_user: 1}", func(t *testing.T, p *Process) {
		root := p.Register("root")
		boss := root.Staff("boss", admin)
		for name, run := range map[string]func(orgDesk){
			"creating": staffCreate, "an empty one": staffFillAnEmptyOne, "members": staffChangeMembers, "seats": staffMeetTheSeats,
			"rank": staffMeetTheRankRule, "invitations and rank": staffInviteWithinTheirRank, "search": staffSearchOrganizations,
		} {
			t.Run(name, func(t *testing.T) {
				c := p.For(t)
				run(orgDesk{c, root.On(c), boss.On(c)})
			})
		}
		boss.Get(Orgs).Has("items", []string{})
	})
}

func staffCreate(d orgDesk) {
	ada := d.Verified("ada")
	d.boss.Post(allOrgs, J{"name": " ", "plan": "gold"}).Invalid("name", "plan")
	d.boss.Post(allOrgs, J{"name": "Never", "admin_id": "nobody"}).Fails(404, "not_found")
	d.boss.Get(allOrgs+"?q=Never").Has("items", []string{})
	org := d.create(J{"name": "Acme", "plan": "duo", "admin_id": ada.ID})
	d.boss.Get(org).Has("name", "Acme", "slug", "acme", "plan", "duo", "user_count", 1, "user_limit", 2, "role", nil)
	d.boss.Get(UserPath(ada)+"/orgs").Has("items.*.name", []string{"Acme"}, "items.0.role", "admin")
	d.boss.Get(Admin+"/audit?type=org.member_added&user_id="+ada.ID).Has("items.*.actor_id", []string{d.boss.ID})

	d.T.Log("it counts towards nobody's allowance")
	d.create(J{"name": "Second", "admin_id": ada.ID})
	ada.Post(Orgs, J{"name": "Own"}).Want(201)
	ada.Post(Orgs, J{"name": "One too many"}).Fails(403, "forbidden")

	d.boss.Do("PATCH", org, J{}).Invalid("plan")
	d.boss.Do("PATCH", org, J{"name": "Half", "plan": "gold"}).Invalid("plan")
	d.boss.Do("PATCH", org, J{"plan": "free"}).Has("name", "Acme", "plan", "free")
	d.boss.Do("PATCH", org, J{"name": "Acme Ltd"}).Has("name", "Acme Ltd", "slug", "acme", "plan", "free")
	d.boss.Do("PATCH", org, J{"name": "Acme Inc", "plan": "duo"}).Want(200)
	inside := d.Session(d.RefreshGrant(ada.Refresh, F{"organization_id": strings.TrimPrefix(org, allOrgs+"/")}))
	inside.Me().Has("organization.name", "Acme Inc", "organization.plan", "duo")
	d.boss.Do("DELETE", org, nil).Want(200)
	inside.Dead()
	for _, path := range []string{org, org + "/members", org + "/invitations"} {
		d.boss.Get(path).Fails(404, "not_found")
	}
}

func staffFillAnEmptyOne(d orgDesk) {
	org, early := d.create(J{"name": "Empty"}), d.Register("early")
	d.boss.Get(org).Has("user_count", 0, "plan", "free")
	d.boss.Post(org+"/members", J{"user_id": early.ID, "role": "member"}).Invalid("role")
	d.boss.Post(org+"/invitations", J{"email": "owner@example.com", "role": "viewer"}).Invalid("role")
	token := d.invitation(d.boss, org, "owner")["token"]
	Equal(d.T, strings.Contains(d.LastMail("owner@example.com", "invited").Text, d.boss.Email), false)
	owner := d.Register("owner", J{"invite_token": token})
	owner.Claims().Has("org_role", "admin", "email_verified", true)

	withdrawn, superseded := d.invitation(d.boss, org, "guest"), d.invitation(d.boss, org, "early")
	d.boss.Post(org+"/members", J{"user_id": early.ID}).Want(201).Has("role", "member", "email", early.Email)
	open := owner.Get(owner.Org()+"/invitations").Has("items.*.email", []string{"guest@example.com"}, "items.0.role", "member")
	d.boss.Do("DELETE", d.create(J{"name": "Other"})+"/invitations/"+open.Str("items.0.id"), nil).Fails(404, "not_found")
	d.boss.Do("DELETE", org+"/invitations/"+open.Str("items.0.id"), nil).Want(200)
	d.boss.Get(org+"/invitations").Has("items", []string{})
	d.Register("guest").Post(Orgs+"/invitations/accept", withdrawn).Fails(400, "invalid_invitation")
	d.boss.Do("DELETE", org+"/members/"+early.ID, nil).Want(200)
	early.Post(Orgs+"/invitations/accept", superseded).Fails(400, "invalid_invitation")
}

func staffChangeMembers(d orgDesk) {
	amy := d.Verified("amy", J{"organization_name": "Team"})
	ben, outsider := amy.Recruit("ben", "member"), d.Register("outsider")
	org := allOrgs + "/" + amy.Claims().Str("org_id")
	member := func(s *Session) string { return org + "/members/" + s.ID }
	d.boss.Post(org+"/members", J{}).Invalid("user_id")
	d.boss.Post(org+"/members", J{"user_id": ben.ID}).Invalid("user_id")
	d.boss.Do("PATCH", member(ben), J{"role": "king"}).Invalid("role")
	d.boss.Do("PATCH", member(outsider), J{"role": "admin"}).Fails(404, "not_found")
	d.boss.Do("DELETE", member(outsider), nil).Fails(404, "not_found")
	d.boss.Do("PATCH", member(amy), J{"role": "viewer"}).Fails(409, "last_admin")
	d.boss.Do("DELETE", member(amy), nil).Fails(409, "last_admin")
	amy.Alive()

	d.boss.Do("PATCH", member(ben), J{"role": "admin"}).Has("role", "admin")
	ben.Rotate().Claims().Has("org_role", "admin")
	amy.Invite("friend", "admin")
	d.boss.Do("PATCH", member(amy), J{"role": "viewer"}).Want(200)
	amy.Dead()
	d.boss.Get(org+"/invitations").Has("items", []string{})

	d.boss.Do("PATCH", member(amy), J{"role": "admin"}).Want(200)
	both := []*Session{d.Login("amy"), ben}
	counts, answers := AtOnce(2, func(i int) *Response { return []*Session{d.root, d.boss}[i].Do("DELETE", member(both[i]), nil) })
	Equal(d.T, counts, map[string]int{"200": 2})
	Equal(d.T, strings.Count(answers[0].Body+answers[1].Body, "deleted with its last member"), 1)
	both[0].Dead()
	ben.Dead()
	d.boss.Get(org).Fails(404, "not_found")
}

func staffMeetTheSeats(d orgDesk) {
	org := d.create(J{"name": "Pair", "plan": "duo", "admin_id": d.Register("first").ID})
	var hopefuls []*Session
	for i := range 4 {
		hopefuls = append(hopefuls, d.Register(fmt.Sprint("hopeful", i)))
	}
	counts, _ := AtOnce(4, func(i int) *Response {
		return []*Session{d.root, d.boss}[i%2].Post(org+"/members", J{"user_id": hopefuls[i].ID})
	})
	Equal(d.T, counts, map[string]int{"201": 1, "403 user_limit_reached": 3})
	d.boss.Post(org+"/invitations", J{"email": "late@example.com"}).Fails(403, "user_limit_reached")
	Equal(d.T, d.boss.Get(org+"/members").Len("items"), 2)
}

func staffMeetTheRankRule(d orgDesk) {
	peer, helper := d.root.Staff("peer", admin), d.root.Staff("helper", moderator)
	org := d.create(J{"name": "Ranked", "admin_id": helper.ID})
	for _, above := range []*Session{d.boss, peer, d.root} {
		d.boss.Post(allOrgs, J{"name": "Mine", "admin_id": above.ID}).Fails(403, "forbidden")
		d.boss.Post(org+"/members", J{"user_id": above.ID}).Fails(403, "forbidden")
		d.boss.Post(org+"/invitations", J{"email": " " + strings.ToUpper(above.Email)}).Fails(403, "forbidden")
	}
	d.root.Post(org+"/members", J{"user_id": peer.ID, "role": "viewer"}).Want(201)
	d.root.Post(org+"/members", J{"user_id": d.root.ID}).Want(201)
	for _, actor := range []*Session{d.boss, peer} {
		actor.Do("PATCH", org+"/members/"+peer.ID, J{"role": "admin"}).Fails(403, "forbidden")
		actor.Do("DELETE", org+"/members/"+peer.ID, nil).Fails(403, "forbidden")
		actor.Do("DELETE", org, nil).Fails(403, "forbidden")
	}
	d.root.Do("DELETE", org, nil).Want(200)
}

func staffInviteWithinTheirRank(d orgDesk) {
	const accept = Orgs + "/invitations/accept"
	org, sly := d.create(J{"name": "Guarded", "admin_id": d.Register("keeper").ID}), d.root.Staff("sly", admin)

	d.T.Log("an ADMIN invites a free address, and then takes it")
	alias := d.invitation(sly, org, "alias")
	sly.Post(Auth+"/change-email", J{"email": "alias@example.com"}).Want(200)
	d.Post(Auth+"/change-email/confirm", J{"token": d.LastMail("alias@example.com", "Confirm").Token()}).Want(200)
	sly = d.Login("alias")
	sly.Post(accept, alias).Fails(400, "invalid_invitation")

	d.T.Log("an admin client ranks as ADMIN, and an OPERATOR may invite anyone")
	machine := Bearer(MachineToken(d.Client, "mintmark:admin"))
	byMachine := func(name string) J {
		d.Post(org+"/invitations", J{"email": name + "@example.com"}, machine).Want(201)
		return J{"token": d.LastMail(name+"@example.com", "invited").Token()}
	}
	d.Register("plain").Post(accept, byMachine("plain")).Want(200)
	early := byMachine("risen")
	risen := d.root.Staff("risen", admin)
	risen.Post(accept, early).Fails(400, "invalid_invitation")
	risen.Post(accept, d.invitation(d.root, org, "risen")).Want(200)

	d.T.Log("a demotion leaves no way in behind")
	parting := d.invitation(sly, org, "accomplice")
	d.root.Do("PATCH", UserPath(sly), J{"role": moderator}).Want(200)
	d.Register("accomplice").Post(accept, parting).Fails(400, "invalid_invitation")
}

func staffSearchOrganizations(d orgDesk) {
	renamed := d.create(J{"name": "Zyx Former"})
	d.boss.Do("PATCH", renamed, J{"name": "Quux 100%"}).Want(200)
	for _, name := range []string{"Žyx Ärzte", "株式会社さくら"} {
		d.create(J{"name": name})
	}
	for query, want := range map[string][]string{
		"QUUX": {"Quux 100%"}, "zyx-f": {"Quux 100%"}, "0%": {"Quux 100%"}, strings.TrimPrefix(renamed, allOrgs+"/"): {"Quux 100%"},
		"žyx ä": {"Žyx Ärzte"}, "さくら": {"株式会社さくら"}, "_": {}, "no such": {},
	} {
		d.boss.Get(allOrgs+"?"+F{"q": query}.Encode()).Has("items.*.name", want)
	}
	first := d.boss.Get(allOrgs + "?q=zyx&limit=1")
	second := d.boss.Get(allOrgs+"?q=zyx&limit=1&cursor="+first.Str("next_cursor")).Has("next_cursor", nil)
	Equal(d.T, map[string]bool{first.Str("items.0.slug"): true, second.Str("items.0.slug"): true}, map[string]bool{"zyx-former": true, "zyx-arzte": true})
	d.boss.Get(allOrgs + "?q=" + strings.Repeat("x", 201)).Invalid("q")
}
