package transfer

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// isJSONLines goes by the first two lines, so that one broken line is reported as that.
func isJSONLines(head []byte) bool {
	lines := bytes.SplitN(head, []byte("\n"), 3)
	for _, line := range lines[:min(2, len(lines))] {
		if !bytes.HasPrefix(line, []byte("{")) || len(bytes.TrimSpace(line)) == 1 {
			return false
		}
		var members map[string]json.RawMessage
		if json.Unmarshal(line, &members) == nil {
			return members["users"] == nil && !isKeycloakUserFile(members)
		}
		if bytes.Contains(line, []byte(`"users"`)) {
			return false
		}
	}
	return false
}

func readJSONLines(in *lineReader, yield func(*record) error) error {
	return eachLine(in, bufio.NewReader(in), 0, func(line int64, text []byte) error { return yield(jsonRecord(line, text)) })
}

// document streams JSON whose records are in a list: at the top, or under "users" in an object, or in several such objects.
type document struct {
	*json.Decoder
	in    *lineReader
	yield func(*record) error
	// listKey is what stands for "users".
	listKey string
	realms  keycloakRealms
}

func readJSON(in *lineReader, listKey string, yield func(*record) error) (err error) {
	d := document{json.NewDecoder(in), in, yield, listKey, keycloakRealms{}}
	for err == nil && d.More() {
		err = d.value(true)
	}
	if err == nil {
		if _, err = d.Token(); errors.Is(err, io.EOF) {
			return nil
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("line %d: the JSON ends too soon; the file may be cut short", in.lineAt(in.offset))
	}
	if err != nil && strings.HasSuffix(err.Error(), "exceeded max depth") { // the decoder's own limit has no other mark
		return fmt.Errorf("line %d: this record %w", in.lineAt(d.InputOffset()), errTooDeep)
	}
	if err == nil || errors.As(err, new(*json.SyntaxError)) { // its message may quote a secret
		return fmt.Errorf("line %d: the JSON from here on is not valid; look for a stray comma, quote or comment, or a code page that needs --encoding", in.lineAt(d.InputOffset()))
	}
	return err
}

func (d document) value(top bool) error {
	opening, err := d.Token()
	switch {
	case err != nil:
		return err
	case opening == json.Delim('{'):
		return d.object()
	case opening == json.Delim('[') && top:
		return d.each(func() error { return d.value(false) })
	}
	return fmt.Errorf("line %d: each user must be a JSON object", d.in.lineAt(d.InputOffset()))
}

// each reads to the end of a list or object.
func (d document) each(read func() error) error {
	for d.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := d.Token()
	return err
}

// object is a record, unless it turns out to hold a list of them.
func (d document) object() error {
	r, wraps, members := &record{line: d.in.lineAt(d.InputOffset()), fields: map[string]string{}}, false, 0
	err := d.each(func() error {
		name, err := d.Token()
		if err != nil {
			return err
		}
		if name == d.listKey {
			wraps = true
			if err := d.realms.admit(r); err != nil {
				return err
			}
			return d.users(r.has("realm"))
		}
		var value json.RawMessage
		if err := d.Decode(&value); err != nil {
			return err
		}
		if r.set(fmt.Sprint(name), value); !utf8.Valid(value) {
			r.broken = errNotUTF8
		}
		if members++; members > maxFields {
			return fmt.Errorf("line %d: this record %w", r.line, errTooWide)
		}
		r.broken = cmp.Or(r.broken, checkJSON(value))
		return nil
	})
	if err != nil {
		return err
	}
	if unreadable := checkKeycloakRealm(r); unreadable != nil {
		return d.yield(&record{line: r.line, broken: unreadable})
	}
	if wraps {
		return nil
	}
	return d.yield(r)
}

func (d document) users(inRealm bool) error {
	if opening, err := d.Token(); err != nil || opening != json.Delim('[') {
		return cmp.Or(err, fmt.Errorf("line %d: users must be a JSON list", d.in.lineAt(d.InputOffset())))
	}
	return d.each(func() error {
		var raw json.RawMessage
		if err := d.Decode(&raw); err != nil {
			return err
		}
		r := jsonRecord(d.in.lineAt(d.InputOffset()-int64(len(raw))), raw)
		r.inRealm = inRealm
		return d.yield(r)
	})
}
