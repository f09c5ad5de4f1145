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
	"github.com/mintmark/mintmark/storage"
)

// Credentials are what a request says about its client.
type Credentials struct {
	ID, Secret string
	// Basic says that they came from the Authorization header, still encoded.
	Basic bool
	// Assertion stands in place of Secret. Endpoint is the URL that it was sent to.
	Assertion, Endpoint string
}

// Authenticate accepts a public client by its id alone. A wrong secret counts against the caller's address.
func (r *Registry) Authenticate(ctx context.Context, given Credentials) (*config.Client, error) {
	if given.Assertion != "" {
		return r.byAssertion(ctx, given)
	}
	named, err := r.named(ctx, given)
	if err != nil {
		return nil, err
	}
	if len(named) > 0 && named[0].HasKeys() {
		return nil, fault.New(fault.InvalidClient, "This client authenticates with private_key_jwt. Send client_assertion.")
	}
	var namedID string
	if len(named) > 0 {
		namedID = named[0].ID
	}
	if given.Secret != "" {
		if err := r.Limits.AllowSecret(ctx, namedID); err != nil {
			return nil, err
		}
	}
	for _, c := range named {
		for _, typed := range given.readings(given.Secret) {
			if hasSecret(c, typed, r.Now()) {
				return c, nil
			}
		}
	}
	// Anyone can register clients, and so could fill the audit log with their locks.
	if given.Secret != "" && r.Limits.WrongSecret(ctx, namedID) && (named == nil || named[0].Self == nil) {
		// An id that matches no client is not recorded, because it may be a secret in the wrong field.
		err := r.Store.Write(ctx, func(tx *storage.Tx) error {
			return r.Audit.Record(tx, audit.ClientLocked, "", audit.Details{"client_id": namedID})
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
func (r *Registry) named(ctx context.Context, given Credentials) (clients []*config.Client, err error) {
	ids := given.readings(given.ID)
	for _, id := range ids {
		if known := r.Config().Client(id); known != nil {
			clients = append(clients, known)
		}
	}
	if clients != nil {
		return clients, nil
	}
	self, err := r.Resolve(ctx, ids[0])
	if self == nil {
		return nil, err
	}
	return []*config.Client{self}, nil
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
