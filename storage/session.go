package storage

import (
	"context"
)

// Session is one sign-in. It stays one row however often its refresh token rotates, and ends by deletion.
type Session struct {
	ID         string // the public sid
	HandleHash string
	Generation int64
	Kind       string
	// Via is how the client came by the session. It is empty in one that release 1 started.
	Via      string
	UserID   string
	ClientID string
	ParentID string
	OrgID    string
	// Scope, Resources and AMR are space-separated.
	Scope     string
	Resources string
	AMR       string
	// ScopeLeftOut is what the sign-in asked for beyond Scope.
	ScopeLeftOut string
	// ClientSerial is the [Client.Serial] of a stored client, or 0.
	ClientSerial int64
	// FactorLost says that the second factor in AMR has been removed from the account since.
	FactorLost bool
	// Audience stands in place of the client's first, unless it is empty.
	Audience string
	// Reached lists, space-separated, the other audiences that a session with no Resources has had tokens for.
	Reached string
	// ExchangeNeeds lists, space-separated, what the tokens that were exchanged for this session's rely on the user having.
	ExchangeNeeds string
	// ProofKey is the thumbprint of the DPoP key that a refresh needs, or is empty.
	ProofKey  string
	IP        string
	UserAgent string
	AuthTime  Time
	// ConfirmedAt is when the user last proved who they are in this session.
	ConfirmedAt Time
	CreatedAt   Time
	RotatedAt   Time
	// ExpiresAt ends the refresh token, and AccessUntil the last access token.
	ExpiresAt   Time
	AccessUntil Time
	// SweepAt is when to look again at whether the row can go.
	SweepAt Time
	// LastEnding is the Seq of the latest [Ending] when the session started. [Tx.InsertSession] sets it.
	LastEnding int64 `gorm:"<-:create"`
}

// LiveSession is a session with the present state of its user: all that a token's claims need.
type LiveSession struct {
	Session
	Subject Subject
}

// Subject is the part of a user that tokens speak of.
type Subject struct {
	Email         string
	Username      string
	Name          string
	AvatarURL     string
	Role          string
	EmailVerified bool
	AppMetadata   string
	// GroupNames is separated by commas, and in no order.
	GroupNames string
	// OrgRole, OrgSlug and Plan are those of the session's active organization.
	OrgRole string
	OrgSlug string
	Plan    string
}

// liveColumns are what the hot paths read, in the order of fields. They leave the rest of Session zero.
const (
	subjectColumns = `u.email, u.username, u.name, u.avatar_url, u.role, u.email_verified, u.app_metadata, ` + groupNames + ` AS group_names,
		coalesce(m.role, '') AS org_role, coalesce(o.slug, '') AS org_slug, coalesce(o.plan, '') AS plan`
	liveColumns = `s.id, s.generation, s.kind, s.user_id, s.client_id, s.parent_id, s.org_id, s.scope, s.resources, s.audience, s.amr,
		s.client_serial, s.factor_lost,
		s.auth_time, s.confirmed_at, s.expires_at, ` + subjectColumns
	userJoin = " JOIN mintmark_users u ON u.id = s.user_id"
	orgJoins = ` LEFT JOIN mintmark_memberships m ON m.org_id = s.org_id AND m.user_id = s.user_id
		LEFT JOIN mintmark_organizations o ON o.id = s.org_id`
	// liveJoins also drops a session that has ended and is still to be deleted.
	liveJoins = userJoin + " AND " + notEnded + orgJoins
)

func (l *LiveSession) fields() []any {
	u := &l.Subject
	return []any{
		&l.ID, &l.Generation, &l.Kind, &l.UserID, &l.ClientID, &l.ParentID, &l.OrgID, &l.Scope, &l.Resources, &l.Audience, &l.AMR,
		&l.ClientSerial, &l.FactorLost,
		(*int64)(&l.AuthTime), (*int64)(&l.ConfirmedAt), (*int64)(&l.ExpiresAt),
		&u.Email, &u.Username, &u.Name, &u.AvatarURL, &u.Role, &u.EmailVerified, &u.AppMetadata, &u.GroupNames,
		&u.OrgRole, &u.OrgSlug, &u.Plan,
	}
}

// LiveSession reads a session as it is at some moment after the call began.
func (s *Store) LiveSession(ctx context.Context, id string) (*LiveSession, error) {
	return s.liveSession(ctx, id)
}

// Subject reads what the claims of a session's tokens need.
func (tx *Tx) Subject(s *Session) (*Subject, error) {
	return one[Subject](tx, "SELECT "+subjectColumns+" FROM mintmark_sessions s"+userJoin+orgJoins+" WHERE s.id = ?", s.ID)
}

const selectSession = "SELECT * FROM mintmark_sessions s WHERE " + notEnded + " AND "

// InsertSession adds a session for a user whom the transaction has locked.
func (tx *Tx) InsertSession(s *Session) (err error) {
	if s.LastEnding, err = tx.lastEnding(); err != nil {
		return err
	}
	return tx.insert(s)
}

// SessionByHandle finds the session of a refresh token.
func (tx *Tx) SessionByHandle(hash string) (*Session, error) {
	return one[Session](tx, selectSession+"handle_hash = ?", hash)
}

// LockSessionByHandle is [Tx.SessionByHandle] for a transaction that changes the session.
func (tx *Tx) LockSessionByHandle(hash string) (*Session, error) {
	return one[Session](tx, selectSession+"handle_hash = ?"+tx.locking(), hash)
}

// LockSession locks a session by its id.
func (tx *Tx) LockSession(id string) (*Session, error) {
	return one[Session](tx, selectSession+"id = ?"+tx.locking(), id)
}

// usersWorking takes a user's id, and the time twice.
const usersWorking = "user_id = ? AND (expires_at > ? OR access_until > ?)"

// Sessions lists those of a user that still have a working token, newest first.
func (tx *Tx) Sessions(userID string, now Time, p Page) ([]Session, error) {
	return newest[Session](tx, p, "created_at", "id", selectSession+usersWorking, userID, now, now)
}

// LastUses says, by client id, when the last of those that [Tx.Sessions] lists was started or refreshed.
func (tx *Tx) LastUses(userID string, now Time) (map[string]Time, error) {
	rows, err := all[Session](tx, "SELECT client_id, max(rotated_at) AS rotated_at FROM mintmark_sessions s WHERE "+notEnded+
		" AND "+usersWorking+" GROUP BY client_id", userID, now, now)
	uses := make(map[string]Time, len(rows))
	for _, row := range rows {
		uses[row.ClientID] = row.RotatedAt
	}
	return uses, err
}

// ConfirmSession records that the user has proved who they are again.
func (tx *Tx) ConfirmSession(id string, now Time) error {
	return tx.exec("UPDATE mintmark_sessions SET confirmed_at = ? WHERE id = ?", now, id)
}

// UpdateSession writes back a locked session.
func (tx *Tx) UpdateSession(s *Session) error { return tx.update(s.ID, s) }

// SessionFilter selects among one user's sessions. Each field that is set narrows it.
type SessionFilter struct {
	UserID string
	// ID selects a session and its children.
	ID       string
	ExceptID string
	ClientID string
}

// DeleteSessions returns the rows as they last were, so that a refresh which won a race is accounted for.
// It takes as long as they are many; see [Tx.EndSessions].
func (tx *Tx) DeleteSessions(f SessionFilter) ([]Session, error) {
	where, args := "user_id = ? AND id <> ?", []any{f.UserID, f.ExceptID}
	if f.ID != "" {
		where, args = where+" AND (id = ? OR parent_id = ?)", append(args, f.ID, f.ID)
	}
	if f.ClientID != "" {
		where, args = where+" AND client_id || '' = ?", append(args, f.ClientID)
	}
	return all[Session](tx, "DELETE FROM mintmark_sessions WHERE "+where+" RETURNING *", args...)
}
