package limit

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"runtime"
	"strings"
	"time"

	"github.com/gomodule/redigo/redis"

	"github.com/mintmark/mintmark/internal/config"
)

// redisTrusted is how long an idle connection is taken to be open still. Redis's shortest timeout is a second.
const redisTrusted = 500 * time.Millisecond

func newRedisPool(server config.Redis) *redis.Pool {
	size := cmp.Or(server.Connections, 10*runtime.GOMAXPROCS(0))
	return &redis.Pool{
		MaxActive: size, MaxIdle: size, Wait: true,
		// Less than the idle time after which cloud load balancers drop a connection without a word.
		IdleTimeout: cmp.Or(server.IdleTime, 3*time.Minute), MaxConnLifetime: server.Lifetime,
		DialContext:         func(ctx context.Context) (redis.Conn, error) { return dialRedis(ctx, server) },
		TestOnBorrowContext: stillOpen,
	}
}

// stillOpen keeps a connection that the server closed while it was idle from passing for an outage.
func stillOpen(ctx context.Context, conn redis.Conn, lastUsed time.Time) error {
	if time.Since(lastUsed) < redisTrusted {
		return nil
	}
	if _, err := redis.DoContext(conn, ctx, "PING"); !errors.As(err, new(redis.Error)) { // a refusal is an answer too
		return err
	}
	return nil
}

func dialRedis(ctx context.Context, server config.Redis) (redis.Conn, error) {
	dial := (&net.Dialer{}).DialContext
	if server.TLS != nil { // the library's own handshake ignores the context
		dial = (&tls.Dialer{Config: server.TLS}).DialContext
	}
	conn, err := redis.DialContext(ctx, server.Network, server.Addr, redis.DialContextFunc(dial))
	if err != nil {
		return nil, err
	}
	if err := greetRedis(ctx, conn, server); err != nil {
		_ = conn.Close()
		return nil, err
	}
	return conn, nil
}

func greetRedis(ctx context.Context, conn redis.Conn, server config.Redis) error {
	if len(server.Login) > 0 {
		// Replicas may get their password before Redis does.
		_, err := redis.DoContext(conn, ctx, "AUTH", redis.Args{}.AddFlat(server.Login)...)
		if err != nil && !strings.Contains(err.Error(), "without any password configured") {
			return err
		}
	}
	if server.Database != 0 {
		if _, err := redis.DoContext(conn, ctx, "SELECT", server.Database); err != nil {
			return err
		}
	}
	if server.ClientName == "" {
		return nil
	}
	_, err := redis.DoContext(conn, ctx, "CLIENT", "SETNAME", server.ClientName)
	return err
}
