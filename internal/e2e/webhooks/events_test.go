package webhooks

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// follower reads a receiver's events step by step.
type follower struct {
	*receiver
	c    *Client
	read int
}

// hears asserts the types of all the events since the last call, and returns those events.
func (f *follower) hears(types string) *Response {
	f.t.Helper()
	comesTo(f.c, waiting, 0)
	news := f.accepted()[f.read:]
	f.read += len(news)
	return list(f.t, news).Has("*.type", strings.Fields(types))
}

func user(id string, email, username any, name string) J {
	return J{"id": id, "email": email, "username": username, "name": name}
}

const directory = "user.*, org.*, group.*"

func TestAnAppFollowsUsers(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		s := StartFederated(t, e.Ready(t), "webhooks:\n"+r.hook("crm", directory))
		app := &follower{receiver: r, c: s.Client}
		root := s.Register("root")
		app.hears("user.created")

		t.Log("each door of sign-up")
		ada := s.Register("ada", J{"name": "Zoë <A>", "username": "Ada"})
		app.hears("user.created").Has("0.data.user", user(ada.ID, ada.Email, "ada", "Zoë <A>"), "0.data.details.via", "signup")
		v := s.Visitor()
		v.Open("/register")
		v.Press("Create account", F{"email": "page@example.com", "password": Password}).Want(200)
		app.hears("user.created").Has("0.data.user.email", "page@example.com", "0.data.user.username", nil)
		s.WithGoogle(Account{Claims: J{"sub": "1", "email": "g@example.com", "email_verified": true, "name": "Gee"}}).Want(200)
		app.hears("user.created").Has("0.data.user.name", "Gee", "0.data.details.via", "google")
		made := root.Post(Admin+"/users", J{"email": "made@example.com"}).Want(201).Str("id")
		app.hears("user.created").Has("0.data.user.id", made, "0.data.actor_id", root.ID)

		t.Log("their own changes")
		ada.Do("PATCH", Auth+"/me", J{"name": "Ada L"}).Want(200)
		app.hears("user.updated").Has("0.data.user", user(ada.ID, ada.Email, "ada", "Ada L"), "0.data.details", J{"name": "Ada L"})
		ada.Do("PATCH", Auth+"/me", J{"name": "Ada L"}).Want(200)
		ada.Do("PATCH", Auth+"/me", J{"username": nil, "avatar_url": "https://example.com/a.png"}).Want(200)
		app.hears("user.updated").Has("0.data.user.username", nil, "0.data.details", J{"username": "", "avatar_url": "changed"})
		ada.Post(Auth+"/change-email", J{"email": "new@example.com"}).Want(200)
		s.Post(Auth+"/change-email/confirm", J{"token": s.LastMail("new@example.com", "Confirm").Token()}).Want(200)
		app.hears("user.email_change_requested user.email_changed").Has("*.data.user.email", []string{ada.Email, "new@example.com"})

		t.Log("staff's changes")
		root.Do("PATCH", UserPath(ada), J{"name": "Countess", "role": "ADMIN", "is_active": false}).Want(200)
		app.hears("user.updated user.role_changed user.suspended").Has("*.data.user.name", []string{"Countess", "Countess", "Countess"})
		console := s.SignedIn("root")
		console.Open("/admin/users/" + ada.ID)
		console.Press("Delete user")
		console.Press("Delete user").Says("The user is deleted")
		app.hears("user.deleted").Has("0.data.user", user(ada.ID, "new@example.com", nil, "Countess"))

		t.Log("an address is disowned, and another is claimed")
		squatter := s.Register("eve")
		v.Open(s.LastMail(squatter.Email, "Verify").Link)
		v.Press("This was not me").Says("Your address is free")
		app.hears("user.created user.email_disowned").Has("1.data.details", J{"email": squatter.Email, "suspended": "true"},
			"1.data.user", user(squatter.ID, nil, root.Get(UserPath(squatter)).Str("username"), ""))
		s.WithGoogle(Person("2", "page", true)).Want(200)
		app.hears("user.email_verified user.claimed").Has("1.data.user.email", "page@example.com")
	})
}

func TestAnAppFollowsOrganizationsAndGroups(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		s := Run(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "user.deleted, org.*, group.*")})
		app, root := &follower{receiver: r, c: s.Client}, s.Register("root")
		ada := s.Verified("ada", J{"organization_name": "Acme"})
		app.hears("org.created org.member_added").Has("*.data.user.email", []string{ada.Email, ada.Email})
		bob := ada.Recruit("bob", "member")
		app.hears("org.invitation_sent org.member_added").Has("0.data.user", nil, "1.data.user.id", bob.ID, "1.data.details.org_id", ada.Claims().Str("org_id"))
		team := Admin + "/groups/" + root.Post(Admin+"/groups", J{"name": "team"}).Str("id")
		root.Do("PUT", team+"/members/"+bob.ID, nil).Want(200)
		app.hears("group.created group.member_added").Has("1.data.user.email", bob.Email)
		root.Do("DELETE", UserPath(ada), nil).Want(200)
		app.hears("org.member_role_changed org.member_removed user.deleted").Has("*.data.user.email", []string{bob.Email, ada.Email, ada.Email})

		t.Log("a deletion that is too large for one transaction")
		const numbers = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) "
		s.DB.Exec(t, numbers+"INSERT INTO mintmark_organizations (id, name, slug, plan, user_count, created_at) SELECT 'org' || i, 'Org', 'org-' || i, 'free', 1, i FROM n")
		s.DB.Exec(t, numbers+"INSERT INTO mintmark_memberships (org_id, user_id, role, created_at, used_at) SELECT 'org' || i, '"+bob.ID+"', 'admin', i, 0 FROM n")
		bob.Do("DELETE", Auth+"/me", nil).Want(200)
		comesTo(s.Client, "mintmark_endings", 0)
		const left = "org.member_removed org.deleted "
		app.hears(strings.Repeat(left, 100)+"user.deleted "+left).Has("200.data.user", user(bob.ID, bob.Email, nil, ""), "201.data.user", user(bob.ID, nil, nil, ""))
	})
}

func TestTheCommandLineQueuesToo(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		p := Prepare(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", directory)})
		p.CLI(Password, "users", "create", "--email", "ada@example.com", "--name", "Ada", "--role", "USER")
		p.CLI("email\na@example.com\nb@example.com", "users", "import", "-")
		Equal(t, p.DB.Count(t, waiting), 2)
		p.Start()
		p.CLI("", "users", "delete", "ada@example.com")
		(&follower{receiver: r, c: p.Client}).hears("user.created user.imported user.deleted").
			Has("*.data.actor_id", []string{"cli", "cli", "cli"}, "*.data.user.name", []any{"Ada", nil, "Ada"}, "1.data.details.users", "2")
	})
}

func TestNothingIsSentThatWasRolledBackOrNotAskedFor(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "user.updated")})
		root := s.Register("root")
		// The name is recorded and queued before the demotion is refused.
		root.Do("PATCH", UserPath(root), J{"name": "Never", "role": "USER"}).Fails(409, "last_admin")
		Equal(t, s.DB.Count(t, waiting), 0)
		root.Do("PATCH", UserPath(root), J{"name": "Root"}).Want(200)
		(&follower{receiver: r, c: s.Client}).hears("user.updated").Has("0.data.user.name", "Root")
		Equal(t, len(r.seen()), 1)
	})
}
