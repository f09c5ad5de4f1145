package testkit

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Each runs a test against an in-process server on both databases.
func Each(t *testing.T, yaml string, test func(*testing.T, *Server)) {
	EachEngine(t, func(t *testing.T, e Engine) { test(t, Start(t, Setup{DB: e.Ready(t), YAML: yaml})) })
}

// EachBinary runs a test against the real binary on both databases.
func EachBinary(t *testing.T, yaml string, test func(*testing.T, *Process)) {
	EachEngine(t, func(t *testing.T, e Engine) { test(t, Run(t, Setup{DB: e.Ready(t), YAML: yaml})) })
}

// AtOnce sends n requests at once, and counts the answers by status and code, as in "401 invalid_token" or "200".
func AtOnce(n int, send func(i int) *Response) (map[string]int, []*Response) {
	var mu sync.Mutex
	counts, all := map[string]int{}, make([]*Response, n)
	Race(n, func(i int) {
		all[i] = send(i)
		mu.Lock()
		defer mu.Unlock()
		if code := all[i].Code(); code != "" {
			counts[fmt.Sprint(all[i].Status, " ", code)]++
		} else {
			counts[fmt.Sprint(all[i].Status)]++
		}
	})
	return counts, all
}

// Equal stops the test on a difference.
func Equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
}

// WantText stops the test unless some output has each text.
func WantText(t testing.TB, output string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(output, want) {
			t.Fatalf("%.2000s\nwant it to say %q", output, want)
		}
	}
}
