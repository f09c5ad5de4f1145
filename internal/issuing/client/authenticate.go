// Package client decides who a client is and what it may ask for.
package client

import (
	"context"
	"net/url"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Credentials are what a request says about its client.
type Credentials struct {
	ID, Secret string
	// Basic says that they came from the Authorization header, still encoded.
	Basic bool
}

// Authenticate accepts a public client by its id alone. A wrong secret counts against the caller's address.
func Authenticate(ctx context.Context, limits *limit.Service, log *audit.Service, given Credentials) (*config.Client, error) {
	named, namedID := given.named(limits.Config()), ""
	if len(named) > 0 {
		namedID = named[0].ID
	}
	if given.Secret != "" {
		if err := limits.AllowSecret(ctx, namedID); err != nil {
			return nil, err
		}
	}
	for _, c := range named {
		for _, typed := range given.readings(given.Secret) {
			if hasSecret(c, typed, limits.Now()) {
				return c, nil
			}
		}
	}
	if given.Secret != "" && limits.WrongSecret(ctx, namedID) {
		// An id that matches no client is not recorded, because it may be a secret in the wrong field.
		err := log.Store.Write(ctx, func(tx *storage.Tx) error {
			return log.Record(tx, audit.ClientLocked, "", audit.Details{"client_id": namedID})
		})
		if err != nil {
			return nil, err
		}
	}
	return nil, fault.New(fault.InvalidClient, "The client is unknown, or its secret is wrong.")
}

// hasSecret takes a plain digest for a stored secret, which is 256 random bits and so needs no slow hash.
func hasSecret(c *config.Client, typed string, now storage.Time) bool {
	if c.HasKeys() {
		return false
	}
	if c.Stored == nil || c.Public() {
		return secret.Equal(c.Secret, typed)
	}
	digest := secret.Digest(typed)
	return secret.Equal(c.Stored.SecretDigest, digest) || now < c.Stored.OldDigestUntil && secret.Equal(c.Stored.OldDigest, digest)
}

// Owns reports whether a session is the client's. One in the config takes over from any earlier client with its id, and a
// stored one from none.
func Owns(c *config.Client, s *storage.Session) bool {
	return s.ClientID == c.ID && (c.Stored == nil || s.ClientSerial == c.Serial())
}

// named lists the clients that the id can mean.
func (c Credentials) named(cfg *config.Config) (clients []*config.Client) {
	for _, id := range c.readings(c.ID) {
		if known := cfg.Client(id); known != nil {
			clients = append(clients, known)
		}
	}
	return clients
}

// readings allows for RFC 6749 §2.3.1, which form-encodes Basic credentials, and for the many clients that
// do not.
func (c Credentials) readings(s string) []string {
	if decoded, err := url.QueryUnescape(s); c.Basic && err == nil && decoded != s {
		return []string{decoded, s}
	}
	return []string{s}
}

// RequireGrant refuses a grant that the client's config does not list.
func RequireGrant(c *config.Client, grant string) error {
	if !c.Allows(grant) {
		return fault.New(fault.UnauthorizedClient, "The client "+c.ID+" does not have the "+grant+" grant.")
	}
	return nil
}

// Single refuses any parameter but resource that was sent more than once.
func Single(params url.Values) error {
	for name, values := range params {
		if len(values) > 1 && name != "resource" {
			return fault.Invalid(input.Clean(name, 64), "was sent more than once")
		}
	}
	return nil
}
