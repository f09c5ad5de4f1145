// Package org holds organizations, their members and their invitations.
package org

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/google/uuid"
	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/input"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/base/words"
	"github.com/mintmark/mintmark/internal/core"
	"github.com/mintmark/mintmark/internal/issuing/session"
	"github.com/mintmark/mintmark/internal/login/verification"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/internal/platform/mail"
	"github.com/mintmark/mintmark/storage"
)

type Service struct {
	*core.Core
	Sessions *session.Service
	Mail     *mail.Service
	Audit    *audit.Service
}

const (
	RoleViewer = "viewer"
	RoleMember = "member"
	RoleAdmin  = "admin"
)

// Roles lists the roles in an organization from lowest to highest.
func Roles() []string { return []string{RoleViewer, RoleMember, RoleAdmin} }

func parseRole(s string) (string, error) {
	if s = strings.ToLower(strings.TrimSpace(s)); !slices.Contains(Roles(), s) {
		return "", words.Problem("invalid.member_role")
	}
	return s, nil
}

// Organization is an organization as the API shows it.
type Organization struct {
	ID        string          `json:"id"`
	Name      string          `json:"name"`
	Slug      string          `json:"slug"`
	Role      string          `json:"role,omitempty"`
	Plan      string          `json:"plan"`
	Features  []string        `json:"features"`
	Limits    json.RawMessage `json:"limits"`
	UserCount int             `json:"user_count"`
	UserLimit int             `json:"user_limit"`
	CreatedAt storage.Time    `json:"created_at"`
}

// Describe adds the plan's terms. role is the reader's own, if any.
func (s *Service) Describe(o *storage.Organization, role string) *Organization {
	plan := s.Config().Plan(o.Plan)
	return &Organization{o.ID, o.Name, o.Slug, role, o.Plan, plan.Features, plan.Limits, o.UserCount, plan.MaxUsers, o.CreatedAt}
}

// affiliation hides from an outsider whether the organization exists.
func affiliation(tx *storage.Tx, orgID, userID string, mustBeAdmin bool) (*storage.Affiliation, error) {
	a, err := tx.Affiliation(orgID, userID)
	switch {
	case errors.Is(err, storage.ErrNotFound):
		return nil, session.ErrNotMember()
	case err == nil && mustBeAdmin && a.Role != RoleAdmin:
		return nil, fault.Say(fault.Forbidden, "error.admins_only")
	}
	return a, err
}

// change runs fn with the organization locked. The caller's role is read after the lock, so two admins
// cannot each act on the strength of a role that the other has just removed.
func (s *Service) change(ctx context.Context, orgID, userID string, mustBeAdmin bool, fn func(*storage.Tx, *storage.Affiliation) error) error {
	return s.Store.Write(ctx, func(tx *storage.Tx) error {
		if _, err := tx.LockOrganization(orgID); err != nil && !errors.Is(err, storage.ErrNotFound) {
			return err
		}
		mine, err := affiliation(tx, orgID, userID, mustBeAdmin)
		if err != nil {
			return err
		}
		if err := session.HoldCaller(tx); err != nil {
			return err
		}
		return fn(tx, mine)
	})
}

func (s *Service) Get(ctx context.Context, orgID, userID string) (*Organization, error) {
	return s.get(s.Store.Read(ctx), orgID, userID)
}

func (s *Service) get(tx *storage.Tx, orgID, userID string) (*Organization, error) {
	a, err := affiliation(tx, orgID, userID, false)
	if err != nil {
		return nil, err
	}
	return s.Describe(&a.Organization, a.Role), nil
}

func (s *Service) List(ctx context.Context, userID string, r paging.Request) (*paging.List[*Organization], error) {
	return paging.Fetch(r,
		func(p storage.Page) ([]storage.Affiliation, error) { return s.Store.Read(ctx).Affiliations(userID, p) },
		func(a *storage.Affiliation) (*Organization, storage.Position) {
			return s.Describe(&a.Organization, a.Role), storage.Position{At: a.JoinedAt, ID: a.ID}
		})
}

func checkName(name string) (string, error) {
	name, err := input.RequiredLine(name, input.MaxName)
	if err != nil {
		return "", fault.Reject("name", err)
	}
	return name, nil
}

func (s *Service) Create(ctx context.Context, me *storage.LiveSession, name string) (created *Organization, err error) {
	if err := verification.RequireVerified(s.Config(), me); err != nil {
		return nil, err
	}
	if name, err = checkName(name); err != nil {
		return nil, err
	}
	err = s.Store.Write(ctx, func(tx *storage.Tx) error {
		if _, err := session.LockCaller(tx, me); err != nil {
			return err
		}
		if err := s.checkAllowance(tx, me.UserID); err != nil {
			return err
		}
		id, err := s.Found(tx, me.UserID, name)
		if err != nil {
			return err
		}
		created, err = s.entered(tx, me, id)
		return err
	})
	return created, err
}

// checkAllowance goes by who founded an organization. Roles would not do: others can give a user those, and a
// user can pass them on.
func (s *Service) checkAllowance(tx *storage.Tx, userID string) error {
	most := s.Config().Organizations.MaxPerUser
	if most == 0 {
		return nil
	}
	founded, err := tx.CountFounded(userID, most)
	if err == nil && founded >= most {
		return fault.Say(fault.Forbidden, "error.organization_limit", "most", most)
	}
	return err
}

// entered makes an organization that the user has just come into the active one of a session that has none.
func (s *Service) entered(tx *storage.Tx, me *storage.LiveSession, orgID string) (*Organization, error) {
	if err := s.Sessions.Adopt(tx, me.ID, orgID); err != nil {
		return nil, err
	}
	return s.get(tx, orgID, me.UserID)
}

// Found creates an organization with the user as its admin. The name has been checked.
func (s *Service) Found(tx *storage.Tx, userID, name string) (id string, err error) {
	o := &storage.Organization{Name: name, Plan: s.Config().DefaultPlan, FoundedBy: userID}
	if err := s.insert(tx, o, userID); err != nil {
		return "", err
	}
	return o.ID, s.add(tx, o.ID, userID, RoleAdmin)
}

// insert gives an organization its id and slug. The event is about userID, which may be empty.
func (s *Service) insert(tx *storage.Tx, o *storage.Organization, userID string) error {
	wanted := cmp.Or(slug(o.Name), "org")
	o.ID, o.Slug, o.CreatedAt = uuid.NewString(), wanted, s.Now()
	for {
		inserted, err := tx.InsertOrganization(o)
		if err != nil {
			return err
		}
		if inserted {
			return s.Audit.Record(tx, audit.OrgCreated, userID, audit.Details{"org_id": o.ID, "name": o.Name})
		}
		o.Slug = wanted + "-" + secret.New()[:6]
	}
}

var notSlugRE = regexp.MustCompile(`[^a-z0-9]+`)

// slug is empty for a name with no Latin letter or digit.
func slug(name string) string {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(name))
	s := strings.Trim(notSlugRE.ReplaceAllString(unaccented, "-"), "-")
	return strings.TrimRight(s[:min(len(s), 48)], "-")
}

func (s *Service) Rename(ctx context.Context, orgID, userID, typed string) (renamed *Organization, err error) {
	err = s.change(ctx, orgID, userID, true, func(tx *storage.Tx, o *storage.Affiliation) error {
		name, err := checkName(typed)
		if err != nil {
			return err
		}
		err = s.setName(tx, &o.Organization, name)
		renamed = s.Describe(&o.Organization, o.Role)
		return err
	})
	return renamed, err
}

// setName keeps the slug, which others may have stored.
func (s *Service) setName(tx *storage.Tx, o *storage.Organization, name string) error {
	o.Name = name
	if err := tx.UpdateOrganization(o); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.OrgRenamed, "", audit.Details{"org_id": o.ID, "name": o.Name})
}

func (s *Service) Delete(ctx context.Context, orgID, userID string) error {
	return s.change(ctx, orgID, userID, true, func(tx *storage.Tx, o *storage.Affiliation) error { return s.Dissolve(tx, &o.Organization) })
}

// Dissolve deletes a locked organization of any size.
func (s *Service) Dissolve(tx *storage.Tx, o *storage.Organization) error {
	if err := tx.EndOrganization(o.ID, s.Now().Add(-session.ClockSkew)); err != nil {
		return err
	}
	if err := s.Sessions.EndInOrganization(tx, o.ID, ""); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.OrgDeleted, "", audit.Details{"org_id": o.ID, "name": o.Name})
}
