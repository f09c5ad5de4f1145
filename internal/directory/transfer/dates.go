package transfer

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mintmark/mintmark/storage"
)

var (
	clockRE   = regexp.MustCompile(`(?i)(?:T|,? +(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *([ap]m)? *(?:Z|UTC|GMT)?(?:([+-]\d\d):?(\d\d)?)?(?: UTC| \(.*\))?$`)
	numericRE = regexp.MustCompile(`^(\d{1,2})([./-])(\d{1,2})[./-](\d{4})$`)
	ordinalRE = regexp.MustCompile(`(\d)(st|nd|rd|th)\b`)
	weekdayRE = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? `)

	errDate = errors.New("must be a time such as 2024-03-05T10:00:00Z, with a four-digit year and any zone as an offset")
)

// parseTime reads a moment as databases, programs and spreadsheets write it. One with no zone is in UTC.
// order is "dmy", "mdy" or empty.
func parseTime(text, order string) (storage.Time, error) {
	switch {
	case len(text) > 200:
		return 0, errDate
	case strings.HasPrefix(text, "0000-00-00"): // MySQL's never
		return 0, nil
	}
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		if t, err = looseTime(strings.Join(strings.Fields(text), " "), order); err != nil {
			return 0, err
		}
	}
	if year := t.UTC().Year(); year < 1 || year > 9999 {
		return 0, errDate
	}
	return max(storage.At(t), 0), nil
}

func looseTime(text, order string) (time.Time, error) {
	if n, err := strconv.ParseFloat(text, 64); err == nil && len(text) != len("20240305") {
		return numberTime(n)
	}
	at := clockRE.FindStringSubmatch(text)
	if at == nil {
		return parseDay(text, order)
	}
	day, err := parseDay(strings.TrimSuffix(text, at[0]), order)
	hour, minute, second, millis := whole(at[1]), whole(at[2]), whole(at[3]), whole((at[4] + "000")[:3])
	if hour > 23 || minute > 59 || second > 60 || at[5] != "" && hour > 12 {
		return day, errDate
	}
	if at[5] != "" {
		if hour %= 12; strings.EqualFold(at[5], "pm") {
			hour += 12
		}
	}
	offset := whole(at[6])*60 + whole(at[6][:min(1, len(at[6]))]+at[7])
	return time.Date(day.Year(), day.Month(), day.Day(), hour, minute-offset, second, millis*1e6, time.UTC), err
}

func whole(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

// numberTime tells the unit by the size, which leaves no doubt for any date since 1974.
func numberTime(n float64) (time.Time, error) {
	switch {
	case n == 0:
		return time.Time{}, nil
	case n > 25569 && n < 100_000: // a spreadsheet's days, in which 25569 is 1970
		return time.Unix(int64(math.Round((n-25569)*86400)), 0), nil
	case n > 1e8 && n < 1e11:
		return time.UnixMilli(int64(math.Round(n * 1000))), nil
	case n >= 1e11 && n < 1e14:
		return time.UnixMilli(int64(n)), nil
	case n >= 1e14 && n < 1e17:
		return time.UnixMicro(int64(n)), nil
	}
	return time.Time{}, errDate
}

func parseDay(text, order string) (time.Time, error) {
	if m := numericRE.FindStringSubmatch(text); m != nil {
		day, month := whole(m[1]), whole(m[3])
		switch {
		case order == "mdy", order == "" && month > 12:
			day, month = month, day
		case order == "" && day <= 12 && day != month && m[2] != ".": // nobody puts the month first with dots
			return time.Time{}, fmt.Errorf("is %s, which could have the day or the month first; say which with --date-order dmy or mdy", text)
		}
		text = fmt.Sprintf("%s-%d-%d", m[4], month, day)
	}
	text = strings.Join(strings.FieldsFunc(ordinalRE.ReplaceAllString(weekdayRE.ReplaceAllString(text, ""), "$1 "), func(r rune) bool { return strings.ContainsRune(" ,./-", r) }), " ")
	for _, layout := range []string{"2006 1 2", "20060102", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	return time.Time{}, errDate
}
