package storage

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strings"
	"sync"

	"gorm.io/gorm/schema"
)

// Import gathers accounts in temporary tables, where any number can be checked against each other and against
// the database in little memory. Nobody sees any of them before Commit.
type Import struct {
	b      *bulk
	stages []*stage
	groups groupStage
	added  int64
	// held is how many rows wait in memory.
	held int
}

// stage is the temporary twin of a table. Each row also has n, the ordinal of its account, and line.
type stage struct {
	table   string
	fields  []*schema.Field
	columns []string
	rows    [][]any
	used    bool
}

func (s *stage) name() string { return "stage_" + strings.TrimPrefix(s.table, "mintmark_") }

// parts lists an account's rows by table, in an order that foreign keys allow.
func (a *Account) parts() []any {
	return []any{[]User{a.User}, a.Identities, a.TOTPSeeds, a.RecoveryCodes, a.Passkeys, a.Consents, a.Organizations, a.Memberships}
}

// BeginImport holds a connection until Close.
func (s *Store) BeginImport(ctx context.Context) (*Import, error) {
	b, err := s.openBulk(ctx)
	if err != nil {
		return nil, err
	}
	im := &Import{b: b}
	for _, part := range new(Account).parts() {
		if err := im.addStage(part); err != nil {
			b.close()
			return nil, err
		}
	}
	return im, nil
}

func (im *Import) addStage(model any) error {
	parsed, err := schema.Parse(model, &sync.Map{}, im.b.orm.NamingStrategy)
	if err != nil {
		return err
	}
	s := &stage{table: parsed.Table, fields: parsed.Fields, columns: parsed.DBNames}
	im.stages = append(im.stages, s)
	return im.createTemp(s.name(), "SELECT "+strings.Join(s.columns, ", ")+
		", CAST(0 AS BIGINT) AS n, CAST(0 AS BIGINT) AS line, false AS new_id FROM "+s.table+" LIMIT 0")
}

func (im *Import) createTemp(name, query string) error {
	if im.b.store.isPostgres() {
		name += " ON COMMIT DROP"
	}
	return im.b.exec("CREATE TEMP TABLE " + name + " AS " + query)
}

// Close discards whatever has not been committed.
func (im *Import) Close() { im.b.close() }

// Source says where an account came from.
type Source struct {
	Line int64
	// NewID says that the file gave no id. The account is then known by its address or username.
	NewID bool
	// ExactGroups says that names which differ only in case were different groups there. So that no two become one,
	// the account is left out of a group that the database, or else another such account, spells in another way.
	ExactGroups bool
	// OptionalGroups leaves the account out of the groups whose stored spellings take it past 2 KiB, instead of
	// making it a [Clash].
	OptionalGroups bool
}

// Add stages an account.
func (im *Import) Add(a *Account, from Source) error {
	im.added++
	a.User.NameKey = strings.ToLower(a.User.Name)
	for i, part := range a.parts() {
		s := im.stages[i]
		for _, row := range reflect.ValueOf(part).Seq2() {
			values := make([]any, 0, len(s.fields)+3)
			for _, field := range s.fields {
				switch value := row.FieldByIndex(field.StructField.Index); {
				case value.CanInt():
					values = append(values, value.Int())
				case value.Kind() == reflect.String: // a short text may be part of a huge record, and would keep it in memory
					values = append(values, strings.Clone(value.String()))
				default:
					values = append(values, value.Interface())
				}
			}
			s.rows, s.used = append(s.rows, append(values, im.added, from.Line, from.NewID)), true
			im.held++
		}
	}
	if im.addGroups(a, from); im.held >= bulkRows {
		return im.flush()
	}
	return nil
}

func (im *Import) flush() error {
	im.held = 0
	for _, s := range im.stages {
		if len(s.rows) == 0 {
			continue
		}
		if err := im.b.load(s.name(), slices.Concat(s.columns, []string{"n", "line", "new_id"}), s.rows); err != nil {
			return err
		}
		s.rows = s.rows[:0]
	}
	return im.flushGroups()
}

// Commit adds the accounts that Check has left, together with whatever also does. It returns how many.
// It fails with [ErrNotFound] when one of their groups has been deleted since, and [ErrDuplicate] when one has been created.
func (im *Import) Commit(also func(tx *Tx, added int64) error) (added int64, err error) {
	if !im.b.store.isPostgres() { // a transaction that has read cannot wait for the write lock
		if _, err := im.b.conn.ExecContext(im.b.ctx, "COMMIT; BEGIN IMMEDIATE"); err != nil {
			return 0, classify(err)
		}
	}
	for i, s := range im.stages {
		columns := strings.Join(s.columns, ", ")
		statement := "INSERT INTO " + s.table + " (" + columns + ") SELECT " + columns + " FROM " + s.name()
		switch {
		case i == 0:
			added, err = im.insertMany(s.table, im.added, statement+" ORDER BY id")
		case s.table == "mintmark_organizations":
			err = im.b.exec(statement + " WHERE n IN (SELECT n FROM stage_users) ON CONFLICT (id) DO NOTHING")
		case s.used:
			err = im.b.exec(statement + " WHERE n IN (SELECT n FROM stage_users)")
		}
		if err != nil {
			return 0, err
		}
	}
	err = im.b.exec(`UPDATE mintmark_organizations SET user_count = (SELECT count(*) FROM mintmark_memberships WHERE org_id = mintmark_organizations.id)
		WHERE id IN (SELECT id FROM stage_organizations)`)
	if err == nil {
		err = im.commitGroups()
	}
	if err == nil {
		err = also(im.b.Tx, added)
	}
	if err == nil && im.b.store.isPostgres() {
		err = im.b.exec("ANALYZE mintmark_users")
	}
	if err != nil {
		return 0, err
	}
	return added, im.b.exec("COMMIT")
}

// insertMany adds up to so many rows, and builds SQLite's indexes afresh when most of the table is new. Sorting is much
// faster than inserting at random, and every other writer is waiting. Readers keep their snapshot, indexes and all.
func (im *Import) insertMany(table string, rows int64, statement string) (int64, error) {
	type index struct{ Name, SQL string }
	var indexes []index
	existing, err := scalar[int64](im.b.Tx, "SELECT count(*) FROM (SELECT 1 FROM "+table+firstRows(int(rows))+") there")
	if err == nil && !im.b.store.isPostgres() && existing < rows && rows > bulkRows {
		indexes, err = all[index](im.b.Tx, "SELECT name, sql FROM main.sqlite_schema WHERE type = 'index' AND tbl_name = ? AND sql IS NOT NULL", table)
	}
	for _, i := range indexes {
		err = cmp.Or(err, im.b.exec("DROP INDEX "+i.Name))
	}
	if err != nil {
		return 0, err
	}
	added, err := im.b.affect(statement)
	for _, i := range indexes {
		if err == nil {
			err = im.b.exec(i.SQL)
		}
	}
	return added, err
}
