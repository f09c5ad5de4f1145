// Package tokencache remembers what was read from tokens whose signatures are good, for the issuer and for verify alike.
// It saves only the signature check: whoever gets an entry must still check its key, expiry and revocation.
package tokencache

import (
	"crypto/sha256"
	"sync"
)

const (
	maxTokens = 10_000
	// maxBytes bounds the tokens' total length, which is about what their claims take.
	maxBytes = 8 << 20
)

// Cache is safe for concurrent use, and its zero value is ready. It holds digests, and no token.
type Cache[V any] struct {
	mu      sync.RWMutex
	entries map[[sha256.Size]byte]entry[V]
	bytes   int
}

type entry[V any] struct {
	value *V
	bytes int
}

// Get returns nil for a token that is not here. Other callers share the value, so it must not be changed.
func (c *Cache[V]) Get(token string) *V {
	digest := sha256.Sum256([]byte(token))
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.entries[digest].value
}

// Add makes room by forgetting at random. So a hit writes nothing, and more tokens than fit, taking turns, still get some.
func (c *Cache[V]) Add(token string, value *V) {
	digest := sha256.Sum256([]byte(token))
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		c.entries = map[[sha256.Size]byte]entry[V]{}
	}
	c.forget(digest)
	for other := range c.entries {
		if len(c.entries) < maxTokens && c.bytes+len(token) <= maxBytes {
			break
		}
		c.forget(other)
	}
	c.entries[digest], c.bytes = entry[V]{value, len(token)}, c.bytes+len(token)
}

func (c *Cache[V]) forget(digest [sha256.Size]byte) {
	c.bytes -= c.entries[digest].bytes
	delete(c.entries, digest)
}
