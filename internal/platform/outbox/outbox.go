// Package outbox delivers what a transaction promised, after it commits and however often that takes.
//
// Delivery is at least once. A lease, renewed for as long as an attempt lasts, keeps other replicas off a job,
// so one is repeated only when its replica dies between delivering it and recording that.
//
// Each job is in a lane, which stands for the party that it is from or for. Lanes take turns, and each has
// only a few attempts under way, so no party's backlog or slowness holds up another.
package outbox

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/storage"
)

// ErrPermanent marks a failure that no retry will mend.
var ErrPermanent = errors.New("refused for good")

// Laned is a payload that names its lane. The sender is empty when it is not known. Other payloads share one lane.
type Laned interface {
	Lane(sender *caller.Info) string
}

// Paced is a payload whose lanes all lead to one server, which a burst of connections would overwhelm. Only a
// few of its attempts are under way at once, not counting those that have lasted longer than Pace.
type Paced interface {
	Pace() time.Duration
}

const commonLane = "-"

// Jobs holds those of one kind, each with a payload that is sealed under the master key.
type Jobs[Payload any] struct {
	*core.Core
	kind string
	wake chan struct{}
}

// NewJobs is for a kind that has a worker of its own.
func NewJobs[Payload any](c *core.Core, kind string) *Jobs[Payload] {
	return &Jobs[Payload]{c, kind, make(chan struct{}, 1)}
}

// Queue is Jobs with a worker.
type Queue[Payload any] struct {
	*Jobs[Payload]
	deliver func(context.Context, *Payload) error
}

func New[Payload any](c *core.Core, kind string, deliver func(context.Context, *Payload) error) *Queue[Payload] {
	return &Queue[Payload]{NewJobs[Payload](c, kind), deliver}
}

// Purpose is what a job's payload is sealed for.
func Purpose(jobID string) string { return "job " + jobID }

// Add queues a job, which is given up after ttl.
func (q *Jobs[Payload]) Add(tx *storage.Tx, payload *Payload, ttl time.Duration) error {
	return q.AddAll(tx, []*Payload{payload}, ttl)
}

// AddAll is Add for several, in one statement.
func (q *Jobs[Payload]) AddAll(tx *storage.Tx, payloads []*Payload, ttl time.Duration) error {
	jobs, now := make([]storage.Job, len(payloads)), q.Now()
	for i, payload := range payloads {
		plain, err := json.Marshal(payload)
		if err != nil {
			return err
		}
		id := uuid.Must(uuid.NewV7()).String()
		jobs[i] = storage.Job{
			ID: id, Kind: q.kind, Lane: laneOf(payload, caller.From(tx.Context())),
			Sealed: q.Box.Seal(Purpose(id), plain), DueAt: now, ExpiresAt: now.Add(ttl),
		}
	}
	tx.AfterCommit(q.nudge)
	return tx.InsertJobs(jobs)
}

// Waiting counts the jobs that are still to be delivered, on every replica.
func (q *Jobs[Payload]) Waiting(ctx context.Context) (int64, error) {
	return q.Store.Read(ctx).CountJobs(q.kind)
}

// Woken hears of each job that this process commits.
func (q *Jobs[Payload]) Woken() <-chan struct{} { return q.wake }

func (q *Jobs[Payload]) nudge() {
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

// Open unseals a job.
func (q *Jobs[Payload]) Open(job *storage.Job) (*Payload, error) {
	plain, err := q.Box.Open(Purpose(job.ID), job.Sealed)
	if err != nil {
		return nil, err
	}
	payload := new(Payload)
	return payload, json.Unmarshal(plain, payload)
}

func laneOf[Payload any](payload *Payload, sender *caller.Info) string {
	if laned, ok := any(payload).(Laned); ok {
		return cmp.Or(laned.Lane(sender), commonLane)
	}
	return commonLane
}
