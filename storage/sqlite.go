package storage

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/libtnb/sqlite"
)

// sqliteEngine has one writer, so writes queue in this process instead of failing as locked. The busy
// timeout is for another process, such as the command line beside a running server.
type sqliteEngine struct {
	path           string
	reader, writer *sql.DB
	statements     sync.Map // SQL → *sql.Stmt
}

func sqliteDSN(path, options string) string {
	path, _ = filepath.Abs(path)
	file := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options}
	return file.String()
}

func openSQLite(ctx context.Context, p Params) (*Store, error) {
	if err := os.MkdirAll(filepath.Dir(p.Path), 0o700); err != nil {
		return nil, err
	}
	e := &sqliteEngine{path: p.Path}
	// Turning WAL on ignores the busy timeout, so two first starts must not race for it.
	_, unlock, err := e.lockSchema(ctx)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := createPrivate(p.Path); err != nil {
		return nil, err
	}
	s := &Store{engine: e}
	const busy = "_pragma=busy_timeout(4000)&"
	// A checkpoint holds up the writer. At SQLite's default of 1,000 pages, more than one refresh in a hundred would meet one.
	s.writer, err = openSQLitePool(p.Path, 1, busy+"_txlock=immediate&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)"+
		"&_pragma=fullfsync(1)&_pragma=foreign_keys(1)&_pragma=journal_size_limit(67108864)&_pragma=wal_autocheckpoint(4000)")
	if err != nil {
		return nil, err
	}
	s.reader, err = openSQLitePool(p.Path, min(p.MaxConnections, 2*runtime.GOMAXPROCS(0)), busy+"_pragma=query_only(1)")
	if err != nil {
		return nil, errors.Join(err, s.writer.sql.Close())
	}
	e.reader, e.writer = s.reader.sql, s.writer.sql
	return s, nil
}

// createPrivate makes the file before SQLite does, which would leave it readable by all. It never opens one
// that exists: closing a file drops every POSIX lock that this process has on it.
func createPrivate(path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, os.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return file.Close()
}

func openSQLitePool(path string, size int, options string) (pool, error) {
	db, err := sql.Open(sqlite.DriverName, sqliteDSN(path, options))
	if err != nil {
		return pool{}, err
	}
	return newPool(db, sqlite.New(sqlite.Config{Conn: db}), size)
}

func (*sqliteEngine) dialect() string { return "sqlite" }

// lockSchema holds a write transaction on an empty database beside the real one: a file lock that works on
// every platform and goes when its process does.
func (e *sqliteEngine) lockSchema(ctx context.Context) (*sql.DB, func(), error) {
	lock, err := sql.Open(sqlite.DriverName, sqliteDSN(e.path+".lock", "_pragma=busy_timeout(600000)&_txlock=immediate"))
	if err != nil {
		return nil, nil, err
	}
	held, err := lock.BeginTx(ctx, nil)
	if err != nil {
		return nil, nil, errors.Join(err, lock.Close())
	}
	return e.writer, func() {
		_ = held.Rollback()
		_ = lock.Close()
	}, nil
}

// prepared spares the hot paths from parsing their SQL, which costs more than running it.
func (e *sqliteEngine) prepared(ctx context.Context, db *sql.DB, query string) (*sql.Stmt, error) {
	if stmt, ok := e.statements.Load(query); ok {
		return stmt.(*sql.Stmt), nil
	}
	stmt, err := db.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	if first, raced := e.statements.LoadOrStore(query, stmt); raced {
		return first.(*sql.Stmt), stmt.Close()
	}
	return stmt, nil
}

func (*sqliteEngine) close() {} // statements go with their pools

const (
	sqliteRotate = `UPDATE mintmark_sessions SET generation = generation + 1, rotated_at = ?4,
		replaced_at = CASE WHEN rotated_at > ?8 ` + thenKeepTrail + `,
		expires_at = min(?5, ` + signedInAt + ` + ?6), access_until = max(access_until, ?7)
		WHERE handle_hash = ?1 AND generation = ?2 AND client_id = ?3 AND proof_key IN ('', ?9) AND expires_at > ?4 AND ` + signedInAt + " + ?6 > ?4"
	sqliteRotated = "SELECT " + liveColumns + " FROM mintmark_sessions s" + liveJoins + " WHERE s.handle_hash = ?"
	sqliteLive    = "SELECT " + liveColumns + " FROM mintmark_sessions s" + liveJoins + " WHERE s.id = ?"
)

// rotate reads each row back in the same transaction, because SQLite's RETURNING cannot join.
func (e *sqliteEngine) rotate(ctx context.Context, batch []Rotation) ([]*LiveSession, error) {
	update, err := e.prepared(ctx, e.writer, sqliteRotate)
	if err != nil {
		return nil, err
	}
	read, err := e.prepared(ctx, e.writer, sqliteRotated)
	if err != nil {
		return nil, err
	}
	tx, err := e.writer.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer func() { _ = tx.Rollback() }()
	update, read = tx.StmtContext(ctx, update), tx.StmtContext(ctx, read)
	// With the write lock held these cannot block, and a cancellable context costs a goroutine per statement.
	ctx = context.WithoutCancel(ctx)
	rotated := make([]*LiveSession, len(batch))
	for i, r := range batch {
		result, err := update.ExecContext(ctx, r.HandleHash, r.Generation, r.ClientID,
			int64(r.Now), int64(r.ExpiresAt), r.MaxAge.Milliseconds(), int64(r.AccessUntil), int64(r.Now.Add(-r.Remember)), r.ProofKey)
		if err != nil {
			return nil, err
		}
		if n, _ := result.RowsAffected(); n == 0 {
			continue
		}
		rotated[i] = new(LiveSession)
		if err := read.QueryRowContext(ctx, r.HandleHash).Scan(rotated[i].fields()...); errors.Is(err, sql.ErrNoRows) {
			rotated[i] = nil
		} else if err != nil {
			return nil, err
		}
	}
	return rotated, tx.Commit()
}

func (e *sqliteEngine) liveSession(ctx context.Context, id string) (*LiveSession, error) {
	ctx = context.WithoutCancel(ctx) // a WAL reader never waits for a writer
	read, err := e.prepared(ctx, e.reader, sqliteLive)
	if err != nil {
		return nil, classify(err)
	}
	live := new(LiveSession)
	if err = read.QueryRowContext(ctx, id).Scan(live.fields()...); errors.Is(err, sql.ErrNoRows) {
		return nil, ErrNotFound
	}
	return live, classify(err)
}
