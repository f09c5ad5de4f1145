package admin

import (
	"context"
	"encoding/json"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Change leaves alone whatever is nil.
type Change struct {
	Role          *string `json:"role"`
	IsActive      *bool   `json:"is_active"`
	EmailVerified *bool   `json:"email_verified"`
	Name          *string `json:"name"`
	Locale        *string `json:"locale"`
	// Email, if it is another address, is unverified unless EmailVerified says otherwise. It cannot be cleared.
	Email *string `json:"email"`
	// RemoveCredentials comes with another Email, when a stranger may have got in through the old one.
	RemoveCredentials bool `json:"remove_credentials"`
	// AppMetadata replaces the whole object.
	AppMetadata json.RawMessage `json:"app_metadata"`
	// MetadataSeen, if set, is the MetadataVersion that AppMetadata was made from.
	MetadataSeen string
}

// UpdateUser applies all of a change or none of it.
func (a Actor) UpdateUser(ctx context.Context, id string, c Change) (*User, error) {
	return a.edit(ctx, role.Admin, id, func(tx *storage.Tx, user *storage.User) error {
		wanted, err := c.applyTo(*user)
		if err != nil {
			return err
		}
		if err := a.checkSeen(c.MetadataSeen, user, &wanted); err != nil {
			return err
		}
		if c.RemoveCredentials {
			if err := a.removeCredentials(tx, user); err != nil {
				return err
			}
			if c.Locale == nil { // the last holder's has just been cleared
				wanted.Locale = user.Locale
			}
		}
		// The name and address go first, so that a webhook has the new ones in each of the events.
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
	held := user.Email
	if c.Email != nil && *c.Email != "" && *c.Email != held {
		email, err := input.Email(*c.Email)
		if bad.Check("email", err); err == nil && email != user.Email {
			user.Email, user.EmailVerified = email, false
		}
	}
	if c.RemoveCredentials && user.Email == held {
		bad.Add("remove_credentials", "needs another email")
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
	if c.Locale != nil {
		user.Locale, err = input.Locale(*c.Locale)
		bad.Check("locale", err)
	}
	if c.AppMetadata != nil {
		user.AppMetadata, err = account.Metadata(c.AppMetadata)
		bad.Check("app_metadata", err)
	}
	return user, bad.Err()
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
	if wanted.Locale != user.Locale {
		user.Locale, details["locale"] = wanted.Locale, wanted.Locale
	}
	if wanted.AppMetadata != user.AppMetadata {
		user.AppMetadata, details["app_metadata"] = wanted.AppMetadata, "changed"
	}
	if err := a.setAddress(tx, user, wanted); err != nil || len(details) == 0 {
		return err
	}
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	return a.Audit.Record(tx, audit.UserUpdated, user.ID, details)
}

func (a Actor) setAddress(tx *storage.Tx, user, wanted *storage.User) error {
	if wanted.Email == user.Email {
		return nil
	}
	if err := a.requireRecentIfOwn(tx, user); err != nil {
		return err
	}
	return a.Accounts.CorrectAddress(tx, user, wanted.Email, wanted.EmailVerified)
}

// removeCredentials comes before the new address, and leaves the account to whoever proves that.
func (a Actor) removeCredentials(tx *storage.Tx, user *storage.User) error {
	if err := a.requireRecentIfOwn(tx, user); err != nil {
		return err
	}
	if err := a.MFA.Reset(tx, user); err != nil {
		return err
	}
	user.PasswordHash, user.PasswordChangedAt, user.EmailVerified, user.ProofAsked = "", 0, false, a.Config().VerifiesAddresses()
	if err := a.Accounts.SignIn.Clear(tx, user); err != nil {
		return err
	}
	if err := tx.DeleteAllInvitationsBy(user.ID); err != nil {
		return err
	}
	return a.Audit.Record(tx, audit.UserClaimed, user.ID, audit.Details{"via": "admin"})
}
