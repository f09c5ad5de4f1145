package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

func masterKeyPath(cfg *config.Config) string { return filepath.Join(cfg.DataDir, "master.key") }

// MasterKeySource says where the master key is kept.
func MasterKeySource(cfg *config.Config) string {
	if cfg.MasterKey != "" {
		return cfg.Source("master_key")
	}
	return masterKeyPath(cfg)
}

// masterKey makes a key only for an empty database. For any other, a new key would hide that the real one is lost.
func masterKey(cfg *config.Config, emptyDatabase bool) (string, error) {
	if cfg.MasterKey != "" {
		return cfg.MasterKey, nil
	}
	path := masterKeyPath(cfg)
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) && emptyDatabase {
		if err := writeOnce(path, secret.New()+"\n"); err != nil {
			return "", fmt.Errorf("cannot create the master key: %w; make data_dir writable, or set master_key", err)
		}
	}
	raw, err := config.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("cannot read the master key that this database needs: %w; restore that file, or set master_key", err)
	}
	key := strings.TrimSpace(string(raw))
	if len(key) < config.MinMasterKey {
		return "", fmt.Errorf("%s does not hold a master key; restore that file, or set master_key", path)
	}
	return key, nil
}

// writeOnce makes the file appear whole and durable. When two processes race, the first one's stays.
func writeOnce(path, content string) error {
	temp, err := os.CreateTemp(filepath.Dir(path), ".master-*") // readable by the owner alone
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.WriteString(content)
	if err = errors.Join(err, temp.Sync(), temp.Close()); err != nil {
		return err
	}
	if err = os.Link(temp.Name(), path); errors.Is(err, os.ErrExist) {
		return nil
	} else if err != nil { // a file system without hard links
		err = os.Rename(temp.Name(), path)
	}
	if dir, openErr := os.Open(filepath.Dir(path)); openErr == nil {
		_ = dir.Sync() // not every platform can
		_ = dir.Close()
	}
	return err
}

func explainMasterKey(cfg *config.Config, err error) error {
	if errors.Is(err, keys.ErrWrongMasterKey) {
		return fmt.Errorf("the master key from %s is not the one that sealed this database; set master_key to the original, or list the original under previous_master_keys", MasterKeySource(cfg))
	}
	return err
}

// reseal moves every stored secret from previous_master_keys to master_key.
func (a *App) reseal(ctx context.Context) error {
	if len(a.Config().PreviousMasterKeys) == 0 {
		return nil
	}
	moved, err := a.Keys.Reseal(ctx, keys.Secrets{Column: storage.SealedJobs, Purpose: outbox.Purpose},
		keys.Secrets{Column: storage.SealedTOTPSeeds, Purpose: mfa.SeedPurpose})
	if err != nil {
		return fmt.Errorf("cannot reseal under the new master key: %w; keep previous_master_keys, and try again", err)
	}
	a.Log.Info("every stored secret is sealed under master_key", "resealed", moved)
	return nil
}
