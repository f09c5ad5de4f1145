package org

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/mintmark/mintmark/internal/base/role"
	"github.com/mintmark/mintmark/internal/config"
	"github.com/mintmark/mintmark/internal/issuing/token"
	"github.com/mintmark/mintmark/storage"
)

// StaffOver reports whether the user or client who sent an invitation is now an ADMIN or OPERATOR who may act on a role.
func (s *Service) StaffOver(tx *storage.Tx, senderID, other string) (bool, error) {
	if id, isClient := strings.CutPrefix(senderID, token.MachinePrefix); isClient {
		c := s.Config().Client(id)
		return c != nil && slices.Contains(c.Scopes, config.ScopeAdmin) && role.Outranks(role.Admin, other), nil
	}
	user, err := tx.User(senderID)
	if errors.Is(err, storage.ErrNotFound) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	return !user.Suspended && !user.Banned(s.Now()) && role.AtLeast(user.Role, role.Admin) && role.Outranks(user.Role, other), nil
}

// checkSender holds an invitation from staff to the rank rule again, for an invitee of some role. Since it was sent, its
// sender may have been demoted, or have taken the address for their own account.
func (s *Service) checkSender(tx *storage.Tx, i *storage.Invitation, invitee string) error {
	switch m, err := tx.Member(i.OrgID, i.InvitedBy); {
	case err == nil && m.Role == RoleAdmin:
		return nil
	case err != nil && !errors.Is(err, storage.ErrNotFound):
		return err
	}
	if may, err := s.StaffOver(tx, i.InvitedBy, invitee); !may {
		return invalidInvitation(cmp.Or(err, storage.ErrNotFound))
	}
	return nil
}
