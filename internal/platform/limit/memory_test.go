package limit

import (
	"strconv"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/config"
)

func TestMemoryIsBounded(t *testing.T) {
	var m memory
	once := []config.Window{{Count: 1, Period: time.Hour}}
	m.add(Mail, "ada", once, 1, 1)
	m.add(Login, "persistent", once, 1, 1)
	for i := range 3 * maxCounters {
		m.add(Login, strconv.Itoa(i), once, 1, 1)
		if i%1000 == 0 {
			if _, allowed := m.add(Login, "persistent", once, 1, 1); allowed {
				t.Fatal("a flood made room for an address that kept calling")
			}
		}
	}
	if n := m.limits[Login].Len(); n != maxCounters {
		t.Errorf("%d counters; want %d", n, maxCounters)
	}
	if _, allowed := m.add(Mail, "ada", once, 1, 1); allowed {
		t.Error("a flood on one limit reset another")
	}
}
