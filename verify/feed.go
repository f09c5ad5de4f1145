package verify

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"strconv"
	"sync"
	"time"
)

const (
	longestWait = 25 * time.Second
	// pace is the least time between requests that bring no news, for when the issuer does not hold them.
	pace       = 250 * time.Millisecond
	maxBackoff = 2 * time.Second
	// keepPast is how long an entry outlives its until: the greatest leeway, and as much again for clocks.
	keepPast = 2 * time.Minute
)

// feed holds the revocations in force. Only one goroutine fetches.
type feed struct {
	config   *Config
	pulse    *pulse
	address  string
	cursor   string
	prunedAt time.Time
	trouble  outage

	mu               sync.RWMutex
	sessions, tokens map[string]int64 // id → until
	// keys are never forgotten: a stolen key can sign any expiry, and they are few.
	keys map[string]bool
	// currentAt is when nothing was last known to be missing.
	currentAt time.Time
}

func newFeed(config *Config, pulse *pulse, address string) *feed {
	return &feed{
		config: config, pulse: pulse, address: address, trouble: outage{what: "revocations"},
		sessions: map[string]int64{}, tokens: map[string]int64{}, keys: map[string]bool{},
	}
}

type feedPage struct {
	Cursor  string `json:"cursor"`
	More    bool   `json:"more"`
	Revoked []struct {
		SessionID string `json:"sid"`
		TokenID   string `json:"jti"`
		KeyID     string `json:"kid"`
		Until     int64  `json:"until"`
	} `json:"revoked"`
}

// load reads all that is missing, without waiting for news.
func (f *feed) load(ctx context.Context) (err error) {
	for more := true; more && err == nil; {
		more, err = f.fetch(ctx, 0)
	}
	return err
}

func (f *feed) fetch(ctx context.Context, wait time.Duration) (more bool, err error) {
	asked := f.pulse.stretch()
	query := url.Values{"cursor": {f.cursor}, "wait": {strconv.Itoa(int(wait.Seconds()))}}
	page, err := get[feedPage](ctx, f.config, f.address+"?"+query.Encode(), wait)
	if err != nil {
		return false, err
	}
	if page.Cursor == "" {
		return false, fmt.Errorf("%s did not answer as a revocation feed", f.address)
	}
	f.cursor = page.Cursor
	f.apply(page)
	// An answer that lay waiting through a freeze says nothing of the present.
	if now := f.config.Now(); !page.More && f.pulse.stretch() == asked {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.currentAt = now
	}
	return page.More, nil
}

func (f *feed) apply(page *feedPage) {
	now := f.config.Now()
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, entry := range page.Revoked {
		switch {
		case entry.SessionID != "":
			f.sessions[entry.SessionID] = max(f.sessions[entry.SessionID], entry.Until)
		case entry.TokenID != "":
			f.tokens[entry.TokenID] = entry.Until
		case entry.KeyID != "":
			f.keys[entry.KeyID] = true
		}
	}
	if now.Sub(f.prunedAt) >= time.Minute {
		f.prunedAt = now
		cutoff := now.Add(-keepPast).Unix()
		expired := func(_ string, until int64) bool { return until < cutoff }
		maps.DeleteFunc(f.sessions, expired)
		maps.DeleteFunc(f.tokens, expired)
	}
}

func (f *feed) follow(ctx context.Context) {
	wait := longestWait
	for _, limit := range []time.Duration{f.config.MaxStaleness, f.config.HTTPClient.Timeout} {
		if limit > 0 { // a quiet feed must not look like a silent one
			wait = min(wait, limit/2)
		}
	}
	for backoff := pace; ctx.Err() == nil; {
		began, before, hold := time.Now(), f.cursor, wait
		if f.trouble.failing {
			hold = 0 // to learn at once that the issuer is back
		}
		_, err := f.fetch(ctx, hold)
		f.trouble.note(ctx, f.config.Logger, err)
		pause := pace - time.Since(began)
		switch {
		case err != nil:
			pause, backoff = backoff/2+rand.N(backoff/2), min(2*backoff, maxBackoff)
		case f.cursor != before:
			pause, backoff = 0, pace
		default:
			backoff = pace
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
		}
	}
}

func (f *feed) hasKey(id string) bool {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.keys[id]
}

func (f *feed) check(c *Claims, now time.Time) error {
	f.mu.RLock()
	defer f.mu.RUnlock()
	// An exchanged token ends with the user's session, and can also be revoked alone.
	_, sessionEnded := f.sessions[c.SessionID]
	_, tokenRevoked := f.tokens[c.ID]
	switch {
	case sessionEnded || tokenRevoked:
		return ErrRevoked
	case f.config.MaxStaleness > 0 && since(f.currentAt, now) > f.config.MaxStaleness:
		return ErrStale
	}
	return nil
}
