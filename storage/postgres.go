package storage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"gorm.io/driver/postgres"
)

// postgresEngine relies on no state of a connection that may be a pooler's, so that PgBouncer in transaction mode works.
type postgresEngine struct {
	*postgresPool
	// prepares says that connections are the server's own, so that they can keep prepared statements.
	prepares bool
	lookups  *batcher[string, *LiveSession]
	receipts *receipts
	// timeline is the server's as last seen, or zero if it does not tell.
	timeline   atomic.Int64
	stop       context.CancelFunc
	background sync.WaitGroup
}

func openPostgres(ctx context.Context, p Params) (*Store, error) {
	u, err := parsePostgresURL(p.URL)
	if err != nil {
		return nil, err
	}
	size := p.MaxConnections
	if u.connectionLimit > 0 && (size <= 0 || u.connectionLimit < size) {
		size = u.connectionLimit
	}
	ctx, cancel := context.WithTimeout(ctx, 3*timeout)
	defer cancel()
	if err := u.enterSchema(ctx); err != nil {
		return nil, err
	}
	e := &postgresEngine{postgresPool: newPostgresPool(u, size)}
	if err := e.inspect(ctx); err != nil {
		return nil, errors.Join(err, e.db.Close())
	}
	shared, err := newPool(e.db, postgres.New(postgres.Config{Conn: e.db}), size)
	if err != nil {
		return nil, err
	}
	e.lookups, e.receipts = newBatcher(e.liveSessions), newReceipts(e.db)
	running, stop := context.WithCancel(context.Background())
	e.stop = stop
	e.background.Go(func() { e.watch(running) })
	e.background.Go(func() { e.receipts.keepReporting(running) })
	return &Store{engine: e, reader: shared, writer: shared}, nil
}

// inspect makes the first connection, and learns what kind of server it leads to.
func (e *postgresEngine) inspect(ctx context.Context) error {
	var encoding string
	if err := e.db.QueryRowContext(ctx, "SHOW server_encoding").Scan(&encoding); err != nil {
		return err
	}
	if encoding != "UTF8" && encoding != "SQL_ASCII" {
		return fmt.Errorf("its encoding is %s, which cannot hold every name; create the database with ENCODING 'UTF8'", encoding)
	}
	e.prepares = !e.url.ownExecMode && !e.url.pooled && e.isDirect(ctx)
	if timeline, err := e.readTimeline(ctx); err == nil { // a standby does not tell, and nor does every hosted service
		e.timeline.Store(timeline)
	}
	return nil
}

// isDirect reports whether a connection is a server process of its own. A pooler makes up the process id that it announces.
func (e *postgresEngine) isDirect(ctx context.Context) (direct bool) {
	return e.withConn(ctx, func(pg *pgx.Conn) error {
		return pg.QueryRow(ctx, "SELECT pg_backend_pid() = $1::bigint", int64(pg.PgConn().PID())).Scan(&direct)
	}) == nil && direct
}

func (*postgresEngine) dialect() string { return "postgres" }

func (e *postgresEngine) close() {
	e.lookups.close()
	e.stop()
	e.background.Wait()
}

// lockSchema holds a transaction's advisory lock on one connection while another migrates. Replicas that
// lose poll instead of blocking, which would tie up a pooler's connections.
func (e *postgresEngine) lockSchema(ctx context.Context) (*sql.DB, func(), error) {
	db := sql.OpenDB(newConnector(e.url))
	for {
		held, err := db.BeginTx(ctx, nil)
		if err != nil {
			return nil, nil, errors.Join(err, db.Close())
		}
		var won bool
		err = held.QueryRowContext(ctx, "SELECT pg_try_advisory_xact_lock($1, $2)", advisorySpace, advisoryKey("schema")).Scan(&won)
		if won {
			if err = e.url.createSchema(ctx, db); err == nil {
				return db, func() {
					_ = held.Rollback()
					_ = db.Close()
				}, nil
			}
		}
		if err = errors.Join(err, held.Rollback()); err != nil {
			return nil, nil, errors.Join(err, db.Close())
		}
		time.Sleep(100 * time.Millisecond)
	}
}

// withConn lends a connection of the pool. One that comes back inside a transaction is closed, which rolls it back.
func (e *postgresEngine) withConn(ctx context.Context, use func(*pgx.Conn) error) error {
	conn, err := e.db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Raw(func(raw any) error {
		pg := raw.(*stdlib.Conn).Conn()
		err := use(pg)
		if !pg.IsClosed() && pg.PgConn().TxStatus() != 'I' {
			_ = pg.Close(ctx)
		}
		return err
	})
}
