package limit

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"time"

	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/core"
)

// redisTimeout is the most that a hung Redis adds to a request.
const redisTimeout = 500 * time.Millisecond

// addScript is memory.add in Redis. ARGV is the cost, then each key's limit and period. The answer is whether
// there was room, then each key's count and milliseconds left.
var addScript = newScript(`
local cost, answer = tonumber(ARGV[1]), {1}
for i, key in ipairs(KEYS) do
  local left = redis.call("PTTL", key)
  answer[2*i] = left > 0 and tonumber(redis.call("GET", key)) or 0
  answer[2*i+1] = left > 0 and left or tonumber(ARGV[2*i+1])
  if answer[2*i] >= tonumber(ARGV[2*i]) then answer[1] = 0 end
end
if answer[1] == 1 and cost > 0 then
  for i, key in ipairs(KEYS) do
    answer[2*i] = answer[2*i] + cost
    redis.call("SET", key, answer[2*i], "PX", answer[2*i+1])
  end
end
return answer`)

// shared holds the counters of all replicas in Redis.
type shared struct {
	*core.Core
	client *redisClient
}

func newShared(c *core.Core) *shared {
	client, err := newRedisClient(c.Config().RedisURL, c.Log) // the config has checked any that is set
	if err != nil {
		return nil
	}
	return &shared{Core: c, client: client}
}

// redisPrefix begins the keys of one counter's windows. The digest keeps addresses out of Redis, and two issuers
// apart. The braces keep the keys on one node of a cluster.
func redisPrefix(cfg *config.Config, name Name, key string) string {
	return "mintmark:" + string(name) + ":{" + secret.Digest(cfg.Issuer + " " + key)[:22] + "}:"
}

func (s *shared) add(ctx context.Context, name Name, key string, windows []config.Window, cost int) (usages []usage, allowed, answered bool) {
	prefix, call := redisPrefix(s.Config(), name, key), scriptCall{script: addScript, args: []any{cost}, readOnly: cost == 0}
	for _, w := range windows {
		call.keys = append(call.keys, fmt.Sprintf("%s%d/%d", prefix, w.Count, w.Period.Milliseconds()))
		call.args = append(call.args, w.Count, w.Period.Milliseconds())
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), redisTimeout)
	defer cancel()
	answer, err := s.client.run(ctx, call)
	if err != nil || len(answer) != 1+2*len(windows) {
		return nil, false, false
	}
	for pair := range slices.Chunk(answer[1:], 2) {
		usages = append(usages, usage{int(pair[0]), time.Duration(pair[1]) * time.Millisecond})
	}
	return usages, answer[0] == 1, true
}

// probeScript uses the commands of addScript, on a key that does not exist and that it does not make.
var probeScript = newScript(`redis.call("PTTL", KEYS[1]) redis.call("GET", KEYS[1]) redis.call("SET", KEYS[1], 0, "PX", 1, "XX") return {1}`)

// CheckRedis tries redis_url without changing anything, with enough keys to meet every node of a small cluster.
// It returns how many servers it met.
func CheckRedis(ctx context.Context, cfg *config.Config) (servers int, err error) {
	client, err := newRedisClient(cfg.RedisURL, slog.New(slog.DiscardHandler))
	if err != nil {
		return 0, fmt.Errorf("redis_url %w", err)
	}
	defer client.Close()
	for i := range 64 {
		if _, err := client.run(ctx, scriptCall{script: probeScript, keys: []string{redisPrefix(cfg, "doctor", strconv.Itoa(i))}}); err != nil {
			return 0, err
		}
	}
	return len(client.nodes), nil
}
