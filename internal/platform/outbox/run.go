package outbox

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/storage"
)

// pageSize is how many lanes, or jobs without one, are read at a time.
const pageSize = 500

// runner is one process's worker on a queue.
type runner[Payload any] struct {
	*Queue[Payload]
	slots   *slots
	running sync.WaitGroup
	// held has the ids of the jobs that are being attempted here.
	held sync.Map
}

// Run delivers jobs until ctx ends. It also polls, for retries and for jobs from other processes.
func (q *Queue[Payload]) Run(ctx context.Context) {
	var pace time.Duration
	if paced, ok := any(new(Payload)).(Paced); ok {
		pace = paced.Pace()
	}
	r := &runner[Payload]{Queue: q, slots: newSlots(pace)}
	defer r.running.Wait()
	for ctx.Err() == nil {
		busy, err := r.round(ctx)
		if err != nil && !errors.Is(err, storage.ErrUnavailable) { // requests report an outage
			q.Log.Error("cannot read the outbox", "error", err)
		}
		if busy && err == nil {
			continue
		}
		select {
		case <-q.wake:
		case <-time.After(time.Second):
		case <-ctx.Done():
		}
	}
}

// round gives every lane one turn, and reports whether there was anything to do.
func (r *runner[Payload]) round(ctx context.Context) (busy bool, err error) {
	if due, err := r.Store.Read(ctx).HasDueJob(r.kind, r.Now()); !due {
		return false, err
	}
	if busy, err = r.assignLanes(ctx); err != nil {
		return false, err
	}
	for after := ""; ; {
		lanes, err := r.Store.Read(ctx).JobLanes(r.kind, after, pageSize)
		if err != nil {
			return busy, err
		}
		for _, lane := range lanes {
			if after = lane.Lane; lane.DueAt > r.Now() {
				continue
			}
			started, err := r.start(ctx, lane.Lane)
			if busy = busy || started; err != nil {
				return busy, err
			}
		}
		if len(lanes) < pageSize {
			return busy, nil
		}
	}
}

// assignLanes puts a page of the jobs that release 1 queued in their lanes. A replica of it may still be adding more.
func (r *runner[Payload]) assignLanes(ctx context.Context) (found bool, err error) {
	jobs, err := r.Store.Read(ctx).JobsWithoutLane(r.kind, pageSize)
	if len(jobs) == 0 {
		return false, err
	}
	lanes := map[string][]string{}
	for _, job := range jobs {
		lane := commonLane // where its attempt will report why it cannot be opened
		if payload, err := r.Open(&job); err == nil {
			lane = laneOf(payload, &caller.Info{})
		}
		lanes[lane] = append(lanes[lane], job.ID)
	}
	return true, r.Store.Write(ctx, func(tx *storage.Tx) error {
		for lane, ids := range lanes {
			if err := tx.SetJobLane(ids, lane); err != nil {
				return err
			}
		}
		return nil
	})
}

// start begins an attempt at one of a lane's jobs, unless the lane has its share under way.
func (r *runner[Payload]) start(ctx context.Context, lane string) (started bool, err error) {
	release := r.slots.take(ctx, lane)
	if release == nil {
		return false, nil
	}
	job, err := r.claim(ctx, lane)
	if job == nil {
		release()
		return false, err
	}
	r.running.Go(func() {
		defer r.nudge()
		defer release()
		failure := r.attempt(ctx, job)
		if failure == nil {
			defer r.held.Delete(job.ID)
		} else {
			r.held.Delete(job.ID) // before it can fall due again
		}
		r.finish(ctx, job, failure)
	})
	return true, nil
}

// claim returns nil when there is nothing to take.
func (r *runner[Payload]) claim(ctx context.Context, lane string) (job *storage.Job, err error) {
	now := r.Now()
	err = r.Store.Write(ctx, func(tx *storage.Tx) (err error) {
		// A lane is served from both ends, so that one user's thousands of notices to a client do not bury the next user's one.
		job, err = tx.ClaimLaneJob(storage.JobClaim{Kind: r.kind, Lane: lane, Newest: rand.N(2) == 0, Now: now, LeaseUntil: now.Add(lease)})
		return err
	})
	if errors.Is(err, storage.ErrNotFound) { // another replica was quicker
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if _, again := r.held.LoadOrStore(job.ID, true); again { // its lease ran out in an outage, and this has renewed it
		return nil, nil
	}
	return job, nil
}
