package e2e

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	"github.com/mintmark/mintmark/internal/login/identity"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
	"github.com/mintmark/mintmark/verify"
)

// A release is a folder under testdata/releases, with a database for each engine that the release made, and what
// is needed to use it. These are never changed: every later migration must open them.
type release struct {
	Made                                           time.Time
	UserID, Access, Refresh, LoggedOut, Invitation string
	App                                            *Authenticator
}

// With NEW_RELEASE set to a name, the test first stores the present schema under it.
func TestEveryReleasesDataStillWorks(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		if name := os.Getenv("NEW_RELEASE"); name != "" {
			storeRelease(t, e, filepath.Join("testdata", "releases", name, string(e)))
		}
		stored, _ := filepath.Glob(filepath.Join("testdata", "releases", "*", string(e)+".json"))
		if len(stored) == 0 {
			t.Fatal("no release is stored")
		}
		for _, file := range stored {
			var r release
			raw, err := os.ReadFile(file)
			Check(t, errors.Join(err, json.Unmarshal(raw, &r)))
			s := Start(t, releaseSetup(openRelease(t, e, strings.TrimSuffix(file, ".json")), r.Made))
			ada := s.Session(Parse(t, fmt.Sprintf(`{"access_token": %q, "refresh_token": %q}`, r.Access, r.Refresh)))
			ada.Me().Has("id", r.UserID, "name", "Zoë", "role", "ADMIN", "organization.name", "Acme", "identities.*.provider", []string{"github"})
			ada.Rotate().Claims().Has("app_metadata.tier", "<gold>", "org_role", "admin")
			ada.Get(Auth+"/passkeys").Has("items.*.name", []string{"Passkey"})
			ada.Get(Admin+"/audit?type=user.banned").Has("items.0.details.reason", "spam")
			s.LoginWithCode("ada", r.App.Next(s)).Want(200)
			s.LoginWithCode("ada", r.App.Recovery[0]).Want(200)
			s.TryLogin("bob", Password).Fails(403, "account_banned")
			s.Register("guest", J{"invite_token": r.Invitation}).Me().Has("role", "USER", "organization.user_count", 3)
			Verdict(t, s.Verifier(func(c *verify.Config) { c.Now = s.Clock.Now }), r.LoggedOut, verify.ErrRevoked)
		}
	})
}

func releaseSetup(db Database, now time.Time) Setup {
	return Setup{DB: db, YAML: FixedIssuer, Now: now, Env: []string{"MINTMARK_MASTER_KEY=" + MasterKey}}
}

func openRelease(t *testing.T, e Engine, path string) Database {
	db := e.Empty(t)
	packed, err := os.ReadFile(path + ".gz")
	Check(t, err)
	content, err := gzip.NewReader(bytes.NewReader(packed))
	Check(t, err)
	if e == SQLite {
		file, err := io.ReadAll(content)
		Check(t, errors.Join(err, os.WriteFile(filepath.Join(db.Dir, "mintmark.db"), file, 0o600)))
		return db
	}
	restore := exec.Command(Program(t, "psql", "postgresql"), "--quiet", "--set=ON_ERROR_STOP=1", db.URL)
	restore.Stdin = content
	Check(t, restore.Run())
	return db
}

func storeRelease(t *testing.T, e Engine, path string) {
	s := Start(t, releaseSetup(e.Empty(t), time.Now()))
	ada, gone := Furnish(s.Client, s.Clock.Now()), s.Login("root")
	gone.Post(Auth+"/logout", nil).Want(200)
	Check(t, s.App.Store.Write(t.Context(), func(tx *storage.Tx) error {
		return s.App.SignIn.Identities.Link(tx, ada.ID, &identity.Upstream{Provider: "github", Issuer: "https://github.com", Subject: "42"})
	}))
	ada.Rotate()
	facts, _ := json.MarshalIndent(release{s.Clock.Now().UTC(), ada.ID, ada.Access, ada.Refresh, gone.Access, ada.Invite("guest", "member"), ada.App}, "", "  ")
	var content []byte
	var err error
	if backup := filepath.Join(t.TempDir(), "backup"); e == SQLite {
		Check(t, s.App.Store.Backup(t.Context(), backup))
		content, err = os.ReadFile(backup)
	} else {
		content, err = exec.Command(Program(t, "pg_dump", "postgresql"), "--no-owner", s.DB.URL).Output()
		content = regexp.MustCompile(`(?m)^\\(un)?restrict .*$`).ReplaceAll(content, nil) // which an older psql does not know
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, _ = zip.Write(content)
	Check(t, errors.Join(err, zip.Close(), os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path+".gz", packed.Bytes(), 0o644), os.WriteFile(path+".json", facts, 0o644)))
}
