package storage

// UserInvitation offers an address an account, with no organization.
type UserInvitation struct {
	ID        string
	TokenHash string
	Email     string
	Role      string
	// InvitedBy is a user's id, or "client:" and a client's.
	InvitedBy string
	CreatedAt Time
	ExpiresAt Time
	// LastEnding is the Seq of the latest [Ending] when the invitation was made. [Tx.ReplaceUserInvitation] sets it.
	LastEnding int64
}

const whereUserInvitation = " FROM mintmark_user_invitations WHERE " + userInvitationNotVoided + " AND "

// ReplaceUserInvitation adds an invitation in place of any for the same address. Callers for one address must take turns.
func (tx *Tx) ReplaceUserInvitation(i *UserInvitation) (err error) {
	if i.LastEnding, err = tx.lastEnding(); err != nil {
		return err
	}
	if err := tx.exec("DELETE FROM mintmark_user_invitations WHERE email = ?", i.Email); err != nil {
		return err
	}
	return tx.insert(i)
}

// UserInvitationByToken finds an invitation, expired or not.
func (tx *Tx) UserInvitationByToken(hash string) (*UserInvitation, error) {
	return one[UserInvitation](tx, "SELECT *"+whereUserInvitation+"token_hash = ?", hash)
}

// TakeUserInvitation deletes an invitation and returns it. Of several transactions, only one gets it.
func (tx *Tx) TakeUserInvitation(id string) (*UserInvitation, error) {
	return one[UserInvitation](tx, "DELETE"+whereUserInvitation+"id = ? RETURNING *", id)
}

// TakeUserInvitationTo is [Tx.TakeUserInvitation] for an address's invitation that can still be accepted.
func (tx *Tx) TakeUserInvitationTo(email string, now Time) (*UserInvitation, error) {
	return one[UserInvitation](tx, "DELETE"+whereUserInvitation+"email = ? AND expires_at > ? RETURNING *", email, now)
}

// UserInvitations lists those that have not expired, by their expiry, which puts the newest first.
func (tx *Tx) UserInvitations(now Time, p Page) ([]UserInvitation, error) {
	return newest[UserInvitation](tx, p, "expires_at", "id", "SELECT *"+whereUserInvitation+"expires_at > ?", now)
}

// DeleteUserInvitationsBy withdraws all that a user or a client has sent.
func (tx *Tx) DeleteUserInvitationsBy(actorID string) error {
	return tx.void(Ending{What: endingUserInvitations, UserID: actorID})
}
