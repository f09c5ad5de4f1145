package testkit

import (
	"cmp"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/server"
)

// Setup is how a test configures Mintmark.
type Setup struct {
	DB Database
	// YAML is the config file. ADDR in it stands for the listen address.
	YAML string
	// Env comes on top of the defaults, which make hashes cheap and, unless the file sets limits, turn those off.
	Env []string
	// Now starts the clock of an in-process server. The default is the real time.
	Now time.Time
	// Opened is called before an in-process server does anything.
	Opened func(*app.App)
}

// prepare writes the config file, and returns its name and the environment to go with it.
func (s Setup) prepare(t testing.TB, addr string) (file string, environ []string) {
	t.Helper()
	file = filepath.Join(t.TempDir(), "config.yaml")
	Check(t, os.WriteFile(file, []byte(strings.ReplaceAll(s.YAML, "ADDR", addr)), 0o600))
	environ = append(s.DB.Environ(), "MINTMARK_LISTEN="+addr, "MINTMARK_LOG_LEVEL=debug")
	if !strings.Contains(s.YAML, "argon2") {
		environ = append(environ, "MINTMARK_PASSWORD_ARGON2_MEMORY_KIB=64", "MINTMARK_PASSWORD_ARGON2_ITERATIONS=1")
	}
	if !strings.Contains(s.YAML, "\nlimits:") && !strings.HasPrefix(s.YAML, "limits:") {
		environ = append(environ, "MINTMARK_LIMITS_ENABLED=false")
	}
	return file, append(environ, s.Env...)
}

// Server is Mintmark inside the test's process, over real HTTP, with a clock that the test moves.
type Server struct {
	*Client
	App    *app.App
	Clock  *clock.Manual
	Routes []string
}

// Start runs a Server until the test ends.
func Start(t testing.TB, setup Setup) *Server {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	addr := listener.Addr().String()
	file, environ := setup.prepare(t, addr)
	cfg, err := config.Load(config.Options{File: file, Environ: environ})
	Check(t, err)
	s := &Server{Client: newClient(t, cfg, setup.DB), Clock: clock.NewManual(cmp.Or(setup.Now, time.Now()))}
	log := slog.New(slog.NewJSONHandler(s.Log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	s.App, err = app.Open(t.Context(), app.Options{Config: cfg, Log: log, Clock: s.Clock, Schema: app.Migrate})
	Check(t, err)
	if setup.Opened != nil {
		setup.Opened(s.App)
	}
	handler := server.New(server.Params{App: s.App})
	s.Routes = handler.Routes()
	srv := &http.Server{Handler: handler, ReadHeaderTimeout: patience}
	go func() { _ = srv.Serve(listener) }()
	stop := s.App.StartBackground()
	t.Cleanup(func() {
		_ = srv.Close()
		stop()
		Check(t, s.App.Close())
	})
	return s
}

// Advance moves the clock, and does at once what the server would do about its keys within a second.
func (s *Server) Advance(d time.Duration) {
	s.T.Helper()
	s.Clock.Advance(d)
	Check(s.T, s.App.Keys.Sync(s.T.Context()))
}
