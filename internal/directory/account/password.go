package account

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

var resetLink = verification.LinkKind(ticket.Reset, time.Hour)

// forgotTime is the least that a request for a reset takes. It is far more than the work, so the time does
// not show whether the address has an account.
const forgotTime = 100 * time.Millisecond

// HashNew applies the policy to a user's new password, and hashes it.
func (s *Service) HashNew(ctx context.Context, user *storage.User, field, typed string) (string, error) {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return "", err
	}
	if err := s.checkNewPassword(user, typed); err != nil {
		return "", fault.Reject(field, err)
	}
	return s.hash(ctx, typed)
}

// ReplacePassword sets a locked user's password, lifts a lock, and ends every session but keepSession.
func (s *Service) ReplacePassword(tx *storage.Tx, user *storage.User, hash, keepSession string, why audit.Type) error {
	if err := s.setPassword(tx, user, hash, keepSession, why); err != nil {
		return err
	}
	return s.Mail.Notify(tx, s.Mail.PasswordChanged(user.Email))
}

// setPassword is ReplacePassword without the warning by mail.
func (s *Service) setPassword(tx *storage.Tx, user *storage.User, hash, keepSession string, why audit.Type) error {
	user.PasswordHash, user.PasswordChangedAt = hash, s.Now()
	if err := signin.Supersede(tx, user); err != nil {
		return err
	}
	if err := lockout.Lift(tx, lockout.Passwords(user.ID)...); err != nil {
		return err
	}
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID, ExceptID: keepSession}); err != nil {
		return err
	}
	return s.Audit.Record(tx, why, user.ID, nil)
}

// ChangePassword needs the current password or, to set a first one, a recent login.
func (s *Service) ChangePassword(ctx context.Context, me *storage.LiveSession, current, next string) error {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return err
	}
	before, err := s.Store.Read(ctx).User(me.UserID)
	if err != nil {
		return err
	}
	var bad fault.Fields
	if before.PasswordHash != "" {
		bad.Require("current_password", current)
	}
	bad.Check("new_password", s.checkNewPassword(before, next))
	if err := bad.Err(); err != nil {
		return err
	}
	proof := signin.Proof{Epoch: before.CredentialEpoch}
	if before.PasswordHash == "" {
		err = s.Sessions.RequireRecent(me)
	} else {
		proof, err = s.SignIn.ConfirmPassword(ctx, before, "current_password", current)
	}
	if err != nil {
		return err
	}
	hash, err := s.hash(ctx, next)
	if err != nil {
		return err
	}
	return s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		if err := proof.StillHolds(user); err != nil {
			return err
		}
		return s.ReplacePassword(tx, user, hash, me.ID, audit.PasswordChanged)
	})
}

// Forgot mails a reset link if the address has an account. The caller cannot tell whether it has.
func (s *Service) Forgot(ctx context.Context, typed string) error {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return err
	}
	email, err := input.Email(typed)
	if err != nil {
		return fault.Reject("email", err)
	}
	if err := s.Mail.Request(ctx); err != nil {
		return err
	}
	defer func(elapsed <-chan time.Time) { <-elapsed }(time.After(forgotTime))
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		user, err := tx.UserByLogin(email)
		if err == nil {
			user, err = tx.LockUser(user.ID)
		}
		if errors.Is(err, storage.ErrNotFound) || err == nil && user.Email != email {
			return nil
		}
		if err != nil {
			return err
		}
		return s.sendReset(tx, user)
	})
}

// sendReset stores a link only if it is mailed, so a locked user who has one has been sent it.
func (s *Service) sendReset(tx *storage.Tx, user *storage.User) error {
	now, token := s.Now(), secret.New()
	holdsLink, err := tx.HasTicket(user.ID, resetLink.Name, now.Add(resetLink.TTL/2))
	if err != nil {
		return err
	}
	if sent, err := s.Mail.SendReset(tx, s.Mail.Reset(user.Email, token, resetLink.TTL), holdsLink); !sent || err != nil {
		return err
	}
	return resetLink.Put(tx, token, ticket.Ticket[verification.Link]{UserID: user.ID, Data: verification.Link{Email: user.Email}, ExpiresAt: now.Add(resetLink.TTL)})
}

// LinkOwner is whom a reset link is for.
type LinkOwner struct {
	*storage.User
	// Welcomed says that the link is that of a welcome.
	Welcomed bool
}

// ResetOwner reads a reset link, and changes nothing.
func (s *Service) ResetOwner(ctx context.Context, token string) (*LinkOwner, error) {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return nil, err
	}
	t, err := resetLink.Peek(s.Store.Read(ctx), s.Now(), token)
	if err != nil {
		return nil, err
	}
	user, err := s.Store.Read(ctx).User(t.UserID)
	if err == nil && user.Email != t.Data.Email {
		return nil, resetLink.Refusal()
	}
	return &LinkOwner{user, t.Data.Welcome}, err
}

// Reset sets a password through a mailed link. It signs nobody in, so it is no way around a second factor or a ban.
func (s *Service) Reset(ctx context.Context, token, typed string) error {
	before, err := s.ResetOwner(ctx, token)
	if err != nil {
		return err
	}
	hash, err := s.HashNew(ctx, before.User, "new_password", typed)
	if err != nil {
		return err
	}
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		t, user, err := resetLink.Redeem(tx, s.Now(), token)
		if err != nil {
			return err
		}
		if t.Data.Email != user.Email {
			return resetLink.Refusal()
		}
		if err := lockout.Trust(tx, user, caller.From(ctx).Network()); err != nil {
			return err
		}
		unused, err := signin.Unused(tx, user)
		if err != nil {
			return err
		}
		set := s.ReplacePassword
		if t.Data.Welcome && unused {
			set = s.setPassword
		}
		if err := set(tx, user, hash, "", audit.PasswordReset); err != nil || !verification.Unproven(s.Config(), user) {
			return err
		}
		if must, err := mfa.MustUsePasskey(tx, s.Config(), user); err != nil {
			return err
		} else if must || user.MFAEnabled { // the mailbox alone removes no second factor
			user.ClaimDue = true
			return tx.UpdateUser(user)
		}
		if unused {
			return verification.MarkVerified(tx, s.Audit, user, "reset")
		}
		return s.SignIn.Claim(tx, user, "reset")
	})
}
