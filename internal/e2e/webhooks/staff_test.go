package webhooks

import (
	"io"
	"net/http"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/platform/audit"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestListingAndTesting(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		crm, all := newReceiver(t), newReceiver(t)
		s := Start(t, Setup{DB: e.Ready(t), YAML: "limits: {api: []}\nwebhooks:\n" + crm.hook("crm", "group.*") + all.hook("all", "")})
		root := s.Register("root")
		first := root.Get(webhooks+"?limit=1").Has("items.*.id", []string{"all"}, "items.0.events", []string{"*"})
		root.Get(webhooks+"?limit=1&cursor="+first.Str("next_cursor")).Has("next_cursor", nil, "items", []J{{
			"id": "crm", "configured": true, "url": crm.URL, "events": []string{"group.*"}, "backlog": 0, "failing": false,
			"last_delivered_at": nil, "last_failure": nil, "given_up": 0, "last_given_up_at": nil,
		}})
		root.Get(webhooks + "?cursor=nonsense").Invalid("cursor")
		root.Post(webhooks+"/nothing/test", nil).Fails(404, "not_found")

		t.Log("a test goes to its own endpoint alone, whatever the events")
		id := root.Post(webhooks+"/crm/test", nil).Want(200).Has("delivered", true).Str("id")
		logged := root.Get(Admin+"/audit?type=webhook.test").Has("items.*.id", []string{id}, "items.0.actor_id", root.ID, "items.0.details.webhook_id", "crm")
		list(t, crm.accepted()).Has("*.type", []string{"webhook.test"}, "0.data", logged.At("items.0"))
		comesTo(s.Client, waiting, 0)
		list(t, all.accepted()).Has("*.type", []string{"user.created", "login.succeeded"})
		root.Get(webhooks).Has("items.1.last_delivered_at", s.Clock.Now().UTC().Truncate(time.Second))

		t.Log("one that passes ends the wait of a backlog, while the clock stands still")
		crm.answers(http.StatusServiceUnavailable)
		queue(s, audit.GroupCreated, 100)
		crm.sees(1 + 32)
		root.Post(webhooks+"/crm/test", nil).Has("delivered", false)
		crm.answers(http.StatusOK)
		root.Post(webhooks+"/crm/test", nil).Has("delivered", true)
		comesTo(s.Client, waiting+" AND attempts = 0", 0)

		for range 17 {
			root.Post(webhooks+"/crm/test", nil).Want(200)
		}
		root.Post(webhooks+"/crm/test", nil).Fails(429, "rate_limited")
	})
}

func TestTheConsolePageInChromium(t *testing.T) {
	t.Parallel()
	tab, good, bad := NewBrowser(t), newReceiver(t), newReceiver(t)
	bad.answersWith(func(w http.ResponseWriter, got *request) int {
		w.WriteHeader(http.StatusBadGateway)
		_, _ = io.WriteString(w, "<b>hush</b> "+got.RequestURI)
		return 0
	})
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "webhooks:\n" + good.hook("crm", "user.*, org.member_added") + good.hook("quiet", "key.revoked") +
		hook("billing", bad.URL+"/a/rather/long/path/that/has/to/wrap/on/a/narrow/screen?key=hush", secret, "group.*")})
	queue(s, audit.GroupCreated, 3)
	s.Advance(threeDays)
	Check(t, s.App.Sweep(t.Context()))
	queue(s, audit.GroupCreated, 2)
	s.DB.Exec(t, "INSERT INTO mintmark_jobs (id, kind, lane, sealed, attempts, due_at, expires_at) VALUES ('j', 'webhook', 'retired', '', 0, 1, 9000000000000000)")
	s.Register("root")
	comesTo(s.Client, "mintmark_webhooks WHERE delivered_at + failed_at > 0", 2)

	tab.Open(s.Issuer+"/admin").Type("Email", "root@example.com").Type("Password", Password).Enter().Press("Webhooks")
	tab.Sees("failing").Sees("working").Sees("nothing delivered yet").Sees("not in the config").Sees("Given up").Inspect("console webhooks")
	tab.Press("Send a test to billing").Sees("The test of billing failed: the endpoint answered 502 Bad Gateway.").Inspect("console webhooks failed")
	absent(t, tab.Eval("document.documentElement.outerHTML").Body, "hush", secret[6:])
	tab.Press("Send a test to crm").Sees("The test was accepted by crm.")
	list(t, good.accepted()).Has("*.type", []string{"user.created", "webhook.test"})
}
