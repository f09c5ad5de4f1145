package pages

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mintmark/mintmark/internal/base/role"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const seatedPlans = "plans: {free: {}, trio: {max_users: 3, features: [sso, export]}}\n"

func TestWhatTheConsoleDoesToOrganizations(t *testing.T) {
	EachBinary(t, seatedPlans, func(t *testing.T, p *Process) {
		root := p.Register("root")
		boss, ada := root.Staff("boss", role.Admin), p.Register("ada")
		p.Register("bob", J{"username": "bob"})
		root.Staff("mod", role.Moderator)
		v := p.SignedIn("boss")
		v.Open("/admin/organizations")
		v.Press("Create an organization")
		v.Press("Create organization", F{"name": "Acme", "admin": "nobody"}).Want(400).Says(`value="Acme"`).Says("is not the address")
		v.Press("Create organization", F{"admin": boss.Email}).Want(403)
		here := v.Press("Create organization", F{"admin": ada.Email, "plan": "trio"}).Says("1 used of 3").Request.URL.Path
		org := Admin + "/orgs/" + filepath.Base(here)

		v.Press("Add member", F{"user": ada.ID}).Want(400).Says("is already a member").Says(`aria-invalid`)
		v.Press("Add member", F{"user": root.Email}).Want(403)
		v.Press("Add member", F{"user": "bob", "user_role": "viewer"}).Says("2 used of 3")
		v.Press("Send invitation", F{"email": "guest@example.com", "role": "admin"}).Says("As admin")
		v.Press("Withdraw the invitation of guest@example.com").Says("None is open")
		root.Post(org+"/members", J{"user_id": root.ID}).Want(201)
		Equal(t, strings.Contains(v.Open(here).Says("Every seat is taken").Body, "Remove root@example.com"), false)
		v.Press("Delete organization")
		v.Press("Delete organization").Want(403).Says("only an OPERATOR")
		root.Do("DELETE", org+"/members/"+root.ID, nil).Want(200)
		v.Press("Change plan", F{"plan": "free"})
		v.Press("Rename", F{"name": "Acme Ltd"})
		bob := p.Login("bob")
		bob.Me().Has("organization.name", "Acme Ltd", "organization.plan", "free", "organization.role", "viewer")

		v.Press("bob@example.com").Says("Acme Ltd")
		Equal(t, strings.Contains(p.SignedIn("mod").Open("/admin/users/"+bob.ID).Want(200).Body, "Acme"), false)
		v.Press("Acme Ltd")
		v.Press("Save the role of ada@example.com", F{"member_role": "member"}).Want(409).Says("without an admin")
		v.Press("Save the role of bob@example.com", F{"member_role": "admin"})
		v.Press("Remove bob@example.com").Says("Remove this member?")
		bob.Rotate().Claims().Has("org_role", "admin")
		v.Press("Remove member").Says("The member is removed")
		bob.Dead()

		v.Press("Organizations")
		v.Press("Search", F{"q": "zzz"}).Says("No organization matches")
		v.Press("Search", F{"q": strings.Repeat("x", 201)}).Want(400)
		v.Press("Search", F{"q": "acme"})
		v.Press("Save the plan of Acme Ltd", F{"plan": "trio"}).Says(`value="acme"`)
		v.Press("Acme Ltd").Says("1 used of 3")
		v.Press("Remove ada@example.com").Says("is deleted too")
		v.Press("Remove and delete").Says("deleted with its last member")
		v.Open(here).Want(404)
	})
}

func TestOrganizationsAndOwnDataInChromium(t *testing.T) {
	t.Parallel()
	tab := NewBrowser(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: seatedPlans})
	root, ada := p.Register("root"), p.Register("ada", J{"name": markup})
	tab.Open(p.Issuer+"/admin/organizations/new").Type("Email", root.Email).Type("Password", Password).Enter()
	tab.Sees("First admin").Type("Name", markup).Inspect("console organization new").Enter()
	staysText(tab.Sees("Nobody is in it yet")).Inspect("console organization empty")
	tab.Type("Address", ada.Email).Enter().Sees("The user is a member").Type("Email", "guest@example.com").Enter().Sees("on its way")
	org := Admin + "/orgs/" + root.Get(Admin+"/orgs").Str("items.0.id")
	root.Post(org+"/members", J{"user_id": root.Staff("a-moderator-with-a-long-address", role.Moderator).ID}).Want(201)
	tab.Type("Address", "nobody").Enter().Sees("is not the address").Inspect("console organization")
	root.Do("PATCH", org, J{"plan": "trio"}).Want(200)
	tab.Type("Address", root.Email).Enter().Sees("Every seat is taken").Inspect("console organization full")
	staysText(tab.Press(ada.Email).Sees("members: 3")).Inspect("console user with organizations")
	p.Reload(seatedPlans + "trusted_proxies: [127.0.0.1]")
	tab.Press("Overview").Sees("3 of 4 left").Inspect("console overview steps")

	dir := tab.Press("Your account").SaveFiles()
	tab.Click("Download your data")
	var files []string
	Eventually(t, "the file is saved", func() bool {
		files, _ = filepath.Glob(filepath.Join(dir, "account-data-*.json"))
		return len(files) == 1
	})
	saved, err := os.ReadFile(files[0])
	Check(t, err)
	Parse(t, string(saved)).Has("profile.email", root.Email)

	loadClient(tab.Open(p.Issuer+"/healthz").Sees("ok"), p, "").Eval(passwordLogin("ada"))
	tab.Eval("auth.exportData().then(file => file.text()).then(JSON.parse)").Has("profile.id", ada.ID, "organizations.*.name", []string{markup})
	p.DB.Exec(t, fmt.Sprintf("UPDATE mintmark_sessions SET confirmed_at = 0 WHERE user_id = '%s'", ada.ID))
	tab.Eval("auth.exportData().catch(e => [e.code])").Has("0", "reauthentication_required")
}
