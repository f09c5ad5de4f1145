// Package feed publishes revocations to resource servers. One poll of the database serves every follower.
package feed

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/storage"
)

const (
	// PollInterval is most of the time that a revocation takes to reach a follower.
	PollInterval = 100 * time.Millisecond
	pageSize     = 5000
	// pruneInterval spaces out the copying that drops expired entries.
	pruneInterval = 30 * time.Second
)

// Service holds the revocations that are in force.
type Service struct {
	*core.Core
	// prefix starts every cursor, so that one from another installation is known to be unknown.
	prefix   string
	current  atomic.Pointer[snapshot]
	prunedAt storage.Time
	// polled is closed and replaced after every poll.
	polled atomic.Pointer[chan struct{}]
	// readAt is when the last poll that succeeded ended.
	readAt   atomic.Pointer[time.Time]
	held     atomic.Int32
	released chan struct{}
	// Release answers the held requests, and holds no more. It is for shutdown.
	Release func()
}

// snapshot is never changed, except that a later one may add to the same entries and index.
type snapshot struct {
	entries []storage.Revocation // by Seq
	index   *index
	// head is the Seq up to which nothing is missing.
	head   int64
	loaded bool
	// failure is why the last poll failed.
	failure error
	// replaced is closed when there is a newer snapshot.
	replaced chan struct{}
}

// New takes any secret that is the same on every replica, and never changes.
func New(c *core.Core, installation []byte) *Service {
	s := &Service{Core: c, prefix: secret.Digest("feed " + string(installation))[:8] + ".", released: make(chan struct{})}
	s.Release = sync.OnceFunc(func() { close(s.released) })
	s.current.Store(&snapshot{index: newIndex(nil), replaced: make(chan struct{})})
	s.polled.Store(new(make(chan struct{})))
	s.readAt.Store(new(time.Time))
	return s
}

// Poll reads what has been committed since the last call. Only one goroutine calls it.
func (s *Service) Poll(ctx context.Context) (err error) {
	defer func() {
		if err == nil {
			s.readAt.Store(new(time.Now()))
		}
		close(*s.polled.Swap(new(make(chan struct{}))))
	}()
	old := s.current.Load()
	next, err := s.read(ctx, *old)
	if next.failure = err; next.head == old.head && len(next.entries) == len(old.entries) && next.loaded == old.loaded && (err == nil) == (old.failure == nil) {
		return err
	}
	next.replaced = make(chan struct{})
	s.current.Store(&next)
	close(old.replaced)
	return err
}

// read relies on Seq rising in commit order: whoever has seen one has been able to see all below it.
func (s *Service) read(ctx context.Context, next snapshot) (snapshot, error) {
	tx := s.Store.Read(ctx)
	head, err := tx.RevocationHead()
	if err != nil {
		return next, err
	}
	if head < next.head { // a backup has been restored
		next = snapshot{index: newIndex(nil)}
	}
	for next.head < head {
		rows, err := tx.Revocations(next.head, pageSize)
		if err != nil {
			return next, err
		}
		next.index.add(rows)
		if next.entries = append(next.entries, rows...); len(rows) > 0 {
			next.head = rows[len(rows)-1].Seq
		}
		if len(rows) < pageSize {
			next.head = max(next.head, head) // the last ones may have been swept
		}
	}
	if now := s.Now(); now.Sub(s.prunedAt) >= pruneInterval {
		s.prunedAt = now
		kept := slices.DeleteFunc(slices.Clone(next.entries), func(r storage.Revocation) bool { return expired(r, now) })
		if len(kept) < len(next.entries) {
			next.entries, next.index = kept, newIndex(kept)
		}
	}
	next.loaded = true
	return next, nil
}

func expired(r storage.Revocation, now storage.Time) bool {
	return r.ExpiresAt.Add(session.ClockSkew) < now
}
