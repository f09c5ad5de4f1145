package compat

import (
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// selectRules lists whatever can refuse or change a write, each after the table that is written to. A foreign key that
// does not follow a deletion also refuses one from the table that it refers to.
const selectRules = `
	SELECT c.relname || ': ' || pg_get_constraintdef(k.oid) FROM pg_constraint k JOIN pg_class c ON c.oid = k.conrelid
		WHERE k.contype IN ('c', 'f', 'x') AND` + ownTables + `
	UNION SELECT c.relname || ': held by ' || k.conrelid::regclass FROM pg_constraint k JOIN pg_class c ON c.oid = k.confrelid
		WHERE k.confdeltype IN ('a', 'r') AND` + ownTables + `
	UNION SELECT c.relname || ': UNIQUE ' || split_part(pg_get_indexdef(i.indexrelid), ' USING ', 2) FROM pg_index i JOIN pg_class c ON c.oid = i.indrelid
		WHERE i.indisunique AND` + ownTables + `
	UNION SELECT c.relname || ': trigger ' || g.tgname FROM pg_trigger g JOIN pg_class c ON c.oid = g.tgrelid
		WHERE NOT g.tgisinternal AND` + ownTables

// A release relies on the keys and cascades that it knows, and its writes may break a rule that it does not know.
// The load of a rolling upgrade reaches only a few of its tables.
func TestReleasedTablesKeepTheirConstraints(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		tx, err := PostgreSQL.Empty(t).SQL(t).BeginTx(t.Context(), nil)
		Check(t, err)
		defer func() { _ = tx.Rollback() }()
		var tables, released []string
		for _, file := range migrationFiles(t, PostgreSQL) {
			_, err = tx.Exec(migrationSQL(t, file))
			Check(t, err)
			if r.hasMigration(t, file) {
				tables, released = column(t, tx, "SELECT c.relname::text FROM pg_class c WHERE"+ownTables), column(t, tx, selectRules)
			}
		}
		today := column(t, tx, selectRules)
		differences := lost(released, today)
		for _, rule := range today {
			if table, _, _ := strings.Cut(rule, ":"); slices.Contains(tables, table) && !slices.Contains(released, rule) {
				differences = append(differences, "new: "+rule)
			}
		}
		r.judge(t, constraintGuard, differences)
	})
}
