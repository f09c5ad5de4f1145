package storage

import (
	"math"
	"strings"
)

// ticketsLastEnding is the Seq of the latest ending of its user's tickets when a ticket was written, or 0.
const ticketsLastEnding = "coalesce((SELECT last_ending FROM mintmark_late_tickets WHERE ticket_id = mintmark_tickets.id), 0)"

// These are true of a row that no ending covers. They must agree with deleteVoided.
const (
	ticketNotVoided = `NOT EXISTS (SELECT 1 FROM mintmark_endings e WHERE e.seq > ` + ticketsLastEnding + ` AND e.what = '` + endingTickets + `'
		AND e.user_id = mintmark_tickets.user_id AND e.except_id NOT LIKE '% ' || kind || ' %')`
	invitationNotVoided = `NOT EXISTS (SELECT 1 FROM mintmark_endings e WHERE e.seq > last_ending AND e.what = '` + endingInvitations + `'
		AND e.user_id = invited_by AND e.org_id IN ('', mintmark_invitations.org_id))`
	userInvitationNotVoided = `NOT EXISTS (SELECT 1 FROM mintmark_endings e WHERE e.seq > last_ending AND e.what = '` + endingUserInvitations + `'
		AND e.user_id = invited_by)`
)

// spareTicket keeps a ticket that has just been written from the endings that came before. Almost always there are none.
func (tx *Tx) spareTicket(t *Ticket) error {
	if t.UserID == "" {
		return nil
	}
	return tx.exec(`INSERT INTO mintmark_late_tickets (ticket_id, last_ending)
		SELECT ?, seq FROM mintmark_endings WHERE seq > 0 AND what = ? AND user_id = ? ORDER BY seq DESC LIMIT 1
		ON CONFLICT (ticket_id) DO UPDATE SET last_ending = excluded.last_ending`, t.ID, endingTickets, t.UserID)
}

// void deletes one batch of a user's tickets or invitations, and leaves an ending for the rest.
func (tx *Tx) void(e Ending) error {
	e.Seq = math.MaxInt64
	if more, err := tx.deleteVoided(&e); !more || err != nil {
		return err
	}
	return tx.insertEnding(e)
}

func (tx *Tx) deleteVoided(e *Ending) (more bool, err error) {
	switch {
	case e.What == endingTickets:
		return tx.deleteSome("mintmark_tickets", ticketsLastEnding+" < ? AND user_id = ? AND user_id <> '' AND kind NOT IN ?", e.Seq, e.UserID, append(strings.Fields(e.ExceptID), ""))
	case e.What == endingUserInvitations:
		return tx.deleteSome("mintmark_user_invitations", "last_ending < ? AND invited_by = ?", e.Seq, e.UserID)
	case e.OrgID != "":
		return tx.deleteSome("mintmark_invitations", "last_ending < ? AND invited_by = ? AND org_id = ?", e.Seq, e.UserID, e.OrgID)
	}
	return tx.deleteSome("mintmark_invitations", "last_ending < ? AND invited_by = ?", e.Seq, e.UserID)
}
