// Package clock lets tests decide what time it is.
package clock

import (
	"sync/atomic"
	"time"
)

// Clock is the source of every timestamp that is stored, signed or compared with an expiry.
type Clock interface{ Now() time.Time }

// System is the machine's clock.
type System struct{}

func (System) Now() time.Time { return time.Now() }

// Manual stands still until it is advanced. It is safe for concurrent use.
type Manual struct{ nanos atomic.Int64 }

func NewManual(start time.Time) *Manual {
	m := &Manual{}
	m.nanos.Store(start.UnixNano())
	return m
}

func (m *Manual) Now() time.Time { return time.Unix(0, m.nanos.Load()) }

func (m *Manual) Advance(d time.Duration) { m.nanos.Add(int64(d)) }
