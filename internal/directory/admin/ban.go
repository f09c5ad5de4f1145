package admin

import (
	"context"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Ban is a ban in force. Its reason is for staff; the user is not shown it.
type Ban struct {
	Reason string       `json:"reason"`
	Until  storage.Time `json:"until"`
	By     string       `json:"by"`
	At     storage.Time `json:"at"`
}

// BanUser bans until an RFC 3339 time, or for good when until is empty. It replaces any earlier ban.
func (a Actor) BanUser(ctx context.Context, id, reason, until string) (*User, error) {
	return a.edit(ctx, role.Moderator, id, func(tx *storage.Tx, user *storage.User) (err error) {
		var bad fault.Fields
		user.BannedAt, user.BannedBy, user.BannedUntil = a.Now(), a.id, 0
		user.BanReason, err = input.RequiredLine(reason, 500)
		bad.Check("reason", err)
		details := audit.Details{"reason": user.BanReason}
		if until != "" {
			end, err := input.Time(until)
			if user.BannedUntil = storage.At(end); err == nil && user.BannedUntil <= a.Now() {
				bad.Add("until", "must be in the future")
			}
			bad.Check("until", err)
			details["until"] = end.UTC().Format(time.RFC3339)
		}
		if err := bad.Err(); err != nil {
			return err
		}
		if err := a.bar(tx, user); err != nil {
			return err
		}
		return a.Audit.Record(tx, audit.UserBanned, id, details)
	})
}

func (a Actor) UnbanUser(ctx context.Context, id string) (*User, error) {
	return a.edit(ctx, role.Moderator, id, func(tx *storage.Tx, user *storage.User) error {
		if !user.Banned(a.Now()) {
			return nil
		}
		user.BannedAt, user.BannedUntil, user.BannedBy, user.BanReason = 0, 0, "", ""
		return a.Audit.Record(tx, audit.UserUnbanned, id, nil)
	})
}
