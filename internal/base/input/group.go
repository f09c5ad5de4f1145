package input

import (
	"errors"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const (
	// MaxGroupName is in characters.
	MaxGroupName = 128
	// MaxGroupBytes limits the names of one user's groups together. They ride in tokens, and so in headers.
	MaxGroupBytes = 2 << 10
)

// GroupName returns the form in which a group's name is stored: trimmed, and in NFC.
func GroupName(s string) (string, error) {
	s, err := RequiredLine(norm.NFC.String(s), MaxGroupName)
	switch {
	case err != nil:
		return "", err
	case strings.ContainsFunc(s, func(r rune) bool { return unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control) }):
		return "", errors.New("must be one line of text, without control characters")
	case strings.Contains(s, ","): // apps get the names as a list with commas
		return "", errors.New("must not have a comma")
	}
	return s, nil
}

// GroupKey is the same for two results of GroupName that differ only in case.
func GroupKey(name string) string { return strings.ToLower(strings.ToUpper(name)) }
