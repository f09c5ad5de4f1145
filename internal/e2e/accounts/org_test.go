package accounts

import (
	"fmt"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const plansYAML = `
default_plan: starter
plans:
  starter: {max_users: 3, features: [export], limits: {projects: 2, storage: {gb: 1.5}}}
  pro: {features: [export, sso]}
`

func TestOrganizationsAndPlans(t *testing.T) {
	Each(t, plansYAML, func(t *testing.T, s *Server) {
		ada := s.Register("ada", J{"organizationName": " Acme Corp "})
		id := ada.Claims().Has("org_role", "admin", "plan", "starter", "features", []string{"export"}).Str("org_id")
		ada.Me().Has("organization.id", id, "organization.slug", "acme-corp", "organization.user_count", 1, "organization.user_limit", 3,
			"organization.limits", J{"projects": 2, "storage": J{"gb": 1.5}})

		_, created := AtOnce(4, func(i int) *Response {
			return ada.Post(Orgs+"/", J{"name": []string{"Acme Corp", "株式会社"}[i%2]}).Want(201)
		})
		slugs := map[string]bool{"": true, "acme-corp": true}
		for _, r := range created {
			slugs[r.Str("slug")] = true
		}
		Equal(t, len(slugs), 6)
		ada.Post(Orgs, J{"name": "Zoë's Café"}).Has("slug", "zoe-s-cafe")
		ada.Post(Orgs, J{"name": " "}).Invalid("name")
		Equal(t, ada.Get(Orgs).Len("items"), 6)
		ada.Do("PATCH", ada.Org(), J{"name": "Acme Inc"}).Want(200).Has("name", "Acme Inc", "slug", "acme-corp")

		ada.Do("PATCH", Admin+"/orgs/"+id, J{"plan": "gold"}).Invalid("plan")
		ada.Do("PATCH", Admin+"/orgs/"+id, J{"plan": "pro"}).Want(200).Has("user_limit", 0)
		ada.Rotate().Claims().Has("org_id", id, "plan", "pro", "features", []string{"export", "sso"})
		Equal(t, ada.Get(Admin+"/orgs").Len("items"), 6)
	})
}

func switchTo(c *Client, s *Session, orgID string) *Response {
	return c.Post(Auth+"/refresh", J{"refresh_token": s.Refresh, "organization_id": orgID})
}

func TestSwitching(t *testing.T) {
	Each(t, "", func(_ *testing.T, s *Server) {
		owner, bob := s.Register("owner", J{"organization_name": "Acme"}), s.Verified("bob")
		acme, own := owner.Claims().Str("org_id"), bob.Post(Orgs, J{"name": "Own"}).Str("id")
		bob.Rotate().Claims().Has("org_id", own)
		switchTo(s.Client, bob, acme).Fails(404, "not_found")
		s.RefreshGrant(bob.Refresh, F{"organization_id": acme}).Fails(400, "invalid_request")
		bob.Post(Orgs+"/invitations/accept", J{"token": owner.Invite("bob", "member")}).Want(200).Has("id", acme, "role", "member")
		bob.Rotate().Claims().Has("org_id", own)

		longGone := s.Session(switchTo(s.Client, s.Login("bob"), acme))
		s.Login("bob").Claims().Has("org_id", acme, "org_role", "member") // the one last used
		longGone = s.Session(switchTo(s.Client, longGone, own))
		s.Clock.Advance(17 * time.Minute)
		present := s.Session(switchTo(s.Client, s.Login("bob"), acme))
		justLeft := s.Session(switchTo(s.Client, s.Login("bob"), own))

		owner.Rotate().Do("DELETE", owner.Org()+"/members/"+bob.ID, nil).Want(200)
		present.Dead()
		justLeft.Dead() // its token for Acme has not expired
		longGone.Rotate().Alive()
		bob.Rotate().Get(owner.Org()).Fails(404, "not_found")

		bob.Do("DELETE", Orgs+"/"+own, nil).Want(200)
		longGone.Dead()
		s.Login("bob").Claims().Has("org_id", nil)
	})
}

func TestInvitations(t *testing.T) {
	Each(t, "signup: {mode: invite, first_user_is_operator: true, require_organization: true}", func(t *testing.T, s *Server) {
		register := func(name, token string) *Response {
			return s.Post(Auth+"/register", J{"email": name + "@example.com", "password": Password, "invite_token": token})
		}
		register("owner", "").Invalid("organization_name")
		owner := s.Register("owner", J{"organization_name": "Acme"})
		invitations := owner.Org() + "/invitations"
		owner.Post(invitations, J{"email": "bad", "role": "boss"}).Invalid("email", "role")
		owner.Post(invitations, J{"email": "OWNER@example.com"}).Invalid("email")

		replaced := owner.Invite("bob", "admin")
		owner.Post(invitations, J{"email": " Bob@Example.com ", "role": "viewer"}).Want(201).Has("email", "bob@example.com")
		token := s.LastMail("bob@example.com", "invited").Token()
		Equal(t, len(token), 64)
		owner.Get(invitations).Has("items.*.role", []string{"viewer"})
		Equal(t, s.DB.Count(t, "mintmark_invitations WHERE token_hash = '"+token+"'"), 0)
		register("bob", replaced).Fails(400, "invalid_invitation")
		register("eve", token).Fails(400, "invalid_invitation")
		owner.Post(Orgs+"/invitations/accept", J{"token": token}).Fails(400, "invalid_invitation")
		register("bob", token).Want(201).Has("user.email_verified", true, "user.organization.role", "viewer")
		Equal(t, len(s.Mails("bob@example.com")), 2) // no verification mail

		withdrawn := owner.Invite("cy", "member")
		owner.Do("DELETE", invitations+"/"+owner.Get(invitations).Str("items.0.id"), nil).Want(200)
		register("cy", withdrawn).Fails(400, "invalid_invitation")

		deputy := owner.Recruit("deputy", "admin")
		backDoor := deputy.Invite("alias", "admin")
		owner.Do("DELETE", owner.Org()+"/members/"+deputy.ID, nil).Want(200)
		register("alias", backDoor).Fails(400, "invalid_invitation")

		late := owner.Invite("dan", "member")
		s.Clock.Advance(7 * 24 * time.Hour)
		Check(t, s.App.Sweep(t.Context()))
		register("dan", late).Fails(400, "invitation_expired")
		Equal(t, s.DB.Count(t, "mintmark_users"), 3)
	})
}

func TestRaceForTheLastSeat(t *testing.T) {
	Each(t, plansYAML, func(t *testing.T, s *Server) {
		owner, bob := s.Register("owner", J{"organization_name": "Acme"}), s.Register("bob")
		token := owner.Invite("bob", "member")
		counts, _ := AtOnce(6, func(int) *Response { return bob.Post(Orgs+"/invitations/accept", J{"token": token}) })
		Equal(t, counts, map[string]int{"200": 1, "400 invalid_invitation": 5})
		bob.Me().Has("email_verified", true, "organization.user_count", 2)

		var tokens []string
		for i := range 5 {
			tokens = append(tokens, owner.Invite(fmt.Sprint("guest", i), "member"))
		}
		counts, _ = AtOnce(5, func(i int) *Response {
			return s.Post(Auth+"/register", J{"email": fmt.Sprintf("guest%d@example.com", i), "password": Password, "invite_token": tokens[i]})
		})
		Equal(t, counts, map[string]int{"201": 1, "403 user_limit_reached": 4})
		Equal(t, s.DB.Count(t, "mintmark_users"), 3)
		Equal(t, owner.Get(owner.Org()+"/members").Len("items"), 3)
		owner.Post(owner.Org()+"/invitations", J{"email": "more@example.com"}).Fails(403, "user_limit_reached")

		bob.Do("DELETE", owner.Org()+"/members/"+bob.ID, nil).Want(200)
		owner.Recruit("more", "member")
	})
}

func TestAnAdminAlwaysRemains(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root, ada := s.Register("root"), s.Verified("ada", J{"organization_name": "Acme"})
		ada.Recruit("viewer", "viewer")
		self := ada.Org() + "/members/" + ada.ID
		ada.Do("PATCH", self, J{"role": "member"}).Fails(409, "last_admin")
		ada.Do("DELETE", self, nil).Fails(409, "last_admin")
		ada.Do("DELETE", Auth+"/me", nil).Fails(409, "last_admin")
		ada.Alive()
		heir := ada.Recruit("heir", "member")
		root.Do("DELETE", UserPath(ada), nil).Want(200)
		heir.Rotate().Claims().Has("org_role", "admin")

		for i, leave := range []func(me, other *Session) *Response{
			func(me, other *Session) *Response {
				return me.Do("PATCH", me.Org()+"/members/"+other.ID, J{"role": "member"})
			},
			func(me, _ *Session) *Response { return me.Do("DELETE", me.Org()+"/members/"+me.ID, nil) },
			func(me, _ *Session) *Response { return me.Do("DELETE", Auth+"/me", nil) },
		} {
			first := s.Verified(fmt.Sprint("first", i), J{"organization_name": "Pair"})
			pair := []*Session{first, first.Recruit(fmt.Sprint("second", i), "admin")}
			first.Recruit(fmt.Sprint("third", i), "member")
			AtOnce(2, func(i int) *Response { return leave(pair[i], pair[1-i]) })
			Equal(t, s.DB.Count(t, "mintmark_memberships WHERE role = 'admin' AND org_id = '"+first.Claims().Str("org_id")+"'"), 1)
		}
	})
}
