package admin

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// maxMetadata is in bytes. The metadata rides in every access token, and so in every request's headers.
const maxMetadata = 2 << 10

// Change leaves alone whatever is nil.
type Change struct {
	Role          *string `json:"role"`
	IsActive      *bool   `json:"is_active"`
	EmailVerified *bool   `json:"email_verified"`
	Name          *string `json:"name"`
	// AppMetadata replaces the whole object.
	AppMetadata json.RawMessage `json:"app_metadata"`
}

// UpdateUser applies all of a change or none of it.
func (a Actor) UpdateUser(ctx context.Context, id string, c Change) (*User, error) {
	return a.edit(ctx, role.Admin, id, func(tx *storage.Tx, user *storage.User) error {
		wanted, err := c.applyTo(*user)
		if err != nil {
			return err
		}
		// The name goes first, so that a webhook has the new one in each of the events.
		for _, step := range []func(*storage.Tx, *storage.User, *storage.User) error{a.setDetails, a.setRole, a.setSuspended, a.setVerified} {
			if err := step(tx, user, &wanted); err != nil {
				return err
			}
		}
		return nil
	})
}

func (c Change) applyTo(user storage.User) (_ storage.User, err error) {
	var bad fault.Fields
	if c.Role != nil {
		user.Role, err = role.Parse(*c.Role)
		bad.Check("role", err)
	}
	if c.IsActive != nil {
		user.Suspended = !*c.IsActive
	}
	if c.EmailVerified != nil {
		if user.EmailVerified = *c.EmailVerified; user.EmailVerified && user.Email == "" {
			bad.Add("email_verified", "cannot be true for a user with no address")
		}
	}
	if c.Name != nil {
		user.Name, err = input.Line(*c.Name, input.MaxName)
		bad.Check("name", err)
	}
	if c.AppMetadata != nil {
		user.AppMetadata, err = Metadata(c.AppMetadata)
		bad.Check("app_metadata", err)
	}
	return user, bad.Err()
}

// Metadata returns app_metadata as it is stored: compact, and empty for null or {}.
func Metadata(raw json.RawMessage) (string, error) {
	var compact, escaped bytes.Buffer
	err := json.Compact(&compact, raw)
	json.HTMLEscape(&escaped, compact.Bytes()) // as it will be in a token
	switch text := escaped.String(); {
	case text == "null", text == "{}":
		return "", nil
	case err != nil, text[0] != '{', input.Storable(text) != nil:
		return "", errors.New("must be a JSON object")
	case len(text) > maxMetadata:
		return "", errors.New("must be at most 2 KiB")
	default:
		return text, nil
	}
}

func (a Actor) setRole(tx *storage.Tx, user, wanted *storage.User) error {
	if wanted.Role == user.Role {
		return nil
	}
	if err := a.mayGrant(wanted.Role); err != nil {
		return err
	}
	if !role.AtLeast(wanted.Role, user.Role) {
		if err := a.shutOut(tx, user); err != nil {
			return err
		}
	}
	details := audit.Details{"from": user.Role, "to": wanted.Role}
	user.Role = wanted.Role
	return a.Audit.Record(tx, audit.RoleChanged, user.ID, details)
}

func (a Actor) setSuspended(tx *storage.Tx, user, wanted *storage.User) error {
	if wanted.Suspended == user.Suspended {
		return nil
	}
	if user.Suspended = wanted.Suspended; !user.Suspended {
		return a.Audit.Record(tx, audit.UserReactivated, user.ID, nil)
	}
	if err := a.bar(tx, user); err != nil {
		return err
	}
	return a.Audit.Record(tx, audit.UserSuspended, user.ID, nil)
}

func (a Actor) setVerified(tx *storage.Tx, user, wanted *storage.User) error {
	if wanted.EmailVerified {
		return verification.MarkVerified(tx, a.Audit, user, "admin")
	}
	if !user.EmailVerified {
		return nil
	}
	user.EmailVerified = false
	if err := tx.DeleteTickets(user.ID); err != nil { // or an old link would verify it again
		return err
	}
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	if err := a.Sessions.Recheck(tx, user.ID); err != nil {
		return err
	}
	return a.Audit.Record(tx, audit.UserUpdated, user.ID, audit.Details{"email_verified": "false"})
}

func (a Actor) setDetails(tx *storage.Tx, user, wanted *storage.User) error {
	details := audit.Details{}
	if wanted.Name != user.Name {
		user.Name, details["name"] = wanted.Name, wanted.Name
	}
	if wanted.AppMetadata != user.AppMetadata {
		user.AppMetadata, details["app_metadata"] = wanted.AppMetadata, "changed"
	}
	if len(details) == 0 {
		return nil
	}
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	return a.Audit.Record(tx, audit.UserUpdated, user.ID, details)
}
