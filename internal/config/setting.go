package config

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/agnivade/levenshtein"
)

// setting is one addressable place in a Config. The file and the environment both write through it.
type setting struct {
	path   string
	value  reflect.Value
	secret bool
}

func (s setting) join(key string) string { return strings.TrimPrefix(s.path+"."+key, ".") }

func (s setting) key() string { return s.path[strings.LastIndexByte(s.path, '.')+1:] }

func (s setting) isScalar() bool {
	_, parses := s.value.Addr().Interface().(encoding.TextUnmarshaler)
	kind := s.value.Kind()
	return parses || kind != reflect.Struct && kind != reflect.Slice && kind != reflect.Map
}

// children lists the keys of a section, or the entries of a map.
func (s setting) children() []setting {
	var all []setting
	switch {
	case s.isScalar():
	case s.value.Kind() == reflect.Map:
		for key, entry := range s.value.Seq2() {
			all = append(all, setting{path: s.join(key.String()), value: entry.Elem()})
		}
	case s.value.Kind() == reflect.Struct:
		for i := range s.value.NumField() {
			if tag, ok := s.value.Type().Field(i).Tag.Lookup("yaml"); ok {
				key, option, _ := strings.Cut(tag, ",")
				all = append(all, setting{s.join(key), s.value.Field(i), option == "secret"})
			}
		}
	}
	return all
}

// child finds a key. In a map, whose values are pointers, it adds one that is missing.
func (s setting) child(key string) (setting, bool) {
	if s.value.Kind() != reflect.Map {
		children, path := s.children(), s.join(key)
		if i := slices.IndexFunc(children, func(child setting) bool { return child.path == path }); i >= 0 {
			return children[i], true
		}
		return setting{}, false
	}
	if s.value.IsNil() {
		s.value.Set(reflect.MakeMap(s.value.Type()))
	}
	entry := s.value.MapIndex(reflect.ValueOf(key))
	if !entry.IsValid() {
		entry = reflect.New(s.value.Type().Elem().Elem())
		s.value.SetMapIndex(reflect.ValueOf(key), entry)
	}
	return setting{path: s.join(key), value: entry.Elem()}, true
}

func (s setting) resize(n int) { s.value.Set(reflect.MakeSlice(s.value.Type(), n, n)) }

func (s setting) item(i int) setting {
	return setting{fmt.Sprintf("%s[%d]", s.path, i), s.value.Index(i), s.secret}
}

// suggest names the known key that is nearest to an unknown one. A key that belongs one level down, as
// after a lost indent, is nearest of all.
func (s setting) suggest(unknown string) string {
	var keys []string
	for _, child := range s.children() {
		keys = append(keys, child.key())
		if child.value.Kind() != reflect.Struct {
			continue
		}
		for _, below := range child.children() {
			if below.key() == unknown || child.key()+"."+below.key() == unknown {
				return fmt.Sprintf("did you mean %q, indented under %q?", below.key(), child.key())
			}
		}
	}
	return fmt.Sprintf("did you mean %q?", nearest(strings.ToLower(unknown), keys))
}

func nearest(word string, known []string) (best string) {
	shortest := -1
	for _, candidate := range known {
		if d := levenshtein.ComputeDistance(word, candidate); shortest < 0 || d < shortest {
			best, shortest = candidate, d
		}
	}
	return best
}

// set parses text into a scalar, or comma-separated text into a list of scalars.
func (s setting) set(text string) (err error) {
	switch target := s.value.Addr().Interface().(type) {
	case *string:
		*target = text
	case *bool:
		*target, err = parseBool(text)
	case *int:
		if *target, err = strconv.Atoi(strings.TrimSpace(text)); err != nil {
			err = fmt.Errorf("must be a whole number, not %q", text)
		}
	case *time.Duration:
		*target, err = ParseDuration(text)
	case encoding.TextUnmarshaler:
		err = target.UnmarshalText([]byte(strings.TrimSpace(text)))
	default:
		parts := strings.FieldsFunc(strings.Trim(text, "[] "), func(r rune) bool { return r == ',' })
		if len(parts) > maxItems {
			return fmt.Errorf("has more than %d items; list fewer", maxItems)
		}
		s.resize(len(parts))
		for i := 0; i < len(parts) && err == nil; i++ {
			err = s.item(i).set(strings.TrimSpace(parts[i]))
		}
	}
	return err
}
