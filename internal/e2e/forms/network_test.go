package forms

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

const roundTrip = 200 * time.Millisecond

// network stands between the browser and Mintmark. It also plays an app, at /cb, and signs the browser in, at /as.
type network struct {
	*httptest.Server
	URL string

	mu sync.Mutex
	// gate is set while the network is slow. No answer passes until it is closed.
	gate chan struct{}
	// answered lists the requests since then that Mintmark or the app has dealt with.
	answered []string
}

func newNetwork(t *testing.T, target func() string) *network {
	n, mux := &network{}, http.NewServeMux()
	mux.Handle("/", &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", target() }})
	mux.HandleFunc("/cb", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, "The app got a code: %t; an error: %q", r.FormValue("code") != "", r.FormValue("error"))
	})
	mux.HandleFunc("/as", func(w http.ResponseWriter, r *http.Request) {
		http.SetCookie(w, &http.Cookie{Name: "mintmark_session", Value: r.FormValue("session"), HttpOnly: true})
		http.Redirect(w, r, r.FormValue("then"), http.StatusSeeOther)
	})
	// The test runs this script itself, once it has found the button that the script presses.
	mux.HandleFunc("/assets/submit.js", func(w http.ResponseWriter, r *http.Request) {
		if r.URL.RawQuery == "" {
			http.NotFound(w, r)
			return
		}
		http.Redirect(w, r, "/assets/submit.js/", http.StatusSeeOther)
	})
	n.Server = httptest.NewServer(n.slowly(mux))
	n.URL = strings.Replace(n.Server.URL, "127.0.0.1", "localhost", 1)
	t.Cleanup(n.Close)
	return n
}

// slowly delivers a request that has left the browser, even if the browser has lost interest since.
func (n *network) slowly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		n.mu.Lock()
		gate := n.gate
		n.mu.Unlock()
		// The browser asks for these whenever it likes, so they would pass for a click.
		if gate == nil || strings.HasPrefix(r.URL.Path, "/assets/") || r.URL.Path == "/favicon.ico" {
			next.ServeHTTP(w, r)
			return
		}
		time.Sleep(roundTrip / 2)
		ctx, cancel := context.WithCancel(context.WithoutCancel(r.Context()))
		defer cancel()
		answer := httptest.NewRecorder()
		next.ServeHTTP(answer, r.WithContext(ctx))
		n.mu.Lock()
		if n.gate == gate { // and not a straggler of an earlier row
			n.answered = append(n.answered, r.Method+" "+r.URL.Path)
		}
		n.mu.Unlock()
		time.Sleep(roundTrip / 2)
		<-gate
		maps.Copy(w.Header(), answer.Header())
		w.WriteHeader(answer.Code)
		_, _ = answer.Body.WriteTo(w)
	})
}

// slow holds answers until release, so that the second click comes first even on a busy machine.
func (n *network) slow(t *testing.T) (release func()) {
	n.mu.Lock()
	defer n.mu.Unlock()
	gate := make(chan struct{})
	n.gate, n.answered = gate, nil
	release = sync.OnceFunc(func() { close(gate) })
	t.Cleanup(func() {
		release()
		n.mu.Lock()
		defer n.mu.Unlock()
		n.gate = nil
	})
	return release
}

func (n *network) requests() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.answered)
}
