package verify

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"
)

// nat drops all that is written to the connections that it has forgotten, and tells neither side.
type nat struct {
	net.Listener
	era atomic.Int32
}

type mapped struct {
	net.Conn
	nat *nat
	era int32
}

func (n *nat) Accept() (net.Conn, error) {
	conn, err := n.Listener.Accept()
	return mapped{conn, n, n.era.Load()}, err
}

func (m mapped) Write(p []byte) (int, error) {
	if m.era != m.nat.era.Load() {
		return len(p), nil
	}
	return m.Conn.Write(p)
}

func TestASilentConnectionIsGivenUp(t *testing.T) {
	for _, major := range []int{1, 2} {
		t.Run(fmt.Sprint("HTTP/", major), func(t *testing.T) {
			t.Parallel()
			server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.ProtoMajor) }))
			network := &nat{Listener: server.Listener}
			server.Listener, server.EnableHTTP2 = network, major == 2
			server.StartTLS()
			defer server.Close()
			ask := func(ctx context.Context) error {
				used, err := get[int](ctx, &Config{HTTPClient: server.Client()}, server.URL, time.Minute)
				if err == nil && *used != major {
					t.Fatalf("it used HTTP/%d", *used)
				}
				return err
			}
			if err := ask(t.Context()); err != nil {
				t.Fatal(err)
			}

			network.era.Add(1)
			patient, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			if ask(thawed(patient)) != nil { // a catch-up tries twice
				if err := ask(thawed(patient)); err != nil {
					t.Fatalf("after a freeze: %v", err)
				}
			}

			network.era.Add(1)
			brief, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			if ask(brief) == nil {
				t.Fatal("a forgotten connection answered")
			}
			_ = ask(patient) // which may still find it closing
			if err := ask(patient); err != nil {
				t.Fatalf("after a timeout: %v", err)
			}
		})
	}
}
