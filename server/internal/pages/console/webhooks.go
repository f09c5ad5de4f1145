package console

import (
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/platform/webhook"
	"github.com/mintmark/mintmark/server/internal/pages"
)

func Webhooks(v *pages.Visit) error {
	states, err := paging.All(func(r paging.Request) (*paging.List[webhook.State], error) { return staff(v).WebhookStates(v.Ctx, r) })
	if err != nil {
		return err
	}
	return renderConsole(v, webhooksPath, "webhooks", "Webhooks", states)
}

func TestWebhook(v *pages.Visit) error {
	id := v.Form.Get("id")
	trial, err := staff(v).TestWebhook(v.Ctx, id)
	if err != nil || trial.Delivered {
		return v.Done(webhooksPath, "The test was accepted by "+id+".", err)
	}
	v.Failure = fault.New(fault.ProviderError, "The test of "+id+" failed: "+trial.Failure.Error+".")
	return Webhooks(v)
}
