package limit

import (
	"hash/maphash"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// maxCounters bounds each limit, at about 5 MiB. Past it the least recently used counter is forgotten. Limits
// do not share the room, so a flood of addresses cannot push out a recipient's or a user's counter.
const maxCounters = 40_000

// memory holds this process's counters.
type memory struct {
	mu     sync.Mutex
	seed   maphash.Seed
	limits map[Name]*simplelru.LRU[uint64, counter]
}

type counter struct {
	count int
	ends  storage.Time
}

type counterKey struct {
	key    string
	window config.Window
}

func (m *memory) add(name Name, key string, windows []config.Window, cost int, now storage.Time) (usages []usage, allowed bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	counters := m.counters(name)
	usages, allowed = make([]usage, len(windows)), true
	for i, w := range windows {
		usages[i].left = w.Period
		if c, _ := counters.Get(maphash.Comparable(m.seed, counterKey{key, w})); c.ends > now {
			usages[i] = usage{c.count, c.ends.Sub(now)}
		}
		allowed = allowed && usages[i].count < w.Count
	}
	if !allowed || cost == 0 {
		return usages, allowed
	}
	for i, w := range windows {
		usages[i].count += cost
		counters.Add(maphash.Comparable(m.seed, counterKey{key, w}), counter{usages[i].count, now.Add(usages[i].left.Truncate(time.Millisecond))})
	}
	if _, oldest, _ := counters.GetOldest(); oldest.ends <= now { // so that a quiet server does not grow to the bound
		counters.RemoveOldest()
	}
	return usages, true
}

func (m *memory) counters(name Name) *simplelru.LRU[uint64, counter] {
	if m.limits == nil {
		m.seed, m.limits = maphash.MakeSeed(), map[Name]*simplelru.LRU[uint64, counter]{}
	}
	if m.limits[name] == nil {
		m.limits[name], _ = simplelru.NewLRU[uint64, counter](maxCounters, nil) // fails only for a size below 1
	}
	return m.limits[name]
}
