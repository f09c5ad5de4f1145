package storage

// Membership puts a user in an organization. A session takes an organization only while it holds the
// membership's row, so whoever changes that row first then sees every session that has it.
type Membership struct {
	OrgID     string
	UserID    string
	Role      string
	CreatedAt Time
	// UsedAt orders a user's memberships by when each was last chosen.
	UsedAt Time
}

// Member is a membership with its user's names.
type Member struct {
	Membership
	Email    string
	Username string
	Name     string
	// Rank is the user's own role.
	Rank string
}

// Affiliation is an organization with one user's place in it.
type Affiliation struct {
	Organization
	Role     string
	JoinedAt Time
}

const (
	selectMember = `SELECT m.*, u.email, u.username, u.name, u.role AS rank FROM mintmark_memberships m
		JOIN mintmark_users u ON u.id = m.user_id WHERE NOT u.erased AND m.org_id = ?`
	selectAffiliation = `SELECT o.*, m.role, m.created_at AS joined_at FROM mintmark_memberships m
		JOIN mintmark_organizations o ON o.id = m.org_id WHERE NOT o.dissolved AND m.user_id = ?`
	// notDissolved is true of a membership whose organization has not been deleted.
	notDissolved = "NOT (SELECT dissolved FROM mintmark_organizations WHERE id = org_id)"
)

// InsertMembership adds a member to a locked organization.
func (tx *Tx) InsertMembership(m *Membership) error {
	if err := tx.insert(m); err != nil {
		return err
	}
	return tx.exec("UPDATE mintmark_organizations SET user_count = user_count + 1 WHERE id = ?", m.OrgID)
}

// DeleteMembership removes a member from a locked organization.
func (tx *Tx) DeleteMembership(orgID, userID string) error {
	rows, err := tx.affect("DELETE FROM mintmark_memberships WHERE org_id = ? AND user_id = ?", orgID, userID)
	if err != nil {
		return err
	}
	return tx.exec("UPDATE mintmark_organizations SET user_count = user_count - ? WHERE id = ?", rows, orgID)
}

// SetMemberRole changes a role in a locked organization.
func (tx *Tx) SetMemberRole(orgID, userID, role string) error {
	return tx.exec("UPDATE mintmark_memberships SET role = ? WHERE org_id = ? AND user_id = ?", role, orgID, userID)
}

// ChooseMembership holds a membership and makes it the user's last used. It fails with [ErrNotFound].
func (tx *Tx) ChooseMembership(orgID, userID string) error {
	_, err := scalar[string](tx, `UPDATE mintmark_memberships SET used_at = (SELECT max(used_at) + 1 FROM mintmark_memberships WHERE user_id = ?)
		WHERE org_id = ? AND user_id = ? AND `+notDissolved+` RETURNING org_id`, userID, orgID, userID)
	return err
}

// HoldLastMembership holds the user's last used membership and returns its organization, or "".
func (tx *Tx) HoldLastMembership(userID string) (string, error) {
	ids, err := all[string](tx, `SELECT org_id FROM mintmark_memberships WHERE user_id = ?
		AND org_id NOT IN (SELECT org_id FROM mintmark_endings WHERE seq > 0 AND what = '`+endingOrganization+`')
		ORDER BY used_at DESC, created_at, org_id LIMIT 1`+tx.locking(), userID)
	if len(ids) == 0 {
		return "", err
	}
	return ids[0], nil
}

// Member finds one member.
func (tx *Tx) Member(orgID, userID string) (*Member, error) {
	return one[Member](tx, selectMember+" AND m.user_id = ?", orgID, userID)
}

// Members lists an organization's members, newest first.
func (tx *Tx) Members(orgID string, p Page) ([]Member, error) {
	return newest[Member](tx, p, "m.created_at", "m.user_id", selectMember, orgID)
}

// OrganizationHasRank is [Tx.GroupHasRole] for an organization's members.
func (tx *Tx) OrganizationHasRank(orgID string, roles ...string) (bool, error) {
	return tx.anyHasRole("mintmark_memberships WHERE org_id = ?", orgID, roles)
}

// SeniorMember finds, apart from one user, the member with the highest role who has been there longest.
func (tx *Tx) SeniorMember(orgID, exceptUserID string) (*Membership, error) {
	// The roles' names happen to sort from highest to lowest.
	return one[Membership](tx, "SELECT * FROM mintmark_memberships WHERE org_id = ? AND user_id <> ? ORDER BY role, created_at, user_id LIMIT 1", orgID, exceptUserID)
}

// Affiliation finds an organization that the user is in.
func (tx *Tx) Affiliation(orgID, userID string) (*Affiliation, error) {
	return one[Affiliation](tx, selectAffiliation+" AND m.org_id = ?", userID, orgID)
}

// Affiliations lists a user's organizations, last joined first.
func (tx *Tx) Affiliations(userID string, p Page) ([]Affiliation, error) {
	return newest[Affiliation](tx, p, "m.created_at", "m.org_id", selectAffiliation, userID)
}

// OrganizationIDs lists all of a user's organizations, in the order in which to lock them.
func (tx *Tx) OrganizationIDs(userID string) ([]string, error) {
	return all[string](tx, "SELECT org_id FROM mintmark_memberships WHERE user_id = ? ORDER BY org_id", userID)
}

// OnlyAdminOf finds an organization whose other members would have no admin without this user.
func (tx *Tx) OnlyAdminOf(userID string) (*Affiliation, error) {
	return one[Affiliation](tx, selectAffiliation+` AND m.role = 'admin' AND o.user_count > 1 AND NOT EXISTS (
		SELECT 1 FROM mintmark_memberships other WHERE other.org_id = m.org_id AND other.user_id <> m.user_id AND other.role = 'admin') LIMIT 1`, userID)
}

// LockAffiliations locks up to limit of a user's organizations, and reports whether there are more.
func (tx *Tx) LockAffiliations(userID string, limit int) (locked []Affiliation, more bool, err error) {
	ids, err := all[string](tx, "SELECT org_id FROM mintmark_memberships WHERE user_id = ? AND "+notDissolved+" ORDER BY created_at, org_id"+firstRows(limit+1), userID)
	if len(ids) == 0 {
		return nil, false, err
	}
	more, ids = len(ids) > limit, ids[:min(len(ids), limit)]
	if _, err := all[string](tx, "SELECT id FROM mintmark_organizations WHERE id IN ? ORDER BY id"+tx.locking(), ids); err != nil {
		return nil, false, err
	}
	locked, err = all[Affiliation](tx, selectAffiliation+" AND m.org_id IN ?", userID, ids)
	return locked, more, err
}

// DeleteMemberships removes a user from locked organizations, and deletes those that have nobody left.
func (tx *Tx) DeleteMemberships(userID string, orgIDs []string) error {
	if err := tx.exec("DELETE FROM mintmark_memberships WHERE user_id = ? AND org_id IN ?", userID, orgIDs); err != nil {
		return err
	}
	if err := tx.exec("DELETE FROM mintmark_organizations WHERE id IN ? AND user_count = 1", orgIDs); err != nil {
		return err
	}
	return tx.exec("UPDATE mintmark_organizations SET user_count = user_count - 1 WHERE id IN ?", orgIDs)
}
