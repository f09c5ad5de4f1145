package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
	"unsafe"
)

// thawing is an issuer whose long polls never answer, like connections that died while the process was frozen.
// It has no sockets, so that the clock of synctest can run.
type thawing struct {
	keys, revoked atomic.Pointer[string]
	// failures is how many requests fail next. Below zero, all hang.
	failures atomic.Int32
}

func (i *thawing) RoundTrip(r *http.Request) (*http.Response, error) {
	if wait := r.FormValue("wait"); wait != "" && wait != "0" || i.failures.Load() < 0 {
		<-r.Context().Done()
		return nil, r.Context().Err()
	}
	if i.failures.Load() > 0 {
		i.failures.Add(-1)
		return nil, io.ErrUnexpectedEOF
	}
	time.Sleep(50 * time.Millisecond)
	w := httptest.NewRecorder()
	fmt.Fprintf(w, `{"issuer":"http://%[1]s","jwks_uri":"http://%[1]s/","revocation_feed_endpoint":"http://%[1]s/","cursor":"1","keys":[%s],"revoked":[%s]}`,
		r.Host, *i.keys.Load(), *i.revoked.Load())
	return w.Result(), nil
}

func TestAfterAFreeze(t *testing.T) {
	source, _, token := offline(t)
	other, _, _ := offline(t)
	claims, _ := source.Verify(t.Context(), token)
	logOut := func(i *thawing) {
		i.revoked.Store(new(fmt.Sprintf(`{"sid":%q,"until":%d}`, claims.SessionID, claims.ExpiresAt)))
	}
	for name, c := range map[string]struct {
		meanwhile func(*thawing)
		staleness time.Duration
		want      error
		waits     time.Duration
	}{
		"nothing happened":         {func(*thawing) {}, time.Minute, nil, 100 * time.Millisecond},
		"a logout":                 {logOut, 0, ErrRevoked, 100 * time.Millisecond},
		"a dead connection":        {func(i *thawing) { logOut(i); i.failures.Store(1) }, 0, ErrRevoked, 100 * time.Millisecond},
		"a silent issuer":          {func(i *thawing) { i.failures.Store(-1) }, 0, nil, catchUpPatience},
		"a silent issuer, too old": {func(i *thawing) { i.failures.Store(-1) }, time.Minute, ErrStale, catchUpPatience},
		"a key that has gone from the feed too": {func(i *thawing) {
			i.keys.Store(new(strings.Replace(other.keys.set.Load().byID["k"].published, `"kid":"k"`, `"kid":"next"`, 1)))
		}, 0, ErrInvalid, 100 * time.Millisecond},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				issuer, frozenFor := new(thawing), new(atomic.Int64)
				issuer.keys.Store(&source.keys.set.Load().byID["k"].published)
				issuer.revoked.Store(new(""))
				v, err := New(t.Context(), Config{
					Issuer: claims.Issuer, Audience: "api", MaxStaleness: c.staleness, HTTPClient: &http.Client{Transport: issuer},
					Logger: slog.New(slog.DiscardHandler), Now: func() time.Time { return time.Now().Add(time.Duration(frozenFor.Load())) },
				})
				if err != nil {
					t.Fatal(err)
				}
				verdict := func(ctx context.Context, want error, waits time.Duration) {
					t.Helper()
					began := time.Now()
					if _, err := v.Verify(ctx, token); !errors.Is(err, want) || time.Since(began) != waits {
						t.Errorf("got %v after %s; want %v after %s", err, time.Since(began), want, waits)
					}
				}
				time.Sleep(5*time.Second + beatInterval/2)
				verdict(t.Context(), nil, 0)

				c.meanwhile(issuer)
				frozenFor.Store(int64(10 * time.Minute))
				v.pulse.beatAt.Add(-frozenFor.Load())
				v.keys.set.Store(&keySet{v.keys.set.Load().byID, time.Now().Add(-10 * time.Minute)})
				ended, cancel := context.WithCancel(t.Context())
				cancel()
				verdict(ended, ErrStale, 0)
				verdict(t.Context(), c.want, c.waits)
				verdict(t.Context(), c.want, 0)
			})
		})
	}
}

func TestAProcessThatKeepsStallingHoldsNoTokenForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, verdict := newPulse(t.Context()), make(chan bool, 1)
		for stalls := range 4 {
			if len(verdict) > 0 {
				t.Fatalf("it stopped waiting after %d stalls", stalls)
			}
			p.beatAt.Add(-int64(time.Second))
			if p.beat(); stalls == 0 {
				go func() { verdict <- p.await(t.Context()) }()
			}
			synctest.Wait()
		}
		if <-verdict {
			t.Error("it went on without having caught up")
		}
	})
}

func TestAMachinesSleepCountsTowardStaleness(t *testing.T) {
	before := time.Now()
	after := before.Add(10 * time.Minute)
	// Only the wall clock moves in a sleep. A Time's second word is its monotonic reading, which no method can set.
	(*[2]int64)(unsafe.Pointer(&after))[1] -= int64(10 * time.Minute)
	if after.Sub(before) != 0 {
		t.Fatal("time.Time has another layout")
	}
	f := &feed{config: &Config{MaxStaleness: time.Minute}, currentAt: before}
	if err := f.check(&Claims{}, after); !errors.Is(err, ErrStale) {
		t.Errorf("got %v", err)
	}
}
