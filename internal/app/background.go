package app

import (
	"context"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/feed"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/drain"
	"github.com/mintmark/mintmark/keys"
	"github.com/mintmark/mintmark/storage"
)

// expiredInvitations is how long an invitation is kept after it expires, to be refused as expired rather than unknown.
const expiredInvitations = 30 * 24 * time.Hour

// StartBackground runs the work that a server does by itself. The returned function stops it and waits.
func (a *App) StartBackground() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { a.Mail.Queue.Run(ctx) })
	running.Go(func() { a.Sessions.Notices.Run(ctx) })
	running.Go(func() { a.Webhooks.Run(ctx) })
	running.Go(func() { a.Sessions.Trim(ctx) })
	running.Go(func() {
		a.whenever(ctx, a.Drain.Woken(), drain.PollInterval, "delete what has ended", a.Drain.Worker())
	})
	running.Go(func() { a.every(ctx, keys.SyncInterval, "keep the signing keys current", a.Keys.Sync) })
	running.Go(func() { a.every(ctx, client.SyncInterval, "read the stored clients", a.Registry.Sync) })
	running.Go(func() { a.every(ctx, feed.PollInterval, "read revocations", a.Feed.Poll) })
	running.Go(func() { a.every(ctx, time.Minute, "delete expired rows", a.Sweep) })
	running.Go(func() { a.every(ctx, 5*time.Minute, "count sign-ins", a.Audit.Tally) })
	return func() {
		cancel()
		running.Wait()
	}
}

// every runs a task at once and then at an interval. It logs when the task starts to fail and when it recovers.
func (a *App) every(ctx context.Context, interval time.Duration, what string, task func(context.Context) error) {
	a.whenever(ctx, nil, interval, what, task)
}

// whenever is every for a task that can also be woken early.
func (a *App) whenever(ctx context.Context, woken <-chan struct{}, interval time.Duration, what string, task func(context.Context) error) {
	failing := false
	for {
		switch err := task(ctx); {
		case ctx.Err() != nil:
		case err != nil && !failing:
			failing = true
			a.Log.Error("cannot "+what, "error", err)
		case err == nil && failing:
			failing = false
			a.Log.Info("can " + what + " again")
		}
		select {
		case <-time.After(interval):
		case <-woken:
		case <-ctx.Done():
			return
		}
	}
}

func (a *App) drainSome(tx *storage.Tx, e *storage.Ending) (more bool, err error) {
	if e.What == storage.EndingUser {
		return a.Accounts.EraseSome(tx, e.UserID)
	}
	return a.Sessions.EndSome(tx, e)
}

// Sweep deletes everything that has expired.
func (a *App) Sweep(ctx context.Context) error {
	now := a.Now()
	err := a.Store.Sweep(ctx, storage.Cutoffs{
		Tokens: now.Add(-session.ClockSkew), Lockouts: now, Tickets: now,
		Invitations: now.Add(-expiredInvitations), Events: now.Add(-a.Config().Audit.Retention),
		// A retired key checks id_token_hint, which is of use for as long as a session can last.
		Keys: now.Add(-a.Config().Tokens.SessionMaxAge - time.Hour),
	})
	if err != nil {
		return err
	}
	return a.Webhooks.Expire(ctx)
}
