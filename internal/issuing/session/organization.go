package session

import (
	"errors"

	"github.com/mintmark/mintmark/internal/base/fault"
	"github.com/mintmark/mintmark/storage"
)

// ErrNotMember is the same whether or not the organization exists.
func ErrNotMember() error { return fault.Say(fault.NotFound, "error.not_a_member") }

// switchTo makes an organization the active one of a locked session, which the caller writes back.
func switchTo(tx *storage.Tx, row *storage.Session, orgID string) error {
	if err := tx.ChooseMembership(orgID, row.UserID); errors.Is(err, storage.ErrNotFound) {
		return ErrNotMember()
	} else if err != nil {
		return err
	}
	row.OrgID = orgID
	return tx.RecordVisit(row)
}

// Adopt gives a session that has no organization this one. Its next refresh carries the claims.
func (s *Service) Adopt(tx *storage.Tx, id, orgID string) error {
	row, err := tx.LockSession(id)
	if err != nil || row.OrgID != "" || row.Kind == KindBrowser {
		return err
	}
	if err := switchTo(tx, row, orgID); err != nil {
		return err
	}
	return tx.UpdateSession(row)
}

// EndInOrganization ends every session that may still have a live token for the organization, even one that
// has since switched away: those of one member, or of all when userID is empty. The transaction has already
// changed or deleted the memberships.
func (s *Service) EndInOrganization(tx *storage.Tx, orgID, userID string) error {
	ended, more, err := tx.EndVisitingSessions(storage.VisitFilter{OrgID: orgID, UserID: userID, Since: s.Now().Add(-ClockSkew)})
	if err != nil {
		return err
	}
	if more {
		tx.AfterCommit(s.Drain.Wake)
	}
	return s.announce(tx, ended)
}
