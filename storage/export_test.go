package storage

import (
	"database/sql"

	"gorm.io/gorm"
)

// Watch reports each statement that goes through GORM, with its values written in.
func (s *Store) Watch(see func(string)) {
	report := func(db *gorm.DB) { see(db.Explain(db.Statement.SQL.String(), db.Statement.Vars...)) }
	for _, orm := range []*gorm.DB{s.reader.orm, s.writer.orm} {
		_ = orm.Callback().Query().After("gorm:query").Replace("watch", report)
		_ = orm.Callback().Raw().After("gorm:raw").Replace("watch", report)
		_ = orm.Callback().Update().After("gorm:update").Replace("watch", report)
	}
}

// FilterUsersInSlices lets a few rows take the ways that a million do.
func (tx *Tx) FilterUsersInSlices(f UserFilter, p Page, enough func() bool, first, largest int) ([]FoundUser, *Position, error) {
	return tx.filterUsers(f, p, enough, first, largest)
}

// KeepPlan precedes the hot queries on PostgreSQL.
const KeepPlan = keepPlan

// Writer is the pool that writes use.
func (s *Store) Writer() *sql.DB { return s.writer.sql }
