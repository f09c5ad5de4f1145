package account

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/caller"
	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/storage"
)

// Enrollment is the organization that a new user founds, or their invitation, if any.
type Enrollment struct {
	OrganizationName string `json:"organization_name"`
	InviteToken      string `json:"invite_token"`
}

// Registration is a sign-up form.
type Registration struct {
	Draft
	Enrollment
}

// Register creates an account and signs it in, both or neither.
func (s *Service) Register(ctx context.Context, r Registration, spec session.Spec) (*session.Issued, error) {
	if err := password.RequireEnabled(s.Config()); err != nil {
		return nil, err
	}
	if err := s.Limits.TakeAddress(ctx, limit.Register); err != nil {
		return nil, err
	}
	if err := s.checkMode(true, r.InviteToken != ""); err != nil { // before any work is spent on it
		return nil, err
	}
	var bad fault.Fields
	drafted := s.draftUser(r.Draft, &bad)
	bad.Check("password", s.checkNewPassword(drafted, r.Password))
	s.CheckEnrollment(&r.Enrollment, &bad)
	err := bad.Err()
	if err != nil {
		return nil, err
	}
	if drafted.PasswordHash, err = s.hash(ctx, r.Password); err != nil {
		return nil, err
	}
	return s.SignIn.Run(ctx, func(tx *storage.Tx) (signin.Outcome, error) {
		user := *drafted
		if err := s.enroll(tx, &user, r.Enrollment, "signup"); err != nil {
			return signin.Outcome{}, err
		}
		return s.SignIn.Welcome(tx, &user, []string{signin.MethodPassword}, spec)
	})
}

// CheckEnrollment also trims the name.
func (s *Service) CheckEnrollment(e *Enrollment, bad *fault.Fields) {
	name, err := input.Line(e.OrganizationName, input.MaxName)
	e.OrganizationName, e.InviteToken = name, strings.TrimSpace(e.InviteToken)
	switch {
	case err != nil:
		bad.Check("organization_name", err)
	case name != "" && e.InviteToken != "":
		bad.Check("organization_name", words.Problem("invalid.organization_invited"))
	case name == "" && e.InviteToken == "" && s.Config().Signup.RequireOrganization:
		bad.Check("organization_name", words.Problem("invalid.organization_needed"))
	}
}

// SignUpProved makes the account of someone whom a provider or a mailed code has vouched for.
func (s *Service) SignUpProved(tx *storage.Tx, user *storage.User, e Enrollment, via string) error {
	if err := s.Limits.TakeAddress(tx.Context(), limit.Register); err != nil {
		return err
	}
	var bad fault.Fields
	s.CheckEnrollment(&e, &bad)
	if err := cmp.Or(s.checkMode(true, e.InviteToken != ""), bad.Err()); err != nil {
		return err
	}
	user.ID, user.CreatedAt = uuid.NewString(), s.Now()
	return s.enroll(tx, user, e, via)
}

// enroll is the part that every sign-up has. The enrollment has been checked.
func (s *Service) enroll(tx *storage.Tx, user *storage.User, e Enrollment, via string) (err error) {
	first, err := tx.ClaimFact(FirstUserFact, user.ID)
	if err != nil {
		return err
	}
	if err := s.checkMode(first, e.InviteToken != ""); err != nil {
		return err
	}
	var offer *org.Offer
	origin := audit.Details{"via": via}
	if e.InviteToken != "" {
		if offer, err = s.takeOffer(tx, e.InviteToken); err != nil {
			return err
		}
		if err := offer.For(user.Email); err != nil {
			return err
		}
		user.Role = role.User // not OPERATOR, even as the first user
		if user.EmailVerified = true; offer.Organization == nil {
			user.Role, origin["invited_by"] = offer.Role, offer.InvitedBy
		}
	}
	if l := s.Config().Words.Match(caller.From(tx.Context()).Languages); l != nil {
		user.Locale = l.Tag
	}
	if err := s.insert(tx, user, first, origin); err != nil {
		return err
	}
	switch {
	case offer != nil && offer.Organization != nil:
		err = s.Orgs.Join(tx, offer, user)
	case e.OrganizationName != "":
		_, err = s.Orgs.Found(tx, user.ID, e.OrganizationName)
	}
	if err != nil {
		return err
	}
	return s.askForProof(tx, user)
}

func (s *Service) checkMode(first, invited bool) error {
	switch cfg := s.Config(); {
	case cfg.Signup.Mode == config.SignupOpen, cfg.Signup.Mode == config.SignupInvite && invited, first && cfg.FirstUserBypassesMode():
		return nil
	case cfg.Signup.Mode == config.SignupInvite:
		return fault.Say(fault.SignupClosed, "error.signup_by_invitation")
	}
	return fault.Say(fault.SignupClosed, "error.signup_closed")
}

// SignupOpen reports whether someone with no invitation could register now.
func (s *Service) SignupOpen(ctx context.Context) bool {
	if !s.Config().FirstUserBypassesMode() {
		return s.checkMode(false, false) == nil
	}
	first, _ := s.Unclaimed(ctx) // Register decides; this only shapes a page
	return s.checkMode(first, false) == nil
}

// Unclaimed reports whether there has never been a user.
func (s *Service) Unclaimed(ctx context.Context) (bool, error) {
	_, err := s.Store.Read(ctx).Fact(FirstUserFact)
	if errors.Is(err, storage.ErrNotFound) {
		return true, nil
	}
	return false, err
}
