package storage

// AlikeSessions are sessions that no rule of access can tell apart. Session has only the fields that rules ask about.
type AlikeSessions struct {
	Session
	// IDs is separated by spaces.
	IDs string `gorm:"column:ids"`
}

// ClientSessions lists those of a locked user that have a client, and what the rules of access ask about the user.
// That is read once for all, since the user may be in hundreds of groups.
func (tx *Tx) ClientSessions(userID string) (*Subject, []AlikeSessions, error) {
	user, err := one[Subject](tx, "SELECT u.email, u.role, u.email_verified, "+groupNames+" AS group_names FROM mintmark_users u WHERE u.id = ?", userID)
	if err != nil {
		return nil, nil, err
	}
	const asked = "client_id, scope, resources, audience, reached, exchange_needs, amr, factor_lost"
	sessions, err := all[AlikeSessions](tx, "SELECT string_agg(id, ' ') AS ids, "+asked+
		" FROM mintmark_sessions WHERE user_id = ? AND client_id || '' <> '' GROUP BY "+asked, userID)
	return user, sessions, err
}

// MarkFactorLost sets FactorLost in a locked user's sessions that passed two factors: by a code, or else by a passkey.
func (tx *Tx) MarkFactorLost(userID string, byCode bool) error {
	return tx.exec("UPDATE mintmark_sessions SET factor_lost = true WHERE user_id = ? AND amr LIKE '%mfa%' AND (amr LIKE '%otp%') = ? AND NOT factor_lost", userID, byCode)
}

// SaveReached writes back Reached and ExchangeNeeds of a locked session.
func (tx *Tx) SaveReached(s *Session) error {
	return tx.exec("UPDATE mintmark_sessions SET reached = ?, exchange_needs = ? WHERE id = ?", s.Reached, s.ExchangeNeeds, s.ID)
}
