// Package core holds what every rule needs: the settings, the database, the clock, the log and the master key.
package core

import (
	"log/slog"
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
}

// Config returns the settings in force.
func (c *Core) Config() *config.Config { return c.config.Load() }

// SetConfig takes effect for whatever asks next.
func (c *Core) SetConfig(cfg *config.Config) { c.config.Store(cfg) }

func (c *Core) Now() storage.Time { return storage.At(c.Clock.Now()) }
