// Package paging cuts lists into pages that stay right while rows come and go.
package paging

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/storage"
)

const (
	defaultLimit = 50
	maxLimit     = 200
)

// Request holds the limit and cursor parameters as they came. Both may be empty.
type Request struct{ Limit, Cursor string }

// List is one page. Next is nil on the last.
type List[T any] struct {
	Items []T     `json:"items"`
	Next  *string `json:"next_cursor"`
}

// Fetch runs a query, and shows each row as an item with its position.
func Fetch[Row, Item any](r Request, query func(storage.Page) ([]Row, error), show func(*Row) (Item, storage.Position)) (*List[Item], error) {
	p, err := r.parse()
	if err != nil {
		return nil, err
	}
	rows, err := query(storage.Page{Limit: p.Limit + 1, After: p.After}) // one more tells whether there is a next page
	if err != nil {
		return nil, err
	}
	list := &List[Item]{Items: make([]Item, min(len(rows), p.Limit))}
	var last storage.Position
	for i := range list.Items {
		list.Items[i], last = show(&rows[i])
	}
	if len(rows) > p.Limit {
		list.Next = new(encodeCursor(last))
	}
	return list, nil
}

// All reads every page of a list.
func All[Item any](fetch func(Request) (*List[Item], error)) ([]Item, error) {
	all := []Item{}
	err := Each(fetch, func(item Item) error {
		all = append(all, item)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// Each visits every item of a list, and holds one page at a time.
func Each[Item any](fetch func(Request) (*List[Item], error), visit func(Item) error) error {
	for r := (Request{Limit: strconv.Itoa(maxLimit)}); ; {
		list, err := fetch(r)
		if err != nil {
			return err
		}
		for _, item := range list.Items {
			if err := visit(item); err != nil {
				return err
			}
		}
		if list.Next == nil {
			return nil
		}
		r.Cursor = *list.Next
	}
}

// Cut pages a short list that was read whole, newest first.
func Cut[Item any](r Request, whole []Item, position func(Item) storage.Position) (*List[Item], error) {
	return Fetch(r, func(p storage.Page) ([]Item, error) {
		if i := slices.IndexFunc(whole, func(item Item) bool { return position(item) == p.After }); i >= 0 {
			return whole[i+1:], nil
		}
		// The cursor's item may have gone. Others of the same age then repeat, rather than be missed.
		return slices.DeleteFunc(slices.Clone(whole), func(item Item) bool { return p.After.ID != "" && position(item).At > p.After.At }), nil
	}, func(item *Item) (Item, storage.Position) { return *item, position(*item) })
}

func (r Request) parse() (p storage.Page, err error) {
	var bad fault.Fields
	if p.Limit = defaultLimit; r.Limit != "" {
		var ok bool
		if p.Limit, ok = input.Capped(r.Limit, maxLimit); !ok || p.Limit == 0 {
			bad.Add("limit", "must be a positive whole number")
		}
	}
	if r.Cursor != "" {
		if p.After, err = decodeCursor(r.Cursor); err != nil {
			bad.Add("cursor", "must be a next_cursor from this list")
		}
	}
	return p, bad.Err()
}

const cursorFormat = "%d %d %q %q"

func encodeCursor(p storage.Position) string {
	return base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, cursorFormat, p.Stage, p.At, p.Key, p.ID))
}

func decodeCursor(cursor string) (p storage.Position, err error) {
	decoded, err := base64.RawURLEncoding.DecodeString(cursor)
	if err == nil {
		_, err = fmt.Sscanf(string(decoded), cursorFormat, &p.Stage, &p.At, &p.Key, &p.ID)
	}
	return p, errors.Join(err, input.Storable(p.Key), input.Storable(p.ID))
}
