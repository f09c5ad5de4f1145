package webhook

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/mintmark/mintmark/storage"
)

const (
	// maxUnderWay is for one endpoint on one replica.
	maxUnderWay = 16
	// downAfter is how many different deliveries must fail in a row before the endpoint is blamed, and not they.
	downAfter = 32
	maxPause  = 15 * time.Second
	// maxBackoff bounds a delivery's own wait, and any that a receiver asks for.
	maxBackoff = 5 * time.Minute
	// outageBackoff stands in for it when nothing has been accepted for that long, so that little is left waiting
	// when the endpoint is back.
	outageBackoff = 30 * time.Second
)

// pace is what one replica has learnt of an endpoint. While that is down, one delivery at a time probes it,
// and the rest stay untouched in the database.
type pace struct {
	// refused has the ids of up to downAfter jobs that have failed since acceptedAt.
	refused    []string
	acceptedAt storage.Time
	probes     int
	nextProbe  storage.Time
}

func (p *pace) down() bool { return len(p.refused) == downAfter }

// room says how many attempts may start.
func (p *pace) room(underWay int, now storage.Time) int {
	switch {
	case !p.down():
		return maxUnderWay - underWay
	case underWay == 0 && now >= p.nextProbe:
		return 1
	}
	return 0
}

// wantsNewest has every other probe come from the far end of the backlog. A run of deliveries that are all
// refused looks like an outage, and this finds the good ones behind it.
func (p *pace) wantsNewest() bool { return p.down() && p.probes%2 == 0 }

func (p *pace) started() {
	if p.down() {
		p.probes++
	}
}

func (p *pace) accepted(now storage.Time) { *p = pace{acceptedAt: now} }

// failed returns when to try that delivery again.
func (p *pace) failed(job *storage.Job, f *failure, now storage.Time) storage.Time {
	asked := min(f.retryAfter, maxBackoff)
	if !p.down() && !slices.Contains(p.refused, job.ID) {
		p.refused = append(p.refused, job.ID)
	}
	if p.down() {
		p.nextProbe = now.Add(max(doubled(p.probes, maxPause), asked))
	}
	longest := maxBackoff
	if now.Sub(p.acceptedAt) > maxBackoff {
		longest = outageBackoff
	}
	wait := doubled(job.Attempts, longest)
	return now.Add(max(wait-rand.N(wait/4), asked))
}

func doubled(times int, longest time.Duration) time.Duration {
	return min(time.Second<<min(times, 16), longest)
}
