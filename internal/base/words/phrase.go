// Package words puts the messages of pages and mail into a reader's language. The messages are in web/messages, and
// an operator's files lie over those.
package words

import (
	"errors"
	"strings"
)

// Phrase is a message with its values, in no language yet. The zero Phrase says nothing.
type Phrase struct {
	ID string
	// values has pairs of a placeholder's name and its value.
	values []any
}

// Say takes pairs of a placeholder's name and its value: a string, a whole number, a time.Duration, a time.Time or
// another Phrase, and in HTML also a template.HTML. The number named count picks the plural form.
//
// Write the id and the names as literals, so that TestEveryMessageIsUsedWithItsPlaceholders can find them.
func Say(id string, pairs ...any) Phrase { return Phrase{id, pairs} }

func (p Phrase) value(name string) any {
	for i := 0; i+1 < len(p.values); i += 2 {
		if p.values[i] == name {
			return p.values[i+1]
		}
	}
	return nil
}

// Then joins two sentences. Not every language puts a space between them.
func (p Phrase) Then(next Phrase) Phrase {
	return Say("join.sentences", "first", p, "second", next)
}

// AnyOf is a placeholder's value that joins names as alternatives.
func AnyOf(names []string) any {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return Say("join.or", "first", names[0], "second", AnyOf(names[1:]))
}

// problem is what is wrong with one input.
type problem struct{ Phrase }

// Problem is an error that a page can show beside its field. In English its message is "This is required.", and
// the error's text is the part that continues the field's name: "is required".
func Problem(id string, pairs ...any) error { return &problem{Say(id, pairs...)} }

func (p *problem) Error() string {
	return strings.TrimSuffix(strings.TrimPrefix(English().Text(p.Phrase), "This "), ".")
}

// In returns the phrase of a Problem, or the zero Phrase for any other error.
func In(err error) Phrase {
	if p := (*problem)(nil); errors.As(err, &p) {
		return p.Phrase
	}
	return Phrase{}
}
