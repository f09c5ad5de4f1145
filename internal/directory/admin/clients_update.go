package admin

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// UpdateClient replaces the fields that are given. Sessions meet the change at their next refresh, unless it ends them.
func (a Actor) UpdateClient(ctx context.Context, id string, fields ClientFields) (updated *Client, err error) {
	if client.IsSelf(a.Config(), id) {
		return a.updateSelfRegistered(ctx, id, fields)
	}
	err = a.onceCleared(ctx, id, func() (left bool, err error) {
		err = a.onClient(ctx, id, func(tx *storage.Tx, row *storage.Client) (err error) {
			updated, left, err = a.updateStored(tx, row, fields)
			return err
		})
		return left, err
	})
	return updated, err
}

// updateStored leaves a locked client as it was while some of the sessions and consents that the change ends are left.
func (a Actor) updateStored(tx *storage.Tx, row *storage.Client, fields ClientFields) (updated *Client, left bool, err error) {
	before, _ := a.Config().ReadStored(*row) // even one that no longer passes the checks has its credentials
	settings, err := fields.changesTo(before)
	if err != nil {
		return nil, false, err
	}
	was := row.Settings
	if updated, err = a.configure(row, settings); err != nil || row.Settings == was {
		return updated, false, err
	}
	if updated.Confidential == before.Public() {
		return nil, false, fault.Invalid("jwks_uri", "cannot be removed, because the client's sessions rely on its keys; give others, or create another client")
	}
	details := audit.Details{
		"client_id": row.ID, "fields": strings.Join(config.ChangedSettings(was, row.Settings), " "), "privileged": strconv.FormatBool(updated.Privileged()),
	}
	// A session or consent reaches all of a client's audiences, and may be an OPERATOR's. The new serial also voids the codes
	// and sign-ins that are under way, on any replica.
	if a.role != role.Operator && slices.ContainsFunc(updated.Audiences, func(audience string) bool { return !slices.Contains(before.Audiences, audience) }) {
		if left, err = a.Sessions.EndClient(tx, row.ID); left || err != nil {
			return nil, left, err
		}
		if err := tx.RenewClient(row); err != nil {
			return nil, false, err
		}
		details["sessions_ended"] = "true"
	}
	if err := tx.UpdateClient(row); err != nil {
		return nil, false, err
	}
	return updated, false, a.Audit.Record(tx, audit.ClientUpdated, "", details)
}

// changesTo returns the settings among the fields, and refuses a change to what is fixed.
func (f ClientFields) changesTo(c *config.Client) (ClientFields, error) {
	id, confidential, settings, err := f.split()
	switch {
	case err != nil:
		return nil, err
	case id != nil && *id != c.ID:
		return nil, fault.Invalid("id", "cannot be changed; create another client")
	case confidential != nil && *confidential == c.Public():
		return nil, fault.Invalid("confidential", "cannot be changed, because its sessions rely on it; create another client")
	case settings.keyField() != "" && !c.HasKeys():
		return nil, fault.Invalid(settings.keyField(), "cannot be added to a client that was made without keys; create another client")
	}
	return settings, nil
}
