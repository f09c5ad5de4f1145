package words

import (
	"strconv"
	"time"
)

// Span words a duration, rounding up: "40 seconds", "15 minutes", "7 days".
func Span(d time.Duration) Phrase {
	in := func(unit time.Duration) int64 { return int64((d + unit - 1) / unit) }
	switch {
	case d >= 48*time.Hour:
		return Say("time.days", "count", in(24*time.Hour))
	case d >= 2*time.Hour, d == time.Hour:
		return Say("time.hours", "count", in(time.Hour))
	case d >= time.Minute:
		return Say("time.minutes", "count", in(time.Minute))
	}
	return Say("time.seconds", "count", in(time.Second))
}

// Date is the day in UTC.
func Date(t time.Time) Phrase {
	year, month, day := t.UTC().Date()
	return Say("time.date", "day", day, "month", Say("month."+strconv.Itoa(int(month))), "year", year)
}

// Moment is the day and the time in UTC, and says so.
func Moment(t time.Time) Phrase {
	return Say("time.moment", "date", Date(t), "time", t.UTC().Format("15:04"))
}
