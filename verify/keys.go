package verify

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-jose/go-jose/v4"
)

const (
	keysInterval = time.Minute
	// refetchInterval keeps tokens with made-up key ids from becoming requests to the issuer.
	refetchInterval = 5 * time.Second
	// refetchPatience is how long a token waits for a refetch.
	refetchPatience = 2 * time.Second
)

type publicKey struct {
	jose.JSONWebKey
	// published is the key as the JWKS has it, by which it is known again after the next fetch.
	published string
}

type keySet struct {
	byID      map[string]*publicKey
	fetchedAt time.Time
}

type keyCache struct {
	config  *Config
	address string
	set     atomic.Pointer[keySet]
	// asks carries a channel that follow closes once it has fetched.
	asks chan chan struct{}

	mu        sync.Mutex
	askedAt   time.Time
	refetched chan struct{}
}

func newKeyCache(config *Config, address string) *keyCache {
	return &keyCache{config: config, address: address, asks: make(chan chan struct{}, 1)}
}

func (k *keyCache) fetch(ctx context.Context) error {
	began := time.Now()
	set, err := get[struct {
		Keys []json.RawMessage `json:"keys"`
	}](ctx, k.config, k.address, 0)
	if err != nil {
		return err
	}
	byID := map[string]*publicKey{}
	for _, raw := range set.Keys { // RFC 7517 §5: a key that is not understood is skipped
		if key := (&publicKey{published: string(raw)}); key.UnmarshalJSON(raw) == nil && key.IsPublic() && key.Use == "sig" {
			byID[key.KeyID] = key
		}
	}
	if len(byID) == 0 {
		return fmt.Errorf("%s has no signing keys", k.address)
	}
	k.set.Store(&keySet{byID, began})
	return nil
}

// follow is the only fetcher after the start, so an older answer never replaces a newer one.
func (k *keyCache) follow(ctx context.Context) {
	trouble := outage{what: "keys"}
	for {
		done := make(chan struct{})
		select {
		case done = <-k.asks:
		case <-time.After(keysInterval):
		case <-ctx.Done():
			return
		}
		trouble.note(ctx, k.config.Logger, k.fetch(ctx))
		close(done)
	}
}

// find returns nil for a key that the issuer does not have either.
func (k *keyCache) find(ctx context.Context, id string) *publicKey {
	if key := k.set.Load().byID[id]; key != nil {
		return key
	}
	k.awaitRefetch(ctx)
	return k.set.Load().byID[id]
}

// has reports whether a key is still published as it was.
func (k *keyCache) has(key *publicKey) bool {
	current := k.set.Load().byID[key.KeyID]
	return current != nil && current.published == key.published
}

// catchUp is for after a freeze, which may have outlasted the feed's entry for a revoked key.
func (k *keyCache) catchUp(ctx context.Context) {
	if since(k.set.Load().fetchedAt, time.Now()) > keysInterval {
		k.awaitRefetch(ctx)
	}
}

func (k *keyCache) awaitRefetch(ctx context.Context) {
	select {
	case <-k.refetch():
	case <-time.After(refetchPatience):
	case <-ctx.Done():
	}
}

// refetch returns the latest refetch, which is a new one if it is time.
func (k *keyCache) refetch() <-chan struct{} {
	k.mu.Lock()
	defer k.mu.Unlock()
	if now := k.config.Now(); since(k.askedAt, now) >= refetchInterval && len(k.asks) == 0 {
		k.askedAt, k.refetched = now, make(chan struct{})
		k.asks <- k.refetched
	}
	return k.refetched
}
