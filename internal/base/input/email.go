// Package input holds the one normaliser for each kind of text that people type.
// Its errors continue a field's name: "email" + " must be…".
package input

import (
	"net/mail"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/idna"
	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/base/words"
)

// RFC 5321 §4.5.3.1.
const (
	maxEmailBytes = 254
	maxLocalBytes = 64
)

var errEmail = words.Problem("invalid.email")

// Email returns the form in which an address is stored and compared: trimmed, lower case, NFC, and with the
// domain in Unicode whether or not it came as Punycode. Plus tags and dots are kept.
func Email(s string) (string, error) {
	s = strings.TrimSpace(s)
	if s == "" {
		return "", errRequired
	}
	if len(s) > 2*maxEmailBytes || !utf8.ValidString(s) || strings.ContainsFunc(s, unfitForAddress) {
		return "", errEmail
	}
	local, domain, _ := strings.Cut(s, "@")
	local = norm.NFC.String(strings.ToLower(local))
	ascii, err := idna.Lookup.ToASCII(domain)
	if err != nil || !validDomain(ascii) {
		return "", errEmail
	}
	wire := local + "@" + ascii
	if len(local) > maxLocalBytes || len(wire) > maxEmailBytes {
		return "", words.Problem("invalid.email_too_long")
	}
	if parsed, err := mail.ParseAddress(wire); err != nil || parsed.Address != wire {
		return "", errEmail
	}
	if domain, err = idna.Lookup.ToUnicode(ascii); err != nil {
		return "", errEmail
	}
	return local + "@" + domain, nil
}

// WireEmail returns a normalised address with its domain in ASCII, as mail servers want it.
func WireEmail(email string) string {
	local, domain, _ := strings.Cut(email, "@")
	if ascii, err := idna.Lookup.ToASCII(domain); err == nil {
		return local + "@" + ascii
	}
	return email
}

// unfitForAddress also refuses the few characters that normalise to ASCII, such as the Kelvin sign:
// with them, one mailbox could pass for another.
func unfitForAddress(r rune) bool {
	if r < utf8.RuneSelf {
		return r <= ' ' || r == unicode.MaxASCII
	}
	return !unicode.IsPrint(r) || norm.NFC.String(strings.ToLower(string(r)))[0] < utf8.RuneSelf
}

func validDomain(ascii string) bool {
	labels := strings.Split(ascii, ".")
	for _, label := range labels {
		if label == "" || len(label) > 63 {
			return false
		}
	}
	return len(labels) > 1 || ascii == "localhost"
}
