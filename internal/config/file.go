package config

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
)

// fileReader walks the YAML tree itself, because it needs the line of every setting and scalars exactly as
// they were typed: a client_id of 0123 is not the number 83.
type fileReader struct {
	*loader
	name string
}

func (l *loader) readFile(name string, r io.Reader) error {
	body, expanded, err := parseYAML(name, r)
	if body != nil {
		l.expanded = expanded
		(&fileReader{loader: l, name: name}).read(body, l.root())
	}
	return err
}

func (f *fileReader) at(node ast.Node) string { return lineOf(f.name, node) }

func (f *fileReader) failAt(node ast.Node, format string, args ...any) {
	f.problems = append(f.problems, errors.New(f.at(node)+": "+strings.TrimSpace(fmt.Sprintf(format, args...))))
}

// resolve looks through tags. It returns nil after reporting an alias, which the linker found no anchor for.
func (f *fileReader) resolve(node ast.Node) ast.Node {
	switch n := node.(type) {
	case *ast.AliasNode:
		f.failAt(n, "a value that starts with * names an anchor, and there is none of this name; put quotes around the value")
		return nil
	case *ast.TagNode:
		if !strings.HasPrefix(n.Start.Value, "!!") {
			f.failAt(n, "a value that starts with ! needs quotes around it")
			return nil
		}
		return f.resolve(n.Value)
	}
	return node
}

func (f *fileReader) read(node ast.Node, s setting) {
	if node = f.resolve(node); node == nil || len(f.problems) > maxProblems {
		return
	}
	if text, ok := node.(*ast.StringNode); s.isCondition() && (node.Type() == ast.NullType || ok && text.Value == "") {
		f.failAt(node, "%s %s", s.path, blankCondition)
		return
	}
	if node.Type() == ast.NullType {
		if s.secret && !strings.HasPrefix(s.path, "webhooks[") { // whose own check says how to make one
			f.failAt(node, `%s has no value; put quotes around a secret that starts with # or &, or write "" for none`, s.path)
		} else if strings.HasPrefix(s.key(), "jwks") && strings.HasPrefix(s.path, "clients[") {
			f.failAt(node, "%s has no value, which would make the client public; give it one, or remove it", s.path)
		} else if s.path == "theme.color" {
			f.failAt(node, `%s has no value; %s, or write "" for none`, s.path, quoteTheColor)
		}
		return
	}
	if text, ok := node.(*ast.StringNode); ok && text.Value == "" && f.isSet(s.path) && !strings.HasPrefix(f.sources[s.path], f.name) {
		return // a blank copied from the defaults does not hide DATABASE_URL
	}
	if s.path != "" {
		f.sources[s.path] = f.at(node)
	}
	switch {
	case s.value.Type() == reflect.TypeFor[json.RawMessage]():
		f.readFreeForm(node, s)
	case s.isScalar():
		f.readScalar(node, s)
	case s.value.Kind() == reflect.Slice:
		f.readList(node, s)
	default:
		f.readMapping(node, s)
	}
}

func (f *fileReader) readScalar(node ast.Node, s setting) {
	var typed string
	switch n := node.(type) {
	case *ast.LiteralNode:
		typed = strings.TrimRight(n.Value.Value, "\n")
	case ast.ScalarNode:
		typed = n.GetToken().Value
	default:
		f.failAt(node, "%s takes a single value; put quotes around one that has brackets or a colon", s.path)
		return
	}
	text, err := f.expand(typed, s)
	if err == nil {
		err = s.set(text)
	}
	if err != nil {
		f.failAt(node, "%s %v", s.path, err)
	}
}

func (f *fileReader) readList(node ast.Node, s setting) {
	items := []ast.Node{node}
	if list, ok := node.(*ast.SequenceNode); ok {
		items = list.Values
	} else if node.Type() == ast.MappingType || strings.Contains(node.GetToken().Value, ",") {
		f.failAt(node, `%s takes a list; write it as [a, b], or start each item with "- "`, s.path)
		return
	}
	if len(items) > maxItems {
		f.failAt(node, "%s has more than %d items; list fewer", s.path, maxItems)
		return
	}
	s.resize(len(items))
	for i, item := range items {
		f.read(item, s.item(i))
	}
}

func (f *fileReader) readMapping(node ast.Node, s setting) {
	mapping, ok := node.(*ast.MappingNode)
	if !ok {
		f.failAt(node, `%s needs "key: value" lines here, with a space after each colon`, s.path)
		return
	}
	for _, pair := range mapping.Values { // merged keys first, so that the mapping's own win
		if pair.Key.IsMergeKey() {
			f.merge(pair.Value, s)
		}
	}
	for _, pair := range mapping.Values {
		if pair.Key.IsMergeKey() || len(f.problems) > maxProblems {
			continue
		}
		key, err := pair.Key.GetToken().Value, error(nil)
		if s.isTextMap() { // such a key can be a group's id, which differs between deployments
			key, err = f.expand(key, s)
		}
		if err != nil {
			f.failAt(pair.Key, "%s %v", s.path, err)
		} else if child, ok := s.child(key); ok {
			f.read(pair.Value, child)
		} else {
			f.failAt(pair.Key, "unknown key %q; %s", s.join(key), s.suggest(key))
		}
	}
}

// merge reads a mapping, or a list of them in which the earlier win.
func (f *fileReader) merge(node ast.Node, s setting) {
	switch n := f.resolve(node).(type) {
	case nil:
	case *ast.SequenceNode:
		for _, item := range slices.Backward(n.Values) {
			f.merge(item, s)
		}
	default:
		f.readMapping(n, s)
	}
}

func (f *fileReader) readFreeForm(node ast.Node, s setting) {
	var free map[string]any
	err := yaml.NodeToValue(node, &free)
	if err == nil {
		var encoded []byte
		encoded, err = json.Marshal(free)
		s.value.SetBytes(encoded)
	}
	if err != nil {
		f.failAt(node, `%s needs "key: value" lines that JSON can hold`, s.path)
	}
	f.noteLines(node, s.path)
}

// noteLines records where each part of a free-form value is, for the errors of whatever checks it.
func (f *fileReader) noteLines(node ast.Node, path string) {
	switch n := node.(type) {
	case *ast.MappingNode:
		for _, pair := range n.Values {
			below := path + "." + pair.Key.GetToken().Value
			f.sources[below] = f.at(pair.Key)
			f.noteLines(pair.Value, below)
		}
	case *ast.SequenceNode:
		for i, item := range n.Values {
			below := fmt.Sprintf("%s[%d]", path, i)
			f.sources[below] = f.at(item)
			f.noteLines(item, below)
		}
	}
}
