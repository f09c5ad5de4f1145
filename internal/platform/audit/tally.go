package audit

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/storage"
)

const (
	chartDays = 14
	day       = 24 * time.Hour
)

// Day counts the sign-ins of one day in UTC.
type Day struct {
	Start             storage.Time
	Succeeded, Failed int64
}

func (s *Service) chartStart() storage.Time {
	return storage.At(s.Clock.Now().Truncate(day).Add((1 - chartDays) * day))
}

// hours yields the stored tallies, and then counts the hours that came after them.
func (s *Service) hours(ctx context.Context, stored func(storage.Tally), counted func(storage.Tally) error) error {
	tx, from := s.Store.Read(ctx), s.chartStart()
	tallies, err := tx.Tallies(from)
	if err != nil {
		return err
	}
	for _, t := range tallies {
		stored(t)
		from = t.Hour.Add(time.Hour)
	}
	for {
		first, err := tx.FirstEventTime(from)
		if errors.Is(err, storage.ErrNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		t := storage.Tally{Hour: storage.At(first.UTC().Truncate(time.Hour))}
		from = t.Hour.Add(time.Hour)
		if t.Succeeded, err = tx.CountEvents(string(LoginSucceeded), t.Hour, from); err != nil {
			return err
		}
		if t.Failed, err = tx.CountEvents(string(LoginFailed), t.Hour, from); err != nil {
			return err
		}
		if err := counted(t); err != nil {
			return err
		}
	}
}

// Tally stores the counts of the hours that have ended, so that Days has little left to count.
func (s *Service) Tally(ctx context.Context) error {
	settled := s.Now().Add(-time.Hour - time.Minute) // the minute is for late commits and for other replicas' clocks
	return s.hours(ctx, func(storage.Tally) {}, func(t storage.Tally) error {
		if t.Hour > settled {
			return nil
		}
		return s.Store.Write(ctx, func(tx *storage.Tx) error { return tx.PutTally(t) })
	})
}

// Days counts the sign-ins of the last two weeks, oldest first.
func (s *Service) Days(ctx context.Context) ([]Day, error) {
	days, start := make([]Day, chartDays), s.chartStart()
	for i := range days {
		days[i].Start = start.Add(time.Duration(i) * day)
	}
	add := func(t storage.Tally) {
		d := &days[min(max(t.Hour.Sub(start)/day, 0), chartDays-1)]
		d.Succeeded, d.Failed = d.Succeeded+t.Succeeded, d.Failed+t.Failed
	}
	return days, s.hours(ctx, add, func(t storage.Tally) error {
		add(t)
		return nil
	})
}
