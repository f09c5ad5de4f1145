package org

import (
	"cmp"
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
	// Rank is the user's role in the installation, which other members are not told.
	Rank string `json:"-"`
}

func describeMember(m *storage.Member) (*Member, storage.Position) {
	return &Member{m.UserID, m.Email, m.Username, m.Name, m.Role, m.CreatedAt, m.Rank}, storage.Position{At: m.CreatedAt, ID: m.UserID}
}

func (s *Service) Members(ctx context.Context, orgID, userID string, r paging.Request) (*paging.List[*Member], error) {
	tx := s.Store.Read(ctx)
	if _, err := affiliation(tx, orgID, userID, false); err != nil {
		return nil, err
	}
	return MembersOf(tx, orgID, r)
}

// MembersOf is Members for a reader who has been let in.
func MembersOf(tx *storage.Tx, orgID string, r paging.Request) (*paging.List[*Member], error) {
	return paging.Fetch(r, func(p storage.Page) ([]storage.Member, error) { return tx.Members(orgID, p) }, describeMember)
}

// newcomersRole defaults to member. An organization that staff created may have nobody yet, and then it must be
// admin, so that no organization has members and no admin.
func newcomersRole(o *storage.Organization, typed string) (string, error) {
	if o.UserCount > 0 {
		return parseRole(cmp.Or(typed, RoleMember))
	}
	if role, _ := parseRole(cmp.Or(typed, RoleAdmin)); role != RoleAdmin {
		return "", errors.New("must be admin until the organization has its first member")
	}
	return RoleAdmin, nil
}

// AddMember gives a locked user a seat in a locked organization, with no invitation.
func (s *Service) AddMember(tx *storage.Tx, o *storage.Organization, userID, typed string) (*Member, error) {
	role, err := newcomersRole(o, typed)
	if err != nil {
		return nil, fault.Reject("role", err)
	}
	if _, err := tx.Member(o.ID, userID); !errors.Is(err, storage.ErrNotFound) {
		return nil, cmp.Or(err, fault.Invalid("user_id", "belongs to someone who is already a member"))
	}
	if err := s.checkSeat(o); err != nil {
		return nil, err
	}
	if err := s.add(tx, o.ID, userID, role); err != nil {
		return nil, err
	}
	o.UserCount++
	m, err := tx.Member(o.ID, userID)
	if err != nil {
		return nil, err
	}
	// An invitation that stayed open would be a way back in after a removal.
	if err := tx.DeleteInvitationTo(o.ID, m.Email); err != nil {
		return nil, err
	}
	added, _ := describeMember(m)
	return added, nil
}

func (s *Service) add(tx *storage.Tx, orgID, userID, role string) error {
	if err := tx.InsertMembership(&storage.Membership{OrgID: orgID, UserID: userID, Role: role, CreatedAt: s.Now()}); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.MemberAdded, userID, audit.Details{"org_id": orgID, "role": role})
}

// SetRole is ChangeRole for an admin of the organization.
func (s *Service) SetRole(ctx context.Context, orgID, userID, memberID, typed string) (changed *Member, err error) {
	err = s.change(ctx, orgID, userID, true, func(tx *storage.Tx, o *storage.Affiliation) error {
		changed, err = s.ChangeRole(tx, &o.Organization, memberID, typed)
		return err
	})
	return changed, err
}

// ChangeRole changes a member's role in a locked organization. A demotion ends the sessions that may carry the old one.
func (s *Service) ChangeRole(tx *storage.Tx, o *storage.Organization, memberID, typed string) (*Member, error) {
	role, err := parseRole(typed)
	if err != nil {
		return nil, fault.Reject("role", err)
	}
	m, err := tx.Member(o.ID, memberID)
	if err != nil {
		return nil, err
	}
	changed, _ := describeMember(m)
	if changed.Role = role; role == m.Role {
		return changed, nil
	}
	if err := tx.SetMemberRole(o.ID, memberID, role); err != nil {
		return nil, err
	}
	if slices.Index(Roles(), role) < slices.Index(Roles(), m.Role) {
		if err := s.strip(tx, o, m); err != nil {
			return nil, err
		}
	}
	return changed, s.Audit.Record(tx, audit.MemberRoleChanged, memberID, audit.Details{"org_id": o.ID, "from": m.Role, "to": role})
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
		return s.RemoveMember(tx, &o.Organization, memberID)
	})
}

// RemoveMember takes a user out of a locked organization, which is deleted with its last member.
func (s *Service) RemoveMember(tx *storage.Tx, o *storage.Organization, userID string) error {
	m, err := tx.Member(o.ID, userID)
	if err != nil {
		return err
	}
	if err := s.Audit.Record(tx, audit.MemberRemoved, userID, audit.Details{"org_id": o.ID, "role": m.Role}); err != nil {
		return err
	}
	if o.UserCount == 1 {
		return s.Dissolve(tx, o)
	}
	if err := tx.DeleteMembership(o.ID, userID); err != nil {
		return err
	}
	return s.strip(tx, o, m)
}
