package transfer

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
)

// A JSON list holds any name as it is. The looser forms refuse whatever could be read in two ways.

const listCure = `; write names with commas between them, or a JSON list such as ["staff","on call"]`

var (
	errNotNames  = errors.New("is not a list of names" + listCure)
	errSeparator = errors.New("has a semicolon, a bar or the like, which could be between names or part of one" + listCure)
	errQuoted    = errors.New("has quotes or brackets, which could be around a name or part of it" + listCure)
	errDirectory = errors.New("has an LDAP name, whose commas are not between groups" + listCure)
	errNoGroups  = errors.New("has a word that could be a name or mean none; leave it empty for none, or write a JSON list of names")
)

var (
	// elementRE is the first element of what is left of a PostgreSQL array, in quotes or bare.
	elementRE   = regexp.MustCompile(`^\s*(?:"((?:[^"\\]|\\.)*)"|([^",{}\\]+))\s*(?:,|$)`)
	escapeRE    = regexp.MustCompile(`\\(.)`)
	directoryRE = regexp.MustCompile(`(?i)^(cn|ou|dc|o)\s*=`)

	// blanks are what people, spreadsheets and data frames put in place of a value.
	blanks = []string{"true", "false", "0", "none", "null", "nil", "nan", "na", "n/a", "#n/a", "<na>", "-", "--", "–", "—"}
)

// splitGroups reads the names in a field, without checking them.
func splitGroups(text string) ([]string, error) {
	switch {
	case strings.HasPrefix(text, "["):
		return splitJSON([]byte(text))
	case strings.Count(text, ",")+strings.Count(text, "\n")+strings.Count(text, "\r") >= maxItems:
		return nil, errTooMany
	case strings.HasPrefix(text, "{"):
		return splitArray(text)
	}
	var names []string
	text = strings.ReplaceAll(text, "\u00a0", " ") // pasted from a web page, it would make a twin of the group that it looks like
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == '\n' || r == '\r' }) {
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		if err := checkBare(name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

func splitJSON(text []byte) (names []string, _ error) {
	if err := checkJSON(text); err != nil {
		return nil, err
	}
	var items []*string
	if json.Unmarshal(text, &items) != nil {
		return nil, errNotNames
	}
	for _, item := range items {
		if item != nil { // json_agg gives [null] for a user with none
			names = append(names, *item)
		}
	}
	return names, nil
}

// splitArray reads an array as PostgreSQL writes it: {staff,"on call"}.
func splitArray(text string) (names []string, _ error) {
	rest, closed := strings.CutSuffix(text[1:], "}")
	if !closed {
		return nil, errNotNames
	}
	for rest = strings.TrimSpace(rest); rest != ""; {
		m := elementRE.FindStringSubmatch(rest)
		if m == nil {
			return nil, errNotNames
		}
		rest = rest[len(m[0]):]
		switch bare := strings.TrimSpace(m[2]); {
		case m[2] == "":
			names = append(names, escapeRE.ReplaceAllString(m[1], "$1"))
		case bare == "", strings.EqualFold(bare, "NULL"): // array_agg gives {NULL} for a user with none
		default:
			if err := checkBare(bare); err != nil {
				return nil, err
			}
			names = append(names, bare)
		}
	}
	return names, nil
}

// checkBare takes a name that is not empty, and had no quotes to show where it ends.
func checkBare(name string) error {
	switch {
	case strings.ContainsAny(name, ";|\t；，、،"):
		return errSeparator
	case strings.IndexAny(name, `"'“”„‘’«[{(`) == 0:
		return errQuoted
	case strings.Contains(name, "=") && directoryRE.MatchString(name):
		return errDirectory
	case slices.Contains(blanks, strings.ToLower(name)):
		return errNoGroups
	}
	return nil
}
