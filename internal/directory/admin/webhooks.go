package admin

import (
	"context"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/webhook"
	"github.com/mintmark/mintmark/storage"
)

// WebhookStates lists the webhooks by id.
func (a Actor) WebhookStates(ctx context.Context, r paging.Request) (*paging.List[webhook.State], error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	return paging.Fetch(r, func(p storage.Page) ([]webhook.State, error) {
		states, err := a.Webhooks.States(ctx)
		for len(states) > 0 && states[0].ID <= p.After.ID {
			states = states[1:]
		}
		return states, err
	}, func(s *webhook.State) (webhook.State, storage.Position) { return *s, storage.Position{ID: s.ID} })
}

// TestWebhook sends a webhook.test to one endpoint, whatever its events, and waits for the answer.
func (a Actor) TestWebhook(ctx context.Context, id string) (*webhook.Trial, error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	to := a.Config().Webhook(id)
	if to == nil {
		return nil, fault.New(fault.NotFound, "There is no such webhook.")
	}
	if err := a.Limits.Take(ctx, limit.WebhookTests, id); err != nil {
		return nil, err
	}
	var m webhook.Message
	err := a.asAdmin(ctx, func(tx *storage.Tx) (err error) {
		m, err = a.Audit.RecordTest(tx, id)
		return err
	})
	if err != nil {
		return nil, err
	}
	return a.Webhooks.Try(ctx, to, m)
}
