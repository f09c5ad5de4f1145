package verify

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"
)

// keptPatience is how long a catch-up believes in a connection from before the freeze, which a NAT may have forgotten.
const keptPatience = 500 * time.Millisecond

type thawedKey struct{}

// thawed marks the requests of a catch-up.
func thawed(ctx context.Context) context.Context { return context.WithValue(ctx, thawedKey{}, true) }

// send closes a connection that has gone silent. Left alone, HTTP/2 would send every later request down it too.
func send(client *http.Client, r *http.Request) (*http.Response, error) {
	var last atomic.Pointer[net.Conn]
	waiting, answered := context.WithCancel(context.Background())
	defer answered()
	trace := &httptrace.ClientTrace{GotConn: func(got httptrace.GotConnInfo) {
		if last.Store(&got.Conn); got.Reused && r.Context().Value(thawedKey{}) != nil {
			timer := time.AfterFunc(keptPatience, func() { got.Conn.Close() })
			context.AfterFunc(waiting, func() { timer.Stop() })
		}
	}}
	response, err := client.Do(r.WithContext(httptrace.WithClientTrace(r.Context(), trace)))
	if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() && last.Load() != nil {
		(*last.Load()).Close()
	}
	return response, err
}
