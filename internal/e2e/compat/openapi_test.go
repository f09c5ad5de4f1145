package compat

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	. "github.com/mintmark/mintmark/internal/testkit"
	"github.com/mintmark/mintmark/web"
)

func TestOpenAPIPromisesNoLess(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		r.judge(t, openAPIGuard, openAPIBreaks(t, r.read(t, "openapi.yaml"), servedOpenAPI(t)))
	})
}

func servedOpenAPI(t *testing.T) []byte {
	source, err := web.FS.ReadFile("openapi.yaml")
	Check(t, err)
	return source
}

// A comparison collects the ways in which today's document promises less than a released one.
type comparison struct {
	breaks []string
	// within has the pairs of schemas that are being compared, since a schema may contain itself.
	within [][2]*openapi3.SchemaRef
}

func (c *comparison) add(where, format string, args ...any) {
	c.breaks = append(c.breaks, where+": "+fmt.Sprintf(format, args...))
}

func openAPIBreaks(t *testing.T, released, today []byte) []string {
	c, now := new(comparison), operations(t, today)
	for key, was := range operations(t, released) {
		if is, ok := now[key]; ok {
			if was.OperationID != "" && was.OperationID != is.OperationID { // generated clients name their methods after it
				c.add(was.name, "operationId is no longer %s", was.OperationID)
			}
			c.request(was, is)
			c.responses(was, is)
		} else {
			c.add(was.name, "removed")
		}
	}
	return sortedSet(c.breaks)
}

// An operation includes what it inherits from its path and from the document.
type operation struct {
	*openapi3.Operation
	name       string
	parameters map[string]*openapi3.Parameter
	security   openapi3.SecurityRequirements
	// schemes says how each kind of credentials is sent.
	schemes map[string]string
}

var pathParameterRE = regexp.MustCompile(`\{[^}]*\}`)

// operations goes by what a request shows: the place of a path's parameter and not its name, and no header's case.
func operations(t *testing.T, source []byte) map[string]operation {
	doc, err := openapi3.NewLoader().LoadFromData(source)
	Check(t, err)
	all, schemes := map[string]operation{}, map[string]string{}
	for name, ref := range doc.Components.SecuritySchemes {
		s := ref.Value
		schemes[name] = strings.Join(strings.Fields(s.Type+" "+strings.ToLower(s.Scheme)+" "+s.In+" "+s.Name), " ")
	}
	for path, item := range doc.Paths.Map() {
		for method, described := range item.Operations() {
			op := operation{described, method + " " + path, map[string]*openapi3.Parameter{}, *cmp.Or(described.Security, &doc.Security), schemes}
			for _, ref := range slices.Concat(item.Parameters, described.Parameters) {
				p, name := ref.Value, ref.Value.Name
				switch p.In {
				case openapi3.ParameterInPath:
					name = fmt.Sprint(1 + slices.Index(pathParameterRE.FindAllString(path, -1), "{"+name+"}"))
				case openapi3.ParameterInHeader:
					name = strings.ToLower(name)
				}
				op.parameters[p.In+" parameter "+name] = p
			}
			if len(op.security) == 0 {
				op.security = openapi3.SecurityRequirements{{}}
			}
			all[pathParameterRE.ReplaceAllString(op.name, "{}")] = op
		}
	}
	return all
}

func (c *comparison) request(was, is operation) {
	for name, p := range is.parameters {
		if old := was.parameters[name]; p.Required && (old == nil || !old.Required) {
			c.add(was.name+" "+name, "newly required")
		}
	}
	for name, old := range was.parameters {
		c.parameter(was.name+" "+name, sent, old, is.parameters[name])
	}
	for _, had := range was.security {
		if !slices.ContainsFunc(is.security, func(needed openapi3.SecurityRequirement) bool { return satisfies(had, needed) }) {
			c.add(was.name, "credentials %v are no longer enough", had)
		}
		for name := range had {
			if was.schemes[name] != is.schemes[name] {
				c.add("credentials "+name, "changed from %q to %q", was.schemes[name], is.schemes[name])
			}
		}
	}
	none := &openapi3.RequestBodyRef{Value: &openapi3.RequestBody{}}
	old, body := cmp.Or(was.RequestBody, none).Value, cmp.Or(is.RequestBody, none).Value
	if body.Required && !old.Required {
		c.add(was.name+" request", "newly required")
	}
	c.content(was.name+" request", sent, old.Content, body.Content)
}

func satisfies(had, needed openapi3.SecurityRequirement) bool {
	for scheme, scopes := range needed {
		if held, ok := had[scheme]; !ok || len(lost(scopes, held)) > 0 {
			return false
		}
	}
	return true
}

func (c *comparison) responses(was, is operation) {
	for status, old := range was.Responses.Map() {
		where, response := was.name+" response "+status, is.Responses.Value(status)
		if response == nil {
			c.add(where, "removed")
			continue
		}
		c.content(where, received, old.Value.Content, response.Value.Content)
		headers := map[string]*openapi3.Parameter{}
		for name, header := range response.Value.Headers {
			headers[strings.ToLower(name)] = &header.Value.Parameter
		}
		for name, header := range old.Value.Headers {
			now := headers[strings.ToLower(name)]
			c.parameter(where+" header "+name, received, &header.Value.Parameter, now)
			if now != nil && header.Value.Required && !now.Required {
				c.add(where+" header "+name, "no longer required")
			}
		}
	}
}

func (c *comparison) parameter(where string, d direction, was, is *openapi3.Parameter) {
	if is == nil {
		c.add(where, "removed")
		return
	}
	if was.Style != is.Style || show(was.Explode) != show(is.Explode) {
		c.add(where, "written in another style")
	}
	c.schema(where, d, was.Schema, is.Schema)
	c.content(where, d, was.Content, is.Content)
}

func (c *comparison) content(where string, d direction, was, is openapi3.Content) {
	for mediaType, old := range was {
		if now := is[mediaType]; now == nil {
			c.add(where+" "+mediaType, "removed")
		} else {
			c.schema(where+" "+mediaType+" $", d, old.Schema, now.Schema)
		}
	}
}
