package dpop

import (
	"crypto/sha256"
	"errors"
	"sync"
	"time"
)

// generationSize bounds the memory at about 10 MiB.
const generationSize = 100_000

// memory has the proofs that were accepted lately, in two generations. A flood makes it forget early. That neither lets a
// replay in nor shuts anyone out: a proof that could be among the forgotten gets a nonce, which dates the next one later.
type memory struct {
	capacity int

	mu                sync.Mutex
	current, previous generation
	// forgotten is when the last proof that is no longer here was accepted.
	forgotten time.Time
}

type generation struct {
	ids         map[[16]byte]struct{}
	began, last time.Time
}

func (m *memory) add(id string, earliest, now time.Time) error {
	digest := sha256.Sum256([]byte(id))
	key := [16]byte(digest[:])
	m.mu.Lock()
	defer m.mu.Unlock()
	_, inCurrent := m.current.ids[key]
	if _, inPrevious := m.previous.ids[key]; inCurrent || inPrevious {
		return errors.New("the DPoP proof has been used before; make a new one for each request")
	}
	if !earliest.After(m.forgotten) {
		return ErrNonce
	}
	if len(m.current.ids) >= m.capacity || now.Sub(m.current.began) > nonceLife+window {
		m.forgotten = later(m.forgotten, m.previous.last)
		m.previous, m.current = m.current, generation{ids: map[[16]byte]struct{}{}, began: now}
	}
	m.current.ids[key], m.current.last = struct{}{}, later(m.current.last, later(now, earliest))
	return nil
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
