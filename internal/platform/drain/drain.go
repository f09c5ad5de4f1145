// Package drain deletes, in short batches, what has ended but was too much for one transaction.
//
// Nothing is kept in memory: any process can carry on where another died.
package drain

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/storage"
)

// PollInterval is how often to look for endings that another process has made, or has stopped working on.
const PollInterval = 500 * time.Millisecond

// Step deletes one batch of an ending, and reports whether there is more.
type Step func(*storage.Tx, *storage.Ending) (more bool, err error)

type Service struct {
	*core.Core
	step Step
	wake chan struct{}
	// batching is held through a batch and the pause after it, so that no other batch fills the pause.
	batching sync.Mutex
}

func New(c *core.Core, step Step) *Service {
	return &Service{Core: c, step: step, wake: make(chan struct{}, 1)}
}

// Wake says that there is a new ending.
func (s *Service) Wake() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Woken hears Wake.
func (s *Service) Woken() <-chan struct{} { return s.wake }

// Batch commits one of many transactions in a row, and lets other writers have their turn.
func (s *Service) Batch(ctx context.Context, fn func(*storage.Tx) error) error {
	s.batching.Lock()
	defer s.batching.Unlock()
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.Store.WriteBatch(ctx, fn)
}

// Worker returns a task that drains until nothing is left for it. One goroutine calls it, again and again.
func (s *Service) Worker() func(context.Context) error {
	w := &worker{Service: s, wants: func(storage.Ending) bool { return true }}
	return w.work
}

// Finish drains one user's endings, or with "" those of no one user, and returns when they are gone, whoever
// deleted their rows.
func (s *Service) Finish(ctx context.Context, userID string) error {
	return s.Await(ctx, func(e storage.Ending) bool { return e.UserID == userID })
}

// Await is Finish for the endings of which a test is true.
func (s *Service) Await(ctx context.Context, wants func(storage.Ending) bool) error {
	w := &worker{Service: s, wants: wants}
	for {
		if err := w.work(ctx); err != nil || len(w.seen) == 0 {
			return err
		}
		select {
		case <-time.After(PollInterval):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// A worker leaves an ending alone while someone else is at it, which shows in its Turns. Two at once would be
// no faster, and on SQLite each would fill the other's pauses.
type worker struct {
	*Service
	wants func(storage.Ending) bool
	// seen has the Turns of each ending that was left after the last round.
	seen map[int64]int64
}

func (w *worker) work(ctx context.Context) error {
	for {
		if worked, err := w.round(ctx); !worked {
			return err
		}
	}
}

// round gives one batch to each ending that waits for no other, so a large one holds nobody else's up.
func (w *worker) round(ctx context.Context) (worked bool, err error) {
	endings, err := w.Store.Read(ctx).Endings()
	if err != nil {
		return false, err
	}
	endings = slices.DeleteFunc(endings, func(e storage.Ending) bool { return !w.wants(e) })
	seen := map[int64]int64{}
	for i, e := range endings {
		if seen[e.Seq] = e.Turns; e.Turns != w.seen[e.Seq] || waits(e, endings[:i]) {
			continue
		}
		took, failure := w.turn(ctx, &e)
		if err = errors.Join(err, failure); took {
			worked = true
			seen[e.Seq]++
		}
	}
	w.seen = seen
	return worked, err
}

// waits keeps one user's endings of a kind in line, and the user's own row for last.
func waits(e storage.Ending, earlier []storage.Ending) bool {
	return e.UserID != "" && slices.ContainsFunc(earlier, func(other storage.Ending) bool {
		return other.UserID == e.UserID && (other.What == e.What || e.What == storage.EndingUser)
	})
}

func (s *Service) turn(ctx context.Context, e *storage.Ending) (took bool, err error) {
	err = s.Batch(caller.With(ctx, &caller.Info{ActorID: e.ActorID}), func(tx *storage.Tx) (err error) {
		if took, err = tx.TakeTurn(e); !took {
			return err
		}
		if more, err := s.step(tx, e); more || err != nil {
			return err
		}
		return tx.DeleteEnding(e)
	})
	return took && err == nil, err
}
