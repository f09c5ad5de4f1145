package storage

// Consent is all that a user has allowed a third-party client.
type Consent struct {
	UserID    string
	ClientID  string
	Scope     string // space-separated
	CreatedAt Time
	// Approvals is JSON. For a [Registration] or a [Client] it says which part of Scope was allowed for what.
	Approvals string
}

// Consent finds what a user has allowed a client.
func (tx *Tx) Consent(userID, clientID string) (*Consent, error) {
	return one[Consent](tx, "SELECT * FROM mintmark_consents WHERE user_id = ? AND client_id = ?", userID, clientID)
}

// Consents lists a user's, newest first.
func (tx *Tx) Consents(userID string, p Page) ([]Consent, error) {
	return newest[Consent](tx, p, "created_at", "client_id", "SELECT * FROM mintmark_consents WHERE user_id = ?", userID)
}

// PutConsent adds a consent, or replaces its scope and approvals.
func (tx *Tx) PutConsent(c *Consent) error {
	return tx.exec(`INSERT INTO mintmark_consents (user_id, client_id, scope, created_at, approvals) VALUES (?, ?, ?, ?, ?)
		ON CONFLICT (user_id, client_id) DO UPDATE SET scope = excluded.scope, approvals = excluded.approvals`, c.UserID, c.ClientID, c.Scope, c.CreatedAt, c.Approvals)
}

// DeleteConsent reports whether there was one.
func (tx *Tx) DeleteConsent(userID, clientID string) (bool, error) {
	rows, err := tx.affect("DELETE FROM mintmark_consents WHERE user_id = ? AND client_id = ?", userID, clientID)
	return rows > 0, err
}

// DeleteConsents forgets all of a user's.
func (tx *Tx) DeleteConsents(userID string) error {
	return tx.exec("DELETE FROM mintmark_consents WHERE user_id = ?", userID)
}
