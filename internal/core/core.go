// Package core holds what every rule needs: the settings, the database, the clock, the log and the master key.
package core

import (
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

// Core is shared by all the services of one process.
type Core struct {
	Store *storage.Store
	Clock clock.Clock
	Log   *slog.Logger
	Box   *keys.Box

	config atomic.Pointer[config.Config]
	// merging guards what config is made from.
	merging sync.Mutex
	loaded  *config.Config
	stored  []storage.Client
	leftOut map[string]error
}

// Config returns the settings in force, with the stored clients among them.
func (c *Core) Config() *config.Config { return c.config.Load() }

// SetConfig takes effect for whatever asks next.
func (c *Core) SetConfig(cfg *config.Config) { c.merge(func() { c.loaded = cfg }) }

// SetStoredClients is SetConfig for the clients in the database.
func (c *Core) SetStoredClients(rows []storage.Client) { c.merge(func() { c.stored = rows }) }

func (c *Core) merge(change func()) {
	c.merging.Lock()
	defer c.merging.Unlock()
	change()
	merged, leftOut := c.loaded.WithStored(c.stored)
	c.config.Store(merged)
	for id, reason := range leftOut {
		if c.leftOut[id] == nil {
			c.Log.Warn("a stored client is not in use", "client_id", id, "reason", reason)
		}
	}
	c.leftOut = leftOut
}

func (c *Core) Now() storage.Time { return storage.At(c.Clock.Now()) }
