package main

import (
	"context"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mintmark/mintmark/internal/login/password"
)

const (
	// The headroom is how much garbage may gather between collections under load. Go's default is the size of the
	// live heap, which means dozens of collections a second for refreshes.
	leastHeadroom, mostHeadroom = 24 << 20, 48 << 20
	// leastGarbage is a little under what one hash of the default cost leaves.
	leastGarbage = 16 << 20
	// hashingPercent keeps Go from starting collections of its own between those of afterHash.
	hashingPercent = 400
	// restAfter is how many quiet ticks pass before memory is given back. Taking it again slows a hash by half.
	restAfter = 120
	// busyRate is the allocation in one tick above which the server counts as loaded.
	busyRate = 2 << 20
)

// tuneRuntime fits Go's defaults to a server that is small when idle and hashes passwords when busy.
// It leaves alone whatever GOMAXPROCS or GOGC sets.
func tuneRuntime(ctx context.Context, hasher *password.Hasher) {
	cores := runtime.GOMAXPROCS(0)
	if os.Getenv("GOMAXPROCS") == "" {
		// With a hash on every processor, Go would look at the network only every 10 ms. One more lets the
		// operating system run a waiting request at once.
		runtime.GOMAXPROCS(cores + 1)
	}
	if os.Getenv("GOGC") == "" {
		c := &collector{cores: cores, fences: fenceSmallObjects()}
		hasher.AfterHash = c.afterHash
		go c.pace(ctx)
	}
}

// collector decides when garbage is collected.
type collector struct {
	cores  int
	fences [][]byte
	// hashed says that a hash has ended since the last tick.
	hashed atomic.Bool

	mu sync.Mutex
	// ended counts the hashes since afterHash last collected.
	ended int
}

// afterHash has the next hashes wait for the memory of earlier ones, once for each core. Every hash allocates its own, and
// Go's collector, which runs beside them, would free it only after several more had begun.
func (c *collector) afterHash() {
	c.hashed.Store(true)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.ended++; c.ended < c.cores {
		return
	}
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	// Hashes that take little memory are not worth a collection, least of all in a heap that is large for other reasons.
	if objects, live, scanned := samples[0].Value.Uint64(), samples[1].Value.Uint64(), samples[2].Value.Uint64(); objects > live+max(scanned, leastGarbage) {
		c.ended = 0
		runtime.GC()
	}
}

func (c *collector) pace(ctx context.Context) {
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	allocated := samples[0].Value.Uint64()
	for quiet, percent := restAfter-1, 100; ctx.Err() == nil; time.Sleep(250 * time.Millisecond) {
		metrics.Read(samples)
		if quiet++; samples[0].Value.Uint64()-allocated > busyRate {
			quiet = 0
		}
		allocated = samples[0].Value.Uint64()
		want, live := 50, max(samples[1].Value.Uint64(), 1)
		if quiet < restAfter { // in steps, because each change stops the world
			want = min(max(int(100*min(max(live, leastHeadroom), mostHeadroom)/live)/25*25, 50), 600)
		}
		if c.hashed.Swap(false) {
			want = max(want, hashingPercent)
		}
		if want != percent {
			percent = want
			debug.SetGCPercent(want)
		}
		if quiet == restAfter {
			debug.FreeOSMemory()
			unmapProgram()
		}
	}
}

// fenceSmallObjects leaves gaps at the start of the heap, too short for a hash, for as long as its result is kept. Go puts
// everything in the lowest room that fits. A new connection would otherwise take a corner of what one hash has just freed,
// and the next would have to grow the heap. Pages that nothing has used take no memory.
func fenceSmallObjects() (fences [][]byte) {
	const gaps, gapBytes, fenceBytes, tries = 3, 10 << 20, 64 << 10, 256
	var held [][]byte
	for range gaps {
		gap := make([]byte, gapBytes)
		held = append(held, gap)
		for range tries { // the first few fill holes further down
			next := make([]byte, fenceBytes)
			if held = append(held, next); reflect.ValueOf(next).Pointer() > reflect.ValueOf(gap).Pointer() {
				fences = append(fences, next)
				break
			}
		}
	}
	runtime.KeepAlive(held)
	return fences
}
