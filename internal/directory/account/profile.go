package account

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/directory/org"
	"github.com/mintmark/mintmark/internal/login/identity"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Profile is a user as the API shows them.
type Profile struct {
	ID            string            `json:"id"`
	Email         *string           `json:"email"`
	Username      *string           `json:"username"`
	Name          string            `json:"name"`
	AvatarURL     *string           `json:"avatar_url"`
	Locale        *string           `json:"locale"`
	Role          string            `json:"role"`
	Status        string            `json:"status"`
	IsActive      bool              `json:"is_active"`
	EmailVerified bool              `json:"email_verified"`
	MFAEnabled    bool              `json:"mfa_enabled"`
	HasPassword   bool              `json:"has_password"`
	Identities    []Identity        `json:"identities"`
	Groups        []string          `json:"groups"`
	CreatedAt     storage.Time      `json:"created_at"`
	LastLoginAt   storage.Time      `json:"last_login_at"`
	Organization  *org.Organization `json:"organization"`
}

// Identity is a linked account at a provider.
type Identity struct {
	Provider string `json:"provider"`
	Email    string `json:"email"`
}

// Profile describes the user of a session.
func (s *Service) Profile(ctx context.Context, of *storage.LiveSession) (*Profile, error) {
	tx := s.Store.Read(ctx)
	user, err := tx.User(of.UserID)
	if err != nil {
		return nil, err
	}
	profile := s.Describe(user)
	if err := s.Complete(tx, profile); err != nil {
		return nil, err
	}
	if of.OrgID != "" {
		profile.Organization, err = s.Orgs.Get(ctx, of.OrgID, of.UserID)
	}
	return profile, err
}

// ProfileChange leaves alone whatever is nil, and clears what is empty.
type ProfileChange struct {
	Name      *string `json:"name"`
	Username  *string `json:"username"`
	AvatarURL *string `json:"avatar_url"`
	Locale    *string `json:"locale"`
}

func (s *Service) UpdateProfile(ctx context.Context, me *storage.LiveSession, c ProfileChange) error {
	return s.Sessions.AsCaller(ctx, me, func(tx *storage.Tx, user *storage.User) (err error) {
		var bad fault.Fields
		old := *user
		if c.Name != nil {
			user.Name, err = input.Line(*c.Name, input.MaxName)
			bad.Check("name", err)
		}
		if c.Username != nil {
			if user.Username = ""; *c.Username != "" || user.Email == "" {
				user.Username, err = input.Username(*c.Username)
				bad.Check("username", err)
			}
		}
		if c.AvatarURL != nil {
			user.AvatarURL, err = input.WebURL(*c.AvatarURL)
			bad.Check("avatar_url", err)
		}
		if c.Locale != nil {
			user.Locale, err = input.Locale(*c.Locale)
			bad.Check("locale", err)
		}
		if err := bad.Err(); err != nil {
			return err
		}
		if user.Email == "" && user.Username != old.Username { // it is the only login name, and no reset could find the account
			if err := s.Sessions.RequireRecent(me); err != nil {
				return err
			}
		}
		changes := profileChanges(&old, user)
		if err := tx.UpdateUser(user); err != nil || len(changes) == 0 {
			return taken(err)
		}
		return s.Audit.Record(tx, audit.UserUpdated, user.ID, changes)
	})
}

func profileChanges(old, user *storage.User) audit.Details {
	changes := audit.Details{}
	if user.Name != old.Name {
		changes["name"] = user.Name
	}
	if user.Username != old.Username {
		changes["username"] = user.Username
	}
	if user.AvatarURL != old.AvatarURL {
		changes["avatar_url"] = "changed" // it may be long, or signed
	}
	if user.Locale != old.Locale {
		changes["locale"] = user.Locale
	}
	return changes
}

// Complete adds their identities and groups to profiles from Describe, with one query of each for all.
func (s *Service) Complete(tx *storage.Tx, profiles ...*Profile) error {
	byID := map[string]*Profile{}
	for _, p := range profiles {
		byID[p.ID] = p
	}
	ids := slices.Collect(maps.Keys(byID))
	linked, err := tx.Identities(ids...)
	if err != nil {
		return err
	}
	for _, i := range linked {
		byID[i.UserID].Identities = append(byID[i.UserID].Identities, Identity{identity.Name(s.Config(), &i), i.Email})
	}
	groups, err := tx.UserGroups(ids...)
	slices.SortFunc(groups, func(a, b storage.UserGroup) int { return strings.Compare(a.Name, b.Name) })
	for _, g := range groups {
		byID[g.UserID].Groups = append(byID[g.UserID].Groups, g.Name)
	}
	return err
}

// Describe shows what is in the user's own row.
func (s *Service) Describe(u *storage.User) *Profile {
	status := "active"
	switch {
	case u.Banned(s.Now()):
		status = "banned"
	case u.Suspended:
		status = "suspended"
	}
	return &Profile{
		ID: u.ID, Email: orNull(u.Email), Username: orNull(u.Username), Name: u.Name, AvatarURL: orNull(u.AvatarURL), Locale: orNull(u.Locale),
		Role: u.Role, Status: status, IsActive: status == "active", EmailVerified: u.EmailVerified,
		MFAEnabled: u.MFAEnabled, HasPassword: u.PasswordHash != "", Identities: []Identity{}, Groups: []string{},
		CreatedAt: u.CreatedAt, LastLoginAt: u.LastLoginAt,
	}
}

func orNull(s string) *string {
	if s == "" {
		return nil
	}
	return &s
}
