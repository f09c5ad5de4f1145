package owndata

import (
	"encoding/json"
	"io"

	"github.com/mintmark/mintmark/internal/base/paging"
)

// document writes one indented JSON object, a member at a time. After its first failure it does nothing.
type document struct {
	w      io.Writer
	opened bool
	err    error
}

func (d *document) text(s string) {
	if d.err == nil {
		_, d.err = io.WriteString(d.w, s)
	}
}

// key takes a name that needs no escaping.
func (d *document) key(name string) {
	before := ","
	if !d.opened {
		before, d.opened = "{", true
	}
	d.text(before + "\n  \"" + name + "\": ")
}

func (d *document) close() error {
	d.text("\n}\n")
	return d.err
}

func value[T any](d *document, indent string, v T) {
	if d.err != nil {
		return
	}
	var encoded []byte
	encoded, d.err = json.MarshalIndent(v, indent, "  ")
	d.text(string(encoded))
}

func field[T any](d *document, name string, v T) {
	d.key(name)
	value(d, "  ", v)
}

// list writes every page of a list.
func list[T any](d *document, name string, fetch func(paging.Request) (*paging.List[T], error)) {
	if d.key(name); d.err != nil {
		return
	}
	before, end := "[", "[]"
	d.err = paging.Each(fetch, func(item T) error {
		d.text(before + "\n    ")
		value(d, "    ", item)
		before, end = ",", "\n  ]"
		return d.err
	})
	d.text(end)
}
