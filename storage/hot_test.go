package storage_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

func TestHotQueriesKeepTheirPlansButNotOnceTheTablesHaveGrown(t *testing.T) {
	s, err := storage.Open(t.Context(), storage.Params{URL: PostgreSQL.Ready(t).URL, MaxConnections: 1})
	Check(t, err)
	defer s.Close()
	write(t, s, func(tx *storage.Tx) error {
		return errors.Join(tx.InsertUser(&storage.User{ID: "u", Email: "a@example.com"}),
			tx.InsertSession(&storage.Session{ID: "s", HandleHash: "h", UserID: "u", ClientID: "app", CreatedAt: 1, ExpiresAt: 100}))
	})
	db := s.Writer()
	db.SetConnMaxLifetime(0)
	_, err = db.Exec("ALTER TABLE mintmark_users SET (autovacuum_enabled = false); ANALYZE")
	Check(t, err)
	for generation := range int64(8) {
		live, err := s.Rotate(t.Context(), storage.Rotation{HandleHash: "h", Generation: generation, ClientID: "app", Now: 50, ExpiresAt: 5000, MaxAge: time.Second})
		if err == nil && live != nil {
			live, err = s.LiveSession(t.Context(), "s")
		}
		if err != nil || live == nil || live.Generation != generation+1 {
			t.Fatalf("%+v, %v", live, err)
		}
	}
	var leaked, anew int
	Check(t, db.QueryRow(`SELECT (SELECT count(*) FROM pg_settings WHERE name IN ('plan_cache_mode', 'random_page_cost') AND setting <> reset_val),
		(SELECT sum(custom_plans) FROM pg_prepared_statements WHERE statement LIKE '%mintmark_sessions%')`).Scan(&leaked, &anew))
	if leaked != 0 || anew != 0 {
		t.Errorf("%d settings outlived their transaction, and %d batches were planned anew", leaked, anew)
	}

	// Nothing analyses the table after this, so PostgreSQL would keep the plan that reads it whole.
	_, err = db.Exec(`INSERT INTO mintmark_users SELECT (jsonb_populate_record(u, jsonb_build_object('id', i, 'email', i))).* FROM mintmark_users u, generate_series(1, 5000) i;` +
		strings.ReplaceAll(storage.KeepPlan, "true)", "false)"))
	Check(t, err)
	Eventually(t, "users are looked up by their id", func() bool {
		_, err := s.LiveSession(t.Context(), "s")
		Check(t, err)
		var name string
		if db.QueryRow("SELECT name FROM pg_prepared_statements WHERE starts_with(statement, 'SELECT r.n')").Scan(&name) != nil {
			return false
		}
		return regexp.MustCompile(`on mintmark_users u .*\n *Index Cond: \(id = `).MatchString(planOf(t, db, `EXPLAIN EXECUTE "`+name+`"(NULL)`))
	})
}
