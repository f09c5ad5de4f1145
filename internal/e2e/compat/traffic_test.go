package compat

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// Half of the workers go on journeys, and half refresh one session each. Each has one request under way at most.
const workers = 8

// traffic keeps a replica busy, and remembers what it was told.
type traffic struct {
	t        *testing.T
	running  sync.WaitGroup
	stopping atomic.Bool
	// clean counts each worker's rounds that met no 503, since the last that did.
	clean [workers]atomic.Int64

	mu          sync.Mutex
	open, ended []*Session
	unavailable int
}

// startTraffic runs each worker as a subtest, so that it can fail from its own goroutine. Defer stop.
func startTraffic(t *testing.T, replica *Process) *traffic {
	tr := &traffic{t: t}
	for i := range workers {
		tr.running.Go(func() {
			t.Run(fmt.Sprint("worker ", i), func(t *testing.T) { tr.work(newCaller(t, replica), i) })
		})
	}
	return tr
}

func (tr *traffic) work(c *caller, worker int) {
	own := c.register(fmt.Sprint("worker", worker), nil)
	tr.remember(0, []*Session{own})
	for round := 0; !tr.stopping.Load() && !tr.t.Failed(); round++ {
		before := c.via.unavailable
		if worker%2 == 0 {
			open, ended := c.journey(fmt.Sprintf("user%d-%d", worker, round))
			tr.remember(0, open, ended)
		} else {
			c.refresh(own, "")
			c.alive(own)
			time.Sleep(5 * time.Millisecond) // or the journeys would get little of a small machine
		}
		if tr.clean[worker].Add(1); c.via.unavailable > before {
			tr.clean[worker].Store(0)
			tr.remember(c.via.unavailable-before, nil)
		}
	}
}

func (tr *traffic) remember(unavailable int, open []*Session, ended ...*Session) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.open, tr.ended, tr.unavailable = append(tr.open, open...), append(tr.ended, ended...), tr.unavailable+unavailable
}

// flows waits until every worker has done whole rounds, from now on, with no 503.
func (tr *traffic) flows(t *testing.T, when string) {
	t.Helper()
	for i := range tr.clean {
		tr.clean[i].Store(0)
	}
	Eventually(t, "the release serves without a 503 "+when, func() bool {
		var rounds []int64
		for i := range tr.clean {
			rounds = append(rounds, tr.clean[i].Load())
		}
		return slices.Min(rounds) >= 3 || tr.t.Failed()
	})
	if tr.t.Failed() {
		t.Fatalf("the release failed %s", when)
	}
}

func (tr *traffic) stop() {
	tr.stopping.Store(true)
	tr.running.Wait()
}
