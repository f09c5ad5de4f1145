package transfer

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mintmark/mintmark/internal/base/input"
)

// record is a row of a CSV file or an object of a JSON one, so that each format is read once for both.
type record struct {
	line int64
	// fields are by key. A JSON object or list stays as its text, and null is empty.
	fields map[string]string
	// broken says why the record could not be read.
	broken error
	// asked lists the keys that a format has looked for, so that the rest are not lost without a word.
	asked []string
	// inRealm marks a user in a Keycloak realm. One that was written by hand may have no other sign of it.
	inRealm bool
}

// key makes "E-Mail Address", "email_address" and "emailAddress" the same. Auth0's _id stays apart from id.
func key(name string) string {
	if name == "_id" {
		return name
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// get returns the first of these fields that has a value.
func (r *record) get(keys ...string) string {
	r.asked = append(r.asked, keys...)
	for _, k := range keys {
		if value := r.fields[k]; value != "" {
			return value
		}
	}
	return ""
}

func (r *record) has(keys ...string) bool {
	return slices.ContainsFunc(keys, func(k string) bool {
		_, ok := r.fields[k]
		return ok
	})
}

var errNotUTF8 = errors.New("is not UTF-8 text; save the file as UTF-8, or name its code page, as in --encoding windows-1252")

func jsonRecord(line int64, raw []byte) *record {
	var members map[string]json.RawMessage
	if !utf8.Valid(raw) {
		return &record{line: line, broken: errNotUTF8}
	}
	if err := checkJSON(raw); err != nil {
		return &record{line: line, broken: err}
	}
	if json.Unmarshal(raw, &members) != nil { // its message may quote a secret
		return &record{line: line, broken: errors.New("is not a whole JSON object")}
	}
	r := &record{line: line, fields: make(map[string]string, len(members))}
	for name, value := range members {
		r.set(name, value)
	}
	return r
}

func (r *record) set(name string, value json.RawMessage) {
	text, k := string(value), key(name)
	if text == "null" {
		text = ""
	} else if text[0] == '"' && strings.Contains(text, `\`) {
		_ = json.Unmarshal(value, &text) // the decoder has checked it
	} else if text[0] == '"' {
		text = text[1 : len(text)-1]
	}
	text = fieldText(k, strings.TrimSpace(text))
	if earlier := r.fields[k]; earlier != "" && text != "" && earlier != text {
		r.broken = fmt.Errorf("has two different values for %s", input.Clean(k, 40))
	}
	r.fields[k] = cmp.Or(text, r.fields[k])
}

// nested reads a field that holds an object. It is empty if the field is.
func (r *record) nested(k string) *record { return jsonRecord(r.line, []byte(cmp.Or(r.get(k), "{}"))) }

// list reads a field that holds a list of objects.
func (r *record) list(k string) (items []*record, err error) {
	if r.get(k) == "" {
		return nil, nil
	}
	text, raws := []byte(r.get(k)), []json.RawMessage(nil)
	if err := checkJSON(text); err != nil {
		return nil, err
	}
	if json.Unmarshal(text, &raws) != nil {
		return nil, errors.New("must be a JSON list")
	}
	for _, raw := range raws {
		item := jsonRecord(r.line, raw)
		if item.broken != nil {
			return nil, errors.New("must be a JSON list of objects")
		}
		items = append(items, item)
	}
	return items, nil
}
