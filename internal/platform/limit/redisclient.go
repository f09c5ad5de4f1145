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

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
)

const (
	// redisPause is how long a server that failed is left alone before one request tries it again.
	redisPause = 2 * time.Second
	// maxHops allows for a slot that has moved and is moving again.
	maxHops = 4
)

// redisClient runs scripts on one Redis or on a cluster, and is all that knows the library. It asks the server
// in the URL first and follows the protocol's redirections, so it needs no map of a cluster.
type redisClient struct {
	options redis.Options
	log     *slog.Logger

	mu    sync.Mutex
	nodes map[string]*redisNode
}

// redisNode is one server. Each fails by itself, so that a cluster's others go on sharing their counters.
type redisNode struct {
	addr string
	conn *redis.Client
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

func newScript(source string) *redis.Script { return redis.NewScript(source) }

// quietRedis keeps the library from logging every failed dial; run logs an outage once.
var quietRedis = sync.OnceFunc(logging.Disable)

func newRedisClient(url string, log *slog.Logger) (*redisClient, error) {
	options, err := redis.ParseURL(url)
	if err != nil {
		return nil, err
	}
	quietRedis()
	options.ContextTimeoutEnabled, options.MaxRetries, options.DialerRetries = true, -1, 1 // a retry could count twice
	return &redisClient{options: *options, log: log, nodes: map[string]*redisNode{}}, nil
}

func (c *redisClient) Close() (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, node := range c.nodes {
		err = errors.Join(err, node.conn.Close())
	}
	return err
}

func (c *redisClient) node(addr string) *redisNode {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.nodes[addr] == nil {
		options := c.options
		if addr != options.Addr {
			options.Network, options.Addr = "tcp", addr
		}
		c.nodes[addr] = &redisNode{addr: addr, conn: redis.NewClient(&options)}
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
		answer, err := node.run(ctx, call, asking)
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
	if c.options.Password != "" {
		text = strings.ReplaceAll(text, c.options.Password, "…")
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

// run sends ASKING first when the key's slot is on its way to this node.
func (n *redisNode) run(ctx context.Context, call scriptCall, asking bool) ([]int64, error) {
	if !asking {
		return call.script.Run(ctx, n.conn, call.keys, call.args...).Int64Slice()
	}
	pipeline := n.conn.Pipeline()
	pipeline.Do(ctx, "ASKING")
	answer := call.script.Eval(ctx, pipeline, call.keys, call.args...)
	if _, err := pipeline.Exec(ctx); err != nil {
		return nil, err
	}
	return answer.Int64Slice()
}
