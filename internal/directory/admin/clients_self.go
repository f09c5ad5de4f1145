package admin

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Staff see self-registered clients whatever the settings now say of them, and can delete or block one.

func errSelfRegistered() error {
	return fault.New(fault.Forbidden, "This client registered itself, so it can only be blocked or deleted.")
}

func (a Actor) selfRegistered(ctx context.Context, p storage.Page) ([]*config.Client, error) {
	rows, err := a.Store.Read(ctx).Registrations(a.Now(), p)
	clients := make([]*config.Client, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		clients[i], err = client.SelfRegistered(a.Config(), &rows[i])
	}
	return clients, err
}

func (a Actor) describeRegistration(row *storage.Registration, err error) (*Client, error) {
	if errors.Is(err, storage.ErrNotFound) {
		return nil, errNoClient()
	} else if err != nil {
		return nil, err
	}
	c, err := client.SelfRegistered(a.Config(), row)
	if err != nil {
		return nil, err
	}
	return describeClient(c), nil
}

// updateSelfRegistered takes blocked, and whatever else is sent back as it was shown.
func (a Actor) updateSelfRegistered(ctx context.Context, id string, fields ClientFields) (*Client, error) {
	shown, err := a.Client(ctx, id)
	if err != nil {
		return nil, err
	}
	blocked, err := fields.blocked(shown.Blocked)
	if err != nil {
		return nil, err
	}
	for name, value := range fields {
		if name != "blocked" && !shown.shows(name, value) {
			return nil, errSelfRegistered()
		}
	}
	return a.BlockClient(ctx, id, blocked)
}

// shows reports whether a field has some value, however that is spaced.
func (c *Client) shows(name string, value json.RawMessage) bool {
	var own ClientFields
	encoded, _ := json.Marshal(c) // it is sent as JSON all the time
	var have, sent any
	return json.Unmarshal(encoded, &own) == nil && json.Unmarshal(own[name], &have) == nil && json.Unmarshal(value, &sent) == nil && reflect.DeepEqual(have, sent)
}

func (f ClientFields) blocked(fallback bool) (blocked bool, err error) {
	if blocked = fallback; f["blocked"] != nil && json.Unmarshal(f["blocked"], &blocked) != nil {
		return false, fault.Invalid("blocked", "must be true or false")
	}
	return blocked, nil
}

// BlockClient ends a self-registered client's sessions and consents, and refuses its id until it is unblocked.
func (a Actor) BlockClient(ctx context.Context, id string, blocked bool) (shown *Client, err error) {
	if shown, err = a.Client(ctx, id); err == nil && !shown.SelfRegistered() {
		return nil, errNotSelfRegistered()
	} else if err != nil || shown.Blocked == blocked {
		return shown, err
	}
	err = a.asAdmin(ctx, func(tx *storage.Tx) error {
		row, err := tx.TakeRegistration(id, a.Now())
		if shown, err = a.describeRegistration(row, err); err != nil {
			return err
		}
		left, err := a.Sessions.EndClient(tx, id)
		if err != nil {
			return err
		} else if left && !blocked {
			return stillClearing(nil)
		}
		// The new serial voids its codes and its sign-ins that are under way.
		row.Serial, row.Blocked, shown.Blocked, shown.Unapproved = client.NewSerial(), blocked, blocked, false
		if err := tx.RestoreRegistration(row); err != nil {
			return err
		}
		event := map[bool]audit.Type{true: audit.ClientBlocked, false: audit.ClientUnblocked}[blocked]
		return a.Audit.Record(tx, event, "", audit.Details{"client_id": id, "name": shown.Name})
	})
	return shown, err
}

func errNotSelfRegistered() error {
	return &fault.Error{
		Code: fault.ValidationFailed, Detail: "Only a client that registered itself can be blocked. Delete any other.",
		Fields: fault.Fields{{Field: "blocked", Message: "is only for a self-registered client"}},
	}
}

func (a Actor) deleteSelfRegistered(ctx context.Context, id string) error {
	return a.asAdmin(ctx, func(tx *storage.Tx) error {
		if _, err := tx.TakeRegistration(id, a.Now()); errors.Is(err, storage.ErrNotFound) {
			return errNoClient()
		} else if err != nil {
			return err
		}
		return a.clientDeleted(tx, id)
	})
}
