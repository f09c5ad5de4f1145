package compat

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
)

// mostTries is more than a release can need to find every stale statement of one request on each of its
// connections, so a 503 that outlasts it is not passing.
const mostTries = 200

// A balancer stands for the load balancer at the issuer's address, and for a client that tries again after a 503.
// It connects only to its replicas, which take turns. One goroutine uses it.
type balancer struct {
	transport http.RoundTripper
	replicas  []string
	turn      int
	// unavailable counts the answers that were tried again.
	unavailable int
}

func (b *balancer) RoundTrip(request *http.Request) (*http.Response, error) {
	b.turn++
	var last []byte
	for range mostTries {
		try := request.Clone(request.Context())
		try.URL.Host = b.replicas[b.turn%len(b.replicas)]
		try.Body, _ = request.GetBody() // of a string
		response, err := b.transport.RoundTrip(try)
		if err != nil {
			return nil, err
		}
		// The second is how the authorization endpoint says 503 (RFC 6749 §4.1.2.1).
		if response.StatusCode != http.StatusServiceUnavailable && !strings.Contains(response.Header.Get("Location"), "error=temporarily_unavailable") {
			response.Request = request
			return response, nil
		}
		last, _ = io.ReadAll(response.Body)
		_ = response.Body.Close()
		b.unavailable++
		time.Sleep(5 * time.Millisecond)
	}
	return nil, fmt.Errorf("still unavailable after %d tries: %.300s", mostTries, last)
}
