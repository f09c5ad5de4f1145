// Package mailcode signs users in, and up, with a code that is mailed to them.
package mailcode

import (
	"context"
	"errors"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/login/lockout"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/internal/platform/ticket"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Accounts *account.Service
	SignIn   *signin.Service
	Lockout  *lockout.Service
	Limits   *limit.Service
	Mail     *mail.Service
}

// TTL is how long a code works.
const TTL = 10 * time.Minute

const (
	digits   = 8
	maxTries = 5
)

// sent is a code that has been mailed. Its ticket is the challenge, and names no user: nothing that happens to an
// account shows in the answers to someone who lacks the code.
type sent struct {
	Email string `json:"email"`
	// Digest is of the challenge and the code together. Eight digits alone could be found from it.
	Digest string `json:"digest"`
	Tries  int    `json:"tries"`
	// Owner and Epoch let a change of credentials void the code. A squatter must not be able to, so they are
	// set only for a verified address.
	Owner string `json:"owner,omitempty"`
	Epoch int64  `json:"epoch,omitempty"`
}

var challenges = ticket.Kind[sent]{Name: "mailed_code", TTL: TTL, Code: fault.InvalidCredentials, Says: words.Say("error.mailed_code_gone")}

func digest(challenge, code string) string { return secret.Digest(challenge + " " + code) }

func (s *Service) requireOn() error {
	if !s.Config().Email.SignIn {
		return fault.Say(fault.NotFound, "error.mailed_codes_off")
	}
	return nil
}

// Send mails a code to any address, so that neither the answer nor its time shows who has an account. field names the input.
func (s *Service) Send(ctx context.Context, field, typed string) (challenge string, err error) {
	if err := s.requireOn(); err != nil {
		return "", err
	}
	email, err := input.Email(typed)
	if err != nil {
		return "", fault.Reject(field, err)
	}
	if err := s.Mail.RequestCode(ctx, email); err != nil {
		return "", err
	}
	challenge, code := secret.New(), secret.Readable("0123456789", 1, digits)
	return challenge, s.Store.Write(ctx, func(tx *storage.Tx) error {
		data := sent{Email: email, Digest: digest(challenge, code)}
		if user, err := tx.UserByLogin(email); err == nil && user.EmailVerified {
			data.Owner, data.Epoch = user.ID, user.CredentialEpoch
		} else if err != nil && !errors.Is(err, storage.ErrNotFound) {
			return err
		}
		if err := challenges.Put(tx, challenge, ticket.Ticket[sent]{Data: data, ExpiresAt: s.Now().Add(TTL)}); err != nil {
			return err
		}
		return s.Mail.SendCode(tx, email, code, TTL)
	})
}

// Address tells where the code of a challenge went, for as long as it can be tried.
func (s *Service) Address(ctx context.Context, challenge string) (string, error) {
	if err := s.requireOn(); err != nil {
		return "", err
	}
	t, err := challenges.Peek(s.Store.Read(ctx), s.Now(), challenge)
	if err != nil {
		return "", err
	}
	return t.Data.Email, nil
}
