package webhook

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

const (
	// lease outlasts an attempt and the two transactions around it, so it is never renewed.
	lease         = 30 * time.Second
	shutdownGrace = 3 * time.Second
	// warnEvery keeps a failing endpoint from filling the log.
	warnEvery = 5 * time.Minute
)

// worker delivers one endpoint's jobs on one replica. Its channels aside, only run's goroutine touches it.
type worker struct {
	*Service
	id string
	// due says that the lane has jobs, and passed that a test was accepted.
	due, passed chan struct{}
	ended       chan attempt

	// to is the settings that pace was learnt under.
	to   config.Webhook
	pace pace
	// underWay has the ids of the jobs that are being sent.
	underWay map[string]bool

	// These three are the outcomes that are not in the database yet.
	delivered []string
	retries   map[string]storage.Time
	news      storage.Webhook

	warnedAt storage.Time
	// warned says that the log's last word on the endpoint is a failure.
	warned bool
}

type attempt struct {
	job     storage.Job
	failure *failure
	// cutShort means that the process is stopping, which says nothing of the endpoint.
	cutShort bool
}

func newWorker(s *Service, id string) *worker {
	return &worker{
		Service: s, id: id, due: make(chan struct{}, 1), passed: make(chan struct{}, 1), ended: make(chan attempt, maxUnderWay),
		underWay: map[string]bool{}, retries: map[string]storage.Time{}, news: storage.Webhook{ID: id},
	}
}

func (w *worker) run(ctx context.Context) {
	sending, cutShort := context.WithCancel(context.WithoutCancel(ctx))
	defer cutShort()
	for again := (<-chan time.Time)(nil); ctx.Err() == nil; {
		select {
		case a := <-w.ended:
			w.note(a)
		case <-w.passed:
			w.pace.accepted(w.Now())
		case <-w.due:
		case <-again:
		case <-ctx.Done():
		}
		for len(w.ended) > 0 {
			w.note(<-w.ended)
		}
		again = nil
		if err := w.turn(ctx, sending); err != nil {
			again = time.After(pollInterval)
			if !errors.Is(err, storage.ErrUnavailable) {
				w.Log.Error("cannot update the outbox", "webhook", w.id, "error", err)
			}
		}
	}
	defer time.AfterFunc(shutdownGrace, cutShort).Stop()
	for len(w.underWay) > 0 {
		w.note(<-w.ended)
	}
	if err := w.turn(ctx, sending); err != nil {
		w.Log.Error("cannot record some deliveries, so they may be repeated", "webhook", w.id, "error", err)
	}
}

// turn records the attempts that have ended and claims the next, in one commit. After an error the outcomes are
// kept for the next turn, so an outage of the database is no reason for a second copy.
func (w *worker) turn(ctx, sending context.Context) error {
	to, room := w.Config().Webhook(w.id), 0
	if to != nil && ctx.Err() == nil {
		if to.URL != w.to.URL || to.Secret != w.to.Secret {
			w.to, w.pace = *to, pace{}
		}
		room = w.pace.room(len(w.underWay), w.Now())
	}
	if room+len(w.delivered)+len(w.retries) == 0 {
		return nil
	}
	var jobs []storage.Job
	err := w.Store.WriteBatch(ctx, func(tx *storage.Tx) (err error) {
		if err = w.settle(tx); err == nil && room > 0 {
			now := w.Now()
			jobs, err = tx.ClaimLaneJobs(storage.JobClaim{Kind: jobKind, Lane: w.id, Newest: w.pace.wantsNewest(), Now: now, LeaseUntil: now.Add(lease)}, room)
		}
		return err
	})
	if err != nil {
		return err
	}
	w.delivered, w.retries, w.news = nil, map[string]storage.Time{}, storage.Webhook{ID: w.id}
	slices.SortFunc(jobs, func(a, b storage.Job) int { return strings.Compare(a.ID, b.ID) }) // ids rise with time
	for _, job := range jobs {
		if w.underWay[job.ID] { // the clock jumped past its lease, and this has renewed it
			continue
		}
		w.underWay[job.ID] = true
		w.pace.started()
		go func() { w.ended <- w.deliver(sending, to, job) }()
	}
	return nil
}

func (w *worker) settle(tx *storage.Tx) error {
	if err := tx.DeleteJobs(w.delivered); err != nil {
		return err
	}
	for id, at := range w.retries {
		if err := tx.PostponeJob(id, at); err != nil {
			return err
		}
	}
	if w.news.DeliveredAt == 0 && w.news.FailedAt == 0 {
		return nil
	}
	return tx.NoteWebhook(w.news)
}

func (s *Service) deliver(ctx context.Context, to *config.Webhook, job storage.Job) attempt {
	d, err := s.Jobs.Open(&job)
	if err != nil {
		return attempt{job: job, failure: &failure{reason: "was not sent a delivery that is sealed under another master key; give every replica the same ones"}}
	}
	f := s.send(ctx, to, d.Message)
	return attempt{job, f, f != nil && ctx.Err() != nil}
}

func (w *worker) note(a attempt) {
	delete(w.underWay, a.job.ID)
	now := w.Now()
	if a.cutShort {
		w.retries[a.job.ID] = now
		return
	}
	addOutcome(&w.news, a.failure, now)
	if a.failure == nil {
		w.delivered = append(w.delivered, a.job.ID)
		w.pace.accepted(now)
		if w.warned {
			w.warned = false
			w.Log.Info("a webhook has accepted a delivery again", "webhook", w.id)
		}
		return
	}
	w.retries[a.job.ID] = w.pace.failed(&a.job, a.failure, now)
	if now.Sub(w.warnedAt) >= warnEvery {
		w.warnedAt, w.warned = now, true
		w.Log.Warn("a webhook's delivery failed and will be retried", "webhook", w.id, "attempts", a.job.Attempts, "error", w.news.Failure)
	}
}
