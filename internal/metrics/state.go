package metrics

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/keys"
)

// state reads the gauges at each scrape. While the database is down, those that need it are left out.
type state struct{ *app.App }

// Describe is empty, which lets Collect leave metrics out.
func (state) Describe(chan<- *prometheus.Desc) {}

func (s state) Collect(out chan<- prometheus.Metric) {
	emit := func(kind prometheus.ValueType, name, help string, value float64, labels prometheus.Labels) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("mintmark_"+name, help, nil, labels), kind, value)
	}
	const gauge, counter = prometheus.GaugeValue, prometheus.CounterValue
	emit(gauge, "hash_queue_length", "Password hashes that wait for a core.", float64(s.Hasher.Waiting()), nil)
	pool := s.Store.PoolStats()
	for state, n := range map[string]int{"in_use": pool.InUse, "idle": pool.Idle, "max": pool.MaxOpenConnections} {
		emit(gauge, "db_connections", "Connections in the pool.", float64(n), prometheus.Labels{"state": state})
	}
	emit(counter, "db_wait_seconds_total", "Time spent waiting for a connection.", pool.WaitDuration.Seconds(), nil)

	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	for kind, waiting := range map[string]func(context.Context) (int64, error){
		"mail": s.Mail.Queue.Waiting, "logout": s.Sessions.Notices.Waiting, "webhook": s.Webhooks.Jobs.Waiting,
	} {
		if n, err := waiting(ctx); err == nil {
			emit(gauge, "outbox_jobs", "Deliveries that are still to be made, on every replica.", float64(n), prometheus.Labels{"kind": kind})
		}
	}
	list, _ := s.Keys.List(ctx)
	for _, k := range list {
		if k.State == keys.Active {
			emit(gauge, "signing_key_age_seconds", "How long the active key has been signing.", s.Now().Sub(k.ActivatedAt).Seconds(), prometheus.Labels{"alg": k.Alg})
		}
	}
	webhooks, _ := s.Webhooks.States(ctx)
	for _, w := range webhooks {
		emit(gauge, "webhook_backlog", "Deliveries that wait for an endpoint, on every replica.", float64(w.Backlog), prometheus.Labels{"webhook": w.ID})
		emit(counter, "webhook_given_up_total", "Deliveries that an endpoint never accepted, on every replica.", float64(w.GivenUp), prometheus.Labels{"webhook": w.ID})
	}
}
