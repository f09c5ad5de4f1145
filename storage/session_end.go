package storage

import "math"

// notEnded is true of a session s that no ending covers. It must agree with coveredBy and drainGroup.
const notEnded = `NOT EXISTS (SELECT 1 FROM mintmark_endings e WHERE e.seq > s.last_ending AND e.what = '` + endingSessions + `'
	AND e.user_id IN ('', s.user_id) AND e.session_id IN ('', s.id, s.parent_id) AND e.except_id <> s.id AND e.client_id IN ('', s.client_id)
	AND (e.group_id = '' OR (SELECT 1 FROM mintmark_group_members gm WHERE gm.user_id = s.user_id AND gm.group_id = e.group_id) = 1)
	AND (e.org_id = '' OR EXISTS (SELECT 1 FROM mintmark_visits v
		WHERE v.session_id = s.id AND v.org_id = e.org_id AND (v.tokens_until = 0 OR v.tokens_until > e.since))))`

// childOf ends a condition that finds the children of a session through their partial index.
const childOf = "parent_id <> '' AND parent_id = "

// coveredBy selects the ids of an ending's sessions, each kind along its own index.
func coveredBy(e *Ending) (sql string, args []any) {
	where, args := "s.last_ending < ? AND s.id <> ?", []any{e.Seq, e.ExceptID}
	const from = "SELECT s.id FROM mintmark_sessions s WHERE "
	if e.ClientID != "" && e.UserID == "" {
		return from + where + " AND s.client_id = ? AND s.client_id <> ''", append(args, e.ClientID)
	}
	if e.ClientID != "" { // the expression keeps both databases off the client's index
		where, args = where+" AND s.client_id || '' = ?", append(args, e.ClientID)
	}
	switch {
	case e.OrgID != "":
		visits, more := VisitFilter{e.OrgID, e.UserID, e.Since}.where()
		return "SELECT session_id FROM mintmark_visits WHERE (SELECT " + where + " FROM mintmark_sessions s WHERE s.id = session_id) AND " + visits, append(args, more...)
	case e.SessionID != "": // the expression keeps both databases off the user's index
		where, args = where+" AND s.user_id || '' = ?", append(args, e.UserID, e.SessionID)
		return from + where + " AND s.id = ? UNION ALL " + from + where + " AND " + childOf + "?", append(args, args...)
	case e.UserID != "": // the newest are the likeliest to have a live token
		return from + where + " AND s.user_id = ? ORDER BY s.created_at DESC, s.id DESC", append(args, e.UserID)
	}
	return from + where + " ORDER BY s.id DESC", args
}

// deleteCovered tells that there are more from what it found, not from what it deleted: another transaction
// may delete some of the same rows.
func (tx *Tx) deleteCovered(e *Ending) (ended []Session, more bool, err error) {
	sql, args := coveredBy(e)
	ids, err := all[string](tx, sql+firstRows(endingBatch+1), args...)
	if len(ids) == 0 {
		return nil, false, err
	}
	ended, err = tx.deleteSessions("id IN ?", ids[:min(len(ids), endingBatch)])
	return ended, len(ids) > endingBatch, err
}

// deleteSessions returns what it takes to announce each, as it last was: a refresh may have won a race.
func (tx *Tx) deleteSessions(where string, args ...any) ([]Session, error) {
	return all[Session](tx, "DELETE FROM mintmark_sessions WHERE "+where+" RETURNING id, user_id, client_id, access_until", args...)
}

func (tx *Tx) endSessions(e Ending) (ended []Session, more bool, err error) {
	e.What, e.Seq = endingSessions, math.MaxInt64
	if ended, more, err = tx.deleteCovered(&e); more && err == nil {
		err = tx.insertEnding(e)
	}
	return ended, more, err
}

// EndSessions is [Tx.DeleteSessions] for any number of them. It deletes one batch, of which it returns the ID,
// UserID, ClientID and AccessUntil, and reports whether it has left an [Ending] for the rest.
func (tx *Tx) EndSessions(f SessionFilter) (ended []Session, more bool, err error) {
	if f.UserID == "" { // which in an ending would be everyone
		return nil, false, nil
	}
	return tx.endSessions(Ending{UserID: f.UserID, SessionID: f.ID, ExceptID: f.ExceptID, ClientID: f.ClientID})
}

// EndVisitingSessions is [Tx.EndSessions] by organization. An older session that enters the organization before
// the ending is drained ends too.
func (tx *Tx) EndVisitingSessions(f VisitFilter) (ended []Session, more bool, err error) {
	if f.OrgID == "" {
		return nil, false, nil
	}
	return tx.endSessions(Ending{OrgID: f.OrgID, UserID: f.UserID, Since: f.Since})
}

// DeleteSessionsByID deletes up to one batch of a locked user's sessions that have no children, and returns them as
// [Tx.EndSessions] does.
func (tx *Tx) DeleteSessionsByID(ids []string) ([]Session, error) {
	return tx.deleteSessions("id IN ?", ids)
}

// EndAllSessions leaves an [Ending] for every session of every user.
func (tx *Tx) EndAllSessions(tokensUntil Time) error {
	return tx.insertEnding(Ending{What: endingSessions, TokensUntil: tokensUntil})
}

// DeleteAnyonesTickets deletes one batch of the tickets that name a user, except those of some kinds, and
// reports whether there are more.
func (tx *Tx) DeleteAnyonesTickets(exceptKinds ...string) (more bool, err error) {
	return tx.deleteSome("mintmark_tickets", "user_id <> '' AND kind NOT IN ?", append(exceptKinds, ""))
}

// deleteSome is deleteCovered for rows that nobody need be told of.
func (tx *Tx) deleteSome(table, where string, args ...any) (more bool, err error) {
	ids, err := all[string](tx, "SELECT id FROM "+table+" WHERE "+where+firstRows(endingBatch+1), args...)
	if len(ids) == 0 {
		return false, err
	}
	return len(ids) > endingBatch, tx.exec("DELETE FROM "+table+" WHERE id IN ?", ids[:min(len(ids), endingBatch)])
}
