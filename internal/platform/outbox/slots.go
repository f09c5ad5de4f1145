package outbox

import (
	"context"
	"sync"
	"time"
)

// These bound the attempts that one process has under way on one queue.
const (
	perLane = 4
	// spare is the total past which a lane gets only one, which keeps the rest for lanes that have none.
	spare = 32
	total = 512
	// brisk is how many attempts of a [Paced] queue may be younger than its pace.
	brisk = 4
)

// slots shares the attempts out among lanes. One goroutine takes them.
type slots struct {
	pace       time.Duration
	all, young chan struct{}

	mu     sync.Mutex
	byLane map[string]int
}

func newSlots(pace time.Duration) *slots {
	return &slots{pace: pace, all: make(chan struct{}, total), young: make(chan struct{}, brisk), byLane: map[string]int{}}
}

// take waits for a slot. It returns nil when the lane has its share, or ctx has ended.
func (s *slots) take(ctx context.Context, lane string) (release func()) {
	if n := s.add(lane, 0); n >= perLane || n > 0 && len(s.all) >= spare {
		return nil
	}
	if !enter(ctx, s.all) {
		return nil
	}
	if !enter(ctx, s.young) {
		<-s.all
		return nil
	}
	s.add(lane, +1)
	age := sync.OnceFunc(func() { <-s.young })
	timer := time.AfterFunc(s.pace, age)
	return func() {
		timer.Stop()
		age()
		s.add(lane, -1)
		<-s.all
	}
}

func (s *slots) add(lane string, change int) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := s.byLane[lane] + change
	if s.byLane[lane] = n; n == 0 {
		delete(s.byLane, lane)
	}
	return n
}

func enter(ctx context.Context, room chan<- struct{}) bool {
	if ctx.Err() != nil {
		return false
	}
	select {
	case room <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}
