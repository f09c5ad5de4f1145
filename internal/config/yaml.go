package config

import (
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
)

var quotedRE = regexp.MustCompile(`".*"|'.{4,}'`)

// parseYAML reads one document within the bounds. It returns the body, which is nil for an empty file, with its
// aliases filled in, and how many bytes that makes.
func parseYAML(name string, r io.Reader) (body ast.Node, expanded int, err error) {
	text, err := readText(name, r)
	if err != nil {
		return nil, 0, err
	}
	if line, err := checkRuns(text); err != nil {
		return nil, 0, fmt.Errorf("%s:%d: %w", name, line, err)
	}
	tokens := lexer.Tokenize(text)
	if at, err := checkOutline(tokens); err != nil {
		return nil, 0, fmt.Errorf("%s:%d: %w", name, at.Position.Line, err)
	}
	parsed, err := parser.Parse(tokens, 0)
	if err != nil {
		if at := unquotedColor(tokens); at != nil {
			return nil, 0, fmt.Errorf("%s:%d: not valid YAML: %s", name, at.Position.Line, quoteTheColor)
		}
		// The library's full message quotes the file, secrets and all.
		var syntax yaml.Error
		if errors.As(err, &syntax) && syntax.GetToken() != nil {
			return nil, 0, fmt.Errorf("%s:%d: not valid YAML: %s; indent with spaces, and put quotes around a value that has special characters",
				name, syntax.GetToken().Position.Line, quotedRE.ReplaceAllString(syntax.GetMessage(), "…"))
		}
		return nil, 0, fmt.Errorf("%s: not valid YAML", name)
	}
	seen := false
	for _, doc := range parsed.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if seen {
			return nil, 0, fmt.Errorf("%s: a second YAML document starts here; remove the --- before it", lineOf(name, doc.Body))
		}
		seen = true
		k := &linker{anchors: map[string]anchored{}}
		linked, size := k.link(doc.Body)
		if k.err != nil {
			return nil, 0, fmt.Errorf("%s: %w", lineOf(name, k.failed), k.err)
		}
		body, expanded = linked, size.bytes
	}
	return body, expanded, nil
}

func lineOf(name string, node ast.Node) string {
	return fmt.Sprintf("%s:%d", name, node.GetToken().Position.Line)
}
