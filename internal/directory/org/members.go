package org

import (
	"context"
	"errors"
	"slices"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/internal/base/paging"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// Member is a member as the API shows them.
type Member struct {
	UserID   string       `json:"user_id"`
	Email    string       `json:"email,omitempty"`
	Username string       `json:"username,omitempty"`
	Name     string       `json:"name"`
	Role     string       `json:"role"`
	JoinedAt storage.Time `json:"joined_at"`
}

func describeMember(m *storage.Member) (*Member, storage.Position) {
	return &Member{m.UserID, m.Email, m.Username, m.Name, m.Role, m.CreatedAt}, storage.Position{At: m.CreatedAt, ID: m.UserID}
}

func (s *Service) Members(ctx context.Context, orgID, userID string, r paging.Request) (*paging.List[*Member], error) {
	tx := s.Store.Read(ctx)
	if _, err := affiliation(tx, orgID, userID, false); err != nil {
		return nil, err
	}
	return paging.Fetch(r, func(p storage.Page) ([]storage.Member, error) { return tx.Members(orgID, p) }, describeMember)
}

func (s *Service) add(tx *storage.Tx, orgID, userID, role string) error {
	if err := tx.InsertMembership(&storage.Membership{OrgID: orgID, UserID: userID, Role: role, CreatedAt: s.Now()}); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.MemberAdded, userID, audit.Details{"org_id": orgID, "role": role})
}

// SetRole changes a member's role. A demotion ends the sessions that may carry the old one.
func (s *Service) SetRole(ctx context.Context, orgID, userID, memberID, typed string) (changed *Member, err error) {
	err = s.change(ctx, orgID, userID, true, func(tx *storage.Tx, o *storage.Affiliation) error {
		role, err := parseRole(typed)
		if err != nil {
			return fault.Reject("role", err)
		}
		m, err := tx.Member(orgID, memberID)
		if err != nil {
			return err
		}
		if changed, _ = describeMember(m); role == m.Role {
			return nil
		}
		changed.Role = role
		if err := tx.SetMemberRole(orgID, memberID, role); err != nil {
			return err
		}
		if slices.Index(Roles(), role) < slices.Index(Roles(), m.Role) {
			if err := s.strip(tx, &o.Organization, m); err != nil {
				return err
			}
		}
		return s.Audit.Record(tx, audit.MemberRoleChanged, memberID, audit.Details{"org_id": orgID, "from": m.Role, "to": role})
	})
	return changed, err
}

func errLastAdmin(o *storage.Organization) error {
	return fault.Say(fault.LastAdmin, "error.last_admin", "organization", o.Name)
}

// strip follows the loss of a role or a membership. An admin's open invitations go too, or they would be a
// way back in.
func (s *Service) strip(tx *storage.Tx, o *storage.Organization, was *storage.Member) error {
	if was.Role == RoleAdmin {
		senior, err := tx.SeniorMember(o.ID, was.UserID)
		if err != nil && !errors.Is(err, storage.ErrNotFound) {
			return err
		}
		if senior == nil || senior.Role != RoleAdmin {
			return errLastAdmin(o)
		}
		if err := tx.DeleteInvitationsBy(o.ID, was.UserID); err != nil {
			return err
		}
	}
	return s.Sessions.EndInOrganization(tx, o.ID, was.UserID)
}

// Remove is for an admin, or for members who remove themselves.
func (s *Service) Remove(ctx context.Context, orgID, userID, memberID string) error {
	return s.change(ctx, orgID, userID, userID != memberID, func(tx *storage.Tx, o *storage.Affiliation) error {
		return s.remove(tx, &o.Organization, memberID)
	})
}

// remove deletes the organization with its last member.
func (s *Service) remove(tx *storage.Tx, o *storage.Organization, userID string) error {
	m, err := tx.Member(o.ID, userID)
	if err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.MemberRemoved, userID, audit.Details{"org_id": o.ID, "role": m.Role}); err != nil {
		return err
	}
	if o.UserCount == 1 {
		return s.dissolve(tx, o)
	}
	if err := tx.DeleteMembership(o.ID, userID); err != nil {
		return err
	}
	return s.strip(tx, o, m)
}
