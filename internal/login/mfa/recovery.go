package mfa

import (
	"context"

	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Sixteen of these make 80 bits, too many to find from a stolen digest. None looks like another.
const (
	recoveryLetters = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ"
	recoveryCodes   = 10
)

func storedCode(userID, code string) storage.RecoveryCode {
	return storage.RecoveryCode{UserID: userID, Digest: secret.Digest(userID + " " + secret.Typed(code))}
}

func issueRecoveryCodes(tx *storage.Tx, userID string) (codes []string, _ error) {
	var rows []storage.RecoveryCode
	for range recoveryCodes {
		code := secret.Readable(recoveryLetters, 4, 4)
		codes, rows = append(codes, code), append(rows, storedCode(userID, code))
	}
	return codes, tx.ReplaceRecoveryCodes(userID, rows)
}

func (s *Service) spendRecoveryCode(tx *storage.Tx, userID, code string) (bool, error) {
	if right, err := tx.SpendRecoveryCode(storedCode(userID, code)); !right {
		return false, err
	}
	return true, s.Audit.Record(tx, audit.RecoveryCodeUsed, userID, nil)
}

// ReplaceRecoveryCodes voids the caller's codes, and returns ten new ones.
func (s *Service) ReplaceRecoveryCodes(ctx context.Context, me *storage.LiveSession, code string) (codes []string, err error) {
	err = s.AsCaller(ctx, me, code, func(tx *storage.Tx, user *storage.User) error {
		if codes, err = issueRecoveryCodes(tx, user.ID); err != nil {
			return err
		}
		if err := s.Audit.Record(tx, audit.RecoveryCodesReplaced, user.ID, nil); err != nil {
			return err
		}
		return s.Mail.Notify(tx, s.Mail.SecurityNotice(user.Email, "recovery_codes", words.Say("mail.recovery_codes.subject"),
			words.Say("mail.recovery_codes.body", "brand", s.Config().Name)))
	})
	return codes, err
}

func (s *Service) RecoveryCodesLeft(ctx context.Context, userID string) (int, error) {
	left, err := s.Store.Read(ctx).RecoveryCodes(userID)
	return len(left), err
}
