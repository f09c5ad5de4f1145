package admin

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/storage"
)

// User is a user as staff see them.
type User struct {
	*account.Profile
	Ban                *Ban            `json:"ban"`
	LastPasswordChange storage.Time    `json:"last_password_change"`
	AppMetadata        json.RawMessage `json:"app_metadata"`
	// SecondFactors has those of "totp" and "passkey" with which the user meets mfa.required_for.
	SecondFactors []string `json:"second_factors"`
}

func (a Actor) view(u *storage.User) *User {
	view := &User{Profile: a.Accounts.Describe(u), LastPasswordChange: u.PasswordChangedAt, AppMetadata: json.RawMessage("{}"), SecondFactors: factorsInRow(u)}
	if u.AppMetadata != "" {
		view.AppMetadata = json.RawMessage(u.AppMetadata)
	}
	if u.Banned(a.Now()) {
		view.Ban = &Ban{u.BanReason, u.BannedUntil, u.BannedBy, u.BannedAt}
	}
	return view
}

func (a Actor) describe(tx *storage.Tx, u *storage.User) (*User, error) {
	view := a.view(u)
	if err := a.countPasskeys(tx, view); err != nil {
		return nil, err
	}
	return view, a.Accounts.Complete(tx, view.Profile)
}

func (a Actor) User(ctx context.Context, id string) (*User, error) {
	if err := a.Require(role.Moderator); err != nil {
		return nil, err
	}
	tx := a.Store.Read(ctx)
	user, err := tx.User(id)
	if err != nil {
		return nil, noSuchUser(err)
	}
	return a.describe(tx, user)
}

// Resolve turns an id, address or username into an id.
func (a Actor) Resolve(ctx context.Context, who string) (string, error) {
	if err := a.Require(role.Moderator); err != nil {
		return "", err
	}
	tx := a.Store.Read(ctx)
	user, err := tx.User(input.Clean(who, 300))
	if login, loginErr := input.Login(who); errors.Is(err, storage.ErrNotFound) && loginErr == nil {
		user, err = tx.UserByLogin(login)
	}
	if err != nil {
		return "", noSuchUser(err)
	}
	return user.ID, nil
}

func (a Actor) CreateUser(ctx context.Context, c account.Creation) (*User, error) {
	if err := a.Require(role.Admin); err != nil {
		return nil, err
	}
	if strings.TrimSpace(c.Role) == "" && a.role != role.Operator {
		c.Role = role.User // not OPERATOR, even as the first user
	}
	if wanted, err := role.Parse(c.Role); err == nil {
		if err := a.mayGrant(wanted); err != nil {
			return nil, err
		}
	}
	user, err := a.Accounts.Create(ctx, c)
	if err != nil {
		return nil, err
	}
	return a.view(user), nil
}

func (a Actor) DeleteUser(ctx context.Context, id string) error {
	if err := a.on(ctx, role.Admin, id, a.Accounts.Expel); err != nil {
		return err
	}
	a.Accounts.AwaitErasure(ctx, id)
	return nil
}

// requireUser comes before an ADMIN reads something of a user's.
func (a Actor) requireUser(ctx context.Context, id string) error {
	if err := a.Require(role.Admin); err != nil {
		return err
	}
	_, err := a.Store.Read(ctx).User(id)
	return noSuchUser(err)
}

func (a Actor) UserSessions(ctx context.Context, id string, r paging.Request) (*paging.List[session.Device], error) {
	if err := a.requireUser(ctx, id); err != nil {
		return nil, err
	}
	return a.Sessions.List(ctx, id, "", r)
}

// Logout ends all of a user's sessions.
func (a Actor) Logout(ctx context.Context, id string) error {
	return a.onAnyLogin(ctx, role.Admin, id, func(tx *storage.Tx, _ *storage.User) error {
		_, err := a.Sessions.LogoutLocked(tx, id, "")
		return err
	})
}

// LogoutEveryone ends every session of every user.
func (a Actor) LogoutEveryone(ctx context.Context) error {
	if err := a.Require(role.Operator); err != nil {
		return err
	}
	return a.Sessions.LogoutEveryone(ctx)
}
