package storage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/pressly/goose/v3"

	"github.com/mintmark/mintmark/migrations"
)

const versionTable = "mintmark_migrations"

// Migration is one step of the schema that this binary knows.
type Migration struct {
	Version int64  `json:"version"`
	Name    string `json:"name"`
	Applied bool   `json:"applied"`
}

// Migrations lists the steps and changes nothing. It fails when the schema is newer than this binary.
func (s *Store) Migrations(ctx context.Context) ([]Migration, error) {
	current, err := s.schemaVersion(ctx)
	if err != nil {
		return nil, err
	}
	files, err := fs.Glob(migrations.FS, s.dialect()+"/*.sql")
	if err != nil {
		return nil, err
	}
	steps := make([]Migration, len(files))
	for i, file := range files {
		version, err := goose.NumericComponent(file)
		if err != nil {
			return nil, err
		}
		steps[i] = Migration{Version: version, Name: path.Base(file), Applied: version <= current}
	}
	if newest := steps[len(steps)-1].Version; current > newest {
		return nil, fmt.Errorf("the database has schema version %d, but this mintmark knows only up to %d; "+
			"run the newer release, or restore a backup from before the upgrade", current, newest)
	}
	return steps, nil
}

func (s *Store) schemaVersion(ctx context.Context) (int64, error) {
	exists := "SELECT count(*) FROM sqlite_schema WHERE name = ?"
	if s.isPostgres() {
		exists = "SELECT count(to_regclass(?))"
	}
	if n, err := scalar[int64](s.Read(ctx), exists, versionTable); err != nil || n == 0 {
		return 0, err
	}
	return scalar[int64](s.Read(ctx), "SELECT coalesce(max(version_id), 0) FROM "+versionTable)
}

const (
	// migrationPause lets the traffic that queued behind a step pass, before the step asks for its table again.
	migrationPause = 2 * time.Second
	// migrationPatience is how long one step is tried for.
	migrationPatience = time.Minute
)

// Migrate applies the steps that are missing, and returns how many it applied. Any number of processes may
// call it at once. On PostgreSQL, a step that finds its table in use gives way and is tried again, for a minute.
func (s *Store) Migrate(ctx context.Context) (applied int, err error) {
	for since := time.Now(); ; pause(ctx, migrationPause) {
		n, err := s.migrateOnce(ctx)
		if applied += n; n > 0 {
			since = time.Now()
		}
		if !gaveWay(err) {
			return applied, err
		}
		if time.Since(since) > migrationPatience {
			return applied, fmt.Errorf("%w; a backup or another long transaction is using the table, so let it end and start again", err)
		}
	}
}

// gaveWay is true of a step that was rolled back by its lock_timeout, or to end a deadlock.
func gaveWay(err error) bool {
	var pg *pgconn.PgError
	return errors.As(err, &pg) && (pg.Code == "55P03" || pg.Code == "40P01")
}

// migrateOnce holds the schema's lock for one attempt only, since a pooler may end a transaction that idles.
func (s *Store) migrateOnce(ctx context.Context) (int, error) {
	steps, err := s.Migrations(ctx)
	if err != nil || steps[len(steps)-1].Applied {
		return 0, err
	}
	db, unlock, err := s.lockSchema(ctx)
	if err != nil {
		return 0, fmt.Errorf("cannot lock the schema: %w", err)
	}
	defer unlock()
	files, err := fs.Sub(migrations.FS, s.dialect())
	if err != nil {
		return 0, err
	}
	dialect := goose.DialectSQLite3
	if s.isPostgres() {
		dialect = goose.DialectPostgres
	}
	provider, err := goose.NewProvider(dialect, db, files, goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return 0, err
	}
	applied, err := provider.Up(ctx)
	if partial := new(goose.PartialError); errors.As(err, &partial) {
		applied = partial.Applied
	}
	switch {
	case err == nil:
	case strings.Contains(err.Error(), "SQLSTATE 42501"):
		err = fmt.Errorf("cannot migrate the database: %w; make the role its owner, or GRANT CREATE ON SCHEMA public to it", err)
	default:
		err = fmt.Errorf("cannot migrate the database: %w", err)
	}
	return len(applied), err
}
