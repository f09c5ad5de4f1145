package audit

import (
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mintmark/mintmark/internal/base/event"
)

// No webhook would get a type that base/event lacks.
func TestEveryTypeIsListed(t *testing.T) {
	source, err := os.ReadFile("types.go")
	if err != nil {
		t.Fatal(err)
	}
	var declared []string
	for _, match := range regexp.MustCompile(`Type = "(.*)"`).FindAllSubmatch(source, -1) {
		declared = append(declared, string(match[1]))
	}
	slices.Sort(declared)
	if diff := cmp.Diff(declared, slices.Sorted(slices.Values(event.Types()))); diff != "" {
		t.Errorf("(-types.go +base/event):\n%s", diff)
	}
}
