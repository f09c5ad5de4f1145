package account

import (
	"cmp"
	"context"
	"strconv"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// askForProof mails a new user their verification link, if they need one.
func (s *Service) askForProof(tx *storage.Tx, user *storage.User) error {
	if !user.ProofAsked {
		return nil
	}
	return verification.Ask(tx, s.Mail, user)
}

// SendVerification mails another link. It reports false when there is nothing to verify.
func (s *Service) SendVerification(ctx context.Context, me *storage.LiveSession) (sent bool, err error) {
	if !s.Config().VerifiesAddresses() || me.Subject.Email == "" || me.Subject.EmailVerified {
		return false, nil
	}
	if err := s.Mail.Request(ctx); err != nil {
		return false, err
	}
	return true, s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) error {
		message, err := verification.Message(tx, s.Mail, user)
		if err != nil {
			return err
		}
		return s.Mail.Send(tx, message)
	})
}

// Verify confirms an address. The link stays good, so that a second click succeeds too.
func (s *Service) Verify(ctx context.Context, token string) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		t, user, err := verification.Links.Redeem(tx, s.Now(), token)
		if err != nil {
			return err
		}
		if t.Data.Email != user.Email {
			return verification.Links.Refusal()
		}
		if err := verification.Links.Put(tx, token, *t); err != nil {
			return err
		}
		return verification.MarkVerified(tx, s.Audit, user, "link")
	})
}

// SignUp is what the holder of a verification link may know of its account, to judge whether it is theirs.
type SignUp struct {
	Email    string
	Verified bool
	At       storage.Time
	// UserAgent is empty when it is not known.
	UserAgent string
	ByStaff   bool
	Locale    string
}

// SignUpOf describes the account of a verification link, and changes nothing.
func (s *Service) SignUpOf(ctx context.Context, token string) (*SignUp, error) {
	t, err := verification.Links.Peek(s.Store.Read(ctx), s.Now(), token)
	if err != nil {
		return nil, err
	}
	user, err := s.Store.Read(ctx).User(t.UserID)
	if err != nil {
		return nil, err
	}
	if user.Email != t.Data.Email {
		return nil, verification.Links.Refusal()
	}
	created, err := s.Audit.List(ctx, audit.Filter{UserID: user.ID, Type: string(audit.UserCreated)}, paging.Request{Limit: "1"})
	if err != nil {
		return nil, err
	}
	signUp := &SignUp{Email: t.Data.Email, Verified: user.EmailVerified, At: user.CreatedAt, Locale: user.Locale}
	for _, event := range created.Items {
		signUp.UserAgent, signUp.ByStaff = event.UserAgent, event.Details["via"] == viaStaff
	}
	return signUp, nil
}

// Disown frees an address that someone else registered. Their account is kept, in case the address was only mistyped,
// and is suspended unless it would have been let in without one.
func (s *Service) Disown(ctx context.Context, token string) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		t, user, err := verification.Links.Redeem(tx, s.Now(), token)
		switch {
		case err != nil:
			return err
		case t.Data.Email != user.Email:
			return verification.Links.Refusal()
		case user.EmailVerified && s.Config().Password.Enabled:
			return fault.Say(fault.Forbidden, "error.verified_since_reset")
		case user.EmailVerified:
			return fault.Say(fault.Forbidden, "error.verified_since_sign_in")
		}
		if err := s.RequireOtherOperator(tx, user); err != nil {
			return err
		}
		user.Suspended = user.Suspended || user.Username == "" || s.Config().Signup.RequireEmail
		user.Email, user.ProofAsked = "", false
		user.Username = cmp.Or(user.Username, "disowned-"+secret.New()[:12]) // every account has a login name
		if err := signin.Supersede(tx, user); err != nil {
			return err
		}
		if _, err := s.Sessions.End(tx, storage.SessionFilter{UserID: user.ID}); err != nil {
			return err
		}
		return s.Audit.Record(tx, audit.EmailDisowned, user.ID, audit.Details{"email": t.Data.Email, "suspended": strconv.FormatBool(user.Suspended)})
	})
}
