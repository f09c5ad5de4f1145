package webhooks

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/e2e/fixture"
	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestTheStockLibraryVerifiesUnderEitherSecret(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		r := newReceiver(t)
		p := Run(t, Setup{DB: e.Ready(t), YAML: "webhooks:\n" + hook("crm", r.URL, otherSecret+" "+secret, "")})
		root := p.Register("root", J{"name": "Zoë <&> \u2028"})
		comesTo(p.Client, waiting, 0)
		events := list(t, r.accepted()).Has("*.type", []string{"user.created", "login.succeeded"})
		for i, got := range r.accepted() {
			for _, s := range []string{secret, otherSecret} {
				Check(t, verifier(t, s).Verify([]byte(got.body), got.Header))
				Equal(t, verifier(t, s).Verify([]byte(got.body+" "), got.Header) != nil, true)
			}
			Equal(t, []string{got.Method, got.Header.Get("Content-Type")}, []string{"POST", "application/json"})
			event := Parse(t, got.body)
			logged := root.Get(Admin + "/audit?type=" + event.Str("type")).At("items.0").(map[string]any)
			logged["user"] = user(root.ID, root.Email, nil, "Zoë <&>")
			events.Has(fmt.Sprint(i, ".data"), logged, fmt.Sprint(i, ".data.id"), got.id)
			at, err := time.Parse(time.RFC3339, event.Str("timestamp"))
			Check(t, err)
			event.Has("data.at", at.Truncate(time.Second))
		}
	})
}

func TestOnlyA2xxIsSuccess(t *testing.T) {
	t.Parallel()
	r, elsewhere := newReceiver(t), newReceiver(t)
	untrusted := httptest.NewUnstartedServer(elsewhere)
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	t.Cleanup(untrusted.Close)
	s := Start(t, Setup{DB: SQLite.Ready(t), YAML: "webhooks:\n" + hook("crm", r.URL+"/in?key=hush", secret, "user.deleted") +
		hook("closed", "http://"+FreeAddr()+"/?key=hush", secret, "user.deleted") + hook("tls", untrusted.URL, secret, "user.deleted") +
		hook("plain", strings.Replace(r.URL, "http", "https", 1), secret, "user.deleted")})
	root := s.Register("root")
	fails := func(id, reason string) {
		t.Helper()
		answer := root.Post(webhooks+"/"+id+"/test", nil).Want(200).Has("delivered", false)
		WantText(t, answer.Str("failure.error"), reason)
		absent(t, answer.Body, "hush")
	}
	raw := func(answer string) {
		r.answersWith(func(w http.ResponseWriter, got *request) int {
			conn, _, _ := http.NewResponseController(w).Hijack()
			_, _ = io.WriteString(conn, strings.ReplaceAll(answer, "ECHO", got.RequestURI))
			_ = conn.Close()
			return 0
		})
	}
	for answer, reason := range map[string]string{
		"HTTP/1.1 307 ECHO\r\nLocation: " + elsewhere.URL + "\r\n\r\n": "answered 307 Temporary Redirect; redirects are not followed",
		"HTTP/1.1 302 Found\r\nLocation: ::ECHO\r\n\r\n":               "answered 302",
		"HTTP/1.1 404 ECHO\r\n\r\nCannot POST ECHO":                    "answered 404 Not Found",
		"HTTP/1.1 101 Switching Protocols\r\n\r\n":                     "answered 101",
		"POST ECHO HTTP/1.1\r\n\r\n":                                   "no valid HTTP answer",
		"HTTP/1.1 200 OK\r\nX: " + strings.Repeat("x", 100<<10):        "no valid HTTP answer",
		"": "closed the connection",
	} {
		raw(answer)
		fails("crm", reason)
	}
	fails("closed", "could not be reached")
	fails("tls", "certificate")
	fails("plain", "does not speak TLS")
	Equal(t, len(elsewhere.seen()), 0)

	t.Log("a body that never ends, or never comes, is not waited for")
	for _, chunk := range []string{strings.Repeat("x", 4096), ""} {
		r.answersWith(func(w http.ResponseWriter, got *request) int {
			w.WriteHeader(http.StatusAccepted)
			_ = http.NewResponseController(w).Flush()
			for err := error(nil); chunk != "" && err == nil; {
				_, err = io.WriteString(w, chunk)
			}
			<-got.Context().Done()
			return 0
		})
		root.Post(webhooks+"/crm/test", nil).Has("delivered", true, "failure", nil)
	}
}

func TestMendingTheURLAndSecretLetsTheBacklogThroughAndShowsNeither(t *testing.T) {
	EachEngine(t, func(t *testing.T, e Engine) {
		wrong, right, metrics := newReceiver(t), newReceiver(t), FreeAddr()
		yaml := func(to *receiver, secret string) string {
			return FixedIssuer + "metrics_listen: " + metrics + "\nwebhooks:\n" +
				hook("crm", strings.Replace(to.URL, "//", "//hushname:hush%2Fword@", 1)+"/in?key=hushkey", secret, "user.created")
		}
		wrong.answers(http.StatusNotFound)
		p := Run(t, Setup{DB: e.Ready(t), YAML: yaml(wrong, secret)})
		root := p.Register("root")
		failsWith := func(reason string) {
			Eventually(t, "it shows "+reason, func() bool { return strings.Contains(root.Get(webhooks).Str("items.0.last_failure.error"), reason) })
		}
		failsWith("404")
		p.Logs(`will be retried","webhook":"crm"`)
		shown := root.Get(webhooks).Has("items.0.url", wrong.URL+"/in", "items.0.backlog", 1, "items.0.failing", true).Body +
			p.Get("http://"+metrics+"/metrics").Says(`outbox_jobs{kind="webhook"} 1`).Says(`webhook_backlog{webhook="crm"} 1`).Body

		p.Reload(yaml(right, otherSecret))
		failsWith("401")
		p.Reload(yaml(right, secret))
		comesTo(p.Client, waiting, 0)
		got := right.accepted()[0]
		name, password, _ := got.BasicAuth()
		Equal(t, []string{got.id, got.RequestURI, name, password}, []string{wrong.seen()[0].id, "/in?key=hushkey", "hushname", "hush/word"})
		root.Get(webhooks).Has("items.0.backlog", 0, "items.0.failing", false)
		p.Logs("accepted a delivery again")

		checked := p.CLI("", "config", "check")
		WantText(t, checked, "crm: "+right.URL+"/in, [user.created]")
		absent(t, shown+checked+root.Get(Admin+"/audit").Body+p.Log.String(), "hush", secret[6:], otherSecret[6:])
	})
}
