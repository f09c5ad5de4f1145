package transfer

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// lineReader evens out line ends, bounds the size of a record and of the gap before one, and tells which line an offset is on.
type lineReader struct {
	from                io.Reader
	loneCR              bool
	offset, recordStart int64
	// ahead holds the offsets of the line ends that lineAt has not yet passed.
	ahead  []int64
	passed int64
	// blank is how many of the last bytes were white space.
	blank int
	// foundAt and foundOn are the offset and the line of the last record.
	foundAt, foundOn int64
}

func (r *lineReader) Read(p []byte) (int, error) {
	switch {
	case r.blank > maxBlank, r.passed+int64(len(r.ahead))-r.foundOn > maxGapLines, r.offset-r.foundAt > maxGapBytes:
		return 0, fmt.Errorf("line %d: too much after this is empty (over 4 MiB of white space, or 2 million lines or 128 MiB with no record); remove it, or look for a quote that is not closed", max(r.foundOn, 1))
	case r.offset-r.recordStart > maxRecord:
		return 0, fmt.Errorf("line %d: this record is larger than 16 MiB; look for a quote or bracket that is not closed", r.passed+1)
	}
	n, err := r.from.Read(p[:min(len(p), 64<<10)])
	for i, b := range p[:n] {
		switch r.blank++; {
		case b > ' ':
			r.blank = 0
		case b == '\n', b == '\r' && r.loneCR:
			p[i], r.ahead = '\n', append(r.ahead, r.offset+int64(i))
		case b == '\x1a': // the end-of-file mark of old Windows programs
			p[i] = ' '
		}
	}
	r.offset += int64(n)
	return n, err
}

// lineAt also says that everything before the offset is done with.
func (r *lineReader) lineAt(offset int64) int64 {
	n, _ := slices.BinarySearch(r.ahead, offset)
	r.ahead, r.passed, r.recordStart = r.ahead[n:], r.passed+int64(n), offset
	return r.passed + 1
}

// counting tells the reader of each record on its way to yield.
func (r *lineReader) counting(yield func(*record) error) func(*record) error {
	records := 0
	return func(found *record) error {
		if records++; records > maxRecords {
			return fmt.Errorf("line %d: the file has more than 50 million records; split it", found.line)
		}
		r.foundAt, r.foundOn = r.offset, found.line
		return yield(found)
	}
}

// eachLine yields the lines that are not empty. lines reads from in, and stands at offset.
func eachLine(in *lineReader, lines *bufio.Reader, offset int64, yield func(line int64, text []byte) error) error {
	for {
		line := in.lineAt(offset)
		text, err := lines.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		offset += int64(len(text))
		if text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\ufeff"))); len(text) > 0 { // files that were joined each had a mark
			if err := yield(line, text); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
	}
}

// rowGuard counts a CSV row's cells before encoding/csv allocates for them. It hands over no more than a line at a
// time, so that it never reads into the next row.
type rowGuard struct {
	from   *bufio.Reader
	comma  byte
	cells  int
	quoted bool
}

func (g *rowGuard) nextRow() { g.cells, g.quoted = 0, false }

func (g *rowGuard) Read(p []byte) (int, error) {
	if _, err := g.from.Peek(1); err != nil {
		return 0, err
	}
	ready, _ := g.from.Peek(min(len(p), g.from.Buffered()))
	if end := bytes.IndexByte(ready, '\n'); end >= 0 {
		ready = ready[:end+1]
	}
	for _, b := range ready {
		if b == '"' {
			g.quoted = !g.quoted
		} else if b == g.comma && !g.quoted {
			g.cells++
		}
	}
	if g.cells >= maxFields {
		return 0, errTooWide
	}
	return g.from.Read(p[:len(ready)])
}
