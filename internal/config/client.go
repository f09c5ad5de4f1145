package config

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/mintmark/mintmark/internal/base/claims"
	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/storage"
)

// AppClient is the client that always exists. The JSON API acts as it.
const AppClient = "app"

// Grants, as they are named in the config.
const (
	GrantPassword = "password"
	GrantRefresh  = "refresh_token"
	GrantCode     = "authorization_code"
	GrantMachine  = "client_credentials"
	GrantDevice   = "device_code"
	GrantExchange = "token_exchange"
)

// Two grants have other names on the wire (RFC 8628 §3.4, RFC 8693 §2.1). The config takes those too.
const (
	DeviceGrantType   = "urn:ietf:params:oauth:grant-type:device_code"
	ExchangeGrantType = "urn:ietf:params:oauth:grant-type:token-exchange"
)

// ProfileFAPI2 holds a client to the FAPI 2.0 Security Profile.
const ProfileFAPI2 = "fapi2"

// ScopeAdmin opens the admin API, to client credentials only.
const ScopeAdmin = "mintmark:admin"

// Client is an OAuth client, with every default filled in.
type Client struct {
	ID              string        `yaml:"id"`
	Name            string        `yaml:"name"`
	Secret          string        `yaml:"secret,secret"`
	FirstParty      bool          `yaml:"first_party"`
	SkipConsent     bool          `yaml:"skip_consent"`
	Grants          []string      `yaml:"grants"`
	Scopes          []string      `yaml:"scopes"`
	Audiences       []string      `yaml:"audiences"`
	AccessTokenAlg  string        `yaml:"access_token_alg"`
	AccessTokenType string        `yaml:"access_token_type"`
	IDTokenAlg      string        `yaml:"id_token_alg"`
	RefreshGrace    time.Duration `yaml:"refresh_grace"`
	AccessTTL       time.Duration `yaml:"access_ttl"`
	RefreshTTL      time.Duration `yaml:"refresh_ttl"`

	RedirectURIs           []string `yaml:"redirect_uris"`
	PostLogoutRedirectURIs []string `yaml:"post_logout_redirect_uris"`
	BackchannelLogoutURI   string   `yaml:"backchannel_logout_uri"`
	AllowHTTP              bool     `yaml:"allow_http"`

	JWKSURI string          `yaml:"jwks_uri"`
	JWKS    json.RawMessage `yaml:"jwks"`
	// Keys is JWKS, parsed.
	Keys        clientjwt.Keys
	RequirePAR  bool     `yaml:"require_par"`
	RequireDPoP bool     `yaml:"require_dpop"`
	Profile     string   `yaml:"profile"`
	Serves      []string `yaml:"serves"`

	Allow  Allow           `yaml:"allow"`
	Claims json.RawMessage `yaml:"claims"`
	// OwnClaims is Claims, ready to be filled in.
	OwnClaims claims.Set

	// Stored is nil for a client in the config. A self-registered one has its serial and secret there, and is also Self.
	Stored *storage.Client
	Self   *storage.Registration
	// Warnings are those of a stored client. The config's are with its others.
	Warnings []string
	// GraceSet says that refresh_grace was given. Left out, the grace depends on the session.
	GraceSet bool
	// anyLoopback is the convenience of "app" in development.
	anyLoopback bool
}

// Redirects is where a client may be sent.
type Redirects struct {
	URIs        []string
	AnyLoopback bool
}

func (c *Client) Redirects() Redirects { return Redirects{c.RedirectURIs, c.anyLoopback} }

func (c *Client) LogoutRedirects() Redirects {
	return Redirects{c.PostLogoutRedirectURIs, c.anyLoopback && c.PostLogoutRedirectURIs == nil}
}

// Public reports whether the client has neither a secret nor keys.
func (c *Client) Public() bool { return !c.HasSecret() && !c.HasKeys() }

func (c *Client) HasSecret() bool {
	return c.Secret != "" || c.Stored != nil && c.Stored.SecretDigest != ""
}

// HasKeys reports whether the client authenticates with private_key_jwt.
func (c *Client) HasKeys() bool { return c.JWKSURI != "" || c.JWKS != nil }

func (c *Client) FAPI2() bool { return c.Profile == ProfileFAPI2 }

// Serial tells a stored client from every other that has had its id. It is 0 for one in the config.
func (c *Client) Serial() int64 {
	if c.Stored == nil {
		return 0
	}
	return c.Stored.Serial
}

// Allows reports whether the client may use a grant.
func (c *Client) Allows(grant string) bool { return slices.Contains(c.Grants, grant) }

// Client finds one in the config or a stored one, in memory. It returns nil for any other id, a self-registered one's too.
func (c *Config) Client(id string) *Client { return c.clients[id] }

// AllClients lists those in the config, and then the stored ones by id.
func (c *Config) AllClients() (all []*Client) {
	for i := range c.Clients {
		all = append(all, &c.Clients[i])
	}
	return append(all, c.stored...)
}

// index builds what requests look up.
func (c *Config) index() {
	c.clients, c.listedScopes, c.longestAccessTTL, c.hasFAPI2 = map[string]*Client{}, map[string]bool{}, 0, false
	audiences := []string{c.Issuer, c.URL("/oauth/userinfo")}
	for _, client := range c.AllClients() {
		c.clients[client.ID], c.longestAccessTTL = client, max(c.longestAccessTTL, client.AccessTTL)
		audiences, c.hasFAPI2 = append(audiences, client.Audiences...), c.hasFAPI2 || client.FAPI2()
		for _, scope := range client.Scopes {
			c.listedScopes[scope] = c.listedScopes[scope] || client.Stored == nil
		}
	}
	if c.openClient != nil {
		audiences, c.longestAccessTTL = append(audiences, c.openClient.Audiences...), max(c.longestAccessTTL, c.openClient.AccessTTL)
	}
	known := map[string]*Resource{}
	for _, audience := range audiences {
		known[audience] = c.Resource(audience)
	}
	c.audiences = known
}

// App returns the client that always exists.
func (c *Config) App() *Client { return c.Client(AppClient) }

// LongestAccessTTL is how long any token that is signed now may live.
func (c *Config) LongestAccessTTL() time.Duration { return c.longestAccessTTL }
