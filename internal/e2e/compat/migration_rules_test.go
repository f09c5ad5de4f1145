package compat

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// Load finds a deadlock only now and then, and only in the tables that it uses. This looks at what each migration
// does to the catalog and which locks it ends up holding, which is the same on every run.
func TestMigrationsLetEarlierReleasesServe(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		db := PostgreSQL.Empty(t).SQL(t)
		var schema []string
		for _, file := range migrationFiles(t, PostgreSQL) {
			tx, err := db.BeginTx(t.Context(), nil)
			Check(t, err)
			defer func() { _ = tx.Rollback() }()
			storage, indexes := column(t, tx, selectStorage), column(t, tx, selectLargeIndexes)
			_, err = tx.Exec(migrationSQL(t, file))
			Check(t, err)
			if r.hasMigration(t, file) {
				schema = column(t, tx, selectColumns)
			} else {
				for _, problem := range slices.Concat(lockProblems(t, tx, storage), indexProblems(t, tx, indexes), columnProblems(t, tx, schema)) {
					t.Errorf("migrations/%s %s; see Migrations in docs/contributing.md", file, problem)
				}
			}
			Check(t, tx.Commit())
			if t.Failed() { // or each later migration would be blamed too
				return
			}
		}
	})
}

const (
	ownTables = " c.relnamespace = current_schema()::regnamespace AND c.relkind = 'r'"
	// A table's file changes when it is rewritten.
	selectStorage = "SELECT c.relname || ' ' || c.relfilenode FROM pg_class c WHERE" + ownTables
	// These are the modes that keep writers out.
	selectLocked = `SELECT DISTINCT c.relname::text FROM pg_locks l JOIN pg_class c ON c.oid = l.relation WHERE l.pid = pg_backend_pid()
		AND l.mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock') AND` + ownTables + " ORDER BY 1"
	selectWritten = `SELECT c.relname::text FROM pg_locks l JOIN pg_class c ON c.oid = l.relation WHERE l.pid = pg_backend_pid()
		AND l.mode = 'RowExclusiveLock' AND` + ownTables
	// These tables have a row or more for each user, and every sign-in writes to them.
	selectLargeIndexes = `SELECT indexname::text FROM pg_indexes WHERE schemaname = current_schema()
		AND tablename IN ('mintmark_users', 'mintmark_sessions', 'mintmark_events')`
	fromColumns   = " FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid WHERE a.attnum > 0 AND NOT a.attisdropped AND" + ownTables
	describeIt    = "SELECT c.relname || '.' || a.attname || ' ' || format_type(a.atttypid, a.atttypmod)"
	needsValue    = "a.attnotnull AND NOT a.atthasdef AND a.attidentity = ''"
	selectColumns = describeIt + " || CASE WHEN " + needsValue + " THEN '" + noDefault + "' ELSE '' END" + fromColumns
	noDefault     = " with no default"
)

// lockProblems takes the tables as they were before the migration.
func lockProblems(t *testing.T, tx *sql.Tx, before []string) (problems []string) {
	var locked []string
	now := column(t, tx, selectStorage)
	for _, table := range column(t, tx, selectLocked) {
		if i := slices.IndexFunc(before, func(s string) bool { return strings.HasPrefix(s, table+" ") }); i >= 0 {
			if locked = append(locked, table); !slices.Contains(now, before[i]) {
				problems = append(problems, "rewrites "+table+", which stops its traffic for as long as that takes")
			}
			if slices.Contains(column(t, tx, selectWritten), table) {
				problems = append(problems, "writes rows of "+table+" while it has the table locked")
			}
		}
	}
	if len(locked) > 1 {
		problems = append(problems, fmt.Sprintf("locks %s at once, which can deadlock with traffic", strings.Join(locked, ", ")))
	}
	if timeout := column(t, tx, "SHOW lock_timeout")[0]; len(locked) > 0 && timeout != "1500ms" {
		problems = append(problems, "does not start with SET LOCAL lock_timeout = '1500ms', so all traffic would queue behind it")
	}
	return problems
}

// indexProblems takes the indexes of the large tables as they were before the migration.
func indexProblems(t *testing.T, tx *sql.Tx, before []string) (problems []string) {
	for _, index := range column(t, tx, selectLargeIndexes) {
		inManual := slices.ContainsFunc(indexesBuiltAhead(t), func(statement string) bool { return strings.Contains(statement, " "+index+" ") })
		if !slices.Contains(before, index) && !inManual {
			problems = append(problems, "builds "+index+" on a large table, and docs/operations.md does not build it ahead")
		}
	}
	return problems
}

// columnProblems takes the columns that the release reads and writes.
func columnProblems(t *testing.T, tx *sql.Tx, released []string) (problems []string) {
	now := column(t, tx, selectColumns)
	for _, c := range released {
		if !slices.Contains(now, c) && !slices.Contains(now, strings.TrimSuffix(c, noDefault)) {
			problems = append(problems, "drops, renames or changes "+strings.TrimSuffix(c, noDefault)+", which the release uses")
		}
	}
	for _, c := range now {
		table, _, _ := strings.Cut(c, ".")
		known := slices.ContainsFunc(released, func(r string) bool { return strings.HasPrefix(r, table+".") })
		if known && strings.HasSuffix(c, noDefault) && !slices.Contains(released, c) {
			problems = append(problems, "leaves "+c+", so the release cannot insert a row")
		}
	}
	return problems
}

func column(t *testing.T, tx *sql.Tx, query string) (values []string) {
	t.Helper()
	rows, err := tx.Query(query)
	Check(t, err)
	defer rows.Close()
	for rows.Next() {
		var value string
		Check(t, rows.Scan(&value))
		values = append(values, value)
	}
	Check(t, rows.Err())
	return values
}
