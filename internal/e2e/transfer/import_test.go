package transfer

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

const samples = "../testdata/import/"

type sampleUser struct {
	File, Login, ID string
	Password        *string
	Flags           []string
}

func sampleUsers(t testing.TB) (users []sampleUser) {
	raw, err := os.ReadFile(samples + "expected.json")
	Check(t, err)
	Check(t, json.Unmarshal(raw, &users))
	return users
}

func writeFile(t testing.TB, content string) string {
	name := filepath.Join(t.TempDir(), "users")
	Check(t, os.WriteFile(name, []byte(content), 0o600))
	return name
}

func TestEverySampleUserSignsInWithTheirOldPasswordAndID(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		google := NewUpstream(t)
		p := Prepare(t, Setup{DB: e.Empty(t), YAML: "providers:\n" + google.Provider("google", "google", "")})
		WantText(t, p.CLI("", "users", "import", samples+"users.csv", "--dry-run"), "would import 3 users")
		p.CLIFails("there is no Mintmark database", "users", "list")
		p.Start()
		p.CLIFails("--firebase-signer-key", "users", "import", samples+"firebase.json")
		for _, u := range sampleUsers(t) { // most files twice or more, beside the running server
			p.CLI("", append([]string{"users", "import", samples + u.File}, u.Flags...)...)
			login := func(password string) *Response {
				return p.Post(Auth+"/login", J{"username": u.Login, "password": password})
			}
			if u.Password == nil {
				login(Password).Fails(401, "invalid_credentials")
				Equal(t, p.DB.Count(t, "mintmark_users WHERE password_hash = '' AND id = '"+u.ID+"'"), 1)
				continue
			}
			login(*u.Password+"!").Fails(401, "invalid_credentials")
			p.Session(login(*u.Password)).Claims().Has("sub", u.ID)
			login(*u.Password).Want(200)
		}
		Equal(t, p.DB.Count(t, "mintmark_users WHERE password_hash <> '' AND password_hash NOT LIKE '$argon2id$v=19$m=64,%'"), 0)
		SignInAt(p.Client, google, "google", Account{Claims: J{"sub": "108000000000000000001"}}).Has("user.name", "Fay Novak", "user.email_verified", true)
		zoe := p.Session(p.TryLogin("zoe", "short pw").Has("user.role", "ADMIN", "user.name", "Zoë Müller", "user.created_at", "2024-03-05T10:00:00Z"))
		zoe.Get(Admin+"/users/auth0%7Cbfd379f00c70c45c41daea6b").Has("email", "ana@example.com")
		p.Register("late").Me().Has("role", "USER") // an import uses up the first user

		t.Log("an imported address that is unverified was never asked for proof")
		SignInAt(p.Client, google, "google", Person("2", "ben", true)).Fails(409, "account_exists")
	})
}

func TestAnImportIsAllOrNothingAndOverwritesNobody(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p := Run(t, Setup{DB: e.Ready(t)})
		ada := p.Register("ada")
		file := writeFile(t, "id,email,username,password_hash\n1,bob@example.com,bob,\n2,nonsense,,\n3,BOB@example.com,,\n4,ada@example.com,,\n"+
			ada.ID+",other@example.com,,\nclient:x,x@example.com,,\n7,y@example.com,,hunter2\n,new@example.com,,\n9,z@example.com,bob,\n")
		out, err := p.Command("users", "import", file).CombinedOutput()
		for _, want := range []string{
			"line 3: email must be", "line 4: email is the same as on line 2", "line 5: email is taken", "line 7: id must not", "line 8: password_hash is not",
			"line 10: username is the same as on line 2", "6 records are invalid", "import the other 2",
		} {
			WantText(t, string(out), want)
		}
		Equal(t, []any{err != nil, strings.Contains(string(out), "hunter2"), p.DB.Count(t, "mintmark_users")}, []any{true, false, 1})
		WantText(t, p.CLI("", "users", "import", file, "--skip-invalid"), "Imported 2 users (format: plain). Skipped: 1 already there, 6 invalid, 0 not users.\nWarning: 1 id is")
		WantText(t, p.CLI("", "users", "import", file, "--skip-invalid"), "Imported 0 users (format: plain). Skipped: 3 already there")
		WantText(t, p.CLI("id,email,disabled\n1,bob@example.com,true", "users", "import", "-"), "1 user is disabled or banned in the file")
		p.Login("ada").Me().Has("email", ada.Email)
		Equal(t, p.DB.Count(t, "mintmark_events WHERE type = 'user.imported'"), 1)
	})
}

func TestAnExportIsReadBackWhole(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		from := Run(t, Setup{DB: e.Ready(t), YAML: FixedIssuer})
		ada := Furnish(from.Client, time.Now())
		from.CLI(`{"id":"7","email":"eve@example.com","is_active":false,"identities":[{"provider":"github","subject":"42"}],"consents":[{"client_id":"shop","scope":"email"}]}`, "users", "import", "-")
		exported := from.CLI("", "users", "export")
		WantText(t, exported, `"issuer":"https://github.com","subject":"42"`)

		to := Run(t, Setup{DB: map[Engine]Engine{SQLite: PostgreSQL, PostgreSQL: SQLite}[e].Ready(t), YAML: FixedIssuer}) // under another master key
		Equal(t, to.CLI(exported, "users", "import", "-"), "Imported 4 users (format: plain). Skipped: 0 already there, 0 invalid, 0 not users.\n")
		Equal(t, to.CLI("", "users", "export"), exported)
		ada.SignsIn(to.Client, time.Now())
	})
}

func TestALargeImportLeavesTheSchemaAsItWas(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		p, file := Run(t, Setup{DB: e.Ready(t)}), "email,groups\n"
		indexes := map[Engine]string{SQLite: "sqlite_schema", PostgreSQL: "pg_indexes WHERE tablename LIKE 'mintmark%'"}[e]
		before := p.DB.Count(t, indexes)
		for i := range 4500 {
			file += fmt.Sprintf("user%d@example.com,group %[1]d\n", i)
		}
		WantText(t, p.CLI(file, "users", "import", "-"), "Imported 4500 users", "Created 4500 groups")
		Equal(t, []int{p.DB.Count(t, indexes), strings.Count(p.CLI("", "users", "export"), "\n")}, []int{before, 4500})
		p.Post(Auth+"/register", J{"email": "user4499@example.com", "password": Password}).Fails(409, "email_taken")
	})
}
