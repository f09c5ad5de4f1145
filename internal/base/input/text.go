package input

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/mintmark/mintmark/internal/base/words"
)

// MaxName is the limit, in characters, on the names of people and organizations.
const MaxName = 200

var (
	errRequired = words.Problem("invalid.required")
	usernameRE  = regexp.MustCompile(`^[A-Za-z0-9._-]{3,64}$`)
)

// Username returns the lower-case form in which a username is stored and compared.
// Letters are ASCII only, so that no name can be made to look like another.
func Username(s string) (string, error) {
	s = strings.TrimSpace(s)
	if !usernameRE.MatchString(s) {
		return "", words.Problem("invalid.username")
	}
	return strings.ToLower(s), nil
}

// Login normalises what was typed into a sign-in form: an address if it has an @, else a username.
func Login(s string) (string, error) {
	if strings.Contains(s, "@") {
		return Email(s)
	}
	return Username(s)
}

// Storable refuses text that a database could not hold.
func Storable(s string) error {
	if !utf8.ValidString(s) || strings.ContainsRune(s, 0) {
		return words.Problem("invalid.not_text")
	}
	return nil
}

// Line trims one line of free text, which may be empty, and holds it to limit characters.
func Line(s string, limit int) (string, error) {
	s = strings.TrimSpace(s)
	switch {
	case !utf8.ValidString(s) || strings.ContainsFunc(s, unicode.IsControl):
		return "", words.Problem("invalid.not_one_line")
	case utf8.RuneCountInString(s) > limit:
		return "", words.Problem("invalid.too_long", "count", limit)
	}
	return s, nil
}

// RequiredLine is Line for text that may not be empty.
func RequiredLine(s string, limit int) (string, error) {
	s, err := Line(s, limit)
	if err == nil && s == "" {
		return "", errRequired
	}
	return s, err
}

// Clean makes text that is only recorded, such as a user agent, safe to store and show. It never fails.
func Clean(s string, limit int) string {
	s = strings.Map(func(r rune) rune { // Map also replaces invalid bytes
		switch limit--; {
		case limit < 0:
			return -1
		case unicode.IsControl(r):
			return ' '
		}
		return r
	}, s)
	return strings.TrimSpace(s)
}

// WebURL accepts an absolute http or https URL, or nothing.
func WebURL(s string) (string, error) {
	s, err := Line(s, 2000)
	if err != nil || s == "" {
		return "", err
	}
	if u, err := url.Parse(s); err != nil || u.Hostname() == "" || (u.Scheme != "https" && u.Scheme != "http") {
		return "", words.Problem("invalid.url")
	}
	return s, nil
}

// Locale returns a language tag as it is stored, or nothing. The language need not be on offer: it may be later.
func Locale(s string) (string, error) {
	if strings.TrimSpace(s) == "" {
		return "", nil
	}
	tag, err := words.ParseTag(s)
	if err != nil {
		return "", err
	}
	return tag.String(), nil
}

// Time reads RFC 3339, or a date alone as its first moment in UTC. A space stands for the plus sign of an
// offset that was not encoded in a query.
func Time(s string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, strings.ReplaceAll(strings.TrimSpace(s), " ", "+")); err == nil && t.UTC().Year() <= 9999 {
			return t, nil
		}
	}
	return time.Time{}, errors.New("must be a time such as 2030-01-31T12:00:00Z")
}
