package transfer

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/mintmark/mintmark/internal/base/textfile"
)

// headBytes is how much of the file is looked at to tell its layout.
const headBytes = 256 << 10

// readRecords streams a CSV, JSON or JSON Lines file, gzipped or not.
func readRecords(file io.Reader, encoding string, yield func(*record) error) error {
	text, err := decode(file, encoding)
	if err != nil {
		return err
	}
	head, err := text.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	in := &lineReader{from: text, loneCR: !bytes.Contains(head, []byte("\n"))}
	if in.loneCR {
		head = bytes.ReplaceAll(head, []byte("\r"), []byte("\n"))
	}
	yield = in.counting(yield)
	switch start := bytes.TrimSpace(head); {
	case len(head) == headBytes && len(start) == 0:
		return errors.New("the file is empty for its first 256 KiB; remove the white space before its first record")
	case len(start) == 0:
		return errors.New("the file is empty")
	case isClerkPage(start):
		return readJSON(in, "data", yield)
	case isJSONLines(start):
		return readJSONLines(in, yield)
	case start[0] == '{' || start[0] == '[':
		return readJSON(in, "users", yield)
	}
	return readCSV(in, string(head), yield)
}

func decode(file io.Reader, encoding string) (*bufio.Reader, error) {
	buffered := bufio.NewReader(file)
	magic, _ := buffered.Peek(4) // a read error comes back on the next read
	switch file = buffered; {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		unpacked, err := newUnpacker(buffered)
		if err != nil {
			return nil, err
		}
		file = unpacked
	case string(magic) == "PK\x03\x04", string(magic) == "\xd0\xcf\x11\xe0":
		return nil, errors.New("this is a workbook or a zip archive; unpack it, or save the sheet as CSV in UTF-8")
	}
	if encoding != "" {
		named, err := htmlindex.Get(encoding)
		if err != nil {
			return nil, fmt.Errorf("--encoding %q is not known; try one such as windows-1252, iso-8859-2, macintosh or shift_jis", encoding)
		}
		file = named.NewDecoder().Reader(file)
	}
	return bufio.NewReaderSize(textfile.NewReader(file), headBytes), nil
}
