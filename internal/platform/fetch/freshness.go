package fetch

import (
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	// MinFresh keeps a host that forbids caching from being asked with every request.
	MinFresh     = time.Minute
	defaultFresh = 10 * time.Minute
	maxFresh     = 24 * time.Hour
)

// freshness follows RFC 9111 §4.2, as a private cache.
func freshness(header http.Header, now time.Time) time.Duration {
	life := defaultFresh
	if value := header.Get("Expires"); value != "" {
		if sent, err := http.ParseTime(header.Get("Date")); err == nil {
			now = sent
		}
		expires, _ := http.ParseTime(value) // one that cannot be read has passed
		life = max(expires.Sub(now), 0)
	}
	for directive := range strings.SplitSeq(strings.ToLower(strings.Join(header.Values("Cache-Control"), ",")), ",") {
		switch name, value, _ := strings.Cut(strings.TrimSpace(directive), "="); name {
		case "no-store", "no-cache":
			return MinFresh
		case "max-age":
			life = seconds(value)
		}
	}
	return min(max(life-seconds(header.Get("Age")), MinFresh), maxFresh)
}

// seconds is 0 for what is no number, and about 68 years at most.
func seconds(text string) time.Duration {
	n, _ := strconv.ParseUint(strings.Trim(text, `" `), 10, 31)
	return time.Duration(n) * time.Second
}
