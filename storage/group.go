package storage

// Group is a named set of users. Its name never changes, and has no comma.
type Group struct {
	ID   string
	Name string
	// NameKey is the same for names that differ only in case.
	NameKey     string
	Description string
	CreatedAt   Time
}

const selectGroup = "SELECT * FROM mintmark_groups WHERE NOT dissolved AND "

// InsertGroup fails with [ErrDuplicate] when the NameKey is taken.
func (tx *Tx) InsertGroup(g *Group) error { return tx.insert(g) }

// Group finds a group.
func (tx *Tx) Group(id string) (*Group, error) { return one[Group](tx, selectGroup+"id = ?", id) }

// GroupByKey finds a group by its NameKey.
func (tx *Tx) GroupByKey(key string) (*Group, error) {
	return one[Group](tx, selectGroup+"name_key = ?", key)
}

// LockGroup comes before any change to a group or its members, and after the lock on a member.
func (tx *Tx) LockGroup(id string) (*Group, error) {
	return one[Group](tx, selectGroup+"id = ?"+tx.locking(), id)
}

// UpdateGroup writes back a locked group.
func (tx *Tx) UpdateGroup(g *Group) error { return tx.update(g.ID, g) }

// Groups lists them all in the order of NameKey, which is the Key of a position.
func (tx *Tx) Groups(p Page) ([]Group, error) {
	return all[Group](tx, selectGroup+"name_key > ? ORDER BY name_key LIMIT ?", p.After.Key, p.Limit)
}

// EndGroup deletes a locked group of any size. Nobody finds it or has it any more, its name is free, and its members'
// sessions have ended. An [Ending] remains for those and for the memberships.
func (tx *Tx) EndGroup(id string) error {
	if err := tx.exec("UPDATE mintmark_groups SET dissolved = true, name_key = ',' || id WHERE id = ?", id); err != nil {
		return err
	}
	return tx.insertEnding(Ending{What: endingSessions, GroupID: id})
}

// drainGroup keeps a membership for as long as its user has a session to end, because that is how the ending covers it.
func (tx *Tx) drainGroup(e *Ending) (ended []Session, more bool, err error) {
	members, err := all[string](tx, "SELECT user_id FROM mintmark_group_members WHERE group_id = ? ORDER BY created_at, user_id"+firstRows(endingBatch), e.GroupID)
	if err != nil {
		return nil, false, err
	}
	if len(members) == 0 {
		return nil, false, tx.exec("DELETE FROM mintmark_groups WHERE id = ?", e.GroupID)
	}
	// A sign-in that still saw the group holds its user until it commits.
	if _, err := all[string](tx, "SELECT id FROM mintmark_users WHERE id IN ? ORDER BY id"+tx.locking(), members); err != nil {
		return nil, false, err
	}
	const covered = "FROM mintmark_sessions s WHERE s.last_ending < ? AND s.user_id"
	ids, err := all[string](tx, "SELECT s.id "+covered+" IN ?"+firstRows(endingBatch), e.Seq, members)
	if len(ids) > 0 {
		ended, err = tx.deleteSessions("id IN ?", ids)
	}
	if err != nil {
		return nil, false, err
	}
	return ended, true, tx.exec("DELETE FROM mintmark_group_members WHERE group_id = ? AND user_id IN ? AND (SELECT 1 "+covered+" = mintmark_group_members.user_id LIMIT 1) IS NULL",
		e.GroupID, members, e.Seq)
}
