package transfer

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
)

// These keep a file from costing time or memory that is out of proportion to the users in it. docs/import.md states each.
const (
	// maxRecord stops a quote that is never closed from drawing the whole file into memory.
	maxRecord = 16 << 20
	// maxFields is the width of a spreadsheet.
	maxFields = 16_384
	// maxDepth is more than app_metadata has room for.
	maxDepth = 2000
	// maxValues and maxItems leave room for a user who is in tens of thousands of organizations.
	maxValues     = 1_000_000
	maxItems      = 100_000
	maxIdentities = 1000
	maxCodes      = 1000

	// A spreadsheet may save all of its 1,048,576 rows, however few are filled.
	maxBlank    = 4 << 20
	maxGapLines = 2_000_000
	maxGapBytes = 128 << 20

	// Past gzipGrace, a file may be maxExpansion times its packed size. Users pack about tenfold, and padding a thousandfold.
	gzipGrace    = 64 << 20
	maxExpansion = 300

	maxRecords = 50_000_000
	// Past maxWaste records that are of no use, there must be a good one for every wastePerUser of them.
	maxWaste     = 100_000
	maxSkipped   = 1_000_000
	wastePerUser = 10

	// maxHashBytes bounds --auth0-hashes, which is held in memory.
	maxHashBytes = 512 << 20
	// maxNames is how many different names from the file the notes quote.
	maxNames = 200
	// maxProblems is how many are told of one record.
	maxProblems = 20
)

var (
	errTooWide = errors.New("has more than 16,384 cells or fields; export only the ones that are needed")
	errTooDeep = errors.New("is nested more than 2,000 levels deep; look for a bracket that is not closed")
	errTooMany = errors.New("has more than a million JSON values, or a list of more than 100,000; export only what is needed")
)

// checkJSON refuses, before it is parsed, text that would take many times its size in memory.
func checkJSON(text []byte) error {
	depth, values, items, quoted := 0, 0, 0, false
	text = bytes.TrimSpace(text)
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case quoted && b == '\\':
			i++
		case b == '"':
			quoted = !quoted
		case quoted:
		case b == '{', b == '[':
			if depth++; depth > maxDepth {
				return errTooDeep
			}
		case b == '}', b == ']':
			depth--
		case b == ',':
			if values++; depth == 1 {
				items++
			}
		}
	}
	switch {
	case items >= maxFields && text[0] == '{':
		return errTooWide
	case items >= maxItems, values >= maxValues:
		return errTooMany
	}
	return nil
}

// unpacker is gzip that stops when what comes out is out of proportion to what goes in.
type unpacker struct {
	*gzip.Reader
	packed, unpacked int64
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func newUnpacker(file io.Reader) (u *unpacker, err error) {
	u = &unpacker{}
	u.Reader, err = gzip.NewReader(bufio.NewReader(readerFunc(func(p []byte) (int, error) {
		if u.packed > 2*u.unpacked+maxBlank { // empty blocks yield nothing, for ever
			return 0, errors.New("this gzip file is mostly padding; unpack it, and import what it holds")
		}
		n, err := file.Read(p)
		u.packed += int64(n)
		return n, err
	})))
	return u, err
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.unpacked > max(gzipGrace, maxExpansion*u.packed) {
		return 0, errors.New("this gzip file expands more than 300 times, which an export does not; if it is one, unpack it first")
	}
	n, err := u.Reader.Read(p)
	u.unpacked += int64(n)
	return n, err
}

// tally stops an import whose records are nearly all of no use.
type tally struct {
	skipInvalid                       bool
	good, invalid, unrelated, repeats int64
	// recent holds digests of users, each in place of an earlier one. It only notices a flood: the database finds every repeat.
	recent [1 << 16]uint64
	seed   maphash.Seed
}

func newTally(o Options) *tally { return &tally{skipInvalid: o.SkipInvalid, seed: maphash.MakeSeed()} }

// user counts a valid record, by what makes it the user that it is.
func (t *tally) user(names [2]string) {
	digest := maphash.Comparable(t.seed, names)
	if slot := &t.recent[digest%uint64(len(t.recent))]; *slot == digest {
		t.repeats++
	} else {
		*slot = digest
		t.good++
	}
}

func (t *tally) check(line int64) error {
	allowed := max(maxWaste, wastePerUser*t.good)
	switch {
	case t.invalid > allowed && (!t.skipInvalid || t.invalid > maxSkipped):
		return fmt.Errorf("line %d: stopped, because %d records so far are invalid and only %d are valid; correct the file", line, t.invalid, t.good)
	case t.unrelated > allowed:
		return fmt.Errorf("line %d: stopped, because %d records so far have no field of a user; check that this is the right export", line, t.unrelated)
	case t.repeats > allowed:
		return fmt.Errorf("line %d: stopped, because %d records so far repeat an earlier one; export each user once", line, t.repeats)
	}
	return nil
}

// name readies text from the file for a note. Past maxNames they share one note, so that notes cannot fill memory.
func (c *converter) name(text string) string {
	if text = input.Clean(text, 64); !c.named[text] {
		if len(c.named) >= maxNames {
			return "…"
		}
		c.named[strings.Clone(text)] = true
	}
	return text
}
