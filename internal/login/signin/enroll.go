package signin

import (
	"context"
	"time"

	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// An enrollment is a sign-in that waits for its user to set up a second factor. It lasts as long as a login counts as recent.
var enrollments = ticket.Kind[challenge]{Name: "mfa_enrollment", TTL: 10 * time.Minute, Code: challenges.Code, Says: challenges.Says}

// Enrollee is the holder of an mfa_token from mfa_enrollment_required. A door may change the kind of its session.
type Enrollee struct {
	Spec session.Spec
	mfa.Enrollee
	proof Proof
}

// Enrollee finds the sign-in of an mfa_token.
func (s *Service) Enrollee(ctx context.Context, token string) (*Enrollee, error) {
	t, err := enrollments.Peek(s.Store.Read(ctx), s.Now(), token)
	if err != nil {
		return nil, err
	}
	lock := func(tx *storage.Tx) (*storage.User, error) {
		held, user, err := enrollments.Redeem(tx, s.Now(), token)
		if err != nil {
			return nil, err
		}
		if err := t.Data.Proof.StillHolds(user); err != nil {
			return nil, err
		}
		if has, err := mfa.HasPasskey(tx, s.Config(), user.ID); err != nil {
			return nil, err
		} else if has { // added since, and a password never enrols over one
			return nil, enrollments.Refusal()
		}
		return user, enrollments.Put(tx, token, *held) // turning the factor on voids it
	}
	return &Enrollee{t.Data.Spec, mfa.Enrollee{UserID: t.UserID, Key: token, Lock: lock}, t.Data.Proof}, nil
}

// FinishEnrolled turns the factor on and finishes the sign-in, both or neither, so that no refusal loses the recovery codes.
func (s *Service) FinishEnrolled(ctx context.Context, e *Enrollee, code string) (issued *session.Issued, recoveryCodes []string, err error) {
	var outcome Outcome
	proof := e.proof
	proof.AMR = mfa.WithCode(proof.AMR)
	recoveryCodes, err = s.MFA.TurnOn(ctx, e.Enrollee, code, func(tx *storage.Tx, user *storage.User) (err error) {
		if outcome, err = s.FinishLocked(tx, user, proof, e.Spec); err != nil {
			return err
		}
		return outcome.Refusal
	})
	issued, err = s.issue(outcome, err)
	return issued, recoveryCodes, err
}
