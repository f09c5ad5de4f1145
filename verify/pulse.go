package verify

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const (
	beatInterval = 250 * time.Millisecond
	// longestGap between beats keeps a freeze that goes unnoticed within the second that a logout may take.
	longestGap = 750 * time.Millisecond
	// catchUpPatience is how long tokens wait after a freeze. Past it, the issuer counts as out of reach.
	catchUpPatience = 2 * time.Second
	// maxCatchUps is how many one token waits for, in a process that keeps stalling.
	maxCatchUps = 3
)

// pulse notices that the process has been frozen, as on a serverless host. It reads the wall clock, because the
// monotonic one stops while a machine sleeps.
type pulse struct {
	life    context.Context
	beatAt  atomic.Int64
	current atomic.Pointer[stretch]
	mu      sync.Mutex
}

// stretch is a time in which the process has run without a freeze.
type stretch struct {
	// running ends at the next freeze, and with it any request that was made before.
	running context.Context
	end     context.CancelFunc
	// behind ends when the verifier has caught up with what it missed, or has stopped waiting for that.
	behind   context.Context
	caughtUp context.CancelFunc
}

// newPulse beats until life ends.
func newPulse(life context.Context) *pulse {
	p := &pulse{life: life}
	p.beatAt.Store(time.Now().UnixNano())
	p.begin().caughtUp()
	go p.run()
	return p
}

func (p *pulse) begin() *stretch {
	s := new(stretch)
	s.running, s.end = context.WithCancel(p.life)
	s.behind, s.caughtUp = context.WithTimeout(s.running, catchUpPatience)
	if before := p.current.Swap(s); before != nil {
		before.end()
	}
	return s
}

func (p *pulse) run() {
	ticker := time.NewTicker(beatInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			p.beat()
		case <-p.life.Done():
			return
		}
	}
}

// beat begins the new stretch before it notes the time, so whoever sees a recent beat also sees that stretch.
func (p *pulse) beat() {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if p.missed(now) {
		p.begin()
	}
	p.beatAt.Store(now.UnixNano())
}

func (p *pulse) missed(now time.Time) bool {
	return now.Sub(time.Unix(0, p.beatAt.Load())).Abs() > longestGap
}

// stretch does not rely on run, which need not be the first to wake.
func (p *pulse) stretch() *stretch {
	if p.missed(time.Now()) {
		p.beat()
	}
	return p.current.Load()
}

// await returns at once unless the verifier is catching up. It reports false if it gives up, or ctx ends first.
func (p *pulse) await(ctx context.Context) bool {
	for s, awaited := p.stretch(), 0; s.behind.Err() == nil; s, awaited = p.stretch(), awaited+1 {
		if awaited == maxCatchUps {
			return false
		}
		select {
		case <-s.behind.Done():
		case <-ctx.Done():
			return false
		}
	}
	return true
}

// since takes the longer of the two clocks' readings. The monotonic one leaves out a machine's sleep, and the other can be set back.
func since(then, now time.Time) time.Duration { return max(now.Sub(then), now.Round(0).Sub(then)) }
