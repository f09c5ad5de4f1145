package webhooks

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/audit"
	. "github.com/mintmark/mintmark/internal/testkit"
)

// BenchmarkBacklog has the real binary face a dead endpoint with 100,000 deliveries for a minute, and then a live one.
func BenchmarkBacklog(b *testing.B) {
	const backlog = 100_000
	for _, e := range []Engine{SQLite, PostgreSQL} {
		b.Run(string(e), func(b *testing.B) {
			var up atomic.Bool
			var refused, accepted atomic.Int64
			endpoint := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				if up.Load() {
					accepted.Add(1)
					return
				}
				refused.Add(1)
				w.WriteHeader(http.StatusServiceUnavailable)
			}))
			defer endpoint.Close()
			p := Prepare(b, Setup{DB: e.Ready(b), YAML: "webhooks:\n" + hook("crm", endpoint.URL, secret, "group.*")})
			cfg, err := config.Load(config.Options{File: p.ConfigFile, Environ: p.Environ})
			Check(b, err)
			offline, err := app.Open(b.Context(), app.Options{Config: cfg, Log: slog.New(slog.DiscardHandler), Clock: clock.System{}})
			Check(b, err)
			queue(&Server{Client: p.Client, App: offline}, audit.GroupCreated, backlog)
			Check(b, offline.Close())

			p.Start()
			root := p.Register("root")
			time.Sleep(time.Minute)
			b.ReportMetric(float64(refused.Load()), "requests-while-down")
			b.ReportMetric(float64(strings.Count(p.Log.String(), `"webhook":"crm"`)), "log-lines-while-down")
			back := time.Now()
			up.Store(true)
			Eventually(b, "the backlog flows", func() bool { return accepted.Load() > 0 })
			b.ReportMetric(time.Since(back).Seconds(), "s-until-flowing")
			flowing, slowest := time.Now(), time.Duration(0)
			for ; accepted.Load() < backlog; time.Sleep(50 * time.Millisecond) {
				began := time.Now()
				root.Rotate()
				slowest = max(slowest, time.Since(began))
			}
			b.ReportMetric(backlog/time.Since(flowing).Seconds(), "deliveries/s")
			b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest-refresh")
			comesTo(p.Client, waiting, 0)
			Equal(b, accepted.Load(), backlog)
		})
	}
}
