package httpx

import (
	"strings"
	"testing"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
)

// Whatever a body holds, the result is a validation error, or text that both databases can store.
func FuzzRequestBodies(f *testing.F) {
	for _, body := range []string{`{"fullName":"Zoë","on":true,"list":["a",1]}`, `{"name":"\u0000"}`, `{"name":null,"name":"x"}`, "a=1&b=%ff;c", "resource=a&resource=b"} {
		f.Add([]byte(body))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var texts []string
		decoded, err1 := decodeJSON[struct {
			Name *string `json:"name"`
			On   *bool   `json:"on"`
		}](body)
		if err1 == nil && decoded.Name != nil {
			texts = append(texts, *decoded.Name)
		}
		params, err2 := parseParams(body)
		for _, values := range params {
			if err2 == nil {
				texts = append(texts, values...)
			}
		}
		for _, err := range []error{err1, err2, input.Storable(strings.Join(texts, " "))} {
			if err != nil && !fault.Is(err, fault.ValidationFailed) {
				t.Fatalf("%q: %v", body, err)
			}
		}
	})
}
