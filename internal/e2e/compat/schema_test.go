package compat

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/getkin/kin-openapi/openapi3"
)

// A direction is which way a value travels, seen from a program. Today's schema must allow all that the program
// may have sent, and the released schema all that it may now receive.
type direction bool

const (
	sent     direction = true
	received direction = false
)

// order returns first the schema that has to allow at least as much as the other.
func (d direction) order(was, is *openapi3.Schema) (wide, narrow *openapi3.Schema) {
	if d == sent {
		return is, was
	}
	return was, is
}

func (d direction) says(ifSent, ifReceived string) string {
	if d == sent {
		return ifSent
	}
	return ifReceived
}

func (c *comparison) schema(where string, d direction, was, is *openapi3.SchemaRef) {
	pair := [2]*openapi3.SchemaRef{was, is}
	if was == nil && is == nil || slices.Contains(c.within, pair) {
		return
	}
	within := append(slices.Clone(c.within), pair)
	compare := func(old, now *openapi3.Schema) []string {
		trial := &comparison{within: within}
		trial.value(where, d, old, now)
		trial.constraints(where, d, old, now)
		trial.fields(where, d, old, now)
		return trial.breaks
	}
	olds, nows := alternatives(was), alternatives(is)
	if len(olds) == 1 && len(nows) == 1 {
		c.breaks = append(c.breaks, compare(olds[0], nows[0])...)
		return
	}
	for _, old := range olds {
		if d == sent && !slices.ContainsFunc(nows, func(now *openapi3.Schema) bool { return compare(old, now) == nil }) {
			c.add(where, "no longer takes every %s that it did", show(old.Type))
		}
	}
	for _, now := range nows {
		if d == received && !slices.ContainsFunc(olds, func(old *openapi3.Schema) bool { return compare(old, now) == nil }) {
			c.add(where, "may be a new kind of %s", show(now.Type))
		}
	}
}

// value compares what kind of value a schema is of.
func (c *comparison) value(where string, d direction, was, is *openapi3.Schema) {
	wide, narrow := d.order(was, is)
	changed := func(keyword string, old, now any) {
		c.add(where, "%s changed from %s to %s", keyword, show(old), show(now))
	}
	if wide.Type != nil && show(wide.Type) != show(narrow.Type) && (!wide.Type.Is("number") || !narrow.Type.Is("integer")) {
		changed("type", was.Type, is.Type)
	}
	if narrow.Nullable && !wide.Nullable && wide.Type != nil {
		c.add(where, "%s", d.says("no longer nullable", "newly nullable"))
	}
	if wide.Format != "" && wide.Format != narrow.Format {
		changed("format", was.Format, is.Format)
	}
	if wide.Pattern != "" && wide.Pattern != narrow.Pattern { // whether one pattern includes another is not worked out
		changed("pattern", was.Pattern, is.Pattern)
	}
	// An enum keeps its values. A response's may grow, as its fields may.
	if wide.Enum != nil && (narrow.Enum == nil || len(lost(showEach(was.Enum), showEach(is.Enum))) > 0) {
		changed("enum", was.Enum, is.Enum)
	}
	if d == sent && was.Default != nil && show(was.Default) != show(is.Default) {
		changed("default", was.Default, is.Default)
	}
}

// constraints compares the bounds, and any keyword that has no rule of its own.
func (c *comparison) constraints(where string, d direction, was, is *openapi3.Schema) {
	wide, narrow := d.order(was, is)
	for keyword, limit := range limits(wide) {
		if limit < limits(narrow)[keyword] {
			c.add(where, "%s is %s", keyword, d.says("tighter", "looser"))
		}
	}
	if old, now := show(otherKeywords(was)), show(otherKeywords(is)); old != now && show(otherKeywords(wide)) != "{}" {
		c.add(where, "changed from %s to %s", old, now)
	}
}

func (c *comparison) fields(where string, d direction, was, is *openapi3.Schema) {
	wide, narrow := d.order(was, is)
	for _, name := range wide.Required {
		if !slices.Contains(narrow.Required, name) && (d == sent || is.Properties[name] != nil || was.Properties[name] == nil) {
			c.add(where+"."+name, "%s", d.says("newly required", "no longer required"))
		}
	}
	for name, old := range was.Properties {
		if now := is.Properties[name]; now == nil {
			c.add(where+"."+name, "removed")
		} else {
			c.schema(where+"."+name, d, old, now)
		}
	}
	closed := func(s *openapi3.Schema) bool { return show(s.AdditionalProperties.Has) == "false" }
	if d == sent && closed(is) && !closed(was) {
		c.add(where, "closed to extra fields")
	}
	if !closed(narrow) {
		c.schema(where+".*", d, was.AdditionalProperties.Schema, is.AdditionalProperties.Schema)
	}
	c.schema(where+"[]", d, was.Items, is.Items)
}

// limits has the lower bounds negated, so that for each keyword a larger number allows more.
func limits(s *openapi3.Schema) map[string]float64 {
	most := func(n *uint64) float64 { return float64(*cmp.Or(n, new(uint64(math.MaxUint64)))) }
	bound := func(n *float64, sign float64, exclusive bool) float64 {
		if n == nil {
			return math.Inf(1)
		}
		if exclusive {
			return math.Nextafter(sign**n, math.Inf(-1))
		}
		return sign * *n
	}
	return map[string]float64{
		"minimum": bound(s.Min, -1, s.ExclusiveMin.IsTrue()), "maximum": bound(s.Max, 1, s.ExclusiveMax.IsTrue()),
		"minLength": -float64(s.MinLength), "maxLength": most(s.MaxLength),
		"minItems": -float64(s.MinItems), "maxItems": most(s.MaxItems),
		"minProperties": -float64(s.MinProps), "maxProperties": most(s.MaxProps),
	}
}

func show(value any) string {
	encoded, _ := json.Marshal(value) // of what was read from YAML
	return string(encoded)
}

func showEach(values []any) (shown []string) {
	for _, value := range values {
		shown = append(shown, show(value))
	}
	return shown
}
