package client

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/config"
)

// loopbackRE splits a loopback URL around its port. It works on the text, so that no difference between
// our URL parser and a browser's can matter.
var loopbackRE = regexp.MustCompile(`^(https?://(?:127\.0\.0\.1|\[::1\]|(?:[a-z0-9_-]+\.)*localhost))(?::[0-9]{1,5})?([/?][!"$-\[\]-~]*)?$`)

// Registered reports whether a client may be sent to a URI. The match is exact (RFC 9700 §2.1), except that
// a native app picks its loopback port as it runs (RFC 8252 §7.3), and may write its empty path as a slash.
func Registered(allowed config.Redirects, uri string) bool {
	if slices.Contains(allowed.URIs, uri) {
		return true
	}
	if !loopbackRE.MatchString(uri) {
		return false
	}
	asked := AnyPort(uri)
	return allowed.AnyLoopback || slices.ContainsFunc(allowed.URIs, func(registered string) bool { return AnyPort(registered) == asked })
}

// AnyPort is the same for the loopback URIs that Registered takes as one. It leaves any other as it is.
func AnyPort(uri string) string {
	if parts := loopbackRE.FindStringSubmatch(uri); parts != nil {
		return parts[1] + cmp.Or(parts[2], "/")
	}
	return uri
}

// AddQuery appends parameters, and leaves the URI's own query byte for byte as it was.
func AddQuery(uri string, params url.Values) string {
	encoded := strings.ReplaceAll(params.Encode(), "+", "%20") // not every app decodes a plus
	switch {
	case encoded == "":
		return uri
	case strings.Contains(uri, "?"):
		return uri + "&" + encoded
	}
	return uri + "?" + encoded
}
