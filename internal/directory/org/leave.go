package org

import (
	"errors"

	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/storage"
)

// leaveBatch is how many organizations a deleted user leaves in one transaction.
const leaveBatch = 100

// RequireOtherAdmins refuses a user whose leaving would leave some members without an admin.
func (s *Service) RequireOtherAdmins(tx *storage.Tx, userID string) error {
	o, err := tx.OnlyAdminOf(userID)
	switch {
	case errors.Is(err, storage.ErrNotFound):
		return nil
	case err != nil:
		return err
	}
	return errLastAdmin(&o.Organization)
}

// LeaveSome takes a user who is being deleted out of one batch of organizations, and reports whether there are
// more. The user's sessions and invitations have ended. An organization goes with its last member, and one that
// would have no admin is refused or, with handOver, given to its senior member.
func (s *Service) LeaveSome(tx *storage.Tx, userID string, handOver bool) (more bool, err error) {
	locked, more, err := tx.LockAffiliations(userID, leaveBatch)
	if err != nil || len(locked) == 0 {
		return more, err
	}
	ids := make([]string, len(locked))
	for i := range locked {
		ids[i] = locked[i].ID
		if err := s.takeLeave(tx, &locked[i], userID, handOver); err != nil {
			return false, err
		}
	}
	return more, tx.DeleteMemberships(userID, ids)
}

func (s *Service) takeLeave(tx *storage.Tx, o *storage.Affiliation, userID string, handOver bool) error {
	if o.UserCount > 1 && o.Role == RoleAdmin {
		if err := s.keepAnAdmin(tx, &o.Organization, userID, handOver); err != nil {
			return err
		}
	}
	if err := s.Audit.Record(tx, audit.MemberRemoved, userID, audit.Details{"org_id": o.ID, "role": o.Role}); err != nil || o.UserCount > 1 {
		return err
	}
	return s.Audit.Record(tx, audit.OrgDeleted, "", audit.Details{"org_id": o.ID, "name": o.Name})
}

func (s *Service) keepAnAdmin(tx *storage.Tx, o *storage.Organization, leavingID string, handOver bool) error {
	heir, err := tx.SeniorMember(o.ID, leavingID)
	switch {
	case errors.Is(err, storage.ErrNotFound):
		return nil
	case err != nil || heir.Role == RoleAdmin:
		return err
	case !handOver:
		return errLastAdmin(o)
	}
	if err := tx.SetMemberRole(o.ID, heir.UserID, RoleAdmin); err != nil {
		return err
	}
	return s.Audit.Record(tx, audit.MemberRoleChanged, heir.UserID, audit.Details{"org_id": o.ID, "from": heir.Role, "to": RoleAdmin})
}
