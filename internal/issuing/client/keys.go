package client

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/fetch"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

const (
	maxKeySetBytes = 64 << 10
	maxKeySets     = 1000
	// keysMaxFresh is how long a key that has been withdrawn may go on working, and keysOutage how long while its host is down.
	keysMaxFresh = time.Hour
	keysOutage   = 24 * time.Hour
	// keysRetry follows a failure, and a fetch for an unknown key, which anyone can ask for.
	keysRetry = 10 * time.Second
)

// keySet is what is known of one jwks_uri.
type keySet struct {
	keys                           clientjwt.Keys
	fetchedAt, freshUntil, retryAt storage.Time
	// problem is why the last fetch gave no keys.
	problem error
}

type keyCache struct {
	mu   sync.Mutex
	sets *simplelru.LRU[string, keySet]
}

func (k *keyCache) get(url string) (set keySet) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.sets != nil {
		set, _ = k.sets.Get(url)
	}
	return set
}

func (k *keyCache) put(url string, set keySet) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.sets == nil {
		k.sets, _ = simplelru.NewLRU[string, keySet](maxKeySets, nil) // fails only for a size below 1
	}
	k.sets.Add(url, set)
}

// signedBy reports whether one of a client's keys signed a JWT. A key that is new at its jwks_uri works at once.
func (r *Registry) signedBy(ctx context.Context, c *config.Client, t *clientjwt.JWT) (bool, error) {
	if c.JWKSURI == "" {
		return c.Keys.Signed(t), nil
	}
	cache := &r.staffKeys
	if c.Self != nil {
		cache = &r.strangersKeys
	}
	seen := cache.get(c.JWKSURI)
	if r.Now() < seen.freshUntil && seen.keys.Signed(t) {
		return true, nil
	}
	leave, err := r.fetching.Enter(ctx, c.JWKSURI)
	if err != nil {
		return false, err
	}
	set := cache.get(c.JWKSURI)
	var postponed error
	if set.freshUntil == seen.freshUntil && r.Now() >= set.retryAt { // nobody fetched it while this request waited
		if set, postponed = r.fetchKeys(ctx, c, set); postponed == nil {
			cache.put(c.JWKSURI, set)
		}
	}
	leave()
	switch {
	case postponed != nil:
		return false, postponed
	case r.Now().Sub(set.fetchedAt) < keysOutage && set.keys.Signed(t):
		return true, nil
	}
	return false, set.problem
}

// fetchKeys keeps the keys through an outage. Its error is the caller's own, and says nothing about the host.
func (r *Registry) fetchKeys(ctx context.Context, c *config.Client, set keySet) (keySet, error) {
	routine := c.Self == nil || c.Self.Kept()
	if !routine {
		if err := r.Limits.TakeStranger(ctx, limit.Registration, "keys"); err != nil {
			return set, err
		}
	}
	fetched, err := r.Fetcher.Get(ctx, fetch.Request{URL: c.JWKSURI, MaxBytes: maxKeySetBytes, FromStaff: c.Self == nil, Routine: routine})
	if err == nil && !hasMember(fetched.Body, "keys") { // such as a maintenance page
		err = &fetch.Failure{Reason: "its host answered with no JWK Set"}
	}
	now := r.Now()
	if now < set.freshUntil || err != nil {
		set.retryAt = now.Add(keysRetry)
	}
	if failure := (*fetch.Failure)(nil); errors.As(err, &failure) {
		if set.problem = fault.New(fault.InvalidClient, "The client's jwks_uri could not be fetched: "+failure.Reason+".").Because(err); failure.Final {
			set.keys = nil
		} else if set.keys != nil && now.Sub(set.fetchedAt) < keysOutage {
			set.freshUntil = max(set.freshUntil, now.Add(fetch.MinFresh))
		}
		return set, nil
	} else if err != nil {
		return set, err
	}
	set.fetchedAt, set.freshUntil, set.problem = now, now.Add(min(fetched.FreshFor, keysMaxFresh)), nil
	if set.keys, err = clientjwt.ParseKeys(fetched.Body); err != nil {
		set.problem = fault.New(fault.InvalidClient, "The document at the client's jwks_uri "+err.Error()+".")
	}
	return set, nil
}
