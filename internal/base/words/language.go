package words

import (
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/language"
)

// Language is one that is on offer.
type Language struct {
	// Tag is for lang attributes and Content-Language.
	Tag string
	// Name is the language's own name for itself.
	Name string
	// Direction is ltr or rtl.
	Direction string

	tag language.Tag
	// files are asked in order. The last is English, which has every message.
	files []func() *File
}

var rightToLeft = strings.Fields("Arab Hebr Thaa Syrc Nkoo Adlm Rohg Mand Samr")

func directionOf(tag language.Tag) string {
	if script, _ := tag.Script(); slices.Contains(rightToLeft, script.String()) {
		return "rtl"
	}
	return "ltr"
}

func newLanguage(tag language.Tag, name string, files []func() *File) *Language {
	return &Language{Tag: tag.String(), Name: name, Direction: directionOf(tag), tag: tag, files: files}
}

// IsEnglish reports whether the API's own messages need no translation.
func (l *Language) IsEnglish() bool { return related(l.tag, language.English) }

// Text is plain text. The zero Phrase gives "".
func (l *Language) Text(p Phrase) string { return l.fill(p, func(s string) string { return s }) }

// HTML escapes the message and its values, except those that are template.HTML.
func (l *Language) HTML(p Phrase) template.HTML {
	return template.HTML(l.fill(p, template.HTMLEscapeString))
}

var placeholderRE = regexp.MustCompile(`\{[a-z_]+\}`)

// fill reads the message once, so that a value which looks like a placeholder stays as it is.
func (l *Language) fill(p Phrase, escape func(string) string) string {
	return placeholderRE.ReplaceAllStringFunc(escape(l.message(p)), func(placeholder string) string {
		switch value := p.value(placeholder[1 : len(placeholder)-1]).(type) {
		case nil:
			return placeholder
		case Phrase:
			return l.fill(value, escape)
		case time.Duration:
			return l.fill(Span(value), escape)
		case time.Time:
			return l.fill(Moment(value), escape)
		case template.HTML:
			return l.isolate(string(value))
		case string:
			if strings.Contains(value, "://") { // a mail program would take the closing mark for part of the link
				return escape(value)
			}
			return l.isolate(escape(value))
		default:
			return escape(fmt.Sprint(value))
		}
	})
}

// isolate keeps a name or an address from rearranging a right-to-left sentence around it (UAX #9 §2.4).
func (l *Language) isolate(value string) string {
	if l.Direction == "rtl" {
		return "\u2068" + value + "\u2069"
	}
	return value
}

// borrowed lets the fallback's words keep their direction on a right-to-left page. A link must stay bare, as in fill.
func (l *Language) borrowed(text string, from *File) string {
	if l.Direction == "ltr" || directionOf(from.tag) == "rtl" || strings.Contains(text, "{url}") ||
		!strings.ContainsFunc(placeholderRE.ReplaceAllString(text, ""), unicode.IsLetter) {
		return text
	}
	return "\u2066" + text + "\u2069"
}

func (l *Language) message(p Phrase) string {
	if p.ID == "" {
		return ""
	}
	for _, file := range l.files {
		if text := file().form(p.ID, p.value("count")); text != "" {
			return l.borrowed(text, file())
		}
	}
	return p.ID
}
