package limit

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gomodule/redigo/redis"

	"github.com/mintmark/mintmark/internal/config"
)

// redisPool keeps the connections to one server.
type redisPool struct {
	redis.Pool
	// closedAt is when the other end was last found to have closed one, in Unix nanoseconds.
	closedAt atomic.Int64
}

func newRedisPool(server config.Redis) *redisPool {
	size := cmp.Or(server.Connections, 10*runtime.GOMAXPROCS(0))
	p := &redisPool{Pool: redis.Pool{
		MaxActive: size, MaxIdle: size, Wait: true,
		// Less than the idle time after which cloud load balancers drop a connection without a word.
		IdleTimeout: cmp.Or(server.IdleTime, 3*time.Minute), MaxConnLifetime: server.Lifetime,
		DialContext: func(ctx context.Context) (redis.Conn, error) { return dialRedis(ctx, server) },
	}}
	p.TestOnBorrowContext = p.stillOpen
	return p
}

// use keeps a connection that Redis or a proxy closed from passing for an outage, by calling once more on another.
// If the first call did arrive, its request counts twice, which errs toward the limit.
func (p *redisPool) use(ctx context.Context, call func(redis.Conn) error) error {
	for again := false; ; again = true {
		conn, err := p.GetContext(ctx)
		if err != nil {
			return err
		}
		err = call(conn)
		broken := conn.Err() != nil
		_ = conn.Close()
		if timedOut := ctx.Err() != nil || os.IsTimeout(err); !broken || timedOut || again {
			return err
		}
		p.closedAt.Store(time.Now().UnixNano())
	}
}

// stillOpen tries a connection that was idle when another was found closed.
func (p *redisPool) stillOpen(ctx context.Context, conn redis.Conn, lastUsed time.Time) error {
	if lastUsed.UnixNano() > p.closedAt.Load() {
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
