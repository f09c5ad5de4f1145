package operate

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/verify"
)

// withBacklog has an open resource, and a webhook whose deliveries wait.
func withBacklog(t *testing.T) (yaml string, hook *Hook) {
	hook = NewHook(t)
	hook.Down.Store(true)
	return FixedIssuer + OpenResourceYAML + hook.YAML(), hook
}

// The procedures are those in docs/operations.md.
func TestARestoredBackupWorks(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		yaml, hook := withBacklog(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: yaml})
		ada, grace, restored := Furnish(p.Client, time.Now()), Equip(p), e.Empty(t)
		if e == SQLite {
			file := filepath.Join(restored.Dir, "mintmark.db")
			Race(2, func(i int) { // while it is being written to
				if i == 0 {
					WantText(t, p.CLI("", "backup", file), "useless without the master key, which is in "+filepath.Join(p.DB.Dir, "master.key"))
				}
				for range 20 {
					p.Login("root")
				}
			})
			p.CLIFails("already exists", "backup", file)
			Prepare(t, Setup{DB: restored}).CLIFails("cannot read the master key", "serve")
			Check(t, exec.Command("cp", filepath.Join(p.DB.Dir, "master.key"), restored.Dir).Run())
		} else {
			p.CLIFails("pg_dump", "backup", "unused")
			dump := filepath.Join(t.TempDir(), "mintmark.dump")
			Check(t, exec.Command(Program(t, "pg_dump", "postgresql"), "--format=custom", "--table=mintmark_*", "--file="+dump, p.DB.URL).Run())
			Check(t, exec.Command(Program(t, "pg_restore", "postgresql"), "--no-owner", "--single-transaction", "--dbname="+restored.URL, dump).Run())
		}
		p.Stop(os.Interrupt) // so that only the restored one can deliver
		again := Run(t, Setup{DB: restored, YAML: yaml})
		ada.On(again.Client).Alive()
		ada.SignsIn(again.Client, time.Now())
		grace.Works(again.Client, time.Now())
		hook.HearsAll(restored, "group.member_added grace@example.com")
	})
}

func TestACopyToPostgreSQLSignsNobodyOut(t *testing.T) {
	t.Parallel()
	target := PostgreSQL.Empty(t)
	yaml, hook := withBacklog(t)
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: yaml})
	ada, grace, gone := Furnish(p.Client, time.Now()), Equip(p), p.Login("root")
	gone.Post(Auth+"/logout", nil).Want(200)
	p.Stop(os.Interrupt)
	p.CLIFails("in use by Mintmark already", "database", "copy", "--to", PostgreSQL.Ready(t).URL)
	WantText(t, p.CLI("", "database", "copy", "--to", target.URL), "useless without the master key")
	p.CLIFails("in use by Mintmark already", "database", "copy", "--to", target.URL)

	master, err := os.ReadFile(filepath.Join(p.DB.Dir, "master.key"))
	moved := Run(t, Setup{DB: target, YAML: yaml, Env: []string{"MINTMARK_MASTER_KEY=" + strings.TrimSpace(string(master))}})
	Check(t, err)
	Verdict(t, moved.Verifier(), gone.Access, verify.ErrRevoked)
	ada.On(moved.Client).Alive()
	ada.SignsIn(moved.Client, time.Now())
	grace.Works(moved.Client, time.Now())
	hook.HearsAll(target, "group.member_added grace@example.com")
}
