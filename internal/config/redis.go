package config

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Redis is what redis_url says.
type Redis struct {
	// Network is tcp or unix.
	Network, Addr string
	// TLS is nil for none.
	TLS *tls.Config
	// Login is the arguments of AUTH, or empty.
	Login      []string
	Database   int
	ClientName string
	// Connections is the most to keep to each server. It and the two times are zero when the URL sets no limit.
	Connections        int
	IdleTime, Lifetime time.Duration
}

// redisTuning is accepted so that a URL written for go-redis works. It tunes what Mintmark settles by itself.
const redisTuning = `protocol max_retries min_retry_backoff max_retry_backoff dial_timeout dialer_retries dialer_retry_timeout
	read_timeout write_timeout context_timeout_enabled read_buffer_size write_buffer_size disable_identity identity_suffix
	pool_fifo pool_timeout min_idle_conns max_idle_conns max_concurrent_dials pipeline_pool_size pipeline_min_idle_conns
	pipeline_read_buffer_size pipeline_write_buffer_size conn_max_lifetime_jitter conn_max_lifetime_reap_interval`

var errRedisURL = errors.New("must be redis://:password@host:6379/0 or rediss://…, with special characters percent-encoded")

// ParseRedisURL never quotes the URL in its error: any part of one that was not encoded may be the password.
func ParseRedisURL(raw string) (*Redis, error) {
	u, err := url.Parse(raw)
	if err != nil {
		return nil, errRedisURL
	}
	r, options := &Redis{}, redisOptions{values: u.Query()}
	database := ""
	switch host := cmp.Or(u.Hostname(), "localhost"); {
	case u.Scheme == "unix" && strings.TrimSpace(u.Path) != "":
		r.Network, r.Addr = "unix", u.Path
	case u.Scheme == "rediss":
		r.TLS = &tls.Config{ServerName: host, MinVersion: tls.VersionTLS12, InsecureSkipVerify: options.truth("skip_verify")}
		fallthrough
	case u.Scheme == "redis":
		r.Network, r.Addr, database = "tcp", net.JoinHostPort(host, cmp.Or(u.Port(), "6379")), strings.Trim(u.Path, "/")
	default:
		return nil, errRedisURL
	}
	if r.Database, err = strconv.Atoi(cmp.Or(options.take("db"), database, "0")); err != nil || r.Database < 0 {
		return nil, errRedisURL
	}
	password, _ := u.User.Password()
	if user, mayBeEmpty := u.User.Username(), options.truth("auth_empty_password"); user != "" && (password != "" || mayBeEmpty) {
		r.Login = []string{user, password}
	} else if password != "" {
		r.Login = []string{password}
	}
	r.ClientName = options.take("client_name")
	size, most := options.count("pool_size"), options.count("max_active_conns")
	r.Connections = min(cmp.Or(size, most), cmp.Or(most, size))
	r.IdleTime = cmp.Or(options.duration("conn_max_idle_time"), options.duration("idle_timeout"))
	r.Lifetime = cmp.Or(options.duration("conn_max_lifetime"), options.duration("max_conn_age"))
	return r, options.finish()
}

// redisOptions reads a URL's query, and keeps the first thing that is wrong with it.
type redisOptions struct {
	values url.Values
	err    error
}

func (o *redisOptions) take(name string) string {
	defer o.values.Del(name)
	if given := o.values[name]; len(given) > 0 {
		return given[len(given)-1]
	}
	return ""
}

func (o *redisOptions) check(name string, err error, want string) {
	if err != nil && o.err == nil {
		o.err = fmt.Errorf("must give %s as %s", name, want)
	}
}

func (o *redisOptions) truth(name string) bool {
	value, err := strconv.ParseBool(cmp.Or(o.take(name), "false"))
	o.check(name, err, "true or false")
	return value
}

func (o *redisOptions) count(name string) int {
	n, err := strconv.Atoi(cmp.Or(o.take(name), "0"))
	o.check(name, err, "a number")
	return max(n, 0)
}

// duration takes a bare number as seconds.
func (o *redisOptions) duration(name string) time.Duration {
	text := cmp.Or(o.take(name), "0")
	if _, err := strconv.Atoi(text); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	o.check(name, err, "a duration such as 5m")
	return max(d, 0)
}

func (o *redisOptions) finish() error {
	for name := range o.values {
		if !slices.Contains(strings.Fields(redisTuning), name) {
			return fmt.Errorf("%w, and no option but those that docs/config.md gives for its scheme", errRedisURL)
		}
	}
	return o.err
}
