package compat

import (
	"cmp"
	"maps"
	"slices"

	"github.com/getkin/kin-openapi/openapi3"
)

// alternatives writes a schema out as a choice between plain ones. A missing schema allows anything.
func alternatives(ref *openapi3.SchemaRef) []*openapi3.Schema {
	if ref == nil {
		return []*openapi3.Schema{{}}
	}
	own := *ref.Value
	own.AllOf, own.OneOf, own.AnyOf = nil, nil, nil
	all := []*openapi3.Schema{&own}
	choices := []openapi3.SchemaRefs{ref.Value.OneOf, ref.Value.AnyOf}
	for _, part := range ref.Value.AllOf {
		choices = append(choices, openapi3.SchemaRefs{part})
	}
	for _, choice := range slices.DeleteFunc(choices, func(refs openapi3.SchemaRefs) bool { return len(refs) == 0 }) {
		var combined []*openapi3.Schema
		for _, option := range choice {
			for _, part := range alternatives(option) {
				for _, base := range all {
					combined = append(combined, merge(base, part))
				}
			}
		}
		all = combined
	}
	return all
}

// merge joins a schema and a part of it. It knows the usual uses: making a reference nullable, and adding fields
// to one. A schema that says more than that stays in AllOf, where any change to it counts as a break.
func merge(base, part *openapi3.Schema) *openapi3.Schema {
	merged, rest := *part, *base
	merged.Type, merged.Nullable = cmp.Or(part.Type, base.Type), base.Nullable || part.Nullable
	merged.Required, merged.Properties = slices.Concat(base.Required, part.Required), openapi3.Schemas{}
	maps.Copy(merged.Properties, part.Properties)
	for name, field := range base.Properties {
		if other := part.Properties[name]; other != nil {
			field = &openapi3.SchemaRef{Value: &openapi3.Schema{AllOf: openapi3.SchemaRefs{field, other}}}
		}
		merged.Properties[name] = field
	}
	rest.Type, rest.Nullable, rest.Required, rest.Properties = nil, false, nil, nil
	if rest = withoutProse(rest); show(&rest) != "{}" {
		merged.AllOf = append(slices.Clone(merged.AllOf), &openapi3.SchemaRef{Value: &rest})
	}
	return &merged
}

func withoutProse(s openapi3.Schema) openapi3.Schema {
	s.Title, s.Description, s.Example, s.ExternalDocs, s.Deprecated, s.Extensions = "", "", nil, nil, false, nil
	return s
}

// otherKeywords is what the comparison has no rule for, such as uniqueItems or not. It must not pass unseen.
func otherKeywords(of *openapi3.Schema) *openapi3.Schema {
	s := withoutProse(*of)
	s.Type, s.Nullable, s.Format, s.Pattern, s.Enum, s.Default = nil, false, "", "", nil, nil
	s.Min, s.Max, s.ExclusiveMin.Bool, s.ExclusiveMax.Bool = nil, nil, nil, nil
	s.MinLength, s.MaxLength, s.MinItems, s.MaxItems, s.MinProps, s.MaxProps = 0, nil, 0, nil, 0, nil
	s.Required, s.Properties, s.AdditionalProperties, s.Items = nil, nil, openapi3.AdditionalProperties{}, nil
	return &s
}
