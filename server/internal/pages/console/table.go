package console

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/server/internal/pages"
)

const tableRows = 50

func tablePage(v *pages.Visit) paging.Request {
	return paging.Request{Limit: strconv.Itoa(tableRows), Cursor: v.Query("cursor")}
}

// table is one page of a list under a form of filters.
type table[Row any] struct {
	*paging.List[Row]
	// First is the path of this list from its start.
	First    string
	Filtered bool
	// Refused names the filters whose values are wrong.
	Refused map[string]bool
	form    url.Values
}

// newTable keeps the form on the page when a filter is wrong, so that it can be corrected.
func newTable[Row any](v *pages.Visit, path string, filters []string, list *paging.List[Row], err error) (table[Row], error) {
	t := table[Row]{List: list, First: withFilters(v, path, filters), Filtered: slices.ContainsFunc(filters, v.Form.Has), Refused: map[string]bool{}, form: v.Form}
	if !fault.Is(err, fault.ValidationFailed) {
		return t, err
	}
	v.Failure, t.List = fault.From(err), &paging.List[Row]{}
	for _, field := range v.Failure.Fields {
		t.Refused[field.Field] = true
	}
	return t, nil
}

func withFilters(v *pages.Visit, path string, filters []string) string {
	var pairs []string
	for _, name := range filters {
		pairs = append(pairs, name, v.Form.Get(name))
	}
	return pages.WithQuery(path, pairs...)
}

// Chose reads a filter as the operations do, in any case.
func (t table[Row]) Chose(filter, value string) bool {
	return strings.EqualFold(strings.TrimSpace(t.form.Get(filter)), value)
}
