// Package config loads and checks the settings. A loaded Config is never changed.
package config

import (
	"net/netip"
	"net/url"
	"reflect"
	"regexp"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/words"
)

// Config mirrors the config file. docs/config.md describes each setting.
type Config struct {
	Issuer    string `yaml:"issuer"`
	Listen    string `yaml:"listen"`
	Name      string `yaml:"name"`
	LogoFile  string `yaml:"logo_file"`
	DataDir   string `yaml:"data_dir"`
	MasterKey string `yaml:"master_key,secret"`
	// PreviousMasterKeys open what they sealed, until it has been resealed.
	PreviousMasterKeys []string `yaml:"previous_master_keys,secret"`
	TLS                struct {
		CertFile string `yaml:"cert_file"`
		KeyFile  string `yaml:"key_file"`
	} `yaml:"tls"`
	TrustedProxies []Network `yaml:"trusted_proxies"`
	CORSOrigins    []string  `yaml:"cors_origins"`
	MetricsListen  string    `yaml:"metrics_listen"`
	Log            struct {
		Level  string `yaml:"level"`
		Format string `yaml:"format"`
	} `yaml:"log"`
	Database struct {
		URL            string `yaml:"url"`
		MaxConnections int    `yaml:"max_connections"`
	} `yaml:"database"`
	RedisURL string `yaml:"redis_url"`
	Tokens   Tokens `yaml:"tokens"`
	// Sessions and Organizations cap what one user has. 0 is unlimited.
	Sessions      PerUser `yaml:"sessions"`
	Organizations PerUser `yaml:"organizations"`
	Keys          struct {
		RotateEvery  time.Duration `yaml:"rotate_every"`
		PublishAhead time.Duration `yaml:"publish_ahead"`
	} `yaml:"keys"`
	Signup   Signup   `yaml:"signup"`
	Password Password `yaml:"password"`
	Lockout  Lockout  `yaml:"lockout"`
	Limits   Limits   `yaml:"limits"`
	Email    Email    `yaml:"email"`
	Passkeys struct {
		// RPID is empty when the issuer is on an IP address, where WebAuthn does not work.
		RPID string `yaml:"rp_id"`
		// Origins are those of native apps.
		Origins []string `yaml:"origins"`
	} `yaml:"passkeys"`
	MFA struct {
		// RequiredFor is a role, or empty.
		RequiredFor string `yaml:"required_for"`
	} `yaml:"mfa"`
	Audit struct {
		Retention time.Duration `yaml:"retention"`
	} `yaml:"audit"`
	DefaultPlan  string           `yaml:"default_plan"`
	Plans        map[string]*Plan `yaml:"plans"`
	Clients      []Client         `yaml:"clients"`
	Resources    []Resource       `yaml:"resources"`
	Registration Registration     `yaml:"registration"`
	Providers    []Provider       `yaml:"providers"`
	Webhooks     []Webhook        `yaml:"webhooks"`

	// Languages has the fallback first. Words is made from it, and from the files in MessagesDir.
	Languages   []string `yaml:"languages"`
	MessagesDir string   `yaml:"messages_dir"`
	Words       *words.Catalog

	Theme Theme     `yaml:"theme"`
	Links SiteLinks `yaml:"links"`
	Logo  *Logo

	// Warnings name settings that work but are probably not what the operator meant.
	Warnings []string

	// NeedsRestart names the settings that a reload found changed, and left as they were.
	NeedsRestart []string

	// fixed is the settings that a reload cannot change, as they were before their defaults were filled in.
	fixed map[string]reflect.Value
	// file is the one that was read, if any.
	file    string
	issuer  *url.URL
	sources map[string]string // setting path → where it was set

	// stored are the clients from the database, which Clients does not have. clients has both, by id.
	stored  []*Client
	clients map[string]*Client
	// resources is by normalised id. audiences has the answer for every audience that a token can have.
	resources, audiences map[string]*Resource
	// nearResources is by id without case or a last slash.
	nearResources    map[string]*Resource
	scopeOwners      map[string][]*Resource
	listedScopes     map[string]bool
	longestAccessTTL time.Duration
	hasFAPI2         bool
	// openClient is what every self-registered client starts from. It is nil while no resource is open.
	openClient *Client
	// subscribers has the ids of webhooks, by type of event.
	subscribers map[string][]string
}

type Tokens struct {
	AccessTTL      time.Duration `yaml:"access_ttl"`
	RefreshTTL     time.Duration `yaml:"refresh_ttl"`
	SessionMaxAge  time.Duration `yaml:"session_max_age"`
	RefreshCookie  bool          `yaml:"refresh_cookie"`
	CookieSameSite string        `yaml:"cookie_same_site"`
}

type PerUser struct {
	MaxPerUser int `yaml:"max_per_user"`
}

type Signup struct {
	Mode                string `yaml:"mode"`
	FirstUserIsOperator bool   `yaml:"first_user_is_operator"`
	RequireEmail        bool   `yaml:"require_email"`
	RequireOrganization bool   `yaml:"require_organization"`
}

// Values of signup.mode.
const (
	SignupOpen   = "open"
	SignupInvite = "invite"
	SignupClosed = "closed"
)

type Password struct {
	Enabled        bool   `yaml:"enabled"`
	MinLength      int    `yaml:"min_length"`
	RequireClasses bool   `yaml:"require_classes"`
	Argon2         Argon2 `yaml:"argon2"`
}

// MaxPasswordLength is in characters.
const MaxPasswordLength = 256

type Argon2 struct {
	MemoryKiB   int `yaml:"memory_kib"`
	Iterations  int `yaml:"iterations"`
	Parallelism int `yaml:"parallelism"`
}

const day = 24 * time.Hour

func defaults() *Config {
	c := &Config{
		Listen:       "127.0.0.1:8080",
		DataDir:      "./data",
		Tokens:       Tokens{AccessTTL: 15 * time.Minute, RefreshTTL: 7 * day, SessionMaxAge: 90 * day, CookieSameSite: "lax"},
		Signup:       Signup{Mode: SignupOpen, RequireEmail: true},
		Password:     Password{Enabled: true, MinLength: 12, Argon2: Argon2{MemoryKiB: 19456, Iterations: 2, Parallelism: 1}},
		Name:         "Mintmark",
		Lockout:      Lockout{Attempts: 5, Window: 15 * time.Minute, Duration: 15 * time.Minute},
		Limits:       defaultLimits(),
		Email:        Email{Verification: true},
		Registration: Registration{MetadataDocuments: true, Dynamic: true},
		DefaultPlan:  "free",
		Plans:        map[string]*Plan{"free": {}},
		sources:      map[string]string{},
	}
	c.Log.Level, c.Log.Format = "info", "auto"
	c.Database.MaxConnections = 20
	c.Sessions.MaxPerUser, c.Organizations.MaxPerUser = 10_000, 1000
	c.Audit.Retention = 90 * day
	c.Keys.RotateEvery, c.Keys.PublishAhead = 30*day, 3*time.Hour
	return c
}

// Source says where a setting came from: a file and line, a variable, a flag, or "default".
func (c *Config) Source(path string) string {
	if source, ok := c.sources[path]; ok {
		return source
	}
	return "default"
}

func (c *Config) isSet(path string) bool {
	_, ok := c.sources[path]
	return ok
}

// URL makes a path that is relative to the issuer absolute.
func (c *Config) URL(path string) string { return strings.TrimSuffix(c.Issuer, "/") + path }

// Path prefixes a path with the issuer's own.
func (c *Config) Path(path string) string { return strings.TrimSuffix(c.issuer.Path, "/") + path }

// Origin is the issuer's origin as a browser sends it.
func (c *Config) Origin() string { return origin(c.issuer) }

// Hostname is the issuer's host without its port.
func (c *Config) Hostname() string { return strings.ToLower(c.issuer.Hostname()) }

// Secure reports whether the issuer is on https.
func (c *Config) Secure() bool { return c.issuer.Scheme == "https" }

// Local reports whether the issuer is on loopback, where some defaults favour development. An https issuer
// under .localhost does not count: it is how a production setup is tried out, and it has always had the strict ones.
func (c *Config) Local() bool {
	return IsLoopback(c.Hostname()) || !c.Secure() && IsBrowserLoopback(c.Hostname())
}

// FirstUserBypassesMode reports whether the operator asked, by hand, for the first user to get in under any signup.mode.
func (c *Config) FirstUserBypassesMode() bool {
	return c.Signup.FirstUserIsOperator && c.isSet("signup.first_user_is_operator")
}

// TrustsOrigin reports whether pages at this origin may call the JSON API with credentials.
func (c *Config) TrustsOrigin(o string) bool {
	if o == c.Origin() {
		return true
	}
	if c.Local() && !c.isSet("cors_origins") {
		u, err := url.Parse(o)
		return err == nil && isWeb(u) && IsBrowserLoopback(u.Hostname()) && origin(u) == o
	}
	for _, allowed := range c.CORSOrigins {
		if o == allowed {
			return true
		}
	}
	return false
}

// IsLoopback reports whether a host name or address means this machine.
func IsLoopback(host string) bool {
	addr, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && addr.IsLoopback()
}

var underLocalhostRE = regexp.MustCompile(`^([a-z0-9_-]+\.)+localhost$`)

// IsBrowserLoopback is IsLoopback for a host that a browser resolves, which keeps names under .localhost on
// its machine (RFC 6761 §6.3). This process would ask DNS for them, so it is wrong for a host that we dial.
func IsBrowserLoopback(host string) bool {
	return IsLoopback(host) || underLocalhostRE.MatchString(strings.ToLower(host))
}

func isWeb(u *url.URL) bool { return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != "" }

func origin(u *url.URL) string {
	host := strings.ToLower(u.Host)
	if u.Scheme == "https" {
		return "https://" + strings.TrimSuffix(host, ":443")
	}
	return u.Scheme + "://" + strings.TrimSuffix(host, ":80")
}
