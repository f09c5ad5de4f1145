package outbox

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/mintmark/mintmark/storage"
)

const (
	attemptTimeout = 30 * time.Second
	shutdownGrace  = 3 * time.Second
	// confirmationGrace ends within the 30 seconds that supervisors commonly allow a process to stop.
	confirmationGrace = 25 * time.Second
	lease             = time.Minute
	renewAfter        = lease / 4
	maxBackoff        = 5 * time.Minute
)

// allowance is how long an attempt may go on: until a time, and for a grace once the process is stopping.
type allowance struct {
	until time.Time
	grace time.Duration
}

type allowanceKey struct{}

// Extend lets the attempt that ctx belongs to go on for d from now.
func Extend(ctx context.Context, d time.Duration) { allow(ctx, d, shutdownGrace) }

// AwaitConfirmation is Extend for an attempt that has handed everything over, so that to give up and try
// again would deliver twice. A process that is stopping waits longer for it.
func AwaitConfirmation(ctx context.Context, d time.Duration) { allow(ctx, d, confirmationGrace) }

func allow(ctx context.Context, d, grace time.Duration) {
	if allowed, ok := ctx.Value(allowanceKey{}).(*atomic.Pointer[allowance]); ok {
		allowed.Store(&allowance{time.Now().Add(d), grace})
	}
}

// attempt delivers a job, and meanwhile keeps its lease and watches its allowance.
func (q *Queue[Payload]) attempt(ctx context.Context, job *storage.Job) error {
	if q.Now() >= job.ExpiresAt {
		return errors.New("it expired before it could be delivered")
	}
	payload, err := q.Open(job)
	if err != nil {
		return err
	}
	allowed := new(atomic.Pointer[allowance])
	bounded, cancel := context.WithCancelCause(context.WithValue(context.WithoutCancel(ctx), allowanceKey{}, allowed))
	defer cancel(nil)
	Extend(bounded, attemptTimeout)
	done := make(chan error, 1)
	go func() { done <- q.deliver(bounded, payload) }()

	tick := time.NewTicker(time.Second / 4)
	defer tick.Stop()
	for lastRunning := time.Now(); ; {
		select {
		case err := <-done:
			return err
		case <-tick.C:
		}
		if ctx.Err() == nil {
			lastRunning = time.Now()
		}
		switch a := allowed.Load(); {
		case time.Now().After(a.until):
			cancel(context.DeadlineExceeded)
		case time.Since(lastRunning) > a.grace:
			cancel(errors.New("the server is shutting down"))
		default:
			q.renew(ctx, job)
		}
	}
}

// renew leaves a failure to the next tick, for which the lease has time.
func (q *Queue[Payload]) renew(ctx context.Context, job *storage.Job) {
	until := q.Now().Add(lease)
	if until.Sub(job.DueAt) >= renewAfter && q.Store.Write(ctx, func(tx *storage.Tx) error { return tx.PostponeJob(job.ID, until) }) == nil {
		job.DueAt = until
	}
}

func (q *Queue[Payload]) finish(ctx context.Context, job *storage.Job, failure error) {
	record := func(tx *storage.Tx) error { return tx.DeleteJob(job.ID) }
	backoff := min(time.Second<<min(job.Attempts, 16), maxBackoff)
	retryAt := q.Now().Add(backoff)
	switch {
	case failure == nil:
	case errors.Is(failure, ErrPermanent) || retryAt >= job.ExpiresAt:
		q.Log.Error("gave up on a delivery", "kind", q.kind, "attempts", job.Attempts, "error", failure)
	default:
		record = func(tx *storage.Tx) error { return tx.PostponeJob(job.ID, retryAt) }
		defer q.Log.Warn("a delivery failed and will be retried", "kind", q.kind, "attempts", job.Attempts, "in", backoff.String(), "error", failure)
	}
	err := q.Store.Write(ctx, record)
	for failure == nil && errors.Is(err, storage.ErrUnavailable) && ctx.Err() == nil { // an outage is no reason for a second copy
		time.Sleep(time.Second)
		err = q.Store.Write(ctx, record)
	}
	if err != nil {
		q.Log.Error("cannot record a delivery, so it may be repeated", "kind", q.kind, "error", err)
	}
}
