// Package verify checks Mintmark's access tokens in a resource server.
//
//	v, err := verify.New(ctx, verify.Config{Issuer: "https://id.example.com", Audience: "https://api.example.com"})
//	handler = v.Middleware(handler) // then verify.FromContext(r.Context())
//
// A Verifier follows the issuer's keys and revocations in the background, so a token is checked in memory and
// yet is refused within a second of its logout. While the issuer is down, it goes on with what it has. After the
// process has been frozen, as on a serverless host, it catches up before it answers.
//
// The middleware also takes a token that is bound to a key, with its DPoP proof. With [Config.Metadata] it tells
// clients that know only the API's address, as MCP clients do, where to get a token.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/tokencache"
)

// Every error from [Verifier.Verify] is one of these. None quotes the token.
var (
	// ErrInvalid is for a token that is malformed or forged, is not an access token, is meant for someone else,
	// or is bound to a key.
	ErrInvalid = errors.New("the token is invalid")
	// ErrExpired is for a token that was good until its exp.
	ErrExpired = errors.New("the token has expired")
	// ErrRevoked is for a token whose session has ended, or that was revoked itself or with its key.
	ErrRevoked = errors.New("the token has been revoked")
	// ErrStale means that the issuer has been silent for longer than [Config.MaxStaleness], or that the caller could
	// not wait for the verifier to catch up after a freeze. The token may be good.
	ErrStale = errors.New("the issuer has been out of reach for too long")
)

// Config needs Issuer and Audience. The rest is optional.
type Config struct {
	// Issuer is Mintmark's issuer setting, byte for byte.
	Issuer string
	// Audience names this API. A token must have it in aud.
	Audience string
	// MaxStaleness refuses every token once the issuer has been silent this long. It must be at least a
	// second. Zero goes on for ever, at the risk of accepting a token that was revoked during an outage.
	MaxStaleness time.Duration
	// Leeway accepts a token this long past its expiry, up to a minute.
	Leeway time.Duration
	// BaseURL is where to reach the issuer, if not at Issuer: its address inside a cluster, say.
	BaseURL string
	// HTTPClient defaults to [http.DefaultClient]. It needs no Timeout.
	HTTPClient *http.Client
	// Logger is told when the issuer is lost and found again. It defaults to [slog.Default].
	Logger *slog.Logger
	// Now defaults to [time.Now].
	Now func() time.Time

	// PublicURL is where clients reach this server's root. A DPoP proof must name it, followed by the path that the
	// server received, so it ends with any prefix that a proxy removes. It defaults to the scheme and host of
	// Audience. If that is not an http or https URL either, tokens that are bound to a key are refused.
	PublicURL string
	// NonceKey is a secret of at least 32 bytes, by which an API's replicas accept each other's DPoP nonces.
	// It defaults to a random one.
	NonceKey []byte
	// Metadata publishes the API as a protected resource. Audience must then be the URL that clients connect to.
	Metadata *Metadata
}

func (c *Config) check() error {
	switch {
	case webURL(c.Issuer) == nil:
		return errors.New("Config.Issuer must be a URL such as https://id.example.com")
	case c.Audience == "":
		return errors.New("Config.Audience is required: without it, a token for any other API would pass")
	case c.MaxStaleness != 0 && c.MaxStaleness < time.Second:
		return errors.New("Config.MaxStaleness must be zero, or at least a second")
	case c.Leeway < 0 || c.Leeway > time.Minute:
		return errors.New("Config.Leeway must be at most a minute, after which revocations are no longer published")
	}
	c.BaseURL = strings.TrimSuffix(cmp.Or(c.BaseURL, c.Issuer), "/")
	c.HTTPClient, c.Logger = cmp.Or(c.HTTPClient, http.DefaultClient), cmp.Or(c.Logger, slog.Default())
	if c.Now == nil {
		c.Now = time.Now
	}
	return nil
}

// webURL is nil for what is not an absolute http or https URL.
func webURL(address string) *url.URL {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" {
		return nil
	}
	return u
}

// Verifier is safe for concurrent use. Make one, and share it.
type Verifier struct {
	config  Config
	pulse   *pulse
	keys    *keyCache
	feed    *feed
	proofs  *proofs
	checked tokencache.Cache[signed]
	// resource is nil without Config.Metadata.
	resource *resource
}

// New returns once it has the keys and every revocation in force, and fails if the issuer cannot be reached.
// The Verifier follows the issuer until ctx ends, so ctx must last as long as the server.
func New(ctx context.Context, config Config) (*Verifier, error) {
	ctx, stop := context.WithCancel(ctx)
	v := &Verifier{config: config, pulse: newPulse(ctx)}
	first := v.pulse.stretch()
	if err := v.start(ctx); err != nil {
		stop()
		return nil, fmt.Errorf("verify: %w", err)
	}
	go v.keys.follow(ctx)
	go func() {
		defer stop()
		v.follow(ctx, first)
	}()
	return v, nil
}

// follow follows the feed for one stretch after another, and catches up at the start of each.
func (v *Verifier) follow(ctx context.Context, s *stretch) {
	for {
		if v.feed.follow(s.running); ctx.Err() != nil {
			return
		}
		s = v.pulse.stretch()
		if v.feed.load(thawed(s.behind)) != nil { // a connection that was kept alive may have died meanwhile
			_ = v.feed.load(thawed(s.behind)) // following reports an outage
		}
		v.keys.catchUp(s.behind)
		s.caughtUp()
	}
}

func (v *Verifier) start(ctx context.Context) (err error) {
	if err := v.config.check(); err != nil {
		return err
	}
	if v.proofs, err = newProofs(&v.config); err != nil {
		return err
	}
	if v.config.Metadata != nil {
		if v.resource, err = newResource(&v.config); err != nil {
			return err
		}
	}
	keysURL, feedURL, err := v.config.discover(ctx)
	if err != nil {
		return err
	}
	v.keys, v.feed = newKeyCache(&v.config, keysURL), newFeed(&v.config, v.pulse, feedURL)
	if err := v.keys.fetch(ctx); err != nil {
		return err
	}
	return v.feed.load(ctx)
}
