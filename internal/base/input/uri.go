package input

import (
	"net/url"
	"regexp"
	"strings"
)

var (
	// uriRE splits as RFC 3986 appendix B does. net/url would decode %2F, which is not a slash.
	uriRE        = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+.-]*):(?://([^/?#@]*@)?(\[[^/?#\]]*\]|[^/?#:]*)(:[0-9]*)?(/[^?#]*)?|[^?#]*)([?#].*)?$`)
	escapeRE     = regexp.MustCompile(`%[0-9A-Fa-f]{2}`)
	unreservedRE = regexp.MustCompile(`^[A-Za-z0-9._~-]$`)
)

// URI returns the form in which equivalent URIs are the same (RFC 3986 §6.2.2 and §6.2.3). A name that is no URI stays as it is.
func URI(uri string) string {
	parts := uriRE.FindStringSubmatch(escapeRE.ReplaceAllStringFunc(uri, normalEscape))
	if parts == nil || !uriRE.MatchString(uri) {
		return uri
	}
	scheme, user, host, port, path, rest := lowerASCII(parts[1]), parts[2], parts[3], parts[4], parts[5], parts[6]
	if host == "" { // such as a URN
		return scheme + parts[0][len(scheme):]
	}
	switch scheme + port {
	case scheme + ":", "http:80", "https:443", "ws:80", "wss:443":
		port = ""
	}
	return scheme + "://" + user + lowerASCII(host) + port + removeDots(path) + rest
}

func normalEscape(escape string) string {
	if plain, _ := url.PathUnescape(escape); unreservedRE.MatchString(plain) {
		return plain
	}
	return strings.ToUpper(escape)
}

// lowerASCII leaves alone the letters of other scripts, some of which strings.ToLower turns into ASCII.
func lowerASCII(s string) string {
	lower := []byte(s)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return string(lower)
}

// removeDots is RFC 3986 §5.2.4, for the path after a host. An empty one becomes a slash.
func removeDots(path string) string {
	var kept []string
	segments := strings.Split(strings.TrimPrefix(path, "/"), "/")
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return "/" + strings.Join(kept, "/")
}
