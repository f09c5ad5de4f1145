package signin

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Credentials are what someone typed to sign in.
type Credentials struct {
	// Field names the input that Login came from, for errors.
	Field    string
	Login    string
	Password string
}

var wrongLogin = words.Say("error.wrong_login")

// WithPassword signs a user in. A login that matches nobody costs, and is answered, the same as a wrong password.
func (s *Service) WithPassword(ctx context.Context, typed Credentials, spec session.Spec) (*session.Issued, error) {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return nil, err
	}
	if err := s.Limits.TakeAddress(ctx, limit.Login); err != nil {
		return nil, err
	}
	var bad fault.Fields
	login, err := input.Login(typed.Login)
	if strings.TrimSpace(typed.Login) == "" {
		err = words.Problem("invalid.required")
	} else if err != nil && typed.Field == "email" { // the rule for usernames is no help to someone who left out the @
		_, err = input.Email(typed.Login)
	}
	bad.Check(typed.Field, err)
	bad.Check("password", password.CheckTyped(typed.Password))
	if err := bad.Err(); err != nil {
		return nil, err
	}
	user, err := s.Store.Read(ctx).UserByLogin(login)
	target := lockout.UnknownLogin(login)
	switch {
	case err == nil:
		target = lockout.Password(ctx, user)
	case errors.Is(err, storage.ErrNotFound):
		user = &storage.User{}
	default:
		return nil, err
	}
	var issued *session.Issued
	err = s.checkPassword(ctx, user, target, typed.Password, wrongLogin, func(proof Proof, settle lockout.Settle) (err error) {
		issued, err = s.finish(ctx, proof, spec, settle)
		return err
	})
	return issued, err
}

// checkPassword is the only place where a password is checked. It calls right if the password is.
func (s *Service) checkPassword(ctx context.Context, user *storage.User, target lockout.Target, typed string, wrong words.Phrase, right func(Proof, lockout.Settle) error) error {
	return s.Lockout.Guess(ctx, target, wrong, func(settle lockout.Settle) (bool, error) {
		match, err := s.Hasher.Verify(ctx, s.Config().Password.Argon2, user.PasswordHash, typed)
		if match.OK {
			err = right(Proof{UserID: user.ID, Epoch: user.CredentialEpoch, AMR: []string{MethodPassword}, upgradedHash: match.Upgraded}, settle)
		}
		return match.OK, err
	})
}

// ConfirmPassword checks the password of a user who is already signed in. It counts like any other attempt.
func (s *Service) ConfirmPassword(ctx context.Context, user *storage.User, field, typed string) (proof Proof, err error) {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return Proof{}, err
	}
	if err := s.Limits.TakeAddress(ctx, limit.Login); err != nil {
		return Proof{}, err
	}
	if err := password.CheckTyped(typed); err != nil {
		return Proof{}, fault.Reject(field, err)
	}
	err = s.checkPassword(ctx, user, lockout.Password(ctx, user), typed, words.Say("error.wrong_password"), func(p Proof, _ lockout.Settle) error {
		proof = p
		return nil
	})
	return proof, err
}

// Reauthenticate counts as a recent login for the session. It takes all that a sign-in would.
func (s *Service) Reauthenticate(ctx context.Context, me *storage.LiveSession, typed, code string) error {
	user, err := s.Store.Read(ctx).User(me.UserID)
	if err != nil {
		return err
	}
	proof, err := s.ConfirmPassword(ctx, user, "password", typed)
	if err != nil {
		return err
	}
	coded := user.MFAEnabled && code != ""
	var refusal error
	confirm := func(tx *storage.Tx, user *storage.User) error {
		if err := proof.StillHolds(user); err != nil {
			return err
		}
		if refusal = nil; user.MFAEnabled && !coded {
			refusal = fault.New(fault.MFARequired, "This account has a second factor. Send code as well as password.")
			return s.recordChallenge(tx, user.ID, me.ClientID, proof)
		}
		if err := tx.ConfirmSession(me.ID, s.Now()); err != nil {
			return err
		}
		return s.Audit.Record(tx, audit.Reauthenticated, user.ID, audit.Details{"sid": me.ID})
	}
	if coded {
		return s.MFA.AsCaller(ctx, me, code, confirm)
	}
	err = s.Sessions.AsCaller(ctx, me, confirm)
	return cmp.Or(err, refusal)
}
