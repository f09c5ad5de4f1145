package webhook

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/mintmark/mintmark/storage"
)

const (
	// pollInterval is how soon retries, and the jobs of other processes, are noticed.
	pollInterval = time.Second
	lanesAtOnce  = 500
)

// Run delivers until ctx ends, and then waits for the workers.
func (s *Service) Run(ctx context.Context) {
	defer s.transport.CloseIdleConnections()
	var running sync.WaitGroup
	defer running.Wait()
	for ctx.Err() == nil {
		if err := s.wakeWorkers(ctx, &running); err != nil && !errors.Is(err, storage.ErrUnavailable) && ctx.Err() == nil { // requests report an outage
			s.Log.Error("cannot read the outbox", "kind", jobKind, "error", err)
		}
		select {
		case <-s.Jobs.Woken():
		case <-time.After(pollInterval):
		case <-ctx.Done():
		}
	}
}

// wakeWorkers only reads, so an endpoint with nothing due costs no write.
func (s *Service) wakeWorkers(ctx context.Context, running *sync.WaitGroup) error {
	cfg := s.Config()
	for after := ""; len(cfg.Webhooks) > 0; {
		lanes, err := s.Store.Read(ctx).JobLanes(jobKind, after, lanesAtOnce)
		for _, lane := range lanes {
			if after = lane.Lane; lane.DueAt > s.Now() || cfg.Webhook(lane.Lane) == nil {
				continue
			}
			w := s.worker(lane.Lane)
			if w == nil {
				w = newWorker(s, lane.Lane)
				s.workers.Store(lane.Lane, w)
				running.Go(func() { w.run(ctx) })
			}
			signal(w.due)
		}
		if len(lanes) < lanesAtOnce {
			return err
		}
	}
	return nil
}

// worker returns nil when the endpoint has none yet.
func (s *Service) worker(id string) *worker {
	found, _ := s.workers.Load(id)
	w, _ := found.(*worker)
	return w
}

func signal(to chan<- struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}
