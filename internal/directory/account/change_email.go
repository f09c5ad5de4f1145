package account

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

var changeLink = verification.LinkKind("change_email", 24*time.Hour)

// RequestEmailChange mails a link to the new address, and tells the old one. Nothing changes until it is confirmed.
func (s *Service) RequestEmailChange(ctx context.Context, me *storage.LiveSession, typed string) error {
	email, err := input.Email(typed)
	if err != nil {
		return fault.Reject("email", err)
	}
	if err := s.Sessions.RequireRecent(me); err != nil {
		return err
	}
	if err := s.Mail.Request(ctx); err != nil {
		return err
	}
	return s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		if email == user.Email {
			return fault.Reject("email", words.Problem("invalid.email_unchanged"))
		}
		if err := RequireFreeAddress(tx, email); err != nil {
			return err
		}
		if err := s.sendChangeLink(tx, me, email); err != nil {
			return err
		}
		if err := s.Audit.Record(tx, audit.EmailChangeAsked, user.ID, audit.Details{"to": email, "sid": me.ID}); err != nil {
			return err
		}
		return s.Mail.Notify(tx, s.Mail.EmailChangeAsked(user.Email, email))
	})
}

func (s *Service) sendChangeLink(tx *storage.Tx, me *storage.LiveSession, email string) error {
	if err := tx.DeleteTicketsOfKind(me.UserID, changeLink.Name); err != nil { // the last address may have been a typo
		return err
	}
	token, err := changeLink.Issue(tx, s.Now(), me.UserID, verification.Link{Email: email, AskedIn: me.ID})
	if err != nil {
		return err
	}
	if err := session.Remember(tx, me.ID, s.Now().Add(changeLink.TTL)); err != nil {
		return err
	}
	return s.Mail.Send(tx, s.Mail.ChangeEmail(email, token, changeLink.TTL))
}

// PendingChange is a change of address that waits for its link.
type PendingChange struct{ UserID, Email string }

// PendingChangeOf describes a link that confirms a new address, and changes nothing.
func (s *Service) PendingChangeOf(ctx context.Context, token string) (*PendingChange, error) {
	t, err := changeLink.Peek(s.Store.Read(ctx), s.Now(), token)
	if err != nil {
		return nil, err
	}
	if t.Data.AskedIn != "" {
		_, err = s.Store.LiveSession(ctx, t.Data.AskedIn)
	}
	return &PendingChange{t.UserID, t.Data.Email}, askerGone(err)
}

func askerGone(err error) error {
	if errors.Is(err, storage.ErrNotFound) {
		return fault.Say(fault.InvalidLink, "error.link_signed_out")
	}
	return err
}

// ConfirmEmailChange moves the account to the address that the link went to, and tells the old one.
func (s *Service) ConfirmEmailChange(ctx context.Context, token string) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		t, user, err := changeLink.Redeem(tx, s.Now(), token)
		if err == nil && t.Data.AskedIn != "" {
			_, err = tx.LockSession(t.Data.AskedIn)
		}
		if err != nil {
			return askerGone(err)
		}
		old := user.Email
		if err := s.Mail.Notify(tx, s.Mail.EmailChanged(old, t.Data.Email)); err != nil { // while the limits still see whose it is
			return err
		}
		user.EmailVerified, user.ProofAsked = true, false
		if err := s.move(tx, user, t.Data.Email); err != nil {
			return err
		}
		return s.Audit.Record(tx, audit.EmailChanged, user.ID, audit.Details{"from": old, "to": user.Email})
	})
}
