package storage

// Invitation offers an address a place in an organization.
type Invitation struct {
	ID        string
	TokenHash string
	OrgID     string
	Email     string
	Role      string
	InvitedBy string
	CreatedAt Time
	ExpiresAt Time
	// LastEnding is the Seq of the latest [Ending] when the invitation was made. [Tx.ReplaceInvitation] sets it.
	LastEnding int64
}

const whereInvitation = " FROM mintmark_invitations WHERE " + invitationNotVoided + " AND "

// ReplaceInvitation adds an invitation to a locked organization, in place of any for the same address.
func (tx *Tx) ReplaceInvitation(i *Invitation) (err error) {
	if i.LastEnding, err = tx.lastEnding(); err != nil {
		return err
	}
	if err := tx.DeleteInvitationTo(i.OrgID, i.Email); err != nil {
		return err
	}
	return tx.insert(i)
}

// DeleteInvitationTo deletes a locked organization's invitation to an address, if there is one.
func (tx *Tx) DeleteInvitationTo(orgID, email string) error {
	return tx.exec("DELETE FROM mintmark_invitations WHERE org_id = ? AND email = ?", orgID, email)
}

// InvitationByToken finds an invitation, expired or not.
func (tx *Tx) InvitationByToken(hash string) (*Invitation, error) {
	return one[Invitation](tx, "SELECT *"+whereInvitation+"token_hash = ?", hash)
}

// TakeInvitation deletes an invitation and returns it. Of several transactions, only one gets it.
func (tx *Tx) TakeInvitation(orgID, id string) (*Invitation, error) {
	return one[Invitation](tx, "DELETE"+whereInvitation+"org_id = ? AND id = ? RETURNING *", orgID, id)
}

// DeleteInvitationsBy withdraws what one user has offered in an organization.
func (tx *Tx) DeleteInvitationsBy(orgID, userID string) error {
	return tx.void(Ending{What: endingInvitations, UserID: userID, OrgID: orgID})
}

// Invitations lists those that can still be accepted, newest first.
func (tx *Tx) Invitations(orgID string, now Time, p Page) ([]Invitation, error) {
	return newest[Invitation](tx, p, "created_at", "id", "SELECT *"+whereInvitation+"org_id = ? AND expires_at > ?", orgID, now)
}

// DeleteAllInvitationsBy withdraws what one user or client has offered anywhere: to join an organization, or to sign up.
func (tx *Tx) DeleteAllInvitationsBy(userID string) error {
	if err := tx.void(Ending{What: endingInvitations, UserID: userID}); err != nil {
		return err
	}
	return tx.DeleteUserInvitationsBy(userID)
}

// NamedInvitation is an invitation with its organization's name.
type NamedInvitation struct {
	Invitation
	OrgName string
}

// InvitationsTo lists those to an address that can still be accepted, newest first.
func (tx *Tx) InvitationsTo(email string, now Time, p Page) ([]NamedInvitation, error) {
	return newest[NamedInvitation](tx, p, "created_at", "id", "SELECT *, (SELECT name FROM mintmark_organizations WHERE id = org_id) AS org_name"+
		whereInvitation+notDissolved+" AND email = ? AND expires_at > ?", email, now)
}
