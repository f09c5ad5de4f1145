package compat

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/pressly/goose/v3"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/migrations"
)

// A database that has had a migration never gets it again, so an edit would leave two schemas under one number.
func TestReleasedMigrationsAreUnchanged(t *testing.T) {
	today := migrationSums(t)
	eachRelease(t, func(t *testing.T, r release) {
		for _, line := range r.lines(t, "migrations.sha256") {
			if !slices.Contains(today, line) {
				t.Errorf("migrations/%s is changed or gone since release %s; put it back, and add a new migration", strings.Fields(line)[1], r.name())
			}
		}
	})
}

func (r release) hasMigration(t *testing.T, file string) bool {
	return strings.Contains(string(r.read(t, "migrations.sha256")), file)
}

// migrationSums are in the format of sha256sum.
func migrationSums(t *testing.T) (sums []string) {
	for _, file := range append(migrationFiles(t, PostgreSQL), migrationFiles(t, SQLite)...) {
		sums = append(sums, fmt.Sprintf("%x  %s", sha256.Sum256([]byte(migrationSQL(t, file))), file))
	}
	return sums
}

func migrationFiles(t *testing.T, e Engine) []string {
	files, err := fs.Glob(migrations.FS, path.Join(string(e), "*.sql"))
	Check(t, err)
	return files
}

// migrationSQL undoes what a checkout on Windows may do to the ends of lines.
func migrationSQL(t *testing.T, file string) string {
	content, err := migrations.FS.ReadFile(file)
	Check(t, err)
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func TestADatabaseThatHasEverythingUpTo13AtVersion9Migrates(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		db := e.Empty(t)
		files, err := fs.Sub(migrations.FS, string(e))
		Check(t, err)
		dialect := map[Engine]goose.Dialect{SQLite: goose.DialectSQLite3, PostgreSQL: goose.DialectPostgres}[e]
		steps, err := goose.NewProvider(dialect, db.SQL(t), files, goose.WithTableName("mintmark_migrations"))
		Check(t, err)
		_, err = steps.UpTo(t.Context(), 13)
		Check(t, err)
		db.Exec(t, "DELETE FROM mintmark_migrations WHERE version_id > 9")
		Run(t, Setup{DB: db, Env: []string{"MINTMARK_MASTER_KEY=" + MasterKey}}).Register("ada").Rotate().Alive()
	})
}
