package deploy

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/platform/outbox"
	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/keys"
)

// queueAsRelease1 adds notices with the columns that release 1 knows, due in the order given.
func queueAsRelease1(t *testing.T, db Database, notices []session.Notice) {
	master := MasterKey
	if db.URL == "" {
		raw, err := os.ReadFile(filepath.Join(db.Dir, "master.key"))
		Check(t, err)
		master = strings.TrimSpace(string(raw))
	}
	box, err := keys.NewBox(keys.BoxParams{MasterKey: master})
	Check(t, err)
	now, rows := time.Now(), make([]string, len(notices))
	for i, notice := range notices {
		id := fmt.Sprint("job", i)
		plain, err := json.Marshal(notice)
		Check(t, err)
		rows[i] = fmt.Sprintf("('%s', 'logout', '%s', 0, %d, %d)", id, box.Seal(outbox.Purpose(id), plain), now.UnixMilli()-int64(len(notices)-i), now.Add(time.Hour).UnixMilli())
	}
	db.Exec(t, "INSERT INTO mintmark_jobs (id, kind, sealed, attempts, due_at, expires_at) VALUES "+strings.Join(rows, ","))
}

func clientLine(id, backchannel string) string {
	return fmt.Sprintf("- {id: %s, first_party: true, grants: [password], backchannel_logout_uri: '%s'}\n", id, backchannel)
}

// In turn with the backlog, the shop's notices would wait an hour.
func TestHangingClientsHoldUpNoOther(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var hung, told atomic.Int32
		clients := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			if _, _ = io.ReadAll(r.Body); r.URL.Path == "/shop" {
				told.Add(1)
				return
			}
			hung.Add(1)
			<-r.Context().Done()
		}))
		t.Cleanup(clients.Close)
		yaml, backlog := "clients:\n"+clientLine("shop", clients.URL+"/shop"), []session.Notice{}
		for i := range 12 {
			yaml += clientLine(fmt.Sprint("hangs", i), clients.URL)
			backlog = append(backlog, slices.Repeat([]session.Notice{{ClientID: fmt.Sprint("hangs", i), UserID: "u", SessionID: "s"}}, 250)...)
		}
		p := Run(t, Setup{DB: e.Ready(t), YAML: yaml})
		p.Register("ada")
		queueAsRelease1(t, p.DB, slices.Insert(backlog, 2000, session.Notice{ClientID: "shop", UserID: "u", SessionID: "s"}))
		Eventually(t, "the notice from before the upgrade arrives", func() bool { return told.Load() == 1 })
		Eventually(t, "the other clients hang", func() bool { return hung.Load() >= 12 })

		for range 10 {
			p.PasswordGrant("ada", F{"client_id": "hangs0"}).Want(200)
			p.PasswordGrant("ada", F{"client_id": "shop"}).Want(200)
		}
		p.CLI("", "users", "logout", "ada@example.com")
		Eventually(t, "the new notices arrive", func() bool { return told.Load() == 11 })
		Eventually(t, "only the hanging clients' are left", func() bool { return p.DB.Count(t, "mintmark_jobs WHERE kind = 'logout'") == 3010 })
	})
}

func TestOneUsersNoticesDoNotBuryAnothers(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var others, before atomic.Int32
		queued, proceed := gate(t)
		shop := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			<-queued
			if Claims(t, r.PostFormValue("logout_token")).Str("sub") == "busy" {
				others.Add(1)
			} else {
				before.CompareAndSwap(0, others.Load()+1)
			}
		}))
		t.Cleanup(shop.Close)
		defer proceed()
		p := Run(t, Setup{DB: e.Ready(t), YAML: "clients:\n" + clientLine("shop", shop.URL)})
		p.Register("ada")
		ada := p.Session(p.PasswordGrant("ada", F{"client_id": "shop"}))
		queueAsRelease1(t, p.DB, slices.Repeat([]session.Notice{{ClientID: "shop", UserID: "busy", SessionID: "s"}}, 400))
		ada.Post(Auth+"/logout", nil).Want(200)
		proceed()
		Eventually(t, "her notice arrives", func() bool { return before.Load() > 0 })
		if n := before.Load(); n > 200 {
			t.Fatalf("it came after %d others", n)
		}
	})
}

func TestSlowRecipientsHoldUpNobodyElsesReset(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		var waiting atomic.Int32
		answered, answer := gate(t)
		relay := &SMTP{OnRecipient: func(e Envelope) error {
			if strings.HasPrefix(e.To, "slow") {
				waiting.Add(1)
				<-answered
			}
			return nil
		}}
		setup := mailingTo(t, relay, e)
		setup.DB = e.Empty(t)
		p := Run(t, setup)
		p.Register("ada")
		relay.Wait(t, 1)
		var senders []*Session
		for i := range 3 {
			senders = append(senders, p.Register(fmt.Sprint("sender", i), J{"organization_name": "Acme"}))
			p.Post(Auth+"/verify/confirm", J{"token": relay.Wait(t, 2+i)[1+i].Token()}).Want(200)
		}
		for i := range 32 { // invitations, and sign-ups from her own network address
			if name := fmt.Sprint("slow", i); i%4 == 3 {
				p.Register(name)
			} else {
				senders[i%4].Post(senders[i%4].Org()+"/invitations", J{"email": name + "@example.com"}).Want(201)
			}
		}
		Eventually(t, "the relay stalls", func() bool { return waiting.Load() >= 4 })

		p.Post(Auth+"/password/forgot", J{"email": "ada@example.com"}).Want(200)
		says(t, relay.Wait(t, 5)[4].Subject, "Reset")
		if n := waiting.Load(); n > 16 {
			t.Fatalf("four senders hold %d connections", n)
		}
		answer()
		drained(t, setup.DB)
		Equal(t, len(relay.Wait(t, 37)), 37)
	})
}
