package testkit

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/mintmark/mintmark/web"
)

// OpenAPI is the served document, made stricter than it is published: a response may have no field that the
// document lacks.
var OpenAPI = sync.OnceValue(func() *openapi3.T {
	source, _ := web.FS.ReadFile("openapi.yaml")
	doc, err := openapi3.NewLoader().LoadFromData(source)
	if err == nil {
		err = doc.Validate(context.Background())
	}
	if err != nil {
		panic(err)
	}
	for name, schema := range doc.Components.Schemas {
		if saysSo := schema.Value.AdditionalProperties.Has != nil; !saysSo && name != "Registration" && !strings.HasSuffix(name, "Request") {
			schema.Value.WithoutAdditionalProperties()
		}
	}
	return doc
})

func findOperation(method, path string) (found *openapi3.Operation) {
	segments := strings.Split(path, "/")
next:
	for template, item := range OpenAPI().Paths.Map() {
		want := strings.Split(template, "/")
		if len(want) != len(segments) || item.GetOperation(method) == nil {
			continue
		}
		for i := range want {
			if want[i] != segments[i] && !strings.HasPrefix(want[i], "{") {
				continue next
			}
		}
		found = item.GetOperation(method)
	}
	return found
}

// checkOpenAPI holds every response to the document, and every request that was accepted. Bodies sent as raw
// strings are odd on purpose, and exempt.
func checkOpenAPI(path string, sent any, r *Response) error {
	op := findOperation(r.Request.Method, path)
	if op == nil || strings.HasPrefix(r.Header.Get("Content-Type"), "text/html") && strings.HasPrefix(path, Auth+"/oauth/") { // a page
		return nil
	}
	described := op.Responses.Status(r.Status)
	if r.Status >= http.StatusBadRequest {
		described = op.Responses.Default()
	}
	if described == nil {
		return fmt.Errorf("status %d is not described", r.Status)
	}
	if content := described.Value.Content; content != nil {
		media := content.Get(r.Header.Get("Content-Type"))
		if media == nil {
			return fmt.Errorf("content type %q is not described", r.Header.Get("Content-Type"))
		}
		body := r.JSON
		if strings.HasPrefix(r.Header.Get("Content-Type"), "text/csv") {
			body = r.Body
		}
		if err := media.Schema.Value.VisitJSON(body); err != nil {
			return fmt.Errorf("response: %w", err)
		}
	}
	if _, raw := sent.(string); raw || r.Status >= http.StatusBadRequest {
		return nil
	}
	return checkRequest(op, sent, r.Request)
}

func checkRequest(op *openapi3.Operation, sent any, request *http.Request) error {
	for name := range request.URL.Query() {
		if op.Parameters.GetByInAndName("query", name) == nil {
			return fmt.Errorf("query parameter %q is not described", name)
		}
	}
	switch {
	case sent == nil && op.RequestBody != nil && op.RequestBody.Value.Required:
		return fmt.Errorf("%s worked without its required body", op.OperationID)
	case sent == nil:
		return nil
	case op.RequestBody == nil || op.RequestBody.Value.Content.Get(request.Header.Get("Content-Type")) == nil:
		return fmt.Errorf("%s has no such request body", op.OperationID)
	}
	var body any
	encoded, _ := json.Marshal(sent)
	_ = json.Unmarshal(encoded, &body)
	return op.RequestBody.Value.Content.Get(request.Header.Get("Content-Type")).Schema.Value.VisitJSON(body)
}
