// Package password hashes and checks passwords, and decides which are good enough.
package password

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
)

const (
	queuePerCore = 256
	// MaxWait is the longest that a hash waits for a core.
	MaxWait = 25 * time.Second
)

// Hasher runs at most one hash per core, which bounds memory however many people sign in at once.
type Hasher struct {
	// AfterHash, if set before the first hash, runs after each, before the core goes to the next.
	AfterHash func()

	cores   chan struct{}
	waiting atomic.Int64
	queue   int64
}

func NewHasher() *Hasher {
	n := runtime.GOMAXPROCS(0)
	return &Hasher{cores: make(chan struct{}, n), queue: int64(n * queuePerCore)}
}

var errQueueFull = errors.New("too many password hashes are waiting")

func (h *Hasher) acquire(ctx context.Context) error {
	defer h.waiting.Add(-1)
	if h.waiting.Add(1) > h.queue {
		return fault.Busy(errQueueFull)
	}
	select {
	case h.cores <- struct{}{}:
		return nil
	case <-time.After(MaxWait):
		return fault.Busy(errQueueFull)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Waiting is how many hashes are queued for a core.
func (h *Hasher) Waiting() int64 { return h.waiting.Load() }

func (h *Hasher) release() {
	if h.AfterHash != nil {
		h.AfterHash()
	}
	<-h.cores
}

// Hash returns an Argon2id hash in PHC form.
func (h *Hasher) Hash(ctx context.Context, cost config.Argon2, password string) (string, error) {
	if err := h.acquire(ctx); err != nil {
		return "", err
	}
	defer h.release()
	return newArgon2(cost, norm.NFC.String(password)), nil
}

// Match is the outcome of a check.
type Match struct {
	OK bool
	// Upgraded replaces a hash that matched but is in a foreign format or at another cost.
	Upgraded string
}

// Verify checks a password. With no stored hash it does the same work and never matches.
func (h *Hasher) Verify(ctx context.Context, cost config.Argon2, stored, password string) (Match, error) {
	if err := h.acquire(ctx); err != nil {
		return Match{}, err
	}
	defer h.release()
	normal := norm.NFC.String(password)
	hash, err := parse(stored)
	if err != nil {
		hash = decoy(cost)
	}
	// Another system may have hashed the bytes as they came.
	asTyped := false
	if !hash.matches(normal) {
		if asTyped = normal != password && hash.matches(password); !asTyped {
			return Match{}, nil
		}
	}
	if own, ok := hash.(*argon2Hash); ok && own.isCurrent(cost) && !asTyped {
		return Match{OK: true}, nil
	}
	return Match{OK: true, Upgraded: newArgon2(cost, normal)}, nil
}
