package config

import (
	"fmt"
	"math"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// MinMasterKey is in characters.
const MinMasterKey = 32

// check fills in the defaults that depend on other settings, and refuses what cannot work.
func (l *loader) check() {
	if l.checkAddresses(); len(l.problems) > 0 {
		return // much of the rest depends on the issuer
	}
	l.checkOrigins()
	l.checkDatabase()
	l.oneOf("log.level", &l.Log.Level, "debug", "info", "warn", "error")
	l.oneOf("log.format", &l.Log.Format, "auto", "text", "json")
	l.lifetime("tokens.access_ttl", l.Tokens.AccessTTL)
	l.lifetime("tokens.refresh_ttl", l.Tokens.RefreshTTL)
	l.lifetime("tokens.session_max_age", l.Tokens.SessionMaxAge)
	l.oneOf("signup.mode", &l.Signup.Mode, SignupOpen, SignupInvite, SignupClosed)
	if !l.isSet("signup.first_user_is_operator") {
		l.Signup.FirstUserIsOperator = l.Local()
	}
	l.oneOf("tokens.cookie_same_site", &l.Tokens.CookieSameSite, "lax", "strict", "none")
	l.lifetime("audit.retention", l.Audit.Retention)
	l.between("sessions.max_per_user", l.Sessions.MaxPerUser, 0, math.MaxInt32)
	l.between("organizations.max_per_user", l.Organizations.MaxPerUser, 0, math.MaxInt32)
	l.checkKeys()
	l.checkBrand()
	l.checkLanguages()
	l.checkPassword()
	l.checkLockout()
	l.checkEmail()
	l.checkPasskeys()
	l.checkPlans()
	l.checkResources()
	l.checkRegistration()
	l.checkClients()
	l.index()
	l.checkProviders()
	l.checkSignIn()
	l.checkWebhooks()
}

var issuerPathRE = regexp.MustCompile(`^(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?$`)

func (l *loader) checkAddresses() {
	port := l.checkListen("listen", l.Listen)
	if l.MetricsListen != "" && l.checkListen("metrics_listen", l.MetricsListen) == port && l.MetricsListen == l.Listen {
		l.fail("metrics_listen", "must differ from listen, so that the metrics are not public")
	}
	if assigned := l.env["PORT"]; portNumber(assigned) > 0 && portNumber(assigned) != portNumber(port) {
		l.warn("PORT is %s, but listen is %s; if the host assigns the port, set MINTMARK_LISTEN to '0.0.0.0:${PORT}'", assigned, l.Listen)
	}
	if (l.TLS.CertFile == "") != (l.TLS.KeyFile == "") {
		l.fail("tls", "needs both cert_file and key_file")
	}
	if l.Issuer == "" {
		l.Issuer = "http://localhost:" + port
		if l.TLS.CertFile != "" {
			l.Issuer = "https://localhost:" + port
		}
	}
	u, err := url.Parse(l.Issuer)
	switch {
	case err != nil || !isWeb(u) || u.User != nil || strings.ContainsAny(l.Issuer, "?#") || !issuerPathRE.MatchString(u.EscapedPath()):
		l.fail("issuer", "must be a URL such as https://id.example.com, with no query or fragment")
	case u.Scheme == "http" && !IsBrowserLoopback(u.Hostname()):
		l.fail("issuer", "must use https unless it is on loopback; set tls, or put a TLS proxy in front")
	case u.Scheme == "http" && l.TLS.CertFile != "":
		l.fail("issuer", "must use https when tls is set")
	}
	l.issuer = u
}

func (l *loader) checkListen(path, addr string) (port string) {
	_, port, err := net.SplitHostPort(addr)
	if err != nil || portNumber(port) == 0 {
		l.fail(path, "must be a host and port such as 127.0.0.1:8080 or :8080, not %q", addr)
		return "8080"
	}
	return port
}

// portNumber is 0 for what is not a port.
func portNumber(text string) int {
	if n, _ := strconv.Atoi(text); n >= 1 && n <= 65535 {
		return n
	}
	return 0
}

func (l *loader) checkOrigins() {
	for i, o := range l.CORSOrigins {
		u, err := url.Parse(o)
		if err != nil || u.Scheme == "" || u.Host == "" || strings.Trim(u.Path, "/") != "" || u.User != nil || strings.ContainsAny(o, "*?#") {
			l.fail(fmt.Sprintf("cors_origins[%d]", i), "must be one origin such as https://app.example.com, with no path or wildcard, not %q", o)
			continue
		}
		l.CORSOrigins[i] = origin(u)
	}
}

func (l *loader) checkDatabase() {
	if l.Database.URL != "" {
		if u, err := url.Parse(l.Database.URL); err != nil || strings.Contains(u.Path+u.Fragment, "@") || (u.Scheme != "postgres" && u.Scheme != "postgresql") {
			l.fail("database.url", "must be postgres://user:password@host/database, with special characters percent-encoded; leave it empty for SQLite")
		} else if l.MasterKey == "" {
			l.fail("database.url", "needs master_key, the same on every replica; make one with `openssl rand -hex 32` and set MINTMARK_MASTER_KEY")
		}
	}
	if l.MasterKey != "" && len(l.MasterKey) < MinMasterKey {
		l.fail("master_key", "must be at least %d characters; make one with `openssl rand -hex 32`", MinMasterKey)
	}
	if _, err := ParseRedisURL(l.RedisURL); l.RedisURL != "" && err != nil {
		l.fail("redis_url", "%v", err)
	}
	if l.DataDir == "" {
		l.fail("data_dir", "must name a directory")
	}
	l.between("database.max_connections", l.Database.MaxConnections, 1, 1000)
}

func (l *loader) checkKeys() {
	l.lifetime("keys.rotate_every", l.Keys.RotateEvery)
	l.lifetime("keys.publish_ahead", l.Keys.PublishAhead)
	if l.Keys.RotateEvery < l.Keys.PublishAhead {
		l.warn("keys.rotate_every is shorter than keys.publish_ahead, so keys rotate only every %s", l.Keys.PublishAhead)
	}
	for i, key := range l.PreviousMasterKeys {
		if len(key) < MinMasterKey {
			l.fail(fmt.Sprintf("previous_master_keys[%d]", i), "must be a whole master key, of at least %d characters", MinMasterKey)
		}
	}
}

func (l *loader) checkPassword() {
	cost := l.Password.Argon2
	l.between("password.min_length", l.Password.MinLength, 8, MaxPasswordLength)
	l.between("password.argon2.parallelism", cost.Parallelism, 1, 64)
	l.between("password.argon2.iterations", cost.Iterations, 1, 32)
	l.between("password.argon2.memory_kib", cost.MemoryKiB, 8*max(cost.Parallelism, 1), 1<<20)
	if cost.MemoryKiB*cost.Iterations < 7168*5 { // the cheapest of OWASP's equivalent settings
		l.warn("password.argon2 is cheaper than the default, which makes stolen hashes easier to crack")
	}
}

// oneOf also puts the value in the spelling of the choice that it matches.
func (l *loader) oneOf(path string, value *string, choices ...string) {
	i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, *value) })
	if i < 0 {
		l.fail(path, "must be one of %s, not %q", strings.Join(choices, ", "), *value)
		return
	}
	*value = choices[i]
}

func (l *loader) between(path string, n, lowest, highest int) {
	if n < lowest || n > highest {
		l.fail(path, "must be from %d to %d, not %d", lowest, highest, n)
	}
}

func (l *loader) lifetime(path string, d time.Duration) {
	if d < time.Second {
		l.fail(path, "must be at least 1s")
	}
}
