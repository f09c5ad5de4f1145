package webhooks

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// hasEveryUser asserts that the receiver knows exactly the users who exist.
func (r *receiver) hasEveryUser(c *Client) {
	r.t.Helper()
	comesTo(c, waiting, 0)
	var ids []string
	for _, got := range r.accepted() {
		ids = append(ids, "'"+Parse(r.t, got.body).Str("data.user.id")+"'")
	}
	users := c.DB.Count(r.t, "mintmark_users")
	Equal(r.t, []int{len(ids), c.DB.Count(r.t, "mintmark_users WHERE id IN ("+strings.Join(ids, ",")+")")}, []int{users, users})
}

func TestNoneIsLostAcrossKillsAndAnOutage(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: "email: {verification: false}\nwebhooks:\n" + r.hook("crm", "user.created")})
		root := p.Register("root")
		var next atomic.Int64
		killAmidSignUps := func(ready func() bool) {
			var made atomic.Int64
			var dead atomic.Bool
			Race(4, func(i int) {
				if i == 0 {
					defer dead.Store(true)
					Eventually(t, "it is time to kill", func() bool { return made.Load() >= 20 && ready() })
					p.Stop(os.Kill)
				}
				for i > 0 && !dead.Load() {
					if _, err := p.Try("POST", Auth+"/register", J{"email": fmt.Sprintf("u%d@example.com", next.Add(1)), "password": Password}); err == nil {
						made.Add(1)
					}
				}
			})
		}

		t.Log("while deliveries flow")
		killAmidSignUps(func() bool { return len(r.seen()) > 5 })

		t.Log("while the receiver holds some unanswered")
		r.hangs()
		before := len(r.seen())
		p.Start()
		killAmidSignUps(func() bool { return len(r.seen()) >= before+16 })

		t.Log("while the receiver is down")
		r.answersWith(func(http.ResponseWriter, *request) int { panic(http.ErrAbortHandler) })
		p.Start()
		killAmidSignUps(func() bool { return p.DB.Count(t, "mintmark_webhooks WHERE failing") == 1 })

		r.answers(http.StatusOK)
		skipWaits(p)
		p.Start()
		r.hasEveryUser(p.Client)
		root.Get(webhooks).Has("items.0.backlog", 0, "items.0.given_up", 0, "items.0.last_failure.error", "the endpoint closed the connection without an answer")
	})
}

func TestAStoppingServerHandsItsDeliveriesBack(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		r.hangs()
		p := Run(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + r.hook("crm", "user.created")})
		p.Register("root")
		r.sees(1)
		Equal(t, p.Stop(syscall.SIGTERM), 0)
		Equal(t, p.DB.Count(t, fmt.Sprint(waiting, " AND due_at <= ", time.Now().UnixMilli())), 1)
		r.answers(http.StatusOK)
		p.Start()
		r.hasEveryUser(p.Client)
	})
}

func TestTwoReplicas(t *testing.T) {
	t.Parallel()
	r, db := newReceiver(t), PostgreSQL.Ready(t).ThroughPgBouncer(t)
	knowing := FixedIssuer + "webhooks:\n" + r.hook("crm", "user.created")
	a, b := Run(t, Setup{DB: db, YAML: knowing}), Run(t, Setup{DB: db, YAML: knowing})
	root := a.Register("root")
	counts, _ := AtOnce(40, func(i int) *Response {
		return []*Process{a, b}[i%2].Post(Auth+"/register", J{"email": fmt.Sprintf("u%d@example.com", i), "password": Password})
	})
	Equal(t, counts, map[string]int{"201": 40})
	r.hasEveryUser(a.Client)
	Equal(t, len(r.seen()), 41)

	t.Log("both show a failure that one of them met")
	r.answers(http.StatusBadGateway)
	failure := root.Post(webhooks+"/crm/test", nil).At("failure")
	root = root.On(b.Client)
	root.Get(webhooks).Has("items.0.last_failure", failure, "items.0.failing", true)

	t.Log("one that does not know the endpoint leaves its jobs alone")
	other := newReceiver(t)
	b.Reload(FixedIssuer + "webhooks:\n" + other.hook("other", "user.created"))
	a.Register("ada")
	Equal(t, a.Stop(syscall.SIGTERM), 0)
	skipWaits(b)
	bob := b.Register("bob")
	other.sees(1) // so it has been through the lanes
	comesTo(b.Client, waiting, 1)
	root.Get(webhooks).Has("items.*.id", []string{"crm", "other"}, "items.*.configured", []bool{false, true}, "items.*.backlog", []int{1, 0})
	root.Post(webhooks+"/crm/test", nil).Fails(404, "not_found")

	r.answers(http.StatusOK)
	b.Reload(knowing)
	comesTo(b.Client, waiting, 0)
	list(t, r.accepted()[41:]).Has("*.data.user.email", []string{"ada@example.com"})
	list(t, other.accepted()).Has("*.data.user.id", []string{bob.ID})
}

func TestABacklogOutlastsABackupACopyAndANewMasterKey(t *testing.T) {
	t.Parallel()
	r, target := newReceiver(t), PostgreSQL.Empty(t)
	r.answers(http.StatusBadGateway)
	yaml := FixedIssuer + "webhooks:\n" + r.hook("crm", "user.created")
	p := Run(t, Setup{DB: SQLite.Ready(t), YAML: yaml})
	root := p.Register("root")
	comesTo(p.Client, "mintmark_webhooks WHERE failing", 1)
	Equal(t, p.DB.Count(t, waiting+" AND sealed NOT LIKE '%example.com%'"), 1)
	restored := Prepare(t, Setup{DB: Database{Dir: t.TempDir()}, YAML: yaml})
	p.CLI("", "backup", filepath.Join(restored.DB.Dir, "mintmark.db"))
	p.Stop(syscall.SIGTERM)
	oldKey, err := os.ReadFile(filepath.Join(p.DB.Dir, "master.key"))
	Check(t, err)
	Check(t, os.WriteFile(filepath.Join(restored.DB.Dir, "master.key"), oldKey, 0o600))
	restored.CLI("", "database", "copy", "--to", target.URL)

	resealing := Run(t, Setup{DB: target, YAML: FixedIssuer, Env: []string{"MINTMARK_PREVIOUS_MASTER_KEYS=" + strings.TrimSpace(string(oldKey))}})
	root.On(resealing.Client).Get(webhooks).Has("items.0.backlog", 1, "items.0.last_failure.error", "the endpoint answered 502 Bad Gateway")
	resealing.Stop(syscall.SIGTERM)
	skipWaits(resealing)
	r.answers(http.StatusOK)
	r.hasEveryUser(Run(t, Setup{DB: target, YAML: yaml}).Client)
}
