package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/testkit"
)

// step makes one request and checks its answer. n counts the worker's requests.
type step func(c *conn, worker, n int) error

// load is a step that is ready to be sent to a server. An empty addr means work in this process.
type load struct {
	addr    string
	workers int
	step    step
}

type result struct {
	rate     float64
	p50, p99 time.Duration
	// rates has the rate of each round.
	rates []float64
}

func (r result) String() string {
	if r.rate == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f (%.1f, %.1f)", r.rate, r.p50.Seconds()*1000, r.p99.Seconds()*1000)
}

// drive runs every worker until done says so. The first wrong answer fails it.
func (l *load) drive(done func(n int) bool) (result, error) {
	times, failures, began := make([][]time.Duration, l.workers), make([]error, l.workers), time.Now()
	testkit.Race(l.workers, func(w int) {
		var c *conn
		if l.addr != "" {
			if c, failures[w] = dial(l.addr); failures[w] != nil {
				return
			}
			defer c.Close()
		}
		for n := 0; failures[w] == nil && !done(n); n++ {
			sent := time.Now()
			failures[w] = l.step(c, w, n)
			times[w] = append(times[w], time.Since(sent))
		}
	})
	elapsed, all := time.Since(began), slices.Concat(times...)
	if err := cmp.Or(failures...); err != nil || len(all) == 0 {
		return result{}, err
	}
	slices.Sort(all)
	return result{rate: float64(len(all)) / elapsed.Seconds(), p50: all[len(all)/2], p99: all[len(all)*99/100]}, nil
}

func (l *load) runFor(d time.Duration) (result, error) {
	end := time.Now().Add(d)
	return l.drive(func(int) bool { return time.Now().After(end) })
}

// measure warms the loads up, then takes them in turn, so that the machine's moods fall on all alike. A nil load gets no result.
func (b *bench) measure(loads ...*load) ([]result, error) {
	rounds, medians := make([][]result, len(loads)), make([]result, len(loads))
	for round := range b.rounds + 1 {
		for i, l := range loads {
			if l == nil {
				continue
			}
			r, err := l.runFor(b.round)
			if err != nil {
				return nil, err
			}
			if round > 0 {
				rates := append(medians[i].rates, r.rate)
				rounds[i] = append(rounds[i], r)
				slices.SortFunc(rounds[i], func(a, b result) int { return cmp.Compare(a.rate, b.rate) })
				medians[i] = rounds[i][len(rounds[i])/2]
				medians[i].rates = rates
			}
		}
	}
	return medians, nil
}

// ratio compares round with round, because the machine's speed drifts by more than most changes cost.
func ratio(a, b result) string {
	if b.rate == 0 {
		return ""
	}
	ratios := make([]float64, len(a.rates))
	for i := range ratios {
		ratios[i] = a.rates[i] / b.rates[i]
	}
	slices.Sort(ratios)
	return fmt.Sprintf("%.2f", ratios[len(ratios)/2])
}

func printRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func printHeader(cells ...string) {
	printRow(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}
