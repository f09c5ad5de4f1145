package words

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/goccy/go-yaml/ast"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
	"golang.org/x/text/language"
)

// nameKey is the one key of a file that is not a message.
const nameKey = "language"

// File is the messages of one LANGUAGE.yaml.
type File struct {
	tag language.Tag
	// name is the language's own, if the file gives it.
	name      string
	messages  map[string]*i18n.Message
	localizer *i18n.Localizer
}

// form returns "" for a message that the file lacks. Where it lacks only a plural form, go-i18n gives "other".
func (f *File) form(id string, count any) string {
	if f.messages[id] == nil {
		return ""
	}
	text, _ := f.localizer.Localize(&i18n.LocalizeConfig{MessageID: id, PluralCount: count, TemplateParser: template.IdentityParser{}})
	return text
}

// ReadFile reads an operator's file, whose body is nil if it is empty. It reports every fault, each with the file's name and its line.
func ReadFile(name string, tag language.Tag, body ast.Node) (*File, error) {
	return readFile(name, tag, body, checkAgainstEnglish)
}

func readFile(name string, tag language.Tag, body ast.Node, check func(*i18n.Message) error) (*File, error) {
	f := &File{tag: tag, messages: map[string]*i18n.Message{}}
	root, isMapping := body.(*ast.MappingNode)
	if body == nil {
		root = &ast.MappingNode{}
	} else if !isMapping {
		return nil, fmt.Errorf("%s must have a line such as `login.title: Sign in` for each message", name)
	}
	var faults []error
	for _, entry := range root.Values {
		m, err := readMessage(entry)
		if err == nil && m.ID == nameKey {
			f.name = m.Other
			continue
		} else if err == nil {
			f.messages[m.ID], err = m, check(m)
		}
		if err != nil {
			faults = append(faults, fmt.Errorf("%s:%d: %s %w", name, entry.Key.GetToken().Position.Line, m.ID, err))
		}
	}
	bundle := i18n.NewBundle(tag)
	if err := bundle.AddMessages(tag, slices.Collect(maps.Values(f.messages))...); err != nil {
		faults = append(faults, fmt.Errorf("%s: the plural rules of %s are not known; name the file for a language in Unicode's CLDR", name, tag))
	}
	f.localizer = i18n.NewLocalizer(bundle)
	return f, errors.Join(faults...)
}

func pluralForms(m *i18n.Message) map[string]*string {
	return map[string]*string{"zero": &m.Zero, "one": &m.One, "two": &m.Two, "few": &m.Few, "many": &m.Many, "other": &m.Other}
}

var errNotText = errors.New("must be text, or plural forms (zero, one, two, few, many, other); put quotes around text that starts with {")

func readMessage(entry *ast.MappingValueNode) (m *i18n.Message, err error) {
	m = &i18n.Message{ID: entry.Key.GetToken().Value}
	plurals, isPlural := entry.Value.(*ast.MappingNode)
	if !isPlural {
		m.Other, err = readText(entry.Value)
		return m, err
	}
	for _, form := range plurals.Values {
		text := pluralForms(m)[form.Key.GetToken().Value]
		if text == nil {
			return m, fmt.Errorf("%w; and write an id whole, with its dots", errNotText)
		}
		if *text, err = readText(form.Value); err != nil {
			return m, err
		}
	}
	if m.Other == "" {
		return m, errors.New("needs the plural form other")
	}
	return m, nil
}

// readText takes a scalar as it was typed, and makes it one line.
func readText(node ast.Node) (string, error) {
	var text string
	switch node := node.(type) {
	case *ast.LiteralNode:
		text = node.Value.Value
	case *ast.StringNode, *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode:
		text = node.GetToken().Value
	case *ast.NullNode:
	default:
		return "", errNotText
	}
	switch text = strings.Trim(strings.ReplaceAll(text, "\n", " "), " "); {
	case text == "":
		return "", errors.New("is empty; leave its line out to keep the present wording")
	case strings.ContainsFunc(text, unicode.IsControl):
		return "", errors.New("must not have control characters")
	}
	return text, nil
}
