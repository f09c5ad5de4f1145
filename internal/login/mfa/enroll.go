package mfa

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// An enrollment holds a sealed seed under the Key of the Enrollee who began it, so no other can finish it.
var enrollments = ticket.Kind[string]{Name: "totp", TTL: 30 * time.Minute, Code: fault.InvalidLink, Says: words.Say("error.enrollment_gone")}

func alreadyEnabled() error {
	return fault.Say(fault.MFAAlreadyEnabled, "error.factor_already")
}

// Enrollee is who sets up a second factor: a session, or a sign-in that cannot finish without one.
type Enrollee struct {
	UserID, Key string
	// Lock locks the user, and fails unless the enrollee may still act for them.
	Lock func(*storage.Tx) (*storage.User, error)
	// sessionID is credited with the first code, and goes on.
	sessionID string
}

func (s *Service) enrollee(me *storage.LiveSession) Enrollee {
	return Enrollee{UserID: me.UserID, Key: me.ID, sessionID: me.ID, Lock: func(tx *storage.Tx) (*storage.User, error) {
		user, err := session.LockCaller(tx, me)
		if err != nil {
			return nil, err
		}
		return user, RequireNoStronger(tx, s.Config(), me)
	}}
}

func (e Enrollee) lock(tx *storage.Tx) (*storage.User, error) {
	user, err := e.Lock(tx)
	if err == nil && user.MFAEnabled {
		err = alreadyEnabled()
	}
	return user, err
}

// Enroll is Offer for a user who is signed in.
func (s *Service) Enroll(ctx context.Context, me *storage.LiveSession) (*Enrollment, error) {
	if err := cmp.Or(verification.RequireVerified(s.Config(), me), s.Sessions.RequireRecent(me)); err != nil {
		return nil, err
	}
	return s.Offer(ctx, s.enrollee(me))
}

// Offer makes a new seed. Nothing changes until TurnOn.
func (s *Service) Offer(ctx context.Context, e Enrollee) (*Enrollment, error) {
	var user *storage.User
	seed := secret.Bytes(20) // RFC 4226 §4
	err := s.Store.Write(ctx, func(tx *storage.Tx) (err error) {
		if user, err = e.lock(tx); err != nil {
			return err
		}
		if err := tx.DeleteTicketsOfKind(user.ID, enrollments.Name); err != nil {
			return err
		}
		return enrollments.Put(tx, e.Key, ticket.Ticket[string]{UserID: user.ID, Data: s.Box.Seal(enrollments.Name, seed), ExpiresAt: s.Now().Add(enrollments.TTL)})
	})
	if err != nil {
		return nil, err
	}
	return newEnrollment(s.Config().Name, cmp.Or(user.Email, user.Username), seed)
}

func (s *Service) offeredSeed(tx *storage.Tx, key string) ([]byte, error) {
	t, err := enrollments.Peek(tx, s.Now(), key)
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
	seed, err := s.offeredSeed(s.Store.Read(ctx), me.ID)
	if err != nil {
		return nil, err
	}
	return newEnrollment(s.Config().Name, cmp.Or(me.Subject.Email, me.Subject.Username), seed)
}

// Confirm is TurnOn for a user who is signed in.
func (s *Service) Confirm(ctx context.Context, me *storage.LiveSession, typed string) (codes []string, err error) {
	return s.TurnOn(ctx, s.enrollee(me), typed, nil)
}

// TurnOn turns the second factor on with a first code, and returns the recovery codes. then, if set, commits with it.
func (s *Service) TurnOn(ctx context.Context, e Enrollee, typed string, then func(*storage.Tx, *storage.User) error) (codes []string, err error) {
	err = s.guess(ctx, e.UserID, typed, func(tx *storage.Tx, code string) error {
		user, err := e.lock(tx)
		if err != nil {
			return err
		}
		raw, err := s.offeredSeed(tx, e.Key)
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
		if err := s.keepOnly(tx, e); err != nil {
			return err
		}
		notice := s.Mail.SecurityNotice(user.Email, "mfa_enabled", words.Say("mail.mfa_enabled.subject"),
			words.Say("mail.mfa_enabled.body", "brand", s.Config().Name))
		if err := s.switchTo(tx, user, true, audit.MFAEnabled, notice); err != nil || then == nil {
			return err
		}
		return then(tx, user)
	})
	return codes, err
}

// keepOnly credits the caller's session with the code, and ends the others. They never showed one, and any of
// them could go on to add a passkey or change the password.
func (s *Service) keepOnly(tx *storage.Tx, e Enrollee) error {
	if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: e.UserID, ExceptID: e.sessionID}); err != nil || e.sessionID == "" {
		return err
	}
	own, err := tx.LockSession(e.sessionID)
	if err != nil {
		return err
	}
	if own.FactorLost { // it is the code that counts now
		own.AMR = strings.Join(slices.DeleteFunc(strings.Fields(own.AMR), func(m string) bool { return m == MethodCode || m == Multiple }), " ")
	}
	own.AMR, own.FactorLost = strings.Join(WithCode(strings.Fields(own.AMR)), " "), false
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
		without := *user
		without.MFAEnabled = false
		if err := RequireOneLeft(tx, s.Config(), &without); err != nil {
			return err
		}
		return s.remove(tx, user, audit.MFADisabled, s.Mail.SecurityNotice(user.Email, "mfa_disabled", words.Say("mail.mfa_disabled.subject"),
			words.Say("mail.mfa_disabled.body", "brand", s.Config().Name)))
	})
}

// Reset removes a locked user's second factor for staff, if there is one.
func (s *Service) Reset(tx *storage.Tx, user *storage.User) error {
	if err := lockout.Lift(tx, lockout.SecondFactor(user.ID)); err != nil || !user.MFAEnabled {
		return err
	}
	return s.remove(tx, user, audit.MFAReset, s.Mail.SecurityNotice(user.Email, "mfa_reset", words.Say("mail.mfa_reset.subject"),
		words.Say("mail.mfa_reset.body", "brand", s.Config().Name)))
}

func (s *Service) remove(tx *storage.Tx, user *storage.User, why audit.Type, notice mail.Message) error {
	if err := tx.DeleteTOTPSeed(user.ID); err != nil {
		return err
	}
	if err := tx.ReplaceRecoveryCodes(user.ID, nil); err != nil {
		return err
	}
	if err := s.switchTo(tx, user, false, why, notice); err != nil {
		return err
	}
	return s.Sessions.LostFactor(tx, user.ID, true)
}
