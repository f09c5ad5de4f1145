// Package account creates users, and holds what they can do to their own accounts.
package account

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/password"
	"github.com/mintmark/mintmark/internal/login/signin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/limit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Hasher   *password.Hasher
	Sessions *session.Service
	SignIn   *signin.Service
	Orgs     *org.Service
	Limits   *limit.Service
	Mail     *mail.Service
	Audit    *audit.Service
}

// FirstUserFact is recorded with the first user ever, however that user came to be.
const FirstUserFact = "first user"

// viaStaff is the via of a user.created event for an account that was made on the user's behalf.
const viaStaff = "admin"

// Draft is a new account as it was typed.
type Draft struct {
	Email    string `json:"email"`
	Username string `json:"username"`
	Name     string `json:"name"`
	Password string `json:"password"`
}

// draftUser checks everything in a draft except its password.
func (s *Service) draftUser(d Draft, bad *fault.Fields) *storage.User {
	user := &storage.User{ID: uuid.NewString(), CreatedAt: s.Now()}
	var err error
	hasEmail := strings.TrimSpace(d.Email) != "" || s.Config().Signup.RequireEmail
	if hasEmail {
		user.Email, err = input.Email(d.Email)
		bad.Check("email", err)
	}
	if strings.TrimSpace(d.Username) != "" || !hasEmail {
		user.Username, err = input.Username(d.Username)
		bad.Check("username", err)
	}
	user.Name, err = input.Line(d.Name, input.MaxName)
	bad.Check("name", err)
	return user
}

func (s *Service) checkNewPassword(user *storage.User, typed string) error {
	return password.CheckNew(s.Config().Password, typed, user.Email, user.Username)
}

func (s *Service) hash(ctx context.Context, typed string) (string, error) {
	return s.Hasher.Hash(ctx, s.Config().Password.Argon2, typed)
}

// Creation is an account that an administrator makes, whatever the sign-up mode.
type Creation struct {
	Draft
	// Role defaults as it would at sign-up.
	Role          string `json:"role"`
	EmailVerified bool   `json:"email_verified"`
	// SendWelcome mails a user who has no password their way in.
	SendWelcome bool            `json:"send_welcome"`
	Locale      string          `json:"locale"`
	AppMetadata json.RawMessage `json:"app_metadata"`
}

// draftCreation checks all of a creation, and leaves its password to be hashed.
func (s *Service) draftCreation(c Creation) (*storage.User, error) {
	var bad fault.Fields
	var err error
	drafted := s.draftUser(c.Draft, &bad)
	switch nameOnly := drafted.Email == "" && drafted.Username != ""; {
	case s.Config().Password.Enabled && (c.Password != "" || nameOnly):
		bad.Check("password", s.checkNewPassword(drafted, c.Password))
	case c.Password != "":
		bad.Add("password", "must be left out, because passwords are turned off")
	case nameOnly:
		bad.Add("email", "is required, because passwords are turned off")
	}
	if c.SendWelcome && (c.Password != "" || drafted.Email == "" && drafted.Username != "") {
		bad.Add("send_welcome", "is only for a user with an address and no password")
	}
	drafted.Locale, err = input.Locale(c.Locale)
	bad.Check("locale", err)
	if c.Role != "" {
		drafted.Role, err = role.Parse(c.Role)
		bad.Check("role", err)
	}
	if c.AppMetadata != nil {
		drafted.AppMetadata, err = Metadata(c.AppMetadata)
		bad.Check("app_metadata", err)
	}
	return drafted, bad.Err()
}

// Create adds a user without signing them in. One with an address needs no password: they can set it through a welcome or a reset.
func (s *Service) Create(ctx context.Context, c Creation) (*storage.User, error) {
	drafted, err := s.draftCreation(c)
	if err != nil {
		return nil, err
	}
	if c.SendWelcome {
		if err := s.Mail.Request(ctx); err != nil {
			return nil, err
		}
	}
	drafted.EmailVerified = c.EmailVerified && drafted.Email != ""
	if c.Password != "" {
		if drafted.PasswordHash, err = s.hash(ctx, c.Password); err != nil {
			return nil, err
		}
	}
	var user storage.User
	return &user, s.Store.Write(ctx, func(tx *storage.Tx) error {
		if err := session.HoldCaller(tx); err != nil {
			return err
		}
		user = *drafted
		first, err := tx.ClaimFact(FirstUserFact, user.ID)
		if err != nil {
			return err
		}
		if err := s.insert(tx, &user, first, audit.Details{"via": viaStaff}); err != nil {
			return err
		}
		if c.SendWelcome {
			return s.welcome(tx, &user)
		}
		return s.askForProof(tx, &user)
	})
}

func (s *Service) insert(tx *storage.Tx, user *storage.User, first bool, origin audit.Details) error {
	if first && s.Config().Signup.FirstUserIsOperator {
		user.Role = cmp.Or(user.Role, role.Operator)
	}
	user.Role = cmp.Or(user.Role, role.User)
	user.ProofAsked = user.Email != "" && !user.EmailVerified && s.Config().VerifiesAddresses()
	if user.PasswordHash != "" {
		user.PasswordChangedAt = user.CreatedAt
	}
	if err := s.dropInvitation(tx, user.Email); err != nil {
		return err
	}
	if err := tx.InsertUser(user); err != nil {
		return taken(err)
	}
	origin["role"] = user.Role
	return s.Audit.Record(tx, audit.UserCreated, user.ID, origin)
}

// taken turns a breach of the users' unique indexes into its public error.
func taken(err error) error {
	switch {
	case errors.Is(err, storage.ErrEmailTaken):
		return fault.Say(fault.EmailTaken, "error.email_taken").InUse("email")
	case errors.Is(err, storage.ErrUsernameTaken):
		return fault.Say(fault.UsernameTaken, "error.username_taken").InUse("username")
	}
	return err
}
