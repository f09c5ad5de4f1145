package pages

import (
	"cmp"
	"fmt"
	"html/template"
	"net/url"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/storage"
)

// wording is the functions that templates have. Those of the last row speak English, and are for the console.
func wording() template.FuncMap {
	return template.FuncMap{
		"join": strings.Join, "text": func(s *string) string { return *cmp.Or(s, new("")) }, "escape": url.PathEscape,
		"link": anchor(""), "outward": anchor(` target="_blank" rel="noreferrer"`),
		"strong": element("<strong>", "</strong>"), "code": element("<code>", "</code>"), "typed": element(`<strong class="code">`, "</strong>"),
		"when": formatTime("2 Jan 2006, 15:04 UTC"), "date": formatTime("2 Jan 2006"), "device": speech{words.English()}.Device, "lasting": fault.Wait, "number": number,
	}
}

// element returns a function that puts text between two tags, for a message's placeholder.
func element(start, end string) func(string) template.HTML {
	return func(text string) template.HTML { return template.HTML(start + template.HTMLEscapeString(text) + end) }
}

// anchor is element for a link, whose address was made here or comes from the config.
func anchor(attributes string) func(address, text string) template.HTML {
	return func(address, text string) template.HTML {
		return element(`<a href="`+template.HTMLEscapeString(address)+`"`+attributes+">", "</a>")(text)
	}
}

func formatTime(layout string) func(storage.Time) string {
	return func(t storage.Time) string {
		if t == 0 {
			return "Never"
		}
		return t.UTC().Format(layout)
	}
}

// number groups thousands.
func number(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
}
