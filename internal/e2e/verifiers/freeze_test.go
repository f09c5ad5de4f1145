//go:build unix

package verifiers

import (
	"net/http"
	"net/http/httptrace"
	"os"
	"syscall"
	"testing"
	"time"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestAFrozenProcessCatchesUpBeforeItAnswers(t *testing.T) {
	t.Parallel()
	each(t, SQLite, libraries, func(t *testing.T, p *Process, k kind) {
		x := trial{Process: p, t: t, api: k.start(t, p)}
		ada, bob := x.signsIn("ada"), x.signsIn("bob")
		Check(t, x.api.Cmd.Process.Signal(syscall.SIGSTOP))
		p.Stop(os.Kill) // so that the news does not wait in the long poll's socket
		p.Start()
		ada.Post(Auth+"/logout", nil).Want(200)
		Eventually(t, "the feed has the logout", func() bool { return p.Get("/oauth/revocations").Len("revoked") == 1 })
		time.Sleep(time.Second) // a shorter freeze need not be noticed

		// As on a serverless host, the request is there before the process runs.
		thaw := &httptrace.ClientTrace{WroteRequest: func(httptrace.WroteRequestInfo) { _ = x.api.Cmd.Process.Signal(syscall.SIGCONT) }}
		x.says(revoked, "/hello", Bearer(ada.Access), func(r *http.Request) { *r = *r.WithContext(httptrace.WithClientTrace(r.Context(), thaw)) })
		x.is(good, bob.Access)
	})
}
