// Package mfa is the second factor: TOTP, with recovery codes.
package mfa

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/client"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Sessions *session.Service
	Lockout  *lockout.Service
	Mail     *mail.Service
	Audit    *audit.Service
}

// Values of amr (RFC 8176).
const (
	MethodCode = "otp"
	Multiple   = client.ACRMultiple
)

// Owed reports whether a sign-in by these methods still lacks the user's second factor.
func Owed(enabled bool, amr []string) bool { return enabled && !slices.Contains(amr, Multiple) }

// WithCode is amr after a right code.
func WithCode(amr []string) []string {
	if slices.Contains(amr, Multiple) {
		return amr
	}
	return append(slices.Clone(amr), MethodCode, Multiple)
}

// SeedPurpose is what a user's seed is sealed for.
func SeedPurpose(userID string) string { return "totp seed " + userID }

// Spend uses up the code that is being guessed, or fails. The user is locked.
type Spend func(*storage.Tx, *storage.User) error

var errWrong = errors.New("the code is wrong")

// Guess is the only place where a code is checked. It runs change in a transaction, which calls spend, so a
// code is used up exactly when what it allows commits.
func (s *Service) Guess(ctx context.Context, userID, typed string, change func(*storage.Tx, Spend) error) error {
	return s.guess(ctx, userID, typed, func(tx *storage.Tx, code string) error {
		return change(tx, func(tx *storage.Tx, user *storage.User) error { return s.spend(tx, user, code) })
	})
}

func (s *Service) guess(ctx context.Context, userID, typed string, try func(tx *storage.Tx, code string) error) error {
	if strings.TrimSpace(typed) == "" {
		return fault.Reject("code", words.Problem("invalid.required"))
	}
	err := s.Lockout.Guess(ctx, lockout.SecondFactor(userID), words.Say("error.code_wrong"), func(settle lockout.Settle) (bool, error) {
		err := s.Store.Write(ctx, func(tx *storage.Tx) error {
			if err := try(tx, secret.Typed(typed)); err != nil {
				return err
			}
			return settle(tx)
		})
		if errors.Is(err, errWrong) {
			return false, nil
		}
		return err == nil, err
	})
	if refusal := (*fault.Error)(nil); errors.As(err, &refusal) && refusal.RemainingAttempts != nil && *refusal.RemainingAttempts == 0 {
		return cmp.Or(s.warnOfLock(ctx, userID), err)
	}
	return err
}

// warnOfLock tells the owner, because whoever guesses codes has got past the first factor.
func (s *Service) warnOfLock(ctx context.Context, userID string) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		user, err := tx.User(userID)
		if err != nil || !user.MFAEnabled { // the codes were typed while setting one up
			return err
		}
		return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "code_locked", words.Say("mail.code_locked.subject"),
			words.Say("mail.code_locked.body", "brand", s.Config().Name)))
	})
}

func (s *Service) spend(tx *storage.Tx, user *storage.User, code string) error {
	if !user.MFAEnabled {
		return fault.Say(fault.NotFound, "error.no_factor")
	}
	spend := s.spendRecoveryCode
	if len(code) == digits {
		spend = s.spendStep
	}
	right, err := spend(tx, user.ID, code)
	if err == nil && !right {
		return errWrong
	}
	return err
}

func (s *Service) spendStep(tx *storage.Tx, userID, code string) (bool, error) {
	stored, err := tx.TOTPSeeds(userID)
	if len(stored) == 0 {
		return false, err
	}
	seed, err := s.Box.Open(SeedPurpose(userID), stored[0].Sealed)
	if err != nil {
		return false, err
	}
	step, ok := matchStep(string(seed), code, s.Now())
	if !ok {
		return false, nil
	}
	return tx.SpendTOTPStep(userID, step)
}

// AsCaller runs a change to the caller's own account that takes a code.
func (s *Service) AsCaller(ctx context.Context, me *storage.LiveSession, code string, change func(*storage.Tx, *storage.User) error) error {
	return s.Guess(ctx, me.UserID, code, func(tx *storage.Tx, spend Spend) error {
		user, err := session.LockCaller(tx, me)
		if err != nil {
			return err
		}
		if err := spend(tx, user); err != nil {
			return err
		}
		return change(tx, user)
	})
}
