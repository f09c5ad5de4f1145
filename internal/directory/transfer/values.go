package transfer

import (
	"errors"
	"regexp"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/storage"
)

// Each of a draft's methods here reads one kind of value, and records what is wrong with it under the field's name.

func (d *draft) text(field, value string, check func(string) (string, error)) string {
	if value == "" {
		return ""
	}
	checked, err := check(value)
	d.bad.Check(field, err)
	return checked
}

// hash is empty for one that cannot be checked, so that it is reported once, under the name that the file has for it.
func (d *draft) hash(field, value string) string {
	return d.text(field, value, func(s string) (string, error) {
		if err := password.CheckHash(s); err != nil {
			return "", err
		}
		return s, nil
	})
}

func (d *draft) time(field, value string) storage.Time {
	if value == "" {
		return 0
	}
	t, err := parseTime(value, d.DateOrder)
	d.bad.Check(field, err)
	return t
}

// parseTruth also takes what spreadsheets write in other languages.
func parseTruth(value string) (truth, ok bool) {
	switch strings.ToLower(value) {
	case "true", "t", "yes", "y", "1", "1.0", "on", "wahr", "vrai", "verdadero", "vero", "waar":
		return true, true
	case "false", "f", "no", "n", "0", "0.0", "off", "falsch", "faux", "falso", "onwaar":
		return false, true
	}
	return false, false
}

func isTruth(value string) bool {
	_, ok := parseTruth(value)
	return ok
}

func (d *draft) truth(field, value string, fallback bool) bool {
	if truth, ok := parseTruth(value); ok {
		return truth
	}
	if value != "" {
		d.bad.Add(field, "must be true or false")
	}
	return fallback
}

// happened reads a flag that may be given as the time at which it was set. Which day that was does not matter.
func (d *draft) happened(field, value string) bool {
	if truth, ok := parseTruth(value); ok || value == "" {
		return truth
	}
	at, err := parseTime(value, "dmy")
	if err != nil {
		at, err = parseTime(value, "mdy")
	}
	if err != nil {
		d.bad.Add(field, "must be true or false, or a time")
	}
	return at != 0
}

// isSet reads a time of which only the presence matters. What cannot be read counts as set, and a zero time does not.
func isSet(value string) bool {
	if truth, ok := parseTruth(value); ok || value == "" {
		return truth
	}
	at, err := parseTime(value, "")
	return at != 0 || err != nil
}

func line(limit int) func(string) (string, error) {
	return func(s string) (string, error) { return input.Line(s, limit) }
}

// Spreadsheets and data frames take a numeric id for a number.
var (
	roundedRE = regexp.MustCompile(`^\d[.,]\d+[Ee]\+\d+$`)
	wholeRE   = regexp.MustCompile(`^\d+\.0$`)
	groupedRE = regexp.MustCompile(`^\d{1,3}([,.\x{a0}\x{202f}]\d{3})+$`)

	errRounded = errors.New("has been rounded by a spreadsheet; export it again, with the column as text")
)

// checkSubject finds a provider's numeric id that would no longer match.
func checkSubject(subject string) (string, error) {
	switch {
	case roundedRE.MatchString(subject), groupedRE.MatchString(subject):
		return subject, errRounded
	case wholeRE.MatchString(subject):
		return strings.TrimSuffix(subject, ".0"), nil
	}
	return subject, nil
}

// checkID follows OpenID Connect Core §2, which holds sub to 255 ASCII characters.
func checkID(id string) (string, error) {
	switch {
	case strings.HasPrefix(strings.ToLower(id), token.MachinePrefix), id == "cli":
		return "", errors.New(`must not be "cli" or start with "client:", which stand for the command line and for clients`)
	case roundedRE.MatchString(id):
		return "", errRounded
	case len(id) > 255 || strings.Trim(id, ".") == "" || strings.ContainsFunc(id, func(r rune) bool { return r < ' ' || r > '~' }):
		return "", errors.New("must be up to 255 printable ASCII characters")
	case wholeRE.MatchString(id):
		return strings.TrimSuffix(id, ".0"), nil
	}
	return id, nil
}
