// Package textfile reads text files as editors and spreadsheets save them.
package textfile

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// mostMarks allows for programs that each add a byte-order mark of their own.
const mostMarks = 100

// NewReader yields UTF-8 without a byte-order mark. It recognises UTF-16 and UTF-32 by their mark or by the
// zero bytes around a first ASCII character. Anything else passes through unchanged, so that the caller can
// refuse invalid UTF-8 with a line number rather than guess at a code page.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // a read error comes back on the next read
	if wide := detect(head); wide != nil {
		buffered = bufio.NewReader(wide.NewDecoder().Reader(buffered))
	}
	for range mostMarks {
		if head, _ = buffered.Peek(3); string(head) != "\ufeff" {
			break
		}
		_, _ = buffered.Discard(3)
	}
	return buffered
}

func detect(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch {
	case head[2] == 0 && head[3] == 0 && head[0] != 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[0] == 0 && head[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}), head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte{0xfe, 0xff}), head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
