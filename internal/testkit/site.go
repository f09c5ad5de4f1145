package testkit

import (
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/mintmark/mintmark/internal/app"
)

// Site is a client's own https server on loopback, for its metadata documents and keys.
type Site struct {
	*httptest.Server
	t        testing.TB
	mu       sync.Mutex
	handlers map[string]http.HandlerFunc
	requests map[string]int
}

func NewSite(t testing.TB) *Site {
	s := &Site{t: t, handlers: map[string]http.HandlerFunc{}, requests: map[string]int{}}
	s.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.requests[s.URL+r.URL.RequestURI()]++
		handle := s.handlers[s.URL+r.URL.RequestURI()]
		s.mu.Unlock()
		if handle == nil {
			handle = http.NotFound
		}
		handle(w, r)
	}))
	s.Config.ErrorLog = log.New(io.Discard, "", 0)
	s.StartTLS()
	t.Cleanup(s.Close)
	return s
}

// Handle answers a whole URL, from now on.
func (s *Site) Handle(url string, handle http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.handlers[url] = handle
}

// Serve answers a whole URL with JSON, and with pairs of header names and values.
func (s *Site) Serve(url string, document any, headers ...string) {
	s.Handle(url, func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		_ = json.NewEncoder(w).Encode(document)
	})
}

// Fail answers a whole URL with a status.
func (s *Site) Fail(url string, status int) {
	s.Handle(url, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) })
}

// Requests counts those for a whole URL.
func (s *Site) Requests(url string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.requests[url]
}

// TrustedBy has Mintmark accept the site's certificate, in this process or as the real binary.
func (s *Site) TrustedBy(setup Setup) Setup {
	file := filepath.Join(s.t.TempDir(), "roots.pem")
	Check(s.t, os.WriteFile(file, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: s.Certificate().Raw}), 0o600))
	setup.Env = append(setup.Env, "SSL_CERT_FILE="+file)
	setup.Opened = func(a *app.App) {
		a.Registry.Fetcher.Roots = x509.NewCertPool()
		a.Registry.Fetcher.Roots.AddCert(s.Certificate())
	}
	return setup
}
