package signin

import (
	"context"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

// challenge is a sign-in that waits for its second factor. Its ticket is the mfa_token.
type challenge struct {
	Proof Proof        `json:"proof"`
	Spec  session.Spec `json:"spec"`
}

var challenges = ticket.Kind[challenge]{Name: "mfa", TTL: 5 * time.Minute, Code: fault.InvalidCredentials, Says: words.Say("error.challenge_gone")}

func (s *Service) askForCode(tx *storage.Tx, user *storage.User, proof Proof, spec session.Spec) (Outcome, error) {
	if proof.upgradedHash != "" { // the password is not at hand later
		if err := tx.RecordLogin(user); err != nil {
			return Outcome{}, err
		}
	}
	if err := s.recordChallenge(tx, user.ID, spec.ClientID, proof); err != nil {
		return Outcome{}, err
	}
	token, err := challenges.Issue(tx, s.Now(), user.ID, challenge{proof, spec})
	return Outcome{Refusal: &fault.Error{Code: fault.MFARequired, Detail: "This account needs its second factor.", MFAToken: token}}, err
}

// recordChallenge leaves a trace of a right first factor, which may be all that a thief has.
func (s *Service) recordChallenge(tx *storage.Tx, userID, clientID string, proof Proof) error {
	return s.Audit.Record(tx, audit.LoginChallenged, userID, audit.Details{"client_id": clientID, "amr": strings.Join(proof.AMR, " ")})
}

// Challenge is a sign-in that WithCode can finish. A door may change the kind of its session first.
type Challenge struct {
	Spec session.Spec
	// Resources narrow the first access token.
	Resources     []string
	token, userID string
}

// Challenge finds the sign-in of an mfa_token, for the client that got it. The pages have no client id.
func (s *Service) Challenge(ctx context.Context, token, clientID string) (*Challenge, error) {
	if token == "" {
		return nil, fault.Reject("mfa_token", words.Problem("invalid.required"))
	}
	t, err := challenges.Peek(s.Store.Read(ctx), s.Now(), token)
	if err != nil {
		return nil, err
	}
	if t.Data.Spec.ClientID != clientID {
		return nil, challenges.Refusal()
	}
	return &Challenge{Spec: t.Data.Spec, token: token, userID: t.UserID}, nil
}

// WithCode finishes a sign-in with a TOTP or recovery code. After a wrong one, the challenge can be tried again.
func (s *Service) WithCode(ctx context.Context, c *Challenge, code string) (*session.Issued, error) {
	var outcome Outcome
	err := s.MFA.Guess(ctx, c.userID, code, func(tx *storage.Tx, spend mfa.Spend) error {
		t, user, err := challenges.Redeem(tx, s.Now(), c.token)
		if err != nil {
			return err
		}
		if err := spend(tx, user); err != nil {
			return err
		}
		t.Data.Proof.AMR = mfa.WithCode(t.Data.Proof.AMR)
		if outcome, err = s.FinishLocked(tx, user, t.Data.Proof, c.Spec); err != nil || outcome.Pending == nil {
			return err
		}
		return s.Sessions.NarrowFirst(tx, outcome.Pending, c.Resources)
	})
	return s.issue(outcome, err)
}
