package storage

import "errors"

// GroupMember puts a user in a group.
type GroupMember struct {
	UserID    string
	GroupID   string
	CreatedAt Time
}

// GroupUser is a member with what a list shows of them.
type GroupUser struct {
	GroupMember
	Email    string
	Username string
	Name     string
	Role     string
}

// UserGroup is a group with one of its members.
type UserGroup struct {
	Group
	UserID string
}

// groupNames is the names of the groups of a user u, separated by commas and in no order. Each name is looked up by
// its key, whatever the statistics say: a join could read every group for each refresh.
const groupNames = `coalesce((SELECT string_agg((SELECT g.name FROM mintmark_groups g WHERE g.id = gm.group_id AND NOT g.dissolved), ',')
	FROM mintmark_group_members gm WHERE gm.user_id = u.id), '')`

// InsertGroupMember adds a locked user to a locked group.
func (tx *Tx) InsertGroupMember(m *GroupMember) error { return tx.insert(m) }

// DeleteGroupMember reports whether the user was a member.
func (tx *Tx) DeleteGroupMember(groupID, userID string) (bool, error) {
	rows, err := tx.affect("DELETE FROM mintmark_group_members WHERE user_id = ? AND group_id = ?", userID, groupID)
	return rows > 0, err
}

// GroupMembers lists a group's members, last added first.
func (tx *Tx) GroupMembers(groupID string, p Page) ([]GroupUser, error) {
	return newest[GroupUser](tx, p, "m.created_at", "m.user_id", `SELECT m.*, u.email, u.username, u.name, u.role
		FROM mintmark_group_members m JOIN mintmark_users u ON u.id = m.user_id WHERE m.group_id = ?`, groupID)
}

// CountGroupMembers counts a group's members in an index. A stored count would miss the users that release 1 deletes.
func (tx *Tx) CountGroupMembers(groupID string) (int64, error) {
	return scalar[int64](tx, "SELECT count(*) FROM mintmark_group_members WHERE group_id = ?", groupID)
}

// UserGroups lists the groups of some users, in no order.
func (tx *Tx) UserGroups(userIDs ...string) ([]UserGroup, error) {
	return all[UserGroup](tx, `SELECT g.*, m.user_id FROM mintmark_group_members m
		JOIN mintmark_groups g ON g.id = m.group_id WHERE NOT g.dissolved AND m.user_id IN ?`, userIDs)
}

// GroupHasRole reports whether any member has one of some roles.
func (tx *Tx) GroupHasRole(groupID string, roles ...string) (bool, error) {
	return tx.anyHasRole("mintmark_group_members WHERE group_id = ?", groupID, roles)
}

// anyHasRole looks at the members a slice at a time, so no query is long.
func (tx *Tx) anyHasRole(members, id string, roles []string) (bool, error) {
	following := " FROM " + members + " AND (created_at, user_id) > (?, ?) ORDER BY created_at, user_id LIMIT "
	for last := (&GroupMember{CreatedAt: -1}); ; {
		n, err := scalar[int64](tx, "SELECT count(*) FROM (SELECT user_id"+following+"10000) slice WHERE (SELECT role FROM mintmark_users WHERE id = user_id) IN ?",
			id, last.CreatedAt, last.UserID, roles)
		if n > 0 || err != nil {
			return n > 0, err
		}
		if last, err = one[GroupMember](tx, "SELECT created_at, user_id"+following+"1 OFFSET 9999", id, last.CreatedAt, last.UserID); errors.Is(err, ErrNotFound) {
			return false, nil
		} else if err != nil {
			return false, err
		}
	}
}
