package mailcode

import (
	"context"
	"errors"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// Answer is a code as it was typed. The rest applies only if an account is made.
type Answer struct {
	Challenge string `json:"challenge"`
	Code      string `json:"code"`
	Name      string `json:"name"`
	account.Enrollment
}

func (a *Answer) check() (err error) {
	var bad fault.Fields
	a.Challenge, a.Code = strings.TrimSpace(a.Challenge), secret.Typed(a.Code)
	bad.Require("challenge", a.Challenge)
	bad.Require("code", a.Code)
	a.Name, err = input.Line(a.Name, input.MaxName)
	bad.Check("name", err)
	return bad.Err()
}

// Verify signs in whoever has the address, or makes their account. A right code stays good when the sign-up is refused, so
// that it can be sent again with what was missing.
func (s *Service) Verify(ctx context.Context, a Answer, spec session.Spec) (*session.Issued, error) {
	if err := s.requireOn(); err != nil {
		return nil, err
	}
	if err := s.Limits.TakeAddress(ctx, limit.Login); err != nil {
		return nil, err
	}
	if err := a.check(); err != nil {
		return nil, err
	}
	release, err := s.Limits.HoldGuess(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	email, err := s.Address(ctx, a.Challenge)
	if err != nil {
		return nil, err
	}
	return s.SignIn.Run(ctx, func(tx *storage.Tx) (signin.Outcome, error) { return s.try(tx, email, a, spec) })
}

func (s *Service) try(tx *storage.Tx, email string, a Answer, spec session.Spec) (signin.Outcome, error) {
	user, err := lockAddress(tx, email)
	if err != nil {
		return signin.Outcome{}, err
	}
	t, err := challenges.Take(tx, s.Now(), a.Challenge)
	if err != nil {
		return signin.Outcome{}, err
	}
	right := secret.Equal(t.Data.Digest, digest(a.Challenge, a.Code))
	switch err := s.Lockout.GuessMailed(tx, email, user, right); {
	case err != nil:
		return signin.Outcome{}, err
	case !right:
		return refuse(tx, a.Challenge, t)
	case user == nil:
		return s.signUp(tx, email, a, spec)
	case t.Data.Owner == user.ID && t.Data.Epoch != user.CredentialEpoch:
		return signin.Outcome{Refusal: challenges.Refusal()}, nil
	}
	return s.signIn(tx, user, spec)
}

// signIn mails a link when a second factor or a ban keeps an unproven account from the address's owner. It may be a
// squatter's, and the link's page can free the address.
func (s *Service) signIn(tx *storage.Tx, user *storage.User, spec session.Spec) (signin.Outcome, error) {
	if err := s.SignIn.MayEnterByAddress(tx, user); err != nil {
		return signin.Outcome{}, err
	}
	outcome, err := s.SignIn.FinishLocked(tx, user, signin.Proof{UserID: user.ID, Epoch: user.CredentialEpoch, AMR: []string{signin.MethodMail}}, spec)
	if err != nil || !verification.Unproven(s.Config(), user) {
		return outcome, err
	}
	return outcome, verification.Ask(tx, s.Mail, user)
}

// lockAddress makes the guesses at an address take turns, and returns its locked user, or nil.
func lockAddress(tx *storage.Tx, email string) (*storage.User, error) {
	if err := tx.Lock("mailed code " + email); err != nil {
		return nil, err
	}
	user, err := tx.UserByLogin(email)
	if err == nil {
		user, err = tx.LockUser(user.ID)
	}
	if errors.Is(err, storage.ErrNotFound) || err == nil && user.Email != email {
		return nil, nil
	}
	return user, err
}

// refuse puts the ticket back, unless that was its last try.
func refuse(tx *storage.Tx, challenge string, t *ticket.Ticket[sent]) (signin.Outcome, error) {
	if t.Data.Tries++; t.Data.Tries >= maxTries {
		return signin.Outcome{Refusal: fault.Say(fault.InvalidCredentials, "error.mailed_code_last")}, nil
	}
	return signin.Outcome{Refusal: fault.Say(fault.InvalidCredentials, "error.mailed_code_wrong")}, challenges.Put(tx, challenge, *t)
}

func (s *Service) signUp(tx *storage.Tx, email string, a Answer, spec session.Spec) (signin.Outcome, error) {
	user := &storage.User{Email: email, EmailVerified: true, Name: a.Name}
	if err := s.Accounts.SignUpProved(tx, user, a.Enrollment, signin.MethodMail); err != nil {
		return signin.Outcome{}, err
	}
	return s.SignIn.Welcome(tx, user, []string{signin.MethodMail}, spec)
}
