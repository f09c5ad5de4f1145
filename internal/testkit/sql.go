package testkit

import (
	"database/sql"
	"sync"
	"testing"
)

// Source is what sql.Open takes.
func (db Database) Source() (driver, source string) {
	if db.URL == "" {
		return "sqlite", db.file() + "?_pragma=busy_timeout(10000)"
	}
	return "pgx", db.URL
}

func (db Database) open() (*sql.DB, error) {
	driver, source := db.Source()
	if driver == "pgx" {
		source += "&default_query_exec_mode=exec" // which a pooler allows
	}
	return sql.Open(driver, source)
}

// SQL opens the database directly, to see or do what no route can.
func (db Database) SQL(t testing.TB) *sql.DB {
	t.Helper()
	conn, err := db.open()
	Check(t, err)
	conn.SetMaxIdleConns(0)
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// kept has a pool for each database on the shared server, by URL. A connection there is a new process, which costs
// far more than the count that a waiting test asks for over and over.
var kept sync.Map

func keep(db Database) (release func(), err error) {
	pool, err := db.open()
	if err != nil {
		return nil, err
	}
	kept.Store(db.URL, pool)
	return func() {
		kept.Delete(db.URL)
		_ = pool.Close()
	}, nil
}

// quickSQL is SQL for one statement that leaves nothing behind on its connection.
func (db Database) quickSQL(t testing.TB) *sql.DB {
	t.Helper()
	if pool, ok := kept.Load(db.URL); ok {
		return pool.(*sql.DB)
	}
	return db.SQL(t)
}

// Exec runs a statement directly.
func (db Database) Exec(t testing.TB, statement string, args ...any) {
	t.Helper()
	_, err := db.quickSQL(t).ExecContext(t.Context(), statement, args...)
	Check(t, err)
}

// Count counts rows, as in Count(t, "mintmark_users WHERE role = 'USER'").
func (db Database) Count(t testing.TB, from string) (n int) {
	t.Helper()
	Check(t, db.quickSQL(t).QueryRowContext(t.Context(), "SELECT count(*) FROM "+from).Scan(&n))
	return n
}
