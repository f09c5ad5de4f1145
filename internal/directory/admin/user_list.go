package admin

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/directory/account"
	"github.com/mintmark/mintmark/internal/login/mfa"
	"github.com/mintmark/mintmark/storage"
)

// filterPatience is how long a request goes on looking for users who pass its filters. It then answers with a short page.
const filterPatience = time.Second

// UserFilter holds a listing's parameters as they came. Each may be empty.
type UserFilter struct{ Query, Status, Role, Group, MFA string }

// Statuses lists the values of a user's status.
func Statuses() []string { return []string{"active", "suspended", "banned"} }

// Users lists users, newest first, or searches them. With a filter, a page that is not the last can be short or empty.
func (a Actor) Users(ctx context.Context, typed UserFilter, r paging.Request) (*paging.List[*User], error) {
	if err := a.Require(role.Moderator); err != nil {
		return nil, err
	}
	tx := a.Store.Read(ctx)
	f, err := a.parseFilter(tx, typed)
	if err != nil {
		return nil, err
	}
	var rest *storage.Position
	var profiles []*account.Profile
	list, err := paging.Fetch(r, func(p storage.Page) (found []storage.FoundUser, err error) {
		switch {
		case f.Status != "" || f.Role != "" || f.GroupID != "" || f.SecondFactor != nil:
			found, rest, err = tx.FilterUsers(f, p, func() bool { return a.Now().Sub(f.Now) >= filterPatience })
			return found, err
		case f.Text != "":
			return tx.SearchUsers(f.Text, p)
		}
		return tx.Users(p)
	}, func(u *storage.FoundUser) (*User, storage.Position) {
		view := a.view(&u.User)
		profiles = append(profiles, view.Profile)
		return view, u.Position
	})
	if err != nil {
		return nil, err
	}
	if rest != nil {
		list.ResumeAt(*rest)
	}
	if err := a.Accounts.Complete(tx, profiles...); err != nil {
		return nil, err
	}
	return list, a.countPasskeys(tx, list.Items...)
}

func (a Actor) parseFilter(tx *storage.Tx, typed UserFilter) (f storage.UserFilter, err error) {
	var bad fault.Fields
	f = storage.UserFilter{Now: a.Now(), RelyingParty: a.Config().Passkeys.RPID, Status: strings.ToLower(strings.TrimSpace(typed.Status))}
	f.Text, err = input.Line(typed.Query, 320)
	bad.Check("q", err)
	if email, err := input.Email(f.Text); err == nil {
		f.Text = email
	}
	if f.Status != "" && !slices.Contains(Statuses(), f.Status) {
		bad.Add("status", "must be active, suspended or banned")
	}
	if strings.TrimSpace(typed.Role) != "" {
		f.Role, err = role.Parse(typed.Role)
		bad.Check("role", err)
	}
	if strings.TrimSpace(typed.Group) != "" {
		if f.GroupID, err = groupByNameOrID(tx, typed.Group); errors.Is(err, storage.ErrNotFound) {
			bad.Add("group", "must be the name or id of a group that exists")
		} else if err != nil {
			return f, err
		}
	}
	switch has := strings.ToLower(strings.TrimSpace(typed.MFA)); has {
	case "":
	case "true", "false":
		f.SecondFactor = new(has == "true")
	default:
		bad.Add("mfa", "must be true or false")
	}
	return f, bad.Err()
}

func groupByNameOrID(tx *storage.Tx, typed string) (string, error) {
	name, _ := input.GroupName(typed) // no group has the empty name or id
	g, err := tx.GroupByKey(input.GroupKey(name))
	if errors.Is(err, storage.ErrNotFound) {
		g, err = tx.Group(name)
	}
	if err != nil {
		return "", err
	}
	return g.ID, nil
}

// factorsInRow is the part of a user's SecondFactors that needs no query.
func factorsInRow(u *storage.User) []string {
	if u.MFAEnabled {
		return []string{"totp"}
	}
	return []string{}
}

// countPasskeys completes the SecondFactors of some users, with one query for all.
func (a Actor) countPasskeys(tx *storage.Tx, users ...*User) error {
	ids := make([]string, len(users))
	for i, u := range users {
		ids[i] = u.ID
	}
	passkeys, err := tx.Passkeys(ids...)
	for _, u := range users {
		if slices.ContainsFunc(passkeys, func(p storage.Passkey) bool { return p.UserID == u.ID && mfa.IsSecondFactor(a.Config(), &p) }) {
			u.SecondFactors = append(u.SecondFactors, "passkey")
		}
	}
	return err
}
