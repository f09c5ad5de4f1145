// Package passkey registers WebAuthn credentials, and signs users in with them.
package passkey

import (
	"context"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Sessions *session.Service
	SignIn   *signin.Service
	Limits   *limit.Service
	Mail     *mail.Service
	Audit    *audit.Service
}

const (
	maxPerUser = 30
	maxName    = 100
)

// Passkey is a passkey as the API shows it.
type Passkey struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Synced says that it may be on several devices.
	Synced     bool         `json:"synced"`
	CreatedAt  storage.Time `json:"created_at"`
	LastUsedAt storage.Time `json:"last_used_at"`
}

func describe(p *storage.Passkey) *Passkey {
	return &Passkey{p.ID, p.Name, p.BackupEligible, p.CreatedAt, p.LastUsedAt}
}

// List has a user's passkeys, newest first. A page of the default size holds them all.
func (s *Service) List(ctx context.Context, userID string, r paging.Request) (*paging.List[*Passkey], error) {
	rows, err := s.Store.Read(ctx).Passkeys(userID)
	if err != nil {
		return nil, err
	}
	whole := make([]*Passkey, len(rows))
	for i := range rows {
		whole[i] = describe(&rows[i])
	}
	return paging.Cut(r, whole, func(p *Passkey) storage.Position { return storage.Position{At: p.CreatedAt, ID: p.ID} })
}

func (s *Service) Rename(ctx context.Context, me *storage.LiveSession, id, typed string) (renamed *Passkey, err error) {
	name, err := input.RequiredLine(typed, maxName)
	if err != nil {
		return nil, fault.Reject("name", err)
	}
	err = s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		p, err := tx.Passkey(user.ID, id)
		if err != nil {
			return err
		}
		p.Name = name
		renamed = describe(p)
		return tx.UpdatePasskey(p)
	})
	return renamed, err
}

func (s *Service) Remove(ctx context.Context, me *storage.LiveSession, id string) error {
	return s.Sessions.AsRecentCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error { return s.RemoveOwn(tx, user, me, id) })
}

// RemoveOwn is RemoveLocked with the guards on a user's own factors.
func (s *Service) RemoveOwn(tx *storage.Tx, user *storage.User, me *storage.LiveSession, id string) error {
	if err := mfa.RequireNoStronger(tx, s.Config(), me); err != nil {
		return err
	}
	counted, err := mfa.HasPasskey(tx, s.Config(), user.ID)
	if err != nil {
		return err
	}
	if err := s.RemoveLocked(tx, user, id); err != nil || !counted {
		return err
	}
	return mfa.RequireOneLeft(tx, s.Config(), user)
}

// RemoveLocked removes a passkey of a user whom the transaction has locked.
func (s *Service) RemoveLocked(tx *storage.Tx, user *storage.User, id string) error {
	p, err := tx.Passkey(user.ID, id)
	if err != nil {
		return err
	}
	if err := tx.DeletePasskey(id); err != nil {
		return err
	}
	if err := s.SignIn.RemovedWayIn(tx, user); err != nil {
		return err
	}
	if err := s.lose(tx, p); err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.PasskeyRemoved, user.ID, audit.Details{"name": p.Name}); err != nil {
		return err
	}
	return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "passkey_removed", words.Say("mail.passkey_removed.subject"),
		words.Say("mail.passkey_removed.body", "brand", s.Config().Name, "name", p.Name)))
}

// lose cannot tell which passkey a session used, so only the last one that verifies its user counts as a loss.
func (s *Service) lose(tx *storage.Tx, p *storage.Passkey) error {
	if has, err := mfa.HasPasskey(tx, s.Config(), p.UserID); has || err != nil || !p.VerifiesUser {
		return err
	}
	return s.Sessions.LostFactor(tx, p.UserID, false)
}
