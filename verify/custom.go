package verify

import (
	"encoding/json"
	"maps"
	"reflect"
	"strings"
)

// CustomClaim reads one of [Claims.Custom] by its exact name, which may be a URL. It reports false, with the zero
// value, when the claim is absent, is null or does not fit T.
func CustomClaim[T any](c *Claims, name string) (T, bool) {
	var value *T
	if json.Unmarshal(c.Custom[name], &value) != nil || value == nil {
		return *new(T), false
	}
	return *value, true
}

// fielded has the names of the claims that have a field in Claims.
var fielded = func() map[string]bool {
	names := map[string]bool{}
	for field := range reflect.TypeFor[Claims]().Fields() {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "-" {
			names[name] = true
		}
	}
	return names
}()

// parseClaims is not an UnmarshalJSON method, which would take over any struct that embeds Claims.
func parseClaims(payload []byte) (*Claims, error) {
	c := new(Claims)
	if err := json.Unmarshal(payload, c); err != nil || !mayHaveCustom(payload) {
		return c, err
	}
	err := json.Unmarshal(payload, &c.Custom)
	if maps.DeleteFunc(c.Custom, func(name string, _ json.RawMessage) bool { return fielded[name] }); len(c.Custom) == 0 {
		c.Custom = nil
	}
	return c, err
}

// mayHaveCustom looks over the names in a valid JSON object, to spare most tokens a second decoding.
func mayHaveCustom(object []byte) bool {
	var text []byte // the latest string, with its escapes
	for i, depth := 0, 0; i < len(object); i++ {
		switch object[i] {
		case '{':
			depth++
		case '}':
			depth--
		case ':':
			if depth == 1 && !fielded[string(text)] {
				return true
			}
		case '"':
			start := i + 1
			for i++; object[i] != '"'; i++ {
				if object[i] == '\\' {
					i++
				}
			}
			text = object[start:i]
		}
	}
	return false
}
