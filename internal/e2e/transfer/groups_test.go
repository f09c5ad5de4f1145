package transfer

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

// withGroups runs a test on both databases, which have these groups and no users.
func withGroups(t *testing.T, names []string, test func(*testing.T, *Process)) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p := Prepare(t, Setup{DB: e.Ready(t)})
		for _, name := range names {
			p.CLI("", "groups", "create", name)
		}
		test(t, p)
	})
}

// members gives each user's groups by id, as the export has them.
func members(p *Process) map[string]string {
	p.T.Helper()
	groups := map[string]string{}
	for line := range strings.Lines(p.CLI("", "users", "export")) {
		var user struct {
			ID     string
			Groups []string
		}
		Check(p.T, json.Unmarshal([]byte(line), &user))
		groups[user.ID] = strings.Join(user.Groups, ",")
	}
	return groups
}

// longNames are n names of 128 bytes.
func longNames(n int) (names []string) {
	for i := range n {
		names = append(names, fmt.Sprintf("g%0127d", i))
	}
	return names
}

func TestAnImportCreatesAndJoinsGroups(t *testing.T) {
	withGroups(t, []string{"Équipe", "idle"}, func(t *testing.T, p *Process) {
		p.CLI("id,email\n0,old@example.com", "users", "import", "-")
		file := writeFile(t, "id,email,groups\n0,old@example.com,\"idle,skipped\"\n1,a@example.com,\"on call, éQUIPE\"\n2,b@example.com,ON CALL\n3,c@example.com,\n"+
			"4,a@example.com,clashed\n5,e@example.com,a;b\n")
		p.CLIFails("line 7: groups has a semicolon", "users", "import", file)
		WantText(t, p.CLI("", "users", "import", file, "--skip-invalid", "--dry-run"), "Would create 1 group, and add members to 1 existing group.")
		Equal(t, []int{p.DB.Count(t, "mintmark_groups"), p.DB.Count(t, "mintmark_group_members")}, []int{2, 0})

		WantText(t, p.CLI("", "users", "import", file, "--skip-invalid"), "Created 1 group, and added members to 1 existing group.")
		Equal(t, members(p), map[string]string{"0": "", "1": "on call,Équipe", "2": "on call", "3": ""})
		Equal(t, p.DB.Count(t, "mintmark_groups WHERE id LIKE '________-____-4___-____-____________'"), 3)
		Equal(t, p.DB.Count(t, `mintmark_events WHERE type = 'user.imported' AND details LIKE '%"groups_created":"1","groups_joined":"1"%'`), 1)
		omits(t, p.CLI("", "users", "import", file, "--skip-invalid"), "Created")

		p.CLI("", "groups", "remove", "On Call", "b@example.com")
		exported(p, "2").Has("groups", nil)
	})
}

func TestGroupsSurviveAnExportAndReachTokens(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		names := []string{`"q" \ <b>`, "/lead", "17", "Zed", "[x]", "a;b", "none", "{y}", "日本"}
		from := Run(t, Setup{DB: e.Ready(t)})
		from.Register("ada")
		for _, name := range names {
			from.CLI("", "groups", "create", name)
			from.CLI("", "groups", "add", name, "ada@example.com")
		}
		users := from.CLI("", "users", "export")
		Parse(t, users).Has("groups", names)

		to := Run(t, Setup{DB: map[Engine]Engine{SQLite: PostgreSQL, PostgreSQL: SQLite}[e].Ready(t)})
		WantText(t, to.CLI(users, "users", "import", "-"), "Created 9 groups")
		Equal(t, to.CLI("", "users", "export"), users)
		to.Login("ada").Claims().Has("groups", names)
	})
}

func TestKeycloaksGroupsNeverMerge(t *testing.T) {
	withGroups(t, []string{"ops"}, func(t *testing.T, p *Process) {
		user := func(id string, paths ...string) string {
			list, _ := json.Marshal(paths)
			return fmt.Sprintf(`{"id":%q,"username":"user%[1]s","createdTimestamp":1700000000000,"groups":%s}`, id, list)
		}
		realm := func(users ...string) string {
			return p.CLI(`{"realm":"r","users":[`+strings.Join(users, ",")+`]}`, "users", "import", "-")
		}
		WantText(t, realm(user("1", "/sales/admins", "/Dev", "/ops"), user("2", "/it/admins", "/dev", "/OPS", "/Doe, Jane"), user("3", longNames(17)...)),
			"Imported 3 users (format: keycloak)", "Created 18 groups, and added members to 1 existing group", "the group Dev was left out", "the group dev was left out",
			"the group OPS was left out", "/Doe, Jane was left out", "more than 2 KiB")

		t.Log("a realm's users may come in several files")
		WantText(t, realm(user("4", "/IT/admins", "/sales/admins")), "for 1 user: the group IT/admins was left out")
		Equal(t, members(p), map[string]string{"1": "ops,sales/admins", "2": "it/admins", "3": strings.Join(longNames(16), ","), "4": "sales/admins"})
		Equal(t, p.DB.Count(t, "mintmark_groups"), 19)

		var many []string
		for i := range 210 {
			many = append(many, user(fmt.Sprint("m", i), fmt.Sprintf("/a%03d", i), fmt.Sprintf("/A%03d", i)))
		}
		out := realm(many...)
		WantText(t, out, "for 210 users: the group … was left out")
		Equal(t, strings.Count(out, "Note,"), 201)
	})
}

func TestTheLimitOnGroupsHoldsForTheirStoredSpelling(t *testing.T) {
	short, long := strings.Repeat("Ⱥ", 64), strings.Repeat("ⱥ", 64) // 128 and 192 bytes
	withGroups(t, []string{long}, func(t *testing.T, p *Process) {
		cell := func(names ...string) string { return `"` + strings.Join(names, ",") + "\"\n" }
		file := writeFile(t, "id,email,groups\n1,a@example.com,"+cell(longNames(16)...)+"2,b@example.com,"+cell(append(longNames(16), "x")...)+
			"3,c@example.com,"+cell(append(longNames(14), short, "unused"+strings.Repeat("d", 122))...))
		WantText(t, p.CLI("", "users", "import", file, "--skip-invalid"), "Imported 1 user ", "2 invalid", "Created 16 groups, and added members to 0")
		p.CLIFails("line 3: groups has names of more than 2 KiB", "users", "import", file)
		p.CLIFails("line 4: groups has names of more than 2 KiB", "users", "import", file)

		devise := "id,email,encrypted_password,sign_in_count,groups\n4,d@example.com,,0," + cell(append(longNames(15), short)...)
		WantText(t, p.CLI(devise, "users", "import", "-"), "Imported 1 user (format: devise)", short+" was left out")
		Equal(t, members(p), map[string]string{"1": strings.Join(longNames(16), ","), "4": strings.Join(longNames(15), ",")})
	})
}

func TestADeletedGroupIsNeverJoined(t *testing.T) {
	withGroups(t, []string{"before", "during"}, func(t *testing.T, p *Process) {
		store := p.DB.Store(t)
		remove := func(name string) { // with no server to drain it, its row stays
			Check(t, store.Write(t.Context(), func(tx *storage.Tx) error {
				g, err := tx.GroupByKey(name)
				Check(t, err)
				return tx.EndGroup(g.ID)
			}))
		}
		remove("before")
		WantText(t, p.CLI("id,email,groups\n1,a@example.com,before", "users", "import", "-"), "Created 1 group, and added members to 0")

		staged, err := p.DB.Store(t).BeginImport(t.Context())
		Check(t, err)
		defer staged.Close()
		Check(t, staged.Add(&storage.Account{
			User: storage.User{ID: "2", Email: "b@example.com", Role: "USER"}, Groups: []storage.Group{{Name: "during", NameKey: "during"}, {Name: "new", NameKey: "new"}},
		}, storage.Source{}))
		for range 2 {
			checked, err := staged.Check(nil)
			Check(t, err)
			Equal(t, checked, storage.Checked{New: 1, NewGroups: 1, JoinedGroups: 1})
		}
		remove("during")
		_, err = staged.Commit(func(*storage.Tx, int64) error { return nil })
		WantText(t, fmt.Sprint(err), "has been deleted")
		staged.Close()
		Equal(t, members(p), map[string]string{"1": "before"})
		Equal(t, []int{p.DB.Count(t, "mintmark_group_members"), p.DB.Count(t, "mintmark_groups WHERE NOT dissolved")}, []int{1, 1})
	})
}

func TestAnImportWaitsForAGroupThatIsBeingDeleted(t *testing.T) {
	t.Parallel()
	p := Prepare(t, Setup{DB: PostgreSQL.Ready(t)})
	p.CLI("", "groups", "create", "doomed")
	deletion, err := p.DB.SQL(t).BeginTx(t.Context(), nil)
	Check(t, err)
	_, err = deletion.ExecContext(t.Context(), "UPDATE mintmark_groups SET dissolved = true")
	Check(t, err)

	var out strings.Builder
	cmd := p.Command("users", "import", writeFile(t, "email,groups\na@example.com,doomed"))
	cmd.Stdout, cmd.Stderr = &out, &out
	Check(t, cmd.Start())
	for deadline := time.Now().Add(time.Minute); p.DB.Count(t, "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == 0; {
		if time.Sleep(10 * time.Millisecond); time.Now().After(deadline) {
			t.Fatal("the import did not wait")
		}
	}
	Check(t, deletion.Commit())
	Equal(t, cmd.Wait() != nil, true)
	WantText(t, out.String(), "was deleted meanwhile; nothing was imported")
	Equal(t, p.DB.Count(t, "mintmark_users"), 0)
}
