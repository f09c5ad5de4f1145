package admin

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

const (
	// secretOverlap is how long a replaced secret goes on working.
	secretOverlap = 24 * time.Hour
	// maxSettings is in bytes of JSON, which every replica keeps in memory.
	maxSettings = 16 << 10
)

// ClientFields are the fields of a Client as they were sent. Null is a field's default.
type ClientFields map[string]json.RawMessage

// Set gives a field a value. A list that is nil is the default.
func Set[T string | bool | []string | config.Allow](f ClientFields, name string, value T) {
	f[name], _ = json.Marshal(value) // none of these can fail
}

// split parts the fields that are fixed when a client is created from its settings. It leaves out those that are only shown.
func (f ClientFields) split() (id *string, confidential *bool, settings ClientFields, err error) {
	var bad fault.Fields
	if raw := f["id"]; raw != nil && json.Unmarshal(raw, &id) != nil {
		bad.Add("id", "must be a string")
	}
	if raw := f["confidential"]; raw != nil && json.Unmarshal(raw, &confidential) != nil {
		bad.Add("confidential", "must be true or false")
	}
	if f["secret"] != nil {
		bad.Add("secret", "cannot be chosen; a confidential client is given one")
	}
	if blocked, err := f.blocked(false); err != nil || blocked {
		return nil, nil, nil, cmp.Or(err, errNotSelfRegistered())
	}
	settings = maps.Clone(f)
	maps.DeleteFunc(settings, func(name string, _ json.RawMessage) bool {
		return slices.Contains([]string{"id", "confidential", "secret", "source", "created_at", "blocked"}, name)
	})
	return id, confidential, settings, bad.Err()
}

// keyField names the field that gives keys, or is empty.
func (f ClientFields) keyField() string {
	for _, name := range []string{"jwks", "jwks_uri"} {
		if !slices.Contains([]string{"", "null", `""`}, string(f[name])) {
			return name
		}
	}
	return ""
}

// configure lays settings over a row, and refuses a result that is wrong or that the actor may not make.
func (a Actor) configure(row *storage.Client, settings ClientFields) (_ *Client, err error) {
	if row.Settings, err = config.MergeSettings(row.Settings, settings); err != nil {
		return nil, err
	}
	if len(row.Settings) > maxSettings {
		return nil, fault.Invalid("body", "would make the client's settings larger than 16 KiB")
	}
	c, err := a.Config().ReadStored(*row)
	if err != nil {
		return nil, err
	}
	shown := describeClient(c)
	return shown, a.MayChange(shown)
}

// CreateClient returns the client with its secret, which is not stored.
func (a Actor) CreateClient(ctx context.Context, fields ClientFields) (*Client, error) {
	cfg, err := a.currentClients(ctx)
	if err != nil {
		return nil, err
	}
	id, confidential, settings, err := fields.split()
	if err != nil {
		return nil, err
	}
	row, plain := storage.Client{ID: cmp.Or(*cmp.Or(id, new("")), strings.ToLower(rand.Text()[:20])), CreatedAt: a.Now()}, ""
	if cfg.Listed(row.ID) {
		return nil, fault.Taken(fault.NameTaken, "id", "The config has a client with this id.")
	}
	if err := cfg.CheckStoredID(row.ID); err != nil {
		return nil, fault.Invalid("id", err.Error())
	}
	switch keys := settings.keyField(); {
	case confidential == nil:
	case *confidential && keys == "":
		plain = secret.New()
		row.SecretDigest = secret.Digest(plain)
	case !*confidential && keys != "":
		return nil, fault.Invalid(keys, "is only for a confidential client, which runs on a server")
	}
	created, err := a.configure(&row, settings)
	if err != nil {
		return nil, err
	}
	if len(cfg.AllClients())-len(cfg.Clients) >= config.MaxStoredClients {
		return nil, fault.New(fault.Forbidden, fmt.Sprintf("There are %d stored clients, which is the most. Delete one first.", config.MaxStoredClients))
	}
	created.Secret = plain
	return a.withGroupWarnings(ctx, created), a.insertClient(ctx, row, created)
}

// insertClient first clears what an earlier client of that id has left, such as one that was taken out of the config.
func (a Actor) insertClient(ctx context.Context, row storage.Client, shown *Client) error {
	return a.onceCleared(ctx, row.ID, func() (left bool, err error) {
		err = a.writeClients(ctx, func(tx *storage.Tx) (err error) {
			if err := tx.InsertClient(&row); errors.Is(err, storage.ErrDuplicate) {
				return fault.Taken(fault.NameTaken, "id", "A client with this id already exists.")
			} else if err != nil {
				return err
			}
			if left, err = a.Sessions.EndClient(tx, row.ID); err != nil {
				return err
			} else if left {
				return tx.DeleteClient(row.ID)
			}
			return a.Audit.Record(tx, audit.ClientCreated, "", audit.Details{"client_id": row.ID, "name": shown.Name, "privileged": strconv.FormatBool(shown.Privileged())})
		})
		return left, err
	})
}

// writeClients lets this replica follow a change before it is answered. The change stands even if it cannot.
func (a Actor) writeClients(ctx context.Context, change func(*storage.Tx) error) error {
	err := a.asAdmin(ctx, change)
	if err == nil {
		_ = a.Registry.Sync(context.WithoutCancel(ctx)) // the background tries again, and logs
	}
	return err
}

// onClient runs a change to a locked client that the actor may touch.
func (a Actor) onClient(ctx context.Context, id string, change func(*storage.Tx, *storage.Client) error) error {
	return a.writeClients(ctx, func(tx *storage.Tx) error {
		if a.Config().Listed(id) {
			return errListed()
		}
		if client.IsSelf(a.Config(), id) {
			return errSelfRegistered()
		}
		row, err := tx.LockClient(id)
		if errors.Is(err, storage.ErrNotFound) {
			return errNoClient()
		} else if err != nil {
			return err
		}
		if a.role != role.Operator { // who may mend or delete even a client that no longer passes the checks
			if _, err := a.configure(row, nil); err != nil {
				return err
			}
		}
		return change(tx, row)
	})
}

// RotateSecret returns a new secret. The one that it replaces works for a day, or with now not at all.
func (a Actor) RotateSecret(ctx context.Context, id string, now bool) (string, error) {
	plain := secret.New()
	return plain, a.onClient(ctx, id, func(tx *storage.Tx, row *storage.Client) error {
		if row.SecretDigest == "" {
			return &fault.Error{Code: fault.ValidationFailed, Detail: "This client has no secret: it is public, or has keys", Fields: fault.Fields{{Field: "confidential", Message: "is false, or rests on keys"}}}
		}
		if row.OldDigest, row.OldDigestUntil = row.SecretDigest, a.Now().Add(secretOverlap); now {
			row.OldDigest, row.OldDigestUntil = "", 0
		}
		row.SecretDigest = secret.Digest(plain)
		if err := tx.UpdateClient(row); err != nil {
			return err
		}
		return a.Audit.Record(tx, audit.ClientSecretRotated, "", audit.Details{"client_id": id, "now": strconv.FormatBool(now)})
	})
}

// DeleteClient ends the client's sessions, and removes the consents to it.
func (a Actor) DeleteClient(ctx context.Context, id string) error {
	if client.IsSelf(a.Config(), id) {
		return a.deleteSelfRegistered(ctx, id)
	}
	return a.onClient(ctx, id, func(tx *storage.Tx, _ *storage.Client) error {
		if err := tx.DeleteClient(id); err != nil {
			return err
		}
		return a.clientDeleted(tx, id)
	})
}

func (a Actor) clientDeleted(tx *storage.Tx, id string) error {
	if _, err := a.Sessions.EndClient(tx, id); err != nil {
		return err
	}
	if err := tx.DeleteAllInvitationsBy(token.MachinePrefix + id); err != nil {
		return err
	}
	return a.Audit.Record(tx, audit.ClientDeleted, "", audit.Details{"client_id": id})
}
