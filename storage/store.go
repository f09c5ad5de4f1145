// Package storage holds Mintmark's tables and queries, on SQLite or PostgreSQL.
//
// A write returns only once it is durable, except for [Store.OpenLockout]. Inside [Store.Write], use the transaction
// alone: reaching for the Store there needs a second connection, and the pool may have only one.
//
// Transactions lock a user before that user's sessions. Rarer orders can deadlock on PostgreSQL, which
// [Store.Write] answers by running the loser again.
package storage

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/logger"
	"gorm.io/gorm/schema"
)

// timeout bounds each read and each transaction, so that a frozen database shows as a prompt outage.
const timeout = 4 * time.Second

// Params say which database to open.
type Params struct {
	// URL selects PostgreSQL. When it is empty, the database is the SQLite file at Path.
	URL  string
	Path string
	// MaxConnections bounds the pool.
	MaxConnections int
}

// Store is an open database. It is safe for concurrent use.
type Store struct {
	engine
	// On PostgreSQL the two are one pool.
	reader, writer pool
	rotations      *batcher[Rotation, *LiveSession]
	turnedAway     TurnedAway
}

type pool struct {
	sql *sql.DB
	orm *gorm.DB
}

// engine is what differs between the two databases.
type engine interface {
	// dialect names the folder of migrations.
	dialect() string
	// lockSchema keeps other processes from migrating, and returns a connection pool to migrate through.
	lockSchema(ctx context.Context) (db *sql.DB, unlock func(), err error)
	rotate(ctx context.Context, batch []Rotation) ([]*LiveSession, error)
	liveSession(ctx context.Context, id string) (*LiveSession, error)
	// openLockout commits without waiting for the disk.
	openLockout(ctx context.Context, id string, leaseUntil Time) (sql.Result, error)
	close()
}

// Open connects without touching the schema; see [Store.Migrate].
func Open(ctx context.Context, p Params) (*Store, error) {
	open := openSQLite
	if p.URL != "" {
		open = openPostgres
	}
	s, err := open(ctx, p)
	if err != nil {
		return nil, err
	}
	s.rotations = newBatcher(s.rotate)
	return s, nil
}

func newPool(db *sql.DB, dialector gorm.Dialector, size int) (pool, error) {
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	db.SetConnMaxIdleTime(5 * time.Minute)
	orm, err := gorm.Open(dialector, &gorm.Config{
		Logger:                 logger.Discard, // every other logger can print values
		NamingStrategy:         schema.NamingStrategy{TablePrefix: "mintmark_"},
		SkipDefaultTransaction: true,
		DisableAutomaticPing:   true,
	})
	if err != nil {
		return pool{}, errors.Join(err, db.Close())
	}
	return pool{db, orm}, nil
}

// Close waits for queries in progress.
func (s *Store) Close() error {
	s.rotations.close()
	s.close()
	return errors.Join(s.reader.sql.Close(), s.writer.sql.Close())
}

// Ping checks that the database answers a query, and that a PostgreSQL server takes writes.
func (s *Store) Ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	_, err := s.Read(ctx).RevocationHead()
	if e, ok := s.engine.(*postgresEngine); ok && err == nil {
		// A report of lost commits is a real one, so it also shows a server that waits for a standby which is gone.
		return classify(cmp.Or(e.checkWritable(ctx), e.receipts.lastFailure()))
	}
	return err
}

// PoolStats describes the connections that writes use. On PostgreSQL, reads share them.
func (s *Store) PoolStats() sql.DBStats { return s.writer.sql.Stats() }

func (s *Store) isPostgres() bool { return s.dialect() == "postgres" }
