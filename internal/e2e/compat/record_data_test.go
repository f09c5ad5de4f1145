package compat

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	"github.com/mintmark/mintmark/internal/login/identity"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

func (r release) recordDatabase(t *testing.T, e Engine) {
	setup := releaseSetup(e.Empty(t), time.Now())
	var facts stored
	if !t.Run(string(e), func(t *testing.T) { facts = furnish(t, setup) }) { // whose end stops its server
		t.FailNow()
	}
	facts.Second = writeSecond(t, setup)
	facts.Made = time.Now().UTC()
	encoded, err := json.MarshalIndent(facts, "", "  ")
	Check(t, err)
	r.write(t, string(e)+".json", encoded)

	commands := Prepare(t, setup)
	r.write(t, string(e)+".gz", dump(t, commands))
	if e == SQLite {
		r.write(t, exportFile, []byte(commands.CLI("", "users", "export")))
	}
}

// furnish writes what every release has.
func furnish(t *testing.T, setup Setup) stored {
	s := Start(t, setup)
	ada, gone := Furnish(s.Client, s.Clock.Now()), s.Login("root")
	gone.Post(Auth+"/logout", nil).Want(200)
	Check(t, s.App.Store.Write(t.Context(), func(tx *storage.Tx) error {
		return s.App.SignIn.Identities.Link(tx, ada.ID, &identity.Upstream{Provider: "github", Issuer: "https://github.com", Subject: "42"})
	}))
	ada.Rotate()
	return stored{UserID: ada.ID, Access: ada.Access, Refresh: ada.Refresh, LoggedOut: gone.Access, Invitation: ada.Invite("guest", "member"), App: ada.App}
}

func dump(t *testing.T, p *Process) []byte {
	var content []byte
	var err error
	if backup := filepath.Join(t.TempDir(), "backup"); p.DB.URL == "" {
		p.CLI("", "backup", backup)
		content, err = os.ReadFile(backup)
	} else {
		content, err = exec.Command(Program(t, "pg_dump", "postgresql"), "--no-owner", p.DB.URL).Output()
		content = regexp.MustCompile(`(?m)^\\(un)?restrict .*$`).ReplaceAll(content, nil) // which an older psql does not know
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, _ = zip.Write(content)
	Check(t, errors.Join(err, zip.Close()))
	return packed.Bytes()
}
