package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/clientjwt"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/storage"
)

// A self-registered client is a row that is read with each request, so every replica follows a block at once.

const (
	// registeredPrefix starts the ids that /oauth/register gives out, and none that staff can store.
	registeredPrefix = "_"
	// unapprovedTTL is how long one that no user has approved is kept, and maxUnapproved how many are.
	unapprovedTTL = 24 * time.Hour
	maxUnapproved = 10_000
	// insertWait is how long a new one waits for its turn to be stored.
	insertWait = 20 * time.Second
)

// IsDocumentID reports whether an id is meant as the URL of a metadata document.
func IsDocumentID(id string) bool { return strings.HasPrefix(id, "https://") }

var registeredIDRE = regexp.MustCompile(`^` + registeredPrefix + `[a-z2-7]{26}$`)

// IsSelf reports whether an id can only be a self-registered client's. One in the config may have that form too, and wins.
func IsSelf(cfg *config.Config, id string) bool {
	return (IsDocumentID(id) || registeredIDRE.MatchString(id)) && cfg.Client(id) == nil
}

// admits refuses, with no query, an id that the settings let no self-registered client have. ok is false for one that
// they know nothing about.
func admits(cfg *config.Config, id string) (ok bool, err error) {
	if !IsDocumentID(id) || !cfg.TakesDocuments() {
		return cfg.TakesRegistrations() && registeredIDRE.MatchString(id), nil
	}
	switch u, err := checkDocumentID(id); {
	case err != nil:
		return false, fault.New(fault.InvalidClient, "As the address of a metadata document, client_id "+err.Error()+".")
	case !cfg.Registration.AllowsHost(u.Hostname()):
		return false, fault.New(fault.InvalidClient, "The host of this client_id is not among registration.allowed_hosts.")
	case cfg.Resource(id) != nil: // its ID tokens would have that API's aud
		return false, fault.New(fault.InvalidClient, "This client_id is the id of a resource.")
	}
	return true, nil
}

// Find returns nil for a client that is unknown, blocked or excluded. It fetches nothing.
func (r *Registry) Find(tx *storage.Tx, id string) (*config.Client, error) {
	cfg := r.Config()
	if c := cfg.Client(id); c != nil {
		return c, nil
	}
	if ok, _ := admits(cfg, id); !ok {
		return nil, nil
	}
	row, err := r.registration(tx, id)
	if row == nil || row.Blocked {
		return nil, err
	}
	c, err := inForce(cfg, row)
	if fault.Is(err, fault.InvalidClient) {
		return nil, nil
	}
	return c, err
}

// Resolve is Find for a client that makes a request. It fetches a document that is due, and says why one cannot be used.
func (r *Registry) Resolve(ctx context.Context, id string) (*config.Client, error) {
	return r.resolve(ctx, id, false)
}

// ResolveVisit is Resolve for the client that has sent a user here.
func (r *Registry) ResolveVisit(ctx context.Context, id string) (*config.Client, error) {
	return r.resolve(ctx, id, true)
}

func (r *Registry) resolve(ctx context.Context, id string, visit bool) (*config.Client, error) {
	cfg := r.Config()
	if c := cfg.Client(id); c != nil {
		return c, nil
	}
	if ok, err := admits(cfg, id); !ok {
		return nil, err
	}
	row, err := r.registration(r.Store.Read(ctx), id)
	if err == nil && IsDocumentID(id) {
		row, err = r.document(ctx, id, row, visit)
	}
	switch {
	case row == nil || err != nil:
		return nil, err
	case row.Blocked:
		return nil, fault.Say(fault.InvalidClient, "error.app_blocked")
	}
	return inForce(cfg, row)
}

// Name is only for showing, so it falls back to the id.
func (r *Registry) Name(ctx context.Context, id string) string {
	if c, _ := r.Find(r.Store.Read(ctx), id); c != nil {
		return c.Name
	}
	return id
}

// registration returns nil when there is none.
func (r *Registry) registration(tx *storage.Tx, id string) (*storage.Registration, error) {
	row, err := tx.Registration(id, r.Now())
	if errors.Is(err, storage.ErrNotFound) {
		return nil, nil
	}
	return row, err
}

// inForce holds a client to registration.allowed_hosts. A session does not remember its redirect URI, so a client that could
// not register now is refused whole. A document, whose own host is allowed, only loses the URIs that are not.
func inForce(cfg *config.Config, row *storage.Registration) (*config.Client, error) {
	c, err := SelfRegistered(cfg, row)
	if err != nil {
		return nil, err
	}
	given := len(c.RedirectURIs)
	c.RedirectURIs = slices.DeleteFunc(c.RedirectURIs, func(uri string) bool { return !allowsRedirect(cfg, uri) })
	if left := len(c.RedirectURIs); left == 0 || left < given && !IsDocumentID(c.ID) {
		return nil, fault.New(fault.InvalidClient, "The host of this client's redirect URI is not among registration.allowed_hosts.")
	}
	return c, nil
}

// SelfRegistered makes a client of a row, with all the redirect URIs that it gave.
func SelfRegistered(cfg *config.Config, row *storage.Registration) (c *config.Client, err error) {
	var m Metadata
	if err := json.Unmarshal([]byte(row.Metadata), &m); err != nil {
		return nil, err
	}
	c = cfg.SelfRegistered(row)
	c.Name, c.Grants, c.JWKSURI, c.JWKS = cmp.Or(m.Name, DocumentHost(c), "Unnamed app"), m.Grants, m.JWKSURI, m.JWKS
	if c.RedirectURIs = m.RedirectURIs; m.JWKS != nil {
		c.Keys, err = clientjwt.ParseKeys(m.JWKS)
	}
	return c, err
}

// Hold keeps a client from being deleted or blocked until the transaction ends. It fails with storage.ErrNotFound when that has happened.
func Hold(tx *storage.Tx, c *config.Client) error {
	switch {
	case c.Self != nil:
		return tx.HoldRegistration(c.ID, c.Serial())
	case c.Stored != nil:
		return tx.HoldClient(c.ID, c.Serial())
	}
	return nil
}

// NewSerial only has to differ from the others.
func NewSerial() int64 { return 1 + rand.Int64N(1<<62) }

// insert stores a client that no user has approved yet. It is not audited, or strangers could fill the log.
func (r *Registry) insert(ctx context.Context, row *storage.Registration) error {
	// These take turns in the database too, but there each would hold a connection while it waits.
	line, cancel := context.WithTimeout(ctx, insertWait)
	defer cancel()
	leave, err := r.inserting.Enter(line, "")
	if err != nil {
		return fault.Busy(err)
	}
	defer leave()
	now := r.Now()
	row.Serial, row.Network, row.CreatedAt, row.ExpiresAt = NewSerial(), caller.From(ctx).Site(), now, now.Add(unapprovedTTL)
	return r.Store.Write(ctx, func(tx *storage.Tx) error {
		if ending, err := tx.ClientEnding(row.ID); err != nil {
			return err
		} else if ending {
			return fault.Busy(errors.New("the sessions of an earlier client with this id are still being deleted"))
		}
		return tx.InsertRegistration(row, maxUnapproved)
	})
}
