package storage_test

import (
	"sync"
	"sync/atomic"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/storage"
)

func TestALockoutOpenedMeanwhileIsNoOutageAtAStricterIsolationLevel(t *testing.T) {
	db := PostgreSQL.Ready(t)
	s, err := storage.Open(t.Context(), storage.Params{URL: db.URL + "&default_transaction_isolation=serializable", MaxConnections: 2})
	Check(t, err)
	defer s.Close()
	other, err := db.SQL(t).Begin()
	Check(t, err)
	_, err = other.Exec("INSERT INTO mintmark_lockouts (id) VALUES ('password:u')")
	Check(t, err)
	var waiting sync.WaitGroup
	defer waiting.Wait()
	waiting.Go(func() {
		if opened, err := s.OpenLockout(t.Context(), "password:u", 5000); opened || err != nil {
			t.Error(opened, err)
		}
	})
	Eventually(t, "it waits for the other", func() bool {
		return db.Count(t, "pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'") == 1
	})
	Check(t, other.Commit())
}

func TestOneOfManyOpensALockoutAndLaterWritesStayDurable(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		s := e.Ready(t).Store(t)
		s.Writer().SetMaxOpenConns(1)
		var opened atomic.Int32
		Race(8, func(int) {
			if won, err := s.OpenLockout(t.Context(), "password:u", 5000); err != nil {
				t.Error(err)
			} else if won {
				opened.Add(1)
			}
		})
		got, err := s.Read(t.Context()).Lockout("password:u")
		if want := (storage.Lockout{ID: "password:u", InFlight: 1, LeaseUntil: 5000, ExpiresAt: 5000}); err != nil || *got != want || opened.Load() != 1 {
			t.Errorf("%d opened %+v, %v", opened.Load(), got, err)
		}
		ask, want, setting := "PRAGMA synchronous", "2", "" // FULL
		if e == PostgreSQL {
			ask, want = "SHOW synchronous_commit", "on"
		}
		if Check(t, s.Writer().QueryRow(ask).Scan(&setting)); setting != want {
			t.Errorf("%s gives %s, not %s", ask, setting, want)
		}
	})
}
