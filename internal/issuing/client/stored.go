package client

import (
	"context"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/core"
)

// SyncInterval is how long a change to a stored client takes to reach the other replicas.
const SyncInterval = 500 * time.Millisecond

// Registry keeps the stored clients in the settings in force, so that no request queries for one.
type Registry struct {
	*core.Core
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
