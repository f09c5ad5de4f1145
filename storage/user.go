package storage

import (
	"slices"
	"strings"
)

// User is an account. Email and Username are normalised, and either may be empty.
type User struct {
	ID           string
	Email        string
	Username     string
	Name         string
	NameKey      string // for search; set on every write
	AvatarURL    string
	Role         string
	PasswordHash string
	// CredentialEpoch rises whenever the password or address changes. Whatever was proved under an earlier
	// epoch is void, even if it is still in flight.
	CredentialEpoch int64
	EmailVerified   bool
	// ProofAsked says that the account was told to verify its address when it was made.
	ProofAsked bool
	// ClaimDue says that a reset has proved the address, and the account is handed over once its second factor passes.
	ClaimDue          bool
	MFAEnabled        bool
	Suspended         bool
	BannedAt          Time
	BannedUntil       Time // zero while banned means for good
	BannedBy          string
	BanReason         string
	AppMetadata       string // a JSON object, or empty
	CreatedAt         Time
	LastLoginAt       Time
	PasswordChangedAt Time
	// LastNetwork is where the last sign-in or reset came from.
	LastNetwork string
	// Locale is a language tag, or empty.
	Locale string
}

// Banned reports whether a ban is in force.
func (u *User) Banned(now Time) bool {
	return u.BannedAt != 0 && (u.BannedUntil == 0 || now < u.BannedUntil)
}

const selectUser = "SELECT * FROM (SELECT * FROM mintmark_users WHERE NOT erased) u WHERE "

// User finds a user by id.
func (tx *Tx) User(id string) (*User, error) { return one[User](tx, selectUser+"id = ?", id) }

// UsersByID finds those that exist, in no order.
func (tx *Tx) UsersByID(ids []string) ([]User, error) {
	return all[User](tx, selectUser+"id IN ?", ids)
}

// LockUser is [Tx.User] for a transaction that changes the user, or starts or ends the user's sessions.
func (tx *Tx) LockUser(id string) (*User, error) {
	return one[User](tx, selectUser+"id = ?"+tx.locking(), id)
}

// UserByLogin finds a user by normalised address or username.
func (tx *Tx) UserByLogin(login string) (*User, error) {
	if strings.Contains(login, "@") {
		return one[User](tx, selectUser+"email = ? AND email <> ''", login)
	}
	return one[User](tx, selectUser+"username = ? AND username <> ''", login)
}

// InsertUser fails with [ErrEmailTaken] or [ErrUsernameTaken].
func (tx *Tx) InsertUser(u *User) error {
	u.NameKey = strings.ToLower(u.Name)
	return tx.insert(u)
}

// UpdateUser writes back a user from [Tx.LockUser]. It fails as InsertUser does.
func (tx *Tx) UpdateUser(u *User) error {
	u.NameKey = strings.ToLower(u.Name)
	return tx.update(u.ID, u)
}

// RecordLogin writes back only what a sign-in changes, which touches no index.
func (tx *Tx) RecordLogin(u *User) error {
	return tx.exec("UPDATE mintmark_users SET last_login_at = ?, last_network = ?, password_hash = ? WHERE id = ?", u.LastLoginAt, u.LastNetwork, u.PasswordHash, u.ID)
}

// DeleteUser removes a locked user whose sessions and memberships are gone.
func (tx *Tx) DeleteUser(id string) error {
	err := tx.exec("DELETE FROM mintmark_memberships WHERE user_id = ? AND NOT "+notDissolved, id)
	if err != nil {
		return err
	}
	return tx.exec("DELETE FROM mintmark_users WHERE id = ?", id)
}

// EndUser stands in for DeleteUser while sessions or memberships still refer to the row. Nobody finds the user
// any more, the names and ways in are free, and an [Ending] remains. The suspension is for a replica of a
// release that knows no endings.
func (tx *Tx) EndUser(id, actorID string) error {
	for _, table := range []string{"identities", "passkeys", "totp_seeds", "recovery_codes", "consents", "group_members"} {
		if err := tx.exec("DELETE FROM mintmark_"+table+" WHERE user_id = ?", id); err != nil {
			return err
		}
	}
	err := tx.exec(`UPDATE mintmark_users SET erased = true, suspended = true, credential_epoch = credential_epoch + 1,
		email = '', username = '', name = '', name_key = '', avatar_url = '', locale = '', password_hash = '', app_metadata = '' WHERE id = ?`, id)
	if err != nil {
		return err
	}
	return tx.insertEnding(Ending{What: EndingUser, UserID: id, ActorID: actorID})
}

// OtherActiveOperator reports whether any OPERATOR but this user can sign in.
func (tx *Tx) OtherActiveOperator(userID string, now Time) (bool, error) {
	active, err := tx.ActiveOperators(now)
	return slices.ContainsFunc(active, func(u User) bool { return u.ID != userID }), err
}

// ActiveOperators lists every OPERATOR who can sign in, in no order.
func (tx *Tx) ActiveOperators(now Time) ([]User, error) {
	operators, err := all[User](tx, selectUser+"role = 'OPERATOR'")
	return slices.DeleteFunc(operators, func(u User) bool { return u.Suspended || u.Banned(now) }), err
}

// CountUsers stops at limit, so that it never scans a large table.
func (tx *Tx) CountUsers(limit int) (int64, error) {
	return scalar[int64](tx, "SELECT count(*) FROM (SELECT 1 FROM mintmark_users LIMIT ?) counted", limit)
}
