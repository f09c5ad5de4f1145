package pages

import (
	"fmt"
	"html"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestStaffsEverydayWorkInChromium(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: "signup: {mode: invite, first_user_is_operator: true}"})
	root := p.Register("root")
	tab.Open(p.Issuer+"/admin/users/new").Type("Email", root.Email).Type("Password", Password).Enter().Sees("Create a user").Inspect("console user new")
	tab.Type("Email", "ada@exmaple.com").Type("Name", markup).Enter().Sees("their welcome is on its way")
	user := Admin + "/users/" + root.Get(Admin+"/users?q=ada").Str("items.0.id")

	const typed = `{"tier": "<gold>", "account": 12345678901234567890, "seats": [1.10]}`
	staysText(tab).Press("Edit details").Type("JSON", typed).Press("Save metadata").Sees(`"account": 12345678901234567890`).Inspect("console user metadata")
	tab.Press("Edit details").Sees("App metadata").Inspect("console user edit")
	root.Get(user).Says(`"account":12345678901234567890,"seats":[1.10]`)
	tab.Press("Save metadata").Sees("The metadata is saved") // as the browser sends it back, with its own line ends
	Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'user.updated'"), 1)
	tab.Press("Edit details").Type("JSON", typed)
	root.Do("PATCH", user, J{"app_metadata": J{"tier": markup}}).Want(200)
	staysText(tab.Press("Save metadata").Sees("changed by someone else")).Inspect("console user edit overtaken")
	tab.Eval("[app_metadata.value]").Has("0", typed)
	tab.Type("New address", "ada@example.com").Enter().Sees("can take the account over").Inspect("console user confirm address")
	tab.Press("Change address").Sees("a link to verify it").Press("Send a password reset").Press("Send the link").Sees("The link is on its way")
	p.LastMail("ada@example.com", "Reset")

	tab.Open(p.Issuer + "/admin/invitations").Sees("No invitation is pending").Inspect("console invitations empty")
	root.Post(Admin+"/invitations", J{"email": "grace.brewster.murray.hopper@engineering.example.com", "role": "ADMIN"}).Want(201)
	tab.Type("Email", "bob@example.com").Enter().Sees("The invitation to bob@example.com").Inspect("console invitations")
	tab.Press("Sign out").Sees("Sign in again").Open(p.LastMail("bob@example.com", "invited").Link).Sees("You are invited to Mintmark.").Inspect("register invited by staff")
	tab.Type("Password", Password).Enter().Sees("You are signed in as bob@example.com")
}

// doubleClick sends a form twice at once, and opens the page that both answers lead to.
func doubleClick(t *testing.T, v *Visitor, button string, typed ...F) *Response {
	t.Helper()
	_, action, form := v.Fill(button, typed...)
	counts, all := AtOnce(2, func(int) *Response { return v.Post(action, form) })
	Equal(t, counts, map[string]int{"303": 2})
	Equal(t, all[0].Location().String(), all[1].Location().String())
	return v.Open(all[0].Location().String()).Want(200)
}

func TestStaffsFormsForUsers(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		root.Staff("boss", "ADMIN")
		v := s.SignedIn("boss")
		events := func(what string) int { return s.DB.Count(t, "mintmark_events WHERE type = 'user."+what+"'") }

		if v.Open("/admin/users/new").Says("MODERATOR"); strings.Contains(v.Page.Body, "OPERATOR") {
			t.Fatalf("%s\noffers a role that an ADMIN cannot grant", v.Page)
		}
		v.Press("Create user", F{"email": "ada@example.com", "role": "ADMIN"}).Want(403)
		v.Press("Create user", F{"email": root.Email, "name": "Ada", "role": "MODERATOR", "password": Password}).Want(409).Says("Type it again").Says(`value="Ada"`).Says("<option selected>MODERATOR")
		v.Press("Create user", F{"email": "bob@example.com", "password": Password, "email_verified": "on", "send_welcome": "on"}).Says("The user is created.")
		s.Login("bob").Me().Has("email_verified", true)
		Equal(t, len(s.Mails("bob@example.com")), 0)
		v.Open("/admin/users/new")
		doubleClick(t, v, "Create user", F{"email": "ada@example.com", "role": "MODERATOR", "send_welcome": "on"}).Says("only written to files")
		Equal(t, len(s.Mails("ada@example.com")), 1)
		page := v.Page.Request.URL.Path
		user := "/api/v1" + page
		root.Get(user).Has("role", "MODERATOR", "email_verified", false, "has_password", false)

		v.Press("Send a password reset").Says("The address is not verified")
		Equal(t, events("password_reset_sent"), 0)
		doubleClick(t, v, "Send the link")
		Equal(t, events("password_reset_sent"), 1)

		v.Press("Edit details")
		v.Press("Save name", F{"name": strings.Repeat("x", 201)}).Want(400)
		doubleClick(t, v, "Save name", F{"name": "Ada"}).Says("<dd>Ada</dd>")
		v.Press("Edit details")
		v.Press("Mark as verified").Says("Cancel")
		root.Do("PATCH", user, J{"email": "other@example.com"}).Want(200)
		v.Press("Mark as verified").Want(403).Says("The address has changed")
		v.Press("Mark as verified")
		doubleClick(t, v, "Mark as verified").Says("other@example.com (verified)")
		v.Press("Edit details")
		v.Press("Change address", F{"email": "not one"}).Want(400).Says(`value="not one"`)
		v.Press("Change address", F{"email": "OTHER@example.com"}).Want(400).Says("their address already")
		v.Press("Change address", F{"email": root.Email})
		v.Press("Change address").Want(409).Says(`value="root@example.com"`)
		v.Press("Change address", F{"email": "lovelace@example.com", "email_verified": "on"}).Says("Cancel")
		Equal(t, events("email_changed"), 1)
		doubleClick(t, v, "Change address").Says("lovelace@example.com (verified)")
		Equal(t, events("email_changed"), 2)

		t.Log("metadata that is refused stays in the form")
		v.Press("Edit details")
		for typed, want := range map[string]string{
			"{\r\n  \"a\": 1,\r\n}": "not valid JSON, in line 3", `{"a": "<b>`: "not valid JSON, in line 1", "[1]": "must be a JSON object",
			`{"a": "` + strings.Repeat("x", 2100) + `"}`: "at most 2 KiB",
		} {
			v.Press("Save metadata", F{"app_metadata": typed}).Want(400).Says(want).Says(html.EscapeString(typed) + "</textarea>")
		}
		t.Log("and does not overwrite a change that was not shown")
		root.Do("PATCH", user, J{"app_metadata": J{"theirs": 1}}).Want(200)
		mine := F{"app_metadata": `{"path": "c:\\u003c"}`}
		v.Press("Save metadata", mine).Want(400).Says("changed by someone else").Says("theirs")
		root.Get(user).Has("app_metadata", J{"theirs": 1})
		doubleClick(t, v, "Save metadata", mine).Says(`c:\\u003c`)
		root.Get(user).Has("app_metadata", J{"path": `c:\u003c`})
		deep := `{"a":` + strings.Repeat("[", 900) + strings.Repeat("]", 900) + "}"
		v.Press("Edit details")
		v.Press("Save metadata", F{"app_metadata": deep})
		v.Press("Edit details").Says(html.EscapeString(deep) + "</textarea>")
		v.Press("Save metadata", F{"app_metadata": " "}).Says("Remove all metadata?")
		doubleClick(t, v, "Remove metadata")
		root.Get(user).Has("app_metadata", J{})

		v.Open("/admin/users/" + root.ID + "/edit").Want(403)
		t.Log("one's own address leads through the sign-in page")
		v = s.SignedIn("root")
		s.Clock.Advance(11 * time.Minute)
		v.Open("/admin/users/" + root.ID + "/edit")
		v.Press("Change address", F{"email": "me@example.com"})
		v.Press("Change address").Says("needs a recent sign-in")
		Equal(t, events("email_changed"), 2)
	})
}

func TestStaffsFormsForInvitations(t *testing.T) {
	Each(t, "", func(t *testing.T, s *Server) {
		root := s.Register("root")
		root.Staff("boss", "ADMIN")
		for i := range 25 {
			root.Post(Admin+"/invitations", J{"email": fmt.Sprint("peer", i, "@example.com"), "role": "ADMIN"}).Want(201)
			s.Clock.Advance(time.Second)
		}
		v := s.SignedIn("boss")
		if v.Open("/admin/invitations").Says("by root@example.com"); strings.Contains(v.Page.Body, "Withdraw") {
			t.Fatalf("%s\noffers what an ADMIN may not do", v.Page)
		}
		v.Press("Send invitation", F{"email": root.Email}).Want(409).Says("already exists")
		doubleClick(t, v, "Send invitation", F{"email": "ada@example.com", "role": "MODERATOR"})
		doubleClick(t, v, "Send again to ada@example.com")
		mails := s.Mails("ada@example.com")
		Equal(t, len(mails), 2)
		s.Visitor().Open(mails[0].Link).Want(400)
		v.Press("Withdraw the invitation of ada@example.com").Says("Cancel")
		s.Visitor().Open(mails[1].Link).Want(200).Says("with the role MODERATOR")
		doubleClick(t, v, "Withdraw invitation").Says("The invitation is withdrawn")
		s.Visitor().Open(mails[1].Link).Want(400)
		v.Press("Send invitation", F{"email": "bob@example.com"})
		v.Press("Next page").Says("peer0@example.com")
	})
}
