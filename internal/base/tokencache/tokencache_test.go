package tokencache

import (
	"fmt"
	"testing"
)

func TestItIsBoundedByCountAndBySize(t *testing.T) {
	for length, want := range map[int]int{100: 10_000, 16 << 10: 512} {
		var cache Cache[int]
		token := func(i int) string { return fmt.Sprintf("%0*d", length, i) }
		for i := range 2 * want {
			cache.Add(token(i), &i)
			if cache.Add(token(i), &i); *cache.Get(token(i)) != i {
				t.Fatalf("token %d has another's value", i)
			}
		}
		kept := 0
		for i := range 2 * want {
			if cache.Get(token(i)) != nil {
				kept++
			}
		}
		if kept != want || cache.bytes != want*length {
			t.Errorf("kept %d tokens of %d bytes, and counts %d bytes; want %d tokens", kept, length, cache.bytes, want)
		}
	}
}
