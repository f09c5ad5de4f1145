package compat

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
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// stored is what is needed to use a database that a release made. Every later migration must open those.
type stored struct {
	Made                                           time.Time
	UserID, Access, Refresh, LoggedOut, Invitation string
	App                                            *Authenticator
	// Second is nil for release 1.
	Second *second
}

func TestEveryReleasesDataStillWorks(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		eachRelease(t, func(t *testing.T, from release) {
			var r stored
			Check(t, json.Unmarshal(from.read(t, string(e)+".json"), &r))
			setup, worksToo := releaseSetup(from.openDatabase(t, e), r.Made), func(*Server) {}
			if !from.isFirst() {
				setup, worksToo = r.Second.prepare(t, setup)
			}
			s := Start(t, setup)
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
			worksToo(s)
		})
	})
}

func releaseSetup(db Database, now time.Time) Setup {
	return Setup{DB: db, YAML: FixedIssuer, Now: now, Env: []string{"MINTMARK_MASTER_KEY=" + MasterKey}}
}

func (r release) openDatabase(t *testing.T, e Engine) Database {
	db := e.Empty(t)
	content, err := gzip.NewReader(bytes.NewReader(r.read(t, string(e)+".gz")))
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
