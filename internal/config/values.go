package config

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const maxDuration = 100 * 365 * day

var daysRE = regexp.MustCompile(`^([0-9]{1,5})d(.*)$`)

// ParseDuration reads 90s, 15m, 12h, 7d, combinations such as 1d12h, or a number of seconds.
func ParseDuration(text string) (time.Duration, error) {
	rest := strings.TrimSpace(text)
	var days int
	if _, err := strconv.ParseUint(rest, 10, 64); err == nil {
		rest += "s"
	} else if m := daysRE.FindStringSubmatch(rest); m != nil {
		days, _ = strconv.Atoi(m[1])
		rest = "0s" + m[2]
	}
	d, err := time.ParseDuration(rest)
	if err != nil || d < 0 || d > maxDuration || d+time.Duration(days)*day > maxDuration {
		return 0, fmt.Errorf("must be a duration such as 90s, 15m, 12h or 7d, not %q", text)
	}
	return d + time.Duration(days)*day, nil
}

// Duration is written as the config takes it.
type Duration struct{ Length time.Duration }

// MarshalText uses the largest unit that is exact.
func (duration Duration) MarshalText() ([]byte, error) {
	d := duration.Length
	for _, unit := range []struct {
		length time.Duration
		suffix string
	}{{day, "d"}, {time.Hour, "h"}, {time.Minute, "m"}, {time.Second, "s"}} {
		if d > 0 && d%unit.length == 0 {
			return fmt.Appendf(nil, "%d%s", d/unit.length, unit.suffix), nil
		}
	}
	return []byte(d.String()), nil
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("must be true or false, not %q", text)
}
