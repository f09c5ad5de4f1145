package compat

import (
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

const sampleAPI = `
openapi: "3.0.3"
info: {title: Sample, version: "1"}
paths:
  /gone: {get: {responses: {"200": {description: OK}}}}
  /notes/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    delete: {responses: {"204": {description: Deleted}}}
    put:
      operationId: saveNote
      security: [{}, {bearer: []}]
      parameters: [{name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 50}}]
      requestBody: {content: {text/plain: {}, application/json: {schema: {$ref: "#/components/schemas/Draft"}}}}
      responses:
        "304": {description: Unchanged}
        "200":
          description: OK
          headers: {ETag: {required: true, schema: {type: string}}}
          content: {text/csv: {}, application/json: {schema: {$ref: "#/components/schemas/Note"}}}
components:
  securitySchemes: {bearer: {type: http, scheme: bearer}}
  schemas:
    Draft:
      type: object
      required: [title]
      properties:
        title: {type: string, maxLength: 80}
        color: {type: string, enum: [red, green]}
        due: {type: string, nullable: true}
        tags: {type: array, items: {type: string}}
        to: {oneOf: [{type: string}, {type: array, items: {type: string}}]}
    Note:
      type: object
      required: [id, size]
      properties:
        id: {type: string}
        size: {type: integer, maximum: 9}
        made: {type: string, format: date-time}
        state: {type: string, enum: [open, done]}
        owner: {nullable: true, allOf: [{$ref: "#/components/schemas/Owner"}]}
        replies: {type: array, items: {$ref: "#/components/schemas/Owner"}}
    Owner: {type: object, properties: {name: {type: string}, boss: {$ref: "#/components/schemas/Owner"}}}
`

const (
	put        = "PUT /notes/{id}"
	limit      = put + " query parameter limit: "
	inRequest  = put + " request application/json $"
	inResponse = put + " response 200 application/json $"
)

// Each row replaces some text in the sample, and has the first break that must be reported, or none.
var openAPIRows = []struct{ name, old, new, want string }{
	{"path removed", "/gone:", "/other:", "GET /gone: removed"},
	{"method removed", "delete:", "post:", "DELETE /notes/{id}: removed"},
	{"parameter removed", "name: limit", "name: count", limit + "removed"},
	{"parameter moved", "in: query", "in: header", limit + "removed"},
	{"status removed", `"304"`, `"303"`, put + " response 304: removed"},
	{"request media type removed", "text/plain: {}, ", "", put + " request text/plain: removed"},
	{"response media type removed", "text/csv: {}, ", "", put + " response 200 text/csv: removed"},
	{"header removed", "ETag", "Age", put + " response 200 header ETag: removed"},
	{"request field removed", "color:", "colour:", inRequest + ".color: removed"},
	{"response field removed", "made:", "created:", inResponse + ".made: removed"},
	{"nested field removed", "{name: {type: string}, ", "{", inResponse + ".owner.boss.name: removed"},

	{"parameter required", "in: query", "in: query, required: true", limit + "newly required"},
	{"required parameter added", "[{name: limit", "[{name: key, in: query, required: true}, {name: limit", put + " query parameter key: newly required"},
	{"parameter in another style", "in: query", "in: query, style: pipeDelimited", limit + "written in another style"},
	{"body required", "requestBody: {", "requestBody: {required: true, ", put + " request: newly required"},
	{"field required", "[title]", "[title, due]", inRequest + ".due: newly required"},
	{"credentials required", "[{}, {bearer", "[{bearer", put + ": credentials map[] are no longer enough"},
	{"credentials sent another way", "{type: http, scheme: bearer}", "{type: apiKey, in: header, name: Key}", `credentials bearer: changed from "http bearer" to "apiKey header Key"`},
	{"operation renamed", "saveNote", "putNote", put + ": operationId is no longer saveNote"},
	{"fewer enum values", "[red, green]", "[red]", inRequest + `.color: enum changed from ["red","green"] to ["red"]`},
	{"enum added", "maxLength: 80", "maxLength: 80, enum: [a]", inRequest + `.title: enum changed from null to ["a"]`},
	{"minimum raised", "minimum: 1", "minimum: 2", limit + "minimum is tighter"},
	{"minimum excluded", "minimum: 1", "minimum: 1, exclusiveMinimum: true", limit + "minimum is tighter"},
	{"maximum lowered", "maximum: 200", "maximum: 100", limit + "maximum is tighter"},
	{"shorter text", "maxLength: 80", "maxLength: 79", inRequest + ".title: maxLength is tighter"},
	{"longer text", "maxLength: 80", "maxLength: 80, minLength: 1", inRequest + ".title: minLength is tighter"},
	{"fewer items", "tags: {", "tags: {maxItems: 3, ", inRequest + ".tags: maxItems is tighter"},
	{"pattern added", "title: {", "title: {pattern: ^a, ", inRequest + `.title: pattern changed from "" to "^a"`},
	{"other default", "default: 50", "default: 20", limit + "default changed from 50 to 20"},
	{"other request type", "due: {type: string", "due: {type: integer", inRequest + `.due: type changed from "string" to "integer"`},
	{"other item type", "tags: {type: array, items: {type: string", "tags: {type: array, items: {type: boolean", inRequest + `.tags[]: type changed from "string" to "boolean"`},
	{"no longer nullable", "string, nullable: true", "string", inRequest + ".due: no longer nullable"},
	{"closed", "Draft:\n", "Draft:\n      additionalProperties: false\n", inRequest + ": closed to extra fields"},
	{"extra fields typed", "Draft:\n", "Draft:\n      additionalProperties: {type: string}\n", inRequest + `.*: type changed from null to "string"`},
	{"alternative removed", "oneOf: [{type: string}, ", "oneOf: [{type: boolean}, ", inRequest + `.to: no longer takes every "string" that it did`},
	{"keyword without a rule", "tags: {", "tags: {uniqueItems: true, ", inRequest + `.tags: changed from {} to {"uniqueItems":true}`},

	{"field no longer required", "[id, size]", "[id]", inResponse + ".size: no longer required"},
	{"header no longer required", "ETag: {required: true, ", "ETag: {", put + " response 200 header ETag: no longer required"},
	{"other response type", "size: {type: integer", "size: {type: number", inResponse + `.size: type changed from "integer" to "number"`},
	{"newly nullable", "id: {type: string", "id: {nullable: true, type: string", inResponse + ".id: newly nullable"},
	{"format dropped", ", format: date-time", "", inResponse + `.made: format changed from "date-time" to ""`},
	{"enum dropped", ", enum: [open, done]", "", inResponse + `.state: enum changed from ["open","done"] to null`},
	{"enum value renamed", "[open, done]", "[open, closed]", inResponse + `.state: enum changed from ["open","done"] to ["open","closed"]`},
	{"bound dropped", ", maximum: 9", "", inResponse + ".size: maximum is looser"},
	{"alternative added", "id: {type: string}", "id: {oneOf: [{type: string}, {type: integer}]}", inResponse + `.id: may be a new kind of "integer"`},

	{"path added", "paths:\n", "paths:\n  /new: {get: {responses: {\"200\": {description: OK}}}}\n", ""},
	{"method added", "    delete:", "    get: {responses: {\"200\": {description: OK}}}\n    delete:", ""},
	{"path parameter renamed", "{id}:\n    parameters: [{name: id", "{note}:\n    parameters: [{name: note", ""},
	{"optional parameter added", "[{name: limit", "[{name: key, in: query}, {name: limit", ""},
	{"status added", `"304":`, "\"201\": {description: Created}\n        \"304\":", ""},
	{"media type added", "text/csv: {}", "text/csv: {}, text/html: {}", ""},
	{"header added", "{ETag", "{Age: {schema: {type: integer}}, ETag", ""},
	{"credentials added", "{bearer: []}]", "{bearer: []}, {basic: []}]", ""},
	{"request field added", "        color:", "        body: {type: string}\n        color:", ""},
	{"request field optional", "[title]", "[]", ""},
	{"request enum grown", "[red, green]", "[blue, green, red]", ""},
	{"request bound loosened", "maxLength: 80", "maxLength: 81", ""},
	{"request integer to number", "{type: integer, minimum", "{type: number, minimum", ""},
	{"request alternative added", "title: {type: string, maxLength: 80}", "title: {oneOf: [{type: string}, {type: integer}]}", ""},
	{"response field added", "        made:", "        body: {type: string}\n        made:", ""},
	{"response field required", "[id, size]", "[id, size, made]", ""},
	{"response enum grown", "[open, done]", "[open, done, late]", ""},
	{"response never null", `{nullable: true, allOf: [{$ref: "#/components/schemas/Owner"}]}`, `{$ref: "#/components/schemas/Owner"}`, ""},
	{"response extended", `Owner"}]}`, `Owner"}, {properties: {age: {type: integer}}}]}`, ""},
	{"prose changed", "title: {", "title: {description: Shown first, deprecated: true, ", ""},
}

func TestTheComparisonTellsBreaksFromAdditions(t *testing.T) {
	for _, row := range openAPIRows {
		t.Run(row.name, func(t *testing.T) {
			Equal(t, strings.Count(sampleAPI, row.old), 1)
			breaks := openAPIBreaks(t, []byte(sampleAPI), []byte(strings.Replace(sampleAPI, row.old, row.new, 1)))
			Equal(t, append(breaks, "")[0], row.want)
		})
	}
}
