package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

func sqlitePath(cfg *config.Config) string { return filepath.Join(cfg.DataDir, "mintmark.db") }

// DescribeDatabase names the database without its password.
func DescribeDatabase(cfg *config.Config) string {
	u, err := url.Parse(cfg.Database.URL)
	if cfg.Database.URL == "" || err != nil {
		return "SQLite " + sqlitePath(cfg)
	}
	if u.User == nil && strings.Contains(u.RawQuery, "@") { // a password with a bare ? in it would show as the port
		return "PostgreSQL"
	}
	return "PostgreSQL " + u.Host + u.Path
}

var errAbsent = errors.New("there is no Mintmark database")

func errNoDatabase(cfg *config.Config) error {
	return fmt.Errorf("%w at %s; use the server's --config and directory, or run `mintmark migrate` to create one",
		errAbsent, DescribeDatabase(cfg))
}

func rehearse(ctx context.Context, o Options) (a *App, err error) {
	o.Schema = Existing
	if a, err = Open(ctx, o); !errors.Is(err, errAbsent) {
		return a, err
	}
	cfg := *o.Config
	cfg.Database.URL = ""
	if cfg.DataDir, err = makeThrowaway(cfg.DataDir); err != nil {
		return nil, err
	}
	o.Config, o.Schema = &cfg, Create
	if a, err = Open(ctx, o); err != nil {
		return nil, errors.Join(err, os.RemoveAll(cfg.DataDir))
	}
	a.throwaway = cfg.DataDir
	return a, nil
}

// makeThrowaway makes a folder wherever it can. The image has no temporary folder, and may be run with no data_dir to write to.
func makeThrowaway(dataDir string) (string, error) {
	for { // making data_dir would leave it behind
		if _, err := os.Stat(dataDir); err == nil || dataDir == filepath.Dir(dataDir) {
			break
		}
		dataDir = filepath.Dir(dataDir)
	}
	var first error
	for _, parent := range []string{os.TempDir(), dataDir, "/dev/shm"} {
		dir, err := os.MkdirTemp(parent, ".mintmark-dry-run-")
		if err == nil {
			return dir, nil
		}
		first = cmp.Or(first, err)
	}
	return "", fmt.Errorf("a dry run needs a folder to work in: %w; make data_dir writable, or name another as TMPDIR", first)
}

func hasTempFolder() bool {
	dir, err := os.MkdirTemp("", "mintmark-")
	return err == nil && os.Remove(dir) == nil
}

// OpenStore connects without looking at the schema. With Existing, it does not create a SQLite file.
func OpenStore(ctx context.Context, cfg *config.Config, schema Schema) (*storage.Store, error) {
	if _, err := os.Stat(sqlitePath(cfg)); cfg.Database.URL == "" && schema == Existing && errors.Is(err, os.ErrNotExist) {
		return nil, errNoDatabase(cfg)
	}
	store, err := storage.Open(ctx, storage.Params{URL: cfg.Database.URL, Path: sqlitePath(cfg), MaxConnections: cfg.Database.MaxConnections})
	if err == nil && cfg.Database.URL == "" && !hasTempFolder() {
		if err = store.SpillBesideDatabase(ctx); err != nil {
			err = errors.Join(err, store.Close())
		}
	}
	if err != nil {
		setting := "database.url"
		if cfg.Database.URL == "" {
			setting = "data_dir"
		}
		return nil, fmt.Errorf("cannot open %s: %w; check %s (%s)", DescribeDatabase(cfg), err, setting, cfg.Source(setting))
	}
	return store, nil
}

// prepare checks the master key before it migrates, and then loads the stored clients and the keys.
func (a *App) prepare(ctx context.Context, schema Schema) error {
	cfg := a.Config()
	steps, err := a.Store.Migrations(ctx)
	if err != nil {
		return err
	}
	empty, current := !steps[0].Applied, steps[len(steps)-1].Applied
	switch {
	case empty && schema == Existing:
		return errNoDatabase(cfg)
	case !empty && !current && schema != Migrate:
		return errors.New("the database is from an older release; run `mintmark migrate` first")
	}
	master, err := masterKey(cfg, empty)
	if err != nil {
		return err
	}
	if a.Box, err = keys.NewBox(keys.BoxParams{MasterKey: master, Previous: cfg.PreviousMasterKeys}); err != nil {
		return err
	}
	params := keys.Params{Store: a.Store, Box: a.Box, Now: a.Clock.Now, Policy: a.keyPolicy, Record: a.recordKeyChange}
	if !empty {
		if err := keys.CheckMasterKey(ctx, params); err != nil {
			return explainMasterKey(cfg, err)
		}
	}
	if !empty && !current {
		a.Log.Info("migrating the database; a step whose table is in use is tried for a minute")
	}
	applied, err := a.Store.Migrate(ctx)
	if err != nil {
		return err
	}
	if applied > 0 {
		a.Log.Info("migrated the database", "steps", applied)
	}
	a.Registry = &client.Registry{Core: a.Core}
	if err := a.Registry.Sync(ctx); err != nil { // before the keys, which stay published for as long as any client's tokens live
		return err
	}
	if a.Keys, err = keys.Open(ctx, params); err != nil || schema != Migrate {
		return explainMasterKey(cfg, err)
	}
	return a.reseal(ctx)
}
