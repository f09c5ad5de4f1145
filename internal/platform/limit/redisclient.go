package limit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gomodule/redigo/redis"

	"github.com/mintmark/mintmark/internal/config"
)

const (
	// redisPause is how long a server that failed is left alone before one request tries it again.
	redisPause = 2 * time.Second
	// maxHops allows for a slot that has moved and is moving again.
	maxHops = 4
)

// redisClient runs scripts on one Redis or on a cluster. It asks the server in the URL first and follows the
// protocol's redirections, so it needs no map of a cluster.
type redisClient struct {
	options *config.Redis
	log     *slog.Logger

	mu    sync.Mutex
	nodes map[string]*redisNode
}

// redisNode is one server. Each fails by itself, so that a cluster's others go on sharing their counters.
type redisNode struct {
	addr string
	pool *redisPool
	// retryAt is zero while it answers.
	retryAt atomic.Int64
}

type scriptCall struct {
	script *redis.Script
	keys   []string
	args   []any
	// readOnly calls cannot show that a server has recovered: a replica or a full one answers them too.
	readOnly bool
}

// newScript makes one that takes its number of keys from each call.
func newScript(source string) *redis.Script { return redis.NewScript(-1, source) }

func newRedisClient(url string, log *slog.Logger) (*redisClient, error) {
	options, err := config.ParseRedisURL(url)
	if err != nil {
		return nil, err
	}
	return &redisClient{options: options, log: log, nodes: map[string]*redisNode{}}, nil
}

func (c *redisClient) Close() (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, node := range c.nodes {
		err = errors.Join(err, node.pool.Close())
	}
	return err
}

func (c *redisClient) node(addr string) *redisNode {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.nodes[addr] == nil {
		options := *c.options
		if addr != options.Addr {
			options.Network, options.Addr = "tcp", addr
		}
		c.nodes[addr] = &redisNode{addr: addr, pool: newRedisPool(options)}
	}
	return c.nodes[addr]
}

var (
	errPaused = errors.New("the server failed a moment ago")
	// redirectRE matches a cluster's answer for a key that another node has. The host may be empty, or IPv6 without brackets.
	redirectRE = regexp.MustCompile(`^(MOVED|ASK) \d+ \[?(\S*?)\]?:(\d+)$`)
)

func (c *redisClient) run(ctx context.Context, call scriptCall) ([]int64, error) {
	node, asking := c.node(c.options.Addr), false
	for hop := 1; ; hop++ {
		if !node.mayTry(call) {
			return nil, errPaused
		}
		var answer []int64
		err := node.pool.use(ctx, func(conn redis.Conn) (err error) {
			answer, err = call.send(ctx, conn, asking)
			return err
		})
		var redirect []string
		if err != nil && hop < maxHops {
			redirect = redirectRE.FindStringSubmatch(err.Error())
		}
		if err != nil && redirect == nil {
			return nil, c.failed(node, err)
		}
		if !call.readOnly && node.retryAt.Swap(0) != 0 {
			c.log.Info("can use Redis again", "server", node.addr)
		}
		if err == nil {
			return answer, nil
		}
		sameHost, _, _ := net.SplitHostPort(node.addr)
		node, asking = c.node(net.JoinHostPort(cmp.Or(redirect[2], sameHost), redirect[3])), redirect[1] == "ASK"
	}
}

// failed pauses a server, and returns its error with the cure and without the password, which it may have quoted.
func (c *redisClient) failed(node *redisNode, err error) error {
	text := err.Error()
	advice := c.cure(node, text)
	if login := c.options.Login; len(login) > 0 && login[len(login)-1] != "" {
		text = strings.ReplaceAll(text, login[len(login)-1], "…")
	}
	err = fmt.Errorf("%s: %s; %s", node.addr, text, advice)
	if node.retryAt.Swap(time.Now().Add(redisPause).UnixNano()) == 0 {
		c.log.Error("cannot use Redis, so each replica counts rate limits by itself", "error", err)
	}
	return err
}

func (c *redisClient) cure(node *redisNode, text string) string {
	for _, known := range [][2]string{
		{"NOAUTH", "put the password in redis_url"},
		{"WRONGPASS", "check the user and password in redis_url"},
		{"NOPERM", "let this user run EVAL, EVALSHA, GET, SET and PTTL on the keys mintmark:*"},
		{"READONLY", "point redis_url at the primary"},
		{"OOM", "raise its maxmemory, or set a maxmemory-policy"},
		{"cluster mode", "a cluster has only database 0, so end redis_url with /0"},
		{"CLUSTERDOWN", "mend the cluster; `redis-cli --cluster check` says how"},
	} {
		if strings.Contains(text, known[0]) {
			return known[1]
		}
	}
	if node.addr != c.options.Addr {
		return "every node of the cluster must be reachable at the address that it announces"
	}
	return "check that it runs, and the host and port in redis_url; a server with TLS needs rediss://"
}

func (n *redisNode) mayTry(call scriptCall) bool {
	at, now := n.retryAt.Load(), time.Now()
	return at == 0 || !call.readOnly && now.UnixNano() >= at && n.retryAt.CompareAndSwap(at, now.Add(redisPause).UnixNano())
}

// send starts with ASKING when the key's slot is on its way to this node.
func (call scriptCall) send(ctx context.Context, conn redis.Conn, asking bool) ([]int64, error) {
	args := redis.Args{len(call.keys)}.AddFlat(call.keys).Add(call.args...)
	if !asking {
		return redis.Int64s(call.script.DoContext(ctx, conn, args...))
	}
	if _, err := redis.DoContext(conn, ctx, "ASKING"); err != nil {
		return nil, err
	}
	// ASKING holds for one command, so the script goes whole, and not first by its digest.
	if err := errors.Join(call.script.Send(conn, args...), conn.Flush()); err != nil {
		return nil, err
	}
	return redis.Int64s(redis.ReceiveContext(conn, ctx))
}
