package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/metrics"
	"github.com/mintmark/mintmark/server"
)

// drainTime is how long requests in progress get to finish at shutdown.
const drainTime = 25 * time.Second

func (c *cli) serveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "serve", Short: "Migrate the database, then serve", Args: arguments(0),
		RunE: func(*cobra.Command, []string) error { return c.serve() }}
	cmd.Flags().StringVar(&c.listen, "listen", "", "`ADDR` to listen on (default 127.0.0.1:8080)")
	return cmd
}

func (c *cli) serve() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)

	cfg, err := c.loadConfig()
	if err != nil {
		return err
	}
	live := &reloadable{}
	if err := live.apply(cfg); err != nil {
		return err
	}
	log := live.logger(cfg)
	listener, err := net.Listen("tcp", cfg.Listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()
	a, err := app.Open(ctx, app.Options{Config: cfg, Log: log, Clock: clock.System{}, Schema: app.Migrate})
	if err != nil {
		return err
	}
	defer a.Close()
	defer a.StartBackground()()
	tuneRuntime(ctx, a.Hasher)

	params, failed := server.Params{App: a}, make(chan error, 2)
	if cfg.MetricsListen != "" {
		private, err := net.Listen("tcp", cfg.MetricsListen)
		if err != nil {
			return fmt.Errorf("%w; choose another metrics_listen", err)
		}
		defer private.Close()
		params.Metrics = metrics.New(a)
		go func() { failed <- newHTTPServer(params.Metrics, log).Serve(private) }()
	}
	srv := newHTTPServer(server.New(params), log)
	srv.RegisterOnShutdown(a.Feed.Release)
	go func() {
		if cfg.TLS.CertFile == "" {
			failed <- srv.Serve(listener)
			return
		}
		srv.TLSConfig = live.tls()
		config.NarrowCiphers(srv.TLSConfig, a.Config)
		failed <- srv.ServeTLS(listener, "", "")
	}()
	announce(ctx, a)

	go func() { // apart from the rest, so that a file that never answers cannot hold up a shutdown
		for range hangups {
			c.reload(a, live)
		}
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		stop() // a second signal now kills the process
		log.Info("shutting down")
		return drain(srv)
	}
}

func drain(srv *http.Server) error {
	ctx, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	return srv.Shutdown(ctx)
}

func newHTTPServer(handler http.Handler, log *slog.Logger) *http.Server {
	return &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       10 * time.Second,
		WriteTimeout:      time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
}
