package webhook

import (
	"context"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// State is an endpoint as the API shows it.
type State struct {
	ID string `json:"id"`
	// Configured is false for the backlog of an endpoint that this replica's config lacks.
	Configured      bool         `json:"configured"`
	URL             string       `json:"url"`
	Events          []string     `json:"events"`
	Backlog         int64        `json:"backlog"`
	Failing         bool         `json:"failing"`
	LastDeliveredAt storage.Time `json:"last_delivered_at"`
	LastFailure     *Failure     `json:"last_failure"`
	GivenUp         int64        `json:"given_up"`
	LastGivenUpAt   storage.Time `json:"last_given_up_at"`
}

type Failure struct {
	At    storage.Time `json:"at"`
	Error string       `json:"error"`
}

// States lists the endpoints by id.
func (s *Service) States(ctx context.Context) ([]State, error) {
	rows, err := s.Store.Read(ctx).Webhooks(jobKind)
	if err != nil {
		return nil, err
	}
	cfg, states := s.Config(), []State{}
	for _, w := range cfg.Webhooks {
		if !slices.ContainsFunc(rows, func(row storage.Webhook) bool { return row.ID == w.ID }) {
			rows = append(rows, storage.Webhook{ID: w.ID})
		}
	}
	for _, row := range rows {
		state := State{
			ID: row.ID, Events: []string{}, Backlog: row.Backlog, Failing: row.Failing,
			LastDeliveredAt: row.DeliveredAt, GivenUp: row.GivenUp, LastGivenUpAt: row.GivenUpAt,
		}
		if row.FailedAt != 0 {
			state.LastFailure = &Failure{row.FailedAt, row.Failure}
		}
		if w := cfg.Webhook(row.ID); w != nil {
			state.Configured, state.URL, state.Events = true, w.ShownURL, w.Events
		}
		if state.Configured || state.Backlog > 0 {
			states = append(states, state)
		}
	}
	slices.SortFunc(states, func(a, b State) int { return strings.Compare(a.ID, b.ID) })
	return states, nil
}

// addOutcome takes nil for an attempt that was accepted.
func addOutcome(news *storage.Webhook, f *failure, now storage.Time) {
	if news.Failing = f != nil; news.Failing {
		news.FailedAt, news.Failure = now, "the endpoint "+f.reason
	} else {
		news.DeliveredAt = now
	}
}

// Trial tells how a test went.
type Trial struct {
	// ID is the webhook-id that the receiver saw.
	ID        string   `json:"id"`
	Delivered bool     `json:"delivered"`
	Failure   *Failure `json:"failure"`
}

// Try sends a message once, ahead of any backlog. If it is accepted, this replica stops holding that back.
func (s *Service) Try(ctx context.Context, to *config.Webhook, m Message) (*Trial, error) {
	f := s.send(context.WithoutCancel(ctx), to, m) // a caller who hangs up is no failure of the endpoint's
	news, trial := storage.Webhook{ID: to.ID}, &Trial{ID: m.ID, Delivered: f == nil}
	if addOutcome(&news, f, s.Now()); f != nil {
		trial.Failure = &Failure{news.FailedAt, news.Failure}
	} else if w := s.worker(to.ID); w != nil {
		signal(w.passed)
	}
	return trial, s.Store.Write(ctx, func(tx *storage.Tx) error { return tx.NoteWebhook(news) })
}
