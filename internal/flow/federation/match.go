package federation

import (
	"context"
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/storage"
)

// Match decides whose account an upstream one is: that of the user who has it; else that of the user who has
// its address, if the address can be trusted; else a new user's.
func (s *Service) Match(ctx context.Context, a *Attempt, u *identity.Upstream) (proof signin.Proof, err error) {
	var refusal error
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		if err := lockIdentity(tx, u); err != nil { // two tabs make one account
			return err
		}
		proof = signin.Proof{AMR: []string{signin.MethodProvider}, Groups: u.Groups}
		user, err := owner(tx, u)
		if errors.Is(err, storage.ErrNotFound) && u.Email != "" {
			if user, err = tx.UserByLogin(u.Email); err == nil {
				proof.Link, err = u, signin.MayLinkByAddress(s.Config(), user, u)
			}
		}
		if errors.Is(err, storage.ErrNotFound) {
			user, err = s.create(tx, a.Enrollment, u)
		}
		if err != nil {
			return err
		}
		proof.UserID, proof.Epoch = user.ID, user.CredentialEpoch
		if refusal = signin.Admit(user, s.Now()); refusal != nil { // checked again later; this tells an app at once
			return s.SignIn.RecordRefusal(tx, user, refusal)
		}
		return nil
	})
	if err != nil {
		return proof, err
	}
	return proof, refusal
}

// SignInAs is Match, and then the rest of a sign-in.
func (s *Service) SignInAs(ctx context.Context, a *Attempt, u *identity.Upstream, spec session.Spec) (*session.Issued, error) {
	proof, err := s.Match(ctx, a, u)
	if err != nil {
		return nil, err
	}
	return s.SignIn.Finish(ctx, proof, spec)
}

// owner reads the link again under the user's lock, in case it was being removed.
func owner(tx *storage.Tx, u *identity.Upstream) (*storage.User, error) {
	linked, err := tx.Identity(u.Issuer, u.Subject)
	if err != nil {
		return nil, err
	}
	user, err := tx.LockUser(linked.UserID)
	if err != nil {
		return nil, err
	}
	if linked, err = tx.Identity(u.Issuer, u.Subject); err == nil && linked.UserID != user.ID {
		return nil, storage.ErrNotFound
	}
	return user, err
}

func lockIdentity(tx *storage.Tx, u *identity.Upstream) error {
	return tx.Lock("identity " + u.Issuer + " " + u.Subject)
}

func (s *Service) create(tx *storage.Tx, e account.Enrollment, u *identity.Upstream) (*storage.User, error) {
	if u.Email == "" {
		return nil, fault.Say(fault.AccessDenied, "error.provider_no_address").
			Because(because(u.Provider, errors.New("it gave no usable address; if that is so for everyone, check scopes, or fields.email")))
	}
	user := &storage.User{Email: u.Email, EmailVerified: u.Trusted, Name: u.Name, AvatarURL: u.AvatarURL}
	if err := s.Accounts.SignUpProved(tx, user, e, u.Provider); err != nil {
		return nil, err
	}
	return user, s.Identities.Link(tx, user.ID, u)
}
