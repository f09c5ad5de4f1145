package webhook

import (
	"strconv"
	"testing"
	"time"

	"github.com/mintmark/mintmark/storage"
)

var start = storage.At(time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC))

func TestOneRefusedDeliveryNeverMakesAnEndpointSeemDown(t *testing.T) {
	var p pace
	for now, attempts := start, 1; now < start.Add(retryFor); attempts++ {
		next := p.failed(&storage.Job{ID: "refused", Attempts: attempts}, &failure{retryAfter: time.Hour}, now)
		if room := p.room(0, now); room != maxUnderWay || next.Sub(now) != maxBackoff {
			t.Fatalf("after %d attempts there is room for %d, and the next is in %s", attempts, room, next.Sub(now))
		}
		now = next
	}
}

func TestADeadEndpointGetsFourProbesAMinute(t *testing.T) {
	var p pace
	now, sent := start, 0
	for ; now < start.Add(time.Hour); now = now.Add(time.Second) {
		for p.room(0, now) > 0 {
			p.started()
			sent++
			if wait := p.failed(&storage.Job{ID: strconv.Itoa(sent), Attempts: 99}, &failure{}, now).Sub(now); wait > outageBackoff {
				t.Fatalf("a delivery would wait %s for an endpoint that is back", wait)
			}
		}
	}
	if probes := sent - downAfter; probes < 240 || probes > 245 {
		t.Errorf("%d probes in an hour", probes)
	}
	if p.accepted(now); p.room(0, now) != maxUnderWay {
		t.Error("one accepted delivery should end the wait")
	}
}
