// Package sheet makes CSV cells that a spreadsheet shows as the text that they are, and never runs.
package sheet

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// BOM starts a file, because without it Excel does not read UTF-8.
const BOM = "\uFEFF"

// Cell puts an apostrophe before whatever could be taken for a formula. That is also done after a semicolon, tab or
// line break: a reader that separates by those misses the quotes around the cell, and starts a new one there.
func Cell(s string) string {
	var guarded strings.Builder
	starts := true
	for i, r := range s {
		if starts && (startsFormula(s[i:]) || i == 0 && (r == '\t' || r == '\r')) {
			guarded.WriteByte('\'')
		}
		guarded.WriteRune(r)
		starts = strings.ContainsRune(";\t\r\n", r)
	}
	return guarded.String()
}

// startsFormula looks past what an importer may trim or unquote, and folds full-width and small forms.
func startsFormula(s string) bool {
	s = strings.TrimLeftFunc(s, func(r rune) bool { return r == '"' || unicode.IsSpace(r) || unicode.In(r, unicode.Cc, unicode.Cf) })
	for _, r := range s {
		return strings.ContainsAny(norm.NFKC.String(string(r)), "=+-@−")
	}
	return false
}

var valueRE = regexp.MustCompile(`(?i)^\s*(true|false|[(.,$€£]*\d[\d\s.,:/%()e+-]*)\s*$`)

// Text is Cell for free text, which is also kept from becoming a number, a date in digits or a truth value, as 007 would.
func Text(s string) string {
	if valueRE.MatchString(s) {
		s = "'" + s
	}
	return Cell(s)
}

// JSON is Cell for a compact JSON object, whose value it keeps exactly. There, only a semicolon could start a cell.
func JSON(object string) string { return Cell(strings.ReplaceAll(object, ";", `\u003b`)) }
