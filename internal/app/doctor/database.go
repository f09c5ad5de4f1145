package doctor

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

// installation is what the database tells of the server that should answer at the issuer.
type installation struct {
	// unborn means that no server has ever started on this database.
	unborn bool
	// box and keys are nil when they could not be read.
	box  *keys.Box
	keys []storage.SigningKey
}

// checkDatabase does not wait past its time for SQLite's file lock, which no context interrupts.
func checkDatabase(ctx context.Context, cfg *config.Config) (Finding, installation) {
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	var finding Finding
	var own installation
	done := make(chan struct{})
	go func() {
		defer close(done)
		finding = own.read(ctx, cfg)
	}()
	select {
	case <-done:
		return finding, own
	case <-ctx.Done():
		return found(Failed, "%s did not answer in %s; check that it runs, and that no migration is under way", app.DescribeDatabase(cfg), checkTimeout), installation{}
	}
}

func (own *installation) read(ctx context.Context, cfg *config.Config) Finding {
	name := app.DescribeDatabase(cfg)
	if cfg.Database.URL == "" {
		if err := checkDataDir(cfg); err != nil {
			return found(Failed, "%s cannot be written: %v; run this as the server's user, and make data_dir a folder of that user's", name, err)
		}
		if _, err := os.Stat(filepath.Join(cfg.DataDir, "mintmark.db")); errors.Is(err, os.ErrNotExist) {
			own.unborn = true
			return found(OK, "%s does not exist yet; `mintmark serve` will create it", name)
		}
	}
	store, err := app.OpenStore(ctx, cfg, app.Existing)
	if err != nil {
		return found(Failed, "%v", err)
	}
	defer store.Close()
	steps, err := store.Migrations(ctx)
	if err != nil {
		return unusable(name, err)
	}
	if own.unborn = !steps[0].Applied; !own.unborn {
		if own.keys, err = store.Read(ctx).SigningKeys(); err == nil {
			own.box, err = app.OpenBox(ctx, cfg, store)
		}
		if err != nil {
			return unusable(name, err)
		}
	}
	if steps[len(steps)-1].Applied {
		if err := store.Ping(ctx); err != nil {
			return found(Failed, "%s: %v; check that database.url leads to the primary, and that it is well", name, err)
		}
		return found(OK, "%s is up to date, and the master key opens it", name)
	}
	if err := store.CheckMigrate(ctx); err != nil {
		return unusable(name, err)
	}
	if own.unborn {
		return found(OK, "%s is empty; `mintmark serve` will set it up", name)
	}
	return found(Warning, "%s is from an older release; take a backup, and `mintmark serve` will upgrade it", name)
}

// unusable adds a cure to a driver's error. Mintmark's own have theirs, after a semicolon.
func unusable(name string, err error) Finding {
	if strings.Contains(err.Error(), "; ") {
		return found(Failed, "%s: %v", name, err)
	}
	return found(Failed, "%s: %v; check that this is Mintmark's database, and that this user owns its tables", name, err)
}

// checkDataDir looks at data_dir, or at the folder that it would be made in.
func checkDataDir(cfg *config.Config) error {
	dir := cfg.DataDir
	info, err := os.Stat(dir)
	for errors.Is(err, os.ErrNotExist) && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
		info, err = os.Stat(dir)
	}
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return errors.New(dir + " is not a folder")
	}
	if err := mayWrite(filepath.Join(cfg.DataDir, "mintmark.db")); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return mayWrite(dir)
}
