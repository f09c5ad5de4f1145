package accounts

import (
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const invitations = Admin + "/invitations"

// inviteUser has staff invite name@example.com, and returns the mailed token.
func inviteUser(c *Client, staff *Session, name, role string) string {
	c.T.Helper()
	staff.Post(invitations, J{"email": name + "@example.com", "role": role}).Want(201).Has("role", role, "invited_by", staff.ID)
	return c.LastMail(name+"@example.com", "invited").Token()
}

func tryInvited(c *Client, name, token string) *Response {
	c.T.Helper()
	return c.Post(Auth+"/register", J{"email": name + "@example.com", "password": Password, "invite_token": token})
}

func TestStaffsInvitationAtEveryWayOfSigningUp(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		google := NewUpstream(t)
		yaml := "signup: {mode: invite, require_organization: true, first_user_is_operator: true}\nemail: {sign_in: true}\nproviders:\n" + google.Provider("google", "google", NativeApps)
		p := Run(t, Setup{DB: e.Ready(t), YAML: yaml})
		root := p.Register("root", J{"organization_name": "Us"})
		// Each reports whether it was let in. The provider does not vouch for the address, so only the token proves it.
		onPage := func(token string, signUp func(*Visitor) *Response) bool {
			v := p.Visitor()
			if v.Open("/invitation?token="+token).Status != 200 {
				return false
			}
			v.Page.Says("You are invited to <strong>Mintmark</strong>, with the role MODERATOR")
			return signUp(v).Status == 200
		}
		for way, signUp := range map[string]func(name, token string) bool{
			"api": func(name, token string) bool { return tryInvited(p.Client, name, token).Status == 201 },
			"code": func(name, token string) bool {
				return p.AskForCode(name+"@example.com").Send(J{"invite_token": token}).Status == 200
			},
			"provider": func(name, token string) bool {
				return SignInAt(p.Client, google, "google", Person(name, name, false), F{"invite_token": token}).Status == 200
			},
			"native": func(name, token string) bool {
				return NativeGoogle(p.Client, google, Person(name, name, false), J{"invite_token": token}).Status == 200
			},
			"page": func(name, token string) bool {
				return onPage(token, func(v *Visitor) *Response {
					return v.Press("Create account", F{"email": name + "@example.com", "password": Password})
				})
			},
			"page-code": func(name, token string) bool {
				return onPage(token, func(v *Visitor) *Response {
					v.Press("Email me a code", F{"email": name + "@example.com"})
					return v.Press("Sign in", F{"code": v.LastCode(name + "@example.com")})
				})
			},
			"page-provider": func(name, token string) bool {
				google.Next(Person(name, name, false))
				return onPage(token, func(v *Visitor) *Response { return v.Press("Continue with Google") })
			},
		} {
			t.Log(way)
			token := inviteUser(p.Client, root, way, "MODERATOR")
			Equal(t, signUp("stranger", token), false)
			Equal(t, signUp(way, token), true)
			found := root.Get(Admin+"/users?q="+way+"@example.com").Has("items.0.role", "MODERATOR", "items.0.email_verified", true)
			id := found.Str("items.0.id")
			root.Get(Admin+"/audit?type=user.created&user_id="+id).Has("items.0.details.invited_by", root.ID, "items.0.details.role", "MODERATOR")
			Equal(t, p.DB.Count(t, "mintmark_memberships"), 1)
			root.Do("DELETE", Admin+"/users/"+id, nil).Want(200)
			Equal(t, signUp(way, token), false)
		}
		Equal(t, p.DB.Count(t, "mintmark_users"), 1)

		t.Log("of many at once, one gets in; and an address has one invitation")
		counts, _ := AtOnce(4, func(int) *Response { return root.Post(invitations, J{"email": "ada@example.com"}) })
		Equal(t, counts, map[string]int{"201": 4})
		Equal(t, root.Get(invitations).Len("items"), 1)
		token := inviteUser(p.Client, root, "ada", "USER")
		counts, _ = AtOnce(4, func(int) *Response { return tryInvited(p.Client, "ada", token) })
		Equal(t, counts, map[string]int{"201": 1, "400 invalid_invitation": 3})

		t.Log("closed is closed")
		token = inviteUser(p.Client, root, "bob", "USER")
		p.Reload(strings.Replace(yaml, "mode: invite", "mode: closed", 1))
		root.Post(invitations, J{"email": "eve@example.com"}).Fails(403, "signup_closed")
		tryInvited(p.Client, "bob", token).Fails(403, "signup_closed")
		p.Visitor().Open("/invitation?token=" + token).Want(403).Says("Sign-up is closed")
		p.Reload(yaml)
		tryInvited(p.Client, "bob", token).Want(201).Has("user.role", "USER", "user.organization", nil)
	})
}

func TestWhatEndsStaffsInvitation(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		boss, ada := root.Staff("boss", "ADMIN"), s.Verified("ada")
		root.Post(invitations, J{"email": "nobody", "role": "KING"}).Invalid("email", "role")
		root.Post(invitations, J{"email": " ADA@example.com"}).Fails(409, "email_taken")

		t.Log("the rank rule")
		boss.Post(invitations, J{"email": "peer@example.com", "role": "ADMIN"}).Fails(403, "forbidden")
		first := inviteUser(s.Client, root, "peer", "ADMIN")
		boss.Post(invitations, J{"email": "peer@example.com"}).Fails(403, "forbidden")
		boss.Do("DELETE", invitations+"/"+boss.Get(invitations).Str("items.0.id"), nil).Fails(403, "forbidden")
		s.Visitor().Open("/invitation?token=" + first).Want(200)

		t.Log("it is no way into an organization, nor to a role for someone who has an account")
		ada.Post(Orgs+"/invitations/accept", J{"token": first}).Fails(400, "invalid_invitation")

		t.Log("replaced, withdrawn")
		second := inviteUser(s.Client, root, "peer", "USER")
		tryInvited(s.Client, "peer", first).Fails(400, "invalid_invitation")
		path := invitations + "/" + root.Get(invitations).Str("items.0.id")
		boss.Do("DELETE", path, nil).Want(200)
		boss.Do("DELETE", path, nil).Fails(404, "not_found")
		tryInvited(s.Client, "peer", second).Fails(400, "invalid_invitation")
		root.Get(Admin+"/audit?type=user.invitation_withdrawn").Has("items.0.details", J{"email": "peer@example.com"}, "items.0.actor_id", boss.ID)
		root.Get(Admin+"/audit?type=user.invited").Has("items.0.details", J{"email": "peer@example.com", "role": "USER"})

		for name, arrive := range map[string]func(email string) string{
			"signs-up": func(string) string { return s.Register("signs-up").ID },
			"created":  func(email string) string { return root.Post(Admin+"/users", J{"email": email}).Want(201).Str("id") },
			"corrected": func(email string) string {
				return root.Do("PATCH", UserPath(s.Register("typo")), J{"email": email}).Want(200).Str("id")
			},
			"moves": func(email string) string {
				ada.Post(Auth+"/change-email", J{"email": email}).Want(200)
				s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail(email, "Confirm").Token()}).Want(200)
				return ada.ID
			},
		} {
			t.Log("the address gets an account another way:", name)
			token := inviteUser(s.Client, root, name, "ADMIN")
			user := Admin + "/users/" + arrive(name+"@example.com")
			root.Get(user).Has("role", "USER")
			root.Get(Admin+"/audit?type=user.invitation_withdrawn").Has("items.0.details", J{"email": name + "@example.com", "reason": "account_exists"})
			root.Do("DELETE", user, nil).Want(200)
			tryInvited(s.Client, name, token).Fails(400, "invalid_invitation")
		}

		t.Log("expired, and then swept")
		token := inviteUser(s.Client, root, "late", "USER")
		s.Advance(7 * 24 * time.Hour)
		tryInvited(s.Client, "late", token).Fails(400, "invitation_expired")
		s.Login("root").Get(invitations).Has("items", []J{})
		s.Advance(31 * 24 * time.Hour)
		Check(t, s.App.Sweep(t.Context()))
		Equal(t, s.DB.Count(t, "mintmark_user_invitations"), 0)
	})
}

func TestAnInvitationDoesNotOutliveItsSendersRank(t *testing.T) {
	EachBinary(t, ClientsYAML, func(t *testing.T, p *Process) {
		root := p.Register("root")
		kept := inviteUser(p.Client, root, "kept", "OPERATOR")
		patch := func(user string, changes ...J) {
			for _, change := range changes {
				root.Do("PATCH", user, change).Want(200)
			}
		}
		for name, loseRank := range map[string]func(user string){
			"banned": func(user string) {
				root.Post(user+"/ban", J{"reason": "spam"}).Want(200)
				root.Do("DELETE", user+"/ban", nil).Want(200)
			},
			"suspended": func(user string) { patch(user, J{"is_active": false}, J{"is_active": true}) },
			"demoted":   func(user string) { patch(user, J{"role": "ADMIN"}, J{"role": "OPERATOR"}) },
			"deleted":   func(user string) { root.Do("DELETE", user, nil).Want(200) },
		} {
			t.Log(name, "with more invitations than one transaction deletes")
			sender := root.Staff(name, "OPERATOR")
			p.DB.Exec(t, fmt.Sprintf(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)
				INSERT INTO mintmark_user_invitations SELECT '%[1]s' || i, '%[1]s' || i, i || '@%[1]s.example.com', 'USER', '%[2]s', i, 99999999999999, 0 FROM n`, name, sender.ID))
			token := inviteUser(p.Client, sender, "guest", "ADMIN")
			loseRank(UserPath(sender))
			tryInvited(p.Client, "guest", token).Fails(400, "invalid_invitation")
			Equal(t, root.Get(invitations).Len("items"), 1)
			Eventually(t, "the rows are gone", func() bool { return p.DB.Count(t, "mintmark_user_invitations") == 1 })
		}

		t.Log("a replica of release 1 demotes and bans without deleting them")
		sender := root.Staff("old", "OPERATOR")
		token := inviteUser(p.Client, sender, "guest", "ADMIN")
		for _, set := range []string{"role = 'ADMIN'", "role = 'OPERATOR', banned_at = 1"} {
			p.DB.Exec(t, "UPDATE mintmark_users SET "+set+" WHERE id = '"+sender.ID+"'")
			tryInvited(p.Client, "guest", token).Fails(400, "invalid_invitation")
		}

		t.Log("a client is deleted, or loses the scope")
		asClient := func(access, name string) string {
			p.Post(invitations, J{"email": name + "@example.com", "role": "MODERATOR"}, Bearer(access)).Want(201)
			return p.LastMail(name+"@example.com", "invited").Token()
		}
		robot := J{"id": "robot", "confidential": true, "grants": []string{"client_credentials"}, "scopes": []string{"mintmark:admin"}}
		secret := root.Post(Admin+"/clients", robot).Want(201).Str("secret")
		token = asClient(p.Post("/oauth/token", F{"grant_type": "client_credentials", "scope": "mintmark:admin"}, Basic("robot", secret)).Want(200).Str("access_token"), "bob")
		org := Admin + "/orgs/" + root.Post(Admin+"/orgs", J{"name": "Acme"}).Want(201).Str("id")
		toOrg := func(access, name string) string {
			p.Post(org+"/invitations", J{"email": name + "@example.com", "role": "admin"}, Bearer(access)).Want(201)
			return p.LastMail(name+"@example.com", "invited").Token()
		}
		seat := toOrg(p.Post("/oauth/token", F{"grant_type": "client_credentials", "scope": "mintmark:admin"}, Basic("robot", secret)).Str("access_token"), "eve")
		root.Do("DELETE", Admin+"/clients/robot", nil).Want(200)
		Equal(t, root.Get(org+"/invitations").Len("items"), 0)
		tryInvited(p.Client, "eve", seat).Fails(400, "invalid_invitation")
		Equal(t, p.DB.Count(t, "mintmark_user_invitations WHERE email = 'bob@example.com'"), 0)
		tryInvited(p.Client, "bob", token).Fails(400, "invalid_invitation")
		machine := MachineToken(p.Client, "mintmark:admin")
		tryInvited(p.Client, "cyd", asClient(machine, "cyd")).Want(201).Has("user.role", "MODERATOR")
		token, seat = asClient(machine, "dee"), toOrg(machine, "fay")
		p.Reload(strings.Replace(ClientsYAML, `, "mintmark:admin"`, "", 1))
		tryInvited(p.Client, "dee", token).Fails(400, "invalid_invitation")
		p.Visitor().Open("/invitation?token=" + seat).Want(400)
		tryInvited(p.Client, "fay", seat).Fails(400, "invalid_invitation")

		t.Log("an ADMIN cannot give the address of an invited OPERATOR to an account")
		boss := root.Staff("boss", "ADMIN")
		boss.Post(Admin+"/users", J{"email": "kept@example.com", "password": Password}).Fails(403, "forbidden")
		boss.Do("PATCH", UserPath(p.Register("puppet")), J{"email": "kept@example.com"}).Fails(403, "forbidden")

		tryInvited(p.Client, "kept", kept).Want(201).Has("user.role", "OPERATOR")
	})
}

func TestTheFirstUserOfAllCanBeInvitedToAnOrganization(t *testing.T) {
	Each(t, ClientsYAML, func(t *testing.T, s *Server) {
		machine := Bearer(MachineToken(s.Client, "mintmark:admin"))
		org := Admin + "/orgs/" + s.Post(Admin+"/orgs", J{"name": "Acme"}, machine).Want(201).Str("id")
		s.Do("PATCH", org, J{"plan": "free", "name": nil}, machine).Want(200).Has("name", "Acme") // as in release 1, which had no such field
		s.Post(org+"/invitations", J{"email": "ada@example.com", "role": "admin"}, machine).Want(201)
		tryInvited(s.Client, "ada", s.LastMail("ada@example.com", "invited").Token()).Want(201).Has("user.role", "USER")
	})
}
