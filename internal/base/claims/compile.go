package claims

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
)

const (
	// maxBytes is of the claims as compact JSON. They ride in every access token, and so in headers.
	maxBytes = 4 << 10
	maxDepth = 8
)

// Compiler turns a client's claims into a Set.
type Compiler struct {
	// Fail is told of each problem. The path is empty, or continues that of the claims, as in ".hasura.roles[0]".
	Fail func(path, message string)
	// Expand, if set, is applied to each text before its placeholders are read.
	Expand func(string) (string, error)
}

// Compile reads a JSON object. The Set is of no use if Fail was called.
func (c Compiler) Compile(raw json.RawMessage) Set {
	var members map[string]json.RawMessage
	if json.Unmarshal(raw, &members) != nil {
		c.Fail("", "must be a JSON object, with a value for each claim")
		return nil
	}
	if len(JSON(members)) > maxBytes {
		c.Fail("", "must be at most 4 KiB as JSON, so that a token fits in a header")
		return nil
	}
	set := Set{}
	for _, name := range sortedKeys(members) {
		path := "." + input.Clean(name, 200)
		c.checkName(path, name)
		if string(members[name]) == "null" {
			set[name] = func(Values) json.RawMessage { return nil }
			continue
		}
		var is kind
		set[name], is = c.compile(path, members[name], 1)
		if want, ours := replaceable[name]; ours && is != unknown && is != want {
			c.Fail(path, "replaces a claim of Mintmark's, so it must be "+string(want))
		}
	}
	return set
}

// checkName allows for decoders such as Go's, which would read SUB as sub.
func (c Compiler) checkName(path, name string) {
	like := func(ours string) bool { return strings.EqualFold(ours, name) }
	_, replaces := replaceable[name]
	switch {
	case slices.ContainsFunc(reserved, like):
		c.Fail(path, "cannot be set or removed, because verifiers rely on it; choose another name")
	case !replaces && slices.ContainsFunc(sortedKeys(replaceable), like):
		c.Fail(path, "differs from a claim of Mintmark's only in case, and some verifiers would confuse the two; choose another name")
	default:
		c.checkKey(path, name)
	}
}

func (c Compiler) checkKey(path, key string) {
	if line, err := input.RequiredLine(key, 200); err != nil || line != key || strings.ContainsAny(key, "{}") {
		c.Fail(path, "needs a name of up to 200 characters on one line, without braces or spaces at its ends")
	}
}

func (c Compiler) compile(path string, raw json.RawMessage, depth int) (value, kind) {
	switch {
	case depth > maxDepth:
		c.Fail(path, fmt.Sprintf("is nested more than %d levels deep", maxDepth))
		return nil, unknown
	case raw[0] == '"':
		return c.compileText(path, asText(raw))
	case raw[0] == '[':
		return c.compileList(path, raw, depth)
	case raw[0] == '{':
		return c.compileObject(path, raw, depth)
	}
	return func(Values) json.RawMessage { return raw }, other
}

func (c Compiler) compileList(path string, raw json.RawMessage, depth int) (value, kind) {
	var items []json.RawMessage
	_ = json.Unmarshal(raw, &items) // Compile has checked the syntax
	parts, whole := make([]value, len(items)), texts
	for i, item := range items {
		var is kind
		if parts[i], is = c.compile(fmt.Sprintf("%s[%d]", path, i), item, depth+1); is != text && is != unknown {
			whole = other
		}
	}
	return func(values Values) json.RawMessage {
		filled := make([]json.RawMessage, 0, len(parts))
		for _, part := range parts {
			if item := part(values); item != nil {
				filled = append(filled, item)
			}
		}
		return JSON(filled)
	}, whole
}

func (c Compiler) compileObject(path string, raw json.RawMessage, depth int) (value, kind) {
	var members map[string]json.RawMessage
	_ = json.Unmarshal(raw, &members) // Compile has checked the syntax
	parts := map[string]value{}
	for _, key := range sortedKeys(members) {
		if len(members) == 1 && string(members[key]) == "null" { // which is how YAML reads {email}
			c.Fail(path, fmt.Sprintf(`is an object with no value in it; a placeholder needs quotes, as in "{%s}"`, input.Clean(key, 64)))
			return nil, unknown
		}
		at := path + "." + input.Clean(key, 200)
		c.checkKey(at, key)
		parts[key], _ = c.compile(at, members[key], depth+1)
	}
	return func(values Values) json.RawMessage {
		filled := make(map[string]json.RawMessage, len(parts))
		for key, part := range parts {
			if member := part(values); member != nil {
				filled[key] = member
			}
		}
		return JSON(filled)
	}, object
}

var (
	bracesRE   = regexp.MustCompile(`\{[^{}]*\}`)
	metadataRE = regexp.MustCompile(`^app_metadata(\.[^.\s]+)+$`)
)

func (c Compiler) compileText(path, typed string) (value, kind) {
	if c.Expand != nil {
		var err error
		if typed, err = c.Expand(typed); err != nil {
			c.Fail(path, err.Error())
			return nil, unknown
		}
	}
	names, between := bracesRE.FindAllString(typed, -1), bracesRE.Split(typed, -1)
	if strings.ContainsAny(strings.Join(between, ""), "{}") {
		c.Fail(path, "has a brace that belongs to no placeholder; write one as {email}")
	}
	for i, braced := range names {
		names[i] = braced[1 : len(braced)-1]
		if _, known := placeholders[names[i]]; !known && !metadataRE.MatchString(names[i]) {
			c.Fail(path, fmt.Sprintf("has %s, which is no placeholder; use one of %s or app_metadata.PATH", input.Clean(braced, 64), strings.Join(sortedKeys(placeholders), ", ")))
		}
	}
	if len(names) == 1 && typed == "{"+names[0]+"}" {
		return func(values Values) json.RawMessage { return values(names[0]) }, placeholders[names[0]]
	}
	return func(values Values) json.RawMessage {
		filled := between[0]
		for i, name := range names {
			part := values(name)
			if part == nil {
				return nil
			}
			filled += asText(part) + between[i+1]
		}
		return JSON(filled)
	}, text
}
