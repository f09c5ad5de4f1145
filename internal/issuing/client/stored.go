package client

import (
	"context"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/base/keylock"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/fetch"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// SyncInterval is how long a change to a stored client takes to reach the other replicas.
const SyncInterval = 500 * time.Millisecond

// Registry finds and authenticates clients. It keeps those that staff stored in the settings in force, so that no request
// queries for one. The self-registered are too many for that.
type Registry struct {
	*core.Core
	Limits  *limit.Service
	Audit   *audit.Service
	Fetcher *fetch.Service
	// EndSessions is the session service's EndClient, which this package is below.
	EndSessions func(tx *storage.Tx, clientID string) (more bool, err error)

	// fetching makes requests for one URL take turns, and inserting those that store a new self-registered client.
	fetching, inserting keylock.Lines
	// Strangers' keys are cached apart, so that they cannot push out the others.
	staffKeys, strangersKeys keyCache
	// syncing makes calls take turns, so that an older read never replaces a newer one.
	syncing  sync.Mutex
	revision int64
}

// Sync reads one counter, and the clients only if that has moved.
func (r *Registry) Sync(ctx context.Context) error {
	r.syncing.Lock()
	defer r.syncing.Unlock()
	tx := r.Store.Read(ctx)
	revision, err := tx.ClientsRevision()
	if err != nil || revision == r.revision {
		return err
	}
	rows, err := tx.Clients()
	if err != nil {
		return err
	}
	r.SetStoredClients(rows)
	r.revision = revision
	return nil
}
