package mfa

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// An enrollment holds a sealed seed under the id of the session that began it, so no other session can finish it.
var enrollments = ticket.Kind[string]{Name: "totp", TTL: 30 * time.Minute, Code: fault.InvalidLink, Detail: "No second factor is being set up in this session, or that has expired. Start again."}

func alreadyEnabled() error {
	return fault.New(fault.MFAAlreadyEnabled, "This account has a second factor. Remove it before setting up another.")
}

// Enroll offers a new seed. Nothing changes until Confirm.
func (s *Service) Enroll(ctx context.Context, me *storage.LiveSession) (*Enrollment, error) {
	if err := verification.RequireVerified(s.Config(), me); err != nil {
		return nil, err
	}
	seed := secret.Bytes(20) // RFC 4226 §4
	err := s.Sessions.AsRecentCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		if user.MFAEnabled {
			return alreadyEnabled()
		}
		if err := tx.DeleteTicketsOfKind(user.ID, enrollments.Name); err != nil {
			return err
		}
		return enrollments.Put(tx, me.ID, ticket.Ticket[string]{UserID: user.ID, Data: s.Box.Seal(enrollments.Name, seed), ExpiresAt: s.Now().Add(enrollments.TTL)})
	})
	if err != nil {
		return nil, err
	}
	return s.describe(me, seed)
}

func (s *Service) describe(me *storage.LiveSession, seed []byte) (*Enrollment, error) {
	return newEnrollment(s.Config().Name, cmp.Or(me.Subject.Email, me.Subject.Username), seed)
}

func (s *Service) offeredSeed(tx *storage.Tx, me *storage.LiveSession) ([]byte, error) {
	t, err := enrollments.Peek(tx, s.Now(), me.ID)
	if err != nil {
		return nil, err
	}
	seed, err := s.Box.Open(enrollments.Name, t.Data)
	if err != nil { // the master key has changed since
		return nil, enrollments.Refusal()
	}
	return seed, nil
}

// Pending shows again what Enroll offered to this session.
func (s *Service) Pending(ctx context.Context, me *storage.LiveSession) (*Enrollment, error) {
	seed, err := s.offeredSeed(s.Store.Read(ctx), me)
	if err != nil {
		return nil, err
	}
	return s.describe(me, seed)
}

// Confirm turns the second factor on with a first code, and returns the recovery codes.
func (s *Service) Confirm(ctx context.Context, me *storage.LiveSession, typed string) (codes []string, err error) {
	err = s.guess(ctx, me.UserID, typed, func(tx *storage.Tx, code string) error {
		user, err := session.LockCaller(tx, me)
		if err != nil {
			return err
		}
		if user.MFAEnabled {
			return alreadyEnabled()
		}
		raw, err := s.offeredSeed(tx, me)
		if err != nil {
			return err
		}
		seed := encodeSeed(raw)
		step, ok := matchStep(seed, code, s.Now())
		if !ok {
			return errWrong
		}
		if err := tx.InsertTOTPSeed(&storage.TOTPSeed{UserID: user.ID, Sealed: s.Box.Seal(SeedPurpose(user.ID), []byte(seed)), LastStep: step}); err != nil {
			return err
		}
		if codes, err = issueRecoveryCodes(tx, user.ID); err != nil {
			return err
		}
		if err := s.keepOnly(tx, me); err != nil {
			return err
		}
		return s.switchTo(tx, user, true, audit.MFAEnabled, s.Mail.SecurityNotice(user.Email, "mfa_enabled", "A second factor was added", "signing in now takes a code from an authenticator app, or a passkey. Other devices were signed out"))
	})
	return codes, err
}

// keepOnly credits the caller's session with the code, and ends the others. They never showed one, and any of
// them could go on to add a passkey or change the password.
func (s *Service) keepOnly(tx *storage.Tx, me *storage.LiveSession) error {
	own, err := tx.LockSession(me.ID)
	if err != nil {
		return err
	}
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: me.UserID, ExceptID: me.ID}); err != nil {
		return err
	}
	own.AMR = strings.Join(WithCode(strings.Fields(own.AMR)), " ")
	return tx.UpdateSession(own)
}

// switchTo also voids whatever was set in motion under the old rule, such as a half-finished sign-in.
func (s *Service) switchTo(tx *storage.Tx, user *storage.User, enabled bool, why audit.Type, notice mail.Message) error {
	user.MFAEnabled = enabled
	if err := tx.UpdateUser(user); err != nil {
		return err
	}
	if err := ticket.VoidPending(tx, user.ID); err != nil {
		return err
	}
	if err := s.Audit.Record(tx, why, user.ID, nil); err != nil {
		return err
	}
	return s.Mail.Notify(tx, notice)
}

// Disable removes the caller's second factor.
func (s *Service) Disable(ctx context.Context, me *storage.LiveSession, code string) error {
	return s.AsCaller(ctx, me, code, func(tx *storage.Tx, user *storage.User) error {
		return s.remove(tx, user, audit.MFADisabled, s.Mail.SecurityNotice(user.Email, "mfa_disabled", "Your second factor was removed", "signing in no longer takes a code"))
	})
}

// Reset removes a locked user's second factor for staff, if there is one.
func (s *Service) Reset(tx *storage.Tx, user *storage.User) error {
	if err := lockout.Lift(tx, lockout.SecondFactor(user.ID)); err != nil || !user.MFAEnabled {
		return err
	}
	return s.remove(tx, user, audit.MFAReset, s.Mail.SecurityNotice(user.Email, "mfa_reset", "Your second factor was reset", "an administrator removed the second factor, so signing in no longer takes a code"))
}

func (s *Service) remove(tx *storage.Tx, user *storage.User, why audit.Type, notice mail.Message) error {
	if err := tx.DeleteTOTPSeed(user.ID); err != nil {
		return err
	}
	if err := tx.ReplaceRecoveryCodes(user.ID, nil); err != nil {
		return err
	}
	return s.switchTo(tx, user, false, why, notice)
}
