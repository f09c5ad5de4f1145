// Package metrics counts what a server does, for Prometheus. No label takes a value that a caller chose.
package metrics

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/fault"
)

// Metrics is an [http.Handler] for scrapes.
type Metrics struct {
	http.Handler
	requests, grants, failures *prometheus.CounterVec
	latency                    *prometheus.HistogramVec
}

func New(a *app.App) *Metrics {
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return prometheus.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	registry := prometheus.NewRegistry()
	m := &Metrics{
		Handler:  promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}),
		requests: counter("mintmark_requests_total", "Requests that were answered.", "route", "status"),
		grants:   counter("mintmark_grants_total", "Requests to the token endpoint.", "grant", "outcome"),
		failures: counter("mintmark_failures_total", "Requests that were refused or failed, by error code.", "code"),
		latency: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "mintmark_request_duration_seconds", Help: "Time to answer.", Buckets: []float64{.001, .005, .025, .1, .25, 1, 5},
		}, []string{"route"}),
	}
	registry.MustRegister(m.requests, m.grants, m.failures, m.latency, state{a}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// Request is one that has been answered.
type Request struct {
	// Route is a method and pattern from the route table, or "other".
	Route  string
	Status int
	Took   time.Duration
	// Grant is a supported grant_type, or empty.
	Grant   string
	Failure *fault.Error
}

func (m *Metrics) Observe(r Request) {
	m.requests.WithLabelValues(r.Route, strconv.Itoa(r.Status)).Inc()
	m.latency.WithLabelValues(r.Route).Observe(r.Took.Seconds())
	outcome := "issued"
	if r.Failure != nil {
		outcome = string(r.Failure.Code)
		m.failures.WithLabelValues(outcome).Inc()
	}
	if r.Grant != "" {
		m.grants.WithLabelValues(r.Grant, outcome).Inc()
	}
}
