package admin

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

// Keys lists the signing keys, newest first.
func (a Actor) Keys(ctx context.Context) ([]keys.Key, error) {
	if err := a.Require(role.Operator); err != nil {
		return nil, err
	}
	return a.Ring.List(ctx)
}

// KeyPage is one page of Keys.
func (a Actor) KeyPage(ctx context.Context, r paging.Request) (*paging.List[keys.Key], error) {
	whole, err := a.Keys(ctx)
	if err != nil {
		return nil, err
	}
	return paging.Cut(r, whole, func(k keys.Key) storage.Position { return storage.Position{At: k.PublishedAt, ID: k.ID} })
}

// Rotation tells how a request to rotate went.
type Rotation struct {
	Message string `json:"message"`
	// PendingUntil is zero when the keys have rotated.
	PendingUntil storage.Time `json:"pending_until"`
}

// RotateKeys waits out keys.publish_ahead, unless now is set.
func (a Actor) RotateKeys(ctx context.Context, now bool) (*Rotation, error) {
	if err := a.Require(role.Operator); err != nil {
		return nil, err
	}
	until, err := a.Ring.Rotate(ctx, keys.RotateParams{Now: now})
	if until == 0 {
		return &Rotation{Message: "The keys have rotated. Tokens from before stay valid."}, err
	}
	return &Rotation{"The keys will rotate at " + until.UTC().Format(time.RFC3339) + ", when the next ones have been published for keys.publish_ahead.", until}, err
}

// RevokeKey voids every token that a key signed. Sessions go on: their next refresh gets good tokens.
func (a Actor) RevokeKey(ctx context.Context, kid string) error {
	if err := a.Require(role.Operator); err != nil {
		return err
	}
	err := a.Ring.Revoke(ctx, kid)
	if errors.Is(err, storage.ErrNotFound) {
		return fault.New(fault.NotFound, "There is no such key.")
	}
	return err
}
