package compat

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func indexesBuiltAhead(t *testing.T) (statements []string) {
	manual, err := os.ReadFile(filepath.Join(Root(), "docs", "operations.md"))
	Check(t, err)
	return regexp.MustCompile(`CREATE (UNIQUE )?INDEX CONCURRENTLY [^;]+;`).FindAllString(string(manual), -1)
}

// buildIndexesAhead runs the manual's own statements, for the migrations that the release lacks.
func (u *upgrade) buildIndexesAhead(t *testing.T, r release) {
	statements := indexesBuiltAhead(t)
	if len(statements) == 0 {
		t.Fatal("docs/operations.md builds no index ahead of the upgrade")
	}
	files := migrationFiles(t, PostgreSQL)
	for _, statement := range statements {
		// IF NOT EXISTS goes by the name alone, so the two must be the same index.
		skipped := strings.Replace(statement, "CONCURRENTLY", "IF NOT EXISTS", 1)
		i := slices.IndexFunc(files, func(file string) bool { return strings.Contains(migrationSQL(t, file), skipped) })
		if i < 0 {
			t.Fatalf("docs/operations.md builds an index ahead, but no migration has %s", skipped)
		}
		if !r.hasMigration(t, files[i]) {
			u.db.Exec(t, statement)
		}
	}
}

// startDuringBackup holds the locks that pg_dump does. The migration has to wait for them, and traffic must not.
func (u *upgrade) startDuringBackup(t *testing.T, tr *traffic) {
	backup, err := u.db.SQL(t).BeginTx(t.Context(), nil)
	Check(t, err)
	for _, table := range column(t, backup, "SELECT c.relname::text FROM pg_class c WHERE"+ownTables) {
		_, err := backup.Exec("LOCK " + table + " IN ACCESS SHARE MODE")
		Check(t, err)
	}
	var beside sync.WaitGroup
	defer beside.Wait()
	started := make(chan struct{})
	defer close(started)
	beside.Go(func() {
		t.Run("backup", func(t *testing.T) {
			defer func() { Check(t, backup.Rollback()) }()
			Eventually(t, "the migration waits for the backup", func() bool {
				select {
				case <-started: // none had to
					return true
				default:
					return len(column(t, backup, "SELECT pid::text FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))")) > 0
				}
			})
			tr.flows(t, "while the migration waits for a backup")
		})
	})
	u.new.Start()
}
