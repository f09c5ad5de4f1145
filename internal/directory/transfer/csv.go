package transfer

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mintmark/mintmark/internal/base/input"
)

// layout is where a CSV file's table starts, and what its columns are.
type layout struct {
	comma rune
	// skip is how many lines come before the first row.
	skip int
	keys []string
	// needed is how many cells a row must have: all but those under a header that ends in empty ones.
	needed int
	// firebase has no header, and ends each row with JSON that it does not quote.
	firebase bool
}

func newCSV(in io.Reader, comma rune) *csv.Reader {
	r := csv.NewReader(in)
	r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = comma, -1, comma != '\t'
	return r
}

// findLayout takes as the header the first line that names the most known columns, under any separator.
func findLayout(head string) (best layout, err error) {
	most := 0
	lines := strings.SplitN(head, "\n", 51)
	for n, line := range lines[:min(50, len(lines))] {
		for _, comma := range ",;\t|" {
			lenient := newCSV(strings.NewReader(line), comma)
			lenient.LazyQuotes = true
			cells, _ := lenient.Read()
			if most == 0 && isFirebaseRow(cells) {
				return layout{comma, n, firebaseColumns(), len(firebaseColumns()), true}, nil
			}
			keys, known, needed := make([]string, len(cells)), 0, 0
			for i, cell := range cells {
				if keys[i] = key(cell); keys[i] != "" {
					needed = i + 1
				}
				if anyField(keys[i]) != "" {
					known++
				}
			}
			if known > most && slices.ContainsFunc(keys, func(k string) bool { return anyField(k) == "email" || anyField(k) == "username" }) {
				best, most = layout{comma, n + 1, keys, needed, false}, known
			}
		}
	}
	if most == 0 {
		return best, errors.New("no header with an email or username column is in the first 50 lines; add one, such as id,email,name,password_hash. If this is JSON, remove whatever comes before its first bracket")
	}
	return best, best.checkHeader()
}

func (l layout) checkHeader() error {
	if len(l.keys) > maxFields {
		return fmt.Errorf("line %d: the header %w", l.skip, errTooWide)
	}
	seen := map[string]bool{}
	for _, k := range l.keys {
		if k != "" && seen[k] {
			return fmt.Errorf("line %d: there are two columns named %s; remove one", l.skip, input.Clean(k, 40))
		}
		seen[k] = true
	}
	return nil
}

func readCSV(in *lineReader, head string, yield func(*record) error) error {
	l, err := findLayout(head)
	if err != nil {
		return err
	}
	buffered, skipped := bufio.NewReader(in), int64(0)
	for range l.skip {
		title, err := buffered.ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if skipped += int64(len(title)); strings.Contains(title, "@") && strings.Count(title, string(l.comma)) >= max(len(l.keys)-1, 1) {
			return fmt.Errorf("line %d is the header, but a line above it looks like a user; move the header to the top", l.skip)
		}
	}
	if l.firebase {
		return eachLine(in, buffered, skipped, func(line int64, text []byte) error {
			if r := firebaseRecord(l, line, string(text)); r != nil {
				return yield(r)
			}
			return nil
		})
	}
	return l.readRows(in, &rowGuard{from: buffered, comma: byte(l.comma)}, skipped, yield)
}

// readRows reads from guard, which reads from in and stands at offset.
func (l layout) readRows(in *lineReader, guard *rowGuard, offset int64, yield func(*record) error) error {
	rows := newCSV(guard, l.comma)
	for rows.ReuseRecord = true; ; guard.nextRow() {
		cells, err := rows.Read()
		reached := in.lineAt(offset + rows.InputOffset())
		var r *record
		var bad *csv.ParseError
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case guard.cells >= maxFields:
			return fmt.Errorf("line %d: this record %w", reached, errTooWide)
		case errors.As(err, &bad) && bad.StartLine != bad.Line: // rows after it would be lost without a word
			return fmt.Errorf("line %d: a quote here is not closed", l.skip+bad.StartLine)
		case bad != nil:
			r = &record{line: int64(l.skip + bad.StartLine), broken: errors.New(`has a stray quote; put the whole cell in quotes, and write a quote inside it as ""`)}
		case err != nil:
			return err
		default:
			line, _ := rows.FieldPos(0)
			r = l.record(int64(l.skip+line), cells)
		}
		if r != nil {
			if err := yield(r); err != nil {
				return err
			}
		}
	}
}

// record returns nil for an empty row, and for the header again.
func (l layout) record(line int64, cells []string) *record {
	if !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		return nil
	}
	r, filled, header := &record{line: line, fields: make(map[string]string, min(len(cells), l.needed))}, 0, true
	for i, cell := range cells {
		if cell = strings.TrimSpace(cell); cell == "NULL" || cell == "null" || cell == `\N` {
			cell = ""
		}
		if !utf8.ValidString(cell) {
			r.broken = errNotUTF8
		}
		if i < len(l.keys) && l.keys[i] != "" {
			r.fields[l.keys[i]], header = fieldText(l.keys[i], cell), header && key(cell) == l.keys[i]
		} else if cell != "" {
			r.fields[fmt.Sprint("column", i+1)] = cell
		}
		if cell != "" {
			filled = i + 1
		}
	}
	switch {
	case filled == 0, header && len(r.fields) > 0:
		return nil
	case len(cells) < l.needed:
		r.broken = fmt.Errorf("has %d cells, but the header has %d; the row may be cut short", len(cells), l.needed)
	case filled > l.needed:
		r.broken = fmt.Errorf("has %d cells, but the header has %d; put quotes around a cell that has a %q in it", filled, l.needed, l.comma)
	}
	return r
}
