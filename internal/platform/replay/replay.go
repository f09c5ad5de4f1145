// Package replay gives a request that arrives twice the answer of its first arrival, on any replica.
package replay

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

const (
	// Window is how long a request may run, and then how long its answer is kept.
	Window       = 30 * time.Second
	pollInterval = 25 * time.Millisecond
)

// A request's ticket is empty while it runs, and then holds its answer, sealed.
var requests = ticket.Kind[string]{Name: "replay", TTL: Window, Code: fault.NotFound}

// Service keeps answers of one type.
type Service[Answer any] struct {
	*core.Core
	Limits *limit.Service
}

// Claim belongs to the first arrival of a request.
type Claim[Answer any] struct {
	*Service[Answer]
	key string
}

// Begin returns the answer of an earlier arrival, waiting for it if need be, or else a claim. The key must hold a
// secret of the caller's. Past limits.api it makes no claim and returns neither, so that nobody can write without bound.
func (s *Service[Answer]) Begin(ctx context.Context, key string) (*Answer, *Claim[Answer], error) {
	ctx, cancel := context.WithTimeout(ctx, Window)
	defer cancel()
	for {
		t, err := requests.Peek(s.Store.Read(ctx), s.Now(), key)
		switch {
		case fault.Is(err, requests.Code):
			if claim, err := s.claim(ctx, key); !errors.Is(err, storage.ErrDuplicate) {
				return nil, claim, err
			}
		case err != nil:
			return nil, nil, err
		case t.Data != "":
			return s.open(t.Data), nil, nil
		}
		select {
		case <-time.After(pollInterval):
		case <-ctx.Done():
			return nil, nil, ctx.Err()
		}
	}
}

func (s *Service[Answer]) claim(ctx context.Context, key string) (*Claim[Answer], error) {
	who := caller.From(ctx)
	if within := s.Limits.TakeQuietly(ctx, limit.API, "replay "+cmp.Or(who.SessionID, who.Network())) == nil; !within {
		return nil, nil
	}
	return &Claim[Answer]{s, key}, s.Store.Write(ctx, func(tx *storage.Tx) error {
		switch _, err := requests.Take(tx, s.Now(), key); { // clears one that has expired
		case err == nil:
			return storage.ErrDuplicate
		case !fault.Is(err, requests.Code):
			return err
		}
		return requests.Put(tx, key, ticket.Ticket[string]{ExpiresAt: s.Now().Add(Window)})
	})
}

// open is nil when the master key has changed since.
func (s *Service[Answer]) open(sealed string) *Answer {
	answer := new(Answer)
	if plain, err := s.Box.Open(requests.Name, sealed); err != nil || json.Unmarshal(plain, answer) != nil {
		return nil
	}
	return answer
}

// End keeps the answer for later arrivals or, given nil, lets the next one run.
func (c *Claim[Answer]) End(ctx context.Context, answer *Answer) {
	done := ticket.Ticket[string]{} // expired
	if plain, err := json.Marshal(answer); err == nil && answer != nil {
		done = ticket.Ticket[string]{Data: c.Box.Seal(requests.Name, plain), ExpiresAt: c.Now().Add(Window)}
	}
	if err := c.Store.Write(ctx, func(tx *storage.Tx) error { return requests.Save(tx, c.key, done) }); err != nil {
		c.Log.Warn("cannot keep a form's answer, so a second click on it will wait", "error", err)
	}
}
