package transfer

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// MongoDB's Extended JSON wraps a time, a number or an id in an object. Auth0's exports have it, as has any made by mongoexport.

var (
	wrappedRE  = regexp.MustCompile(`^\{\s*"\$(date|oid|uuid|numberLong|numberInt|numberDouble)"\s*:\s*(?:"([^"\\]*)"|(-?\d+)|\{\s*"\$numberLong"\s*:\s*"?(-?\d+)"?\s*\})\s*\}$`)
	objectIDRE = regexp.MustCompile(`^ObjectId\("?([[:xdigit:]]{24})"?\)$`)
)

// unwrap returns the plain text of a wrapped value, and any other value as it is.
func unwrap(text string) string {
	if len(text) > 500 || !strings.HasPrefix(text, "{") && !strings.HasPrefix(text, "ObjectId(") {
		return text
	}
	if m := objectIDRE.FindStringSubmatch(text); m != nil { // as mongoexport writes one in CSV
		return m[1]
	}
	m := wrappedRE.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	if millis, err := strconv.ParseInt(m[3]+m[4], 10, 64); err == nil && m[1] == "date" {
		return time.UnixMilli(millis).UTC().Format(time.RFC3339Nano)
	}
	return m[2] + m[3] + m[4]
}

// fieldText unwraps every field but those that hold the user's own JSON, and _id, whose wrapping marks Auth0's export.
func fieldText(k, text string) string {
	if k == "_id" || k == "customattributes" || strings.HasSuffix(k, "metadata") {
		return text
	}
	return unwrap(text)
}
