package storage_test

import (
	"fmt"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// numbers starts a statement that has the table n, of the numbers i from 1 to count.
func numbers(count int) string {
	return fmt.Sprintf("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) ", count)
}

// crowd makes users by SQL. Each field is an expression of i, which is 1 for the oldest. Their ids are in no order, as real ones are.
type crowd struct {
	size                                           int
	role, suspended, bannedAt, bannedUntil, hasApp string
}

const crowdID = "(CAST(100000000 + CAST(i AS BIGINT) * 615949123 % 899999963 AS TEXT) || '-000-4000-8000-000000000000')"

func (c crowd) add(t testing.TB, db Database) {
	load(t, db, numbers(c.size)+`INSERT INTO mintmark_users (id, email, username, name, name_key, avatar_url, role, password_hash, credential_epoch,
		email_verified, proof_asked, suspended, banned_at, banned_until, banned_by, ban_reason, app_metadata, created_at, last_login_at, password_changed_at, mfa_enabled)
		SELECT `+crowdID+`, 'user' || i || '@example.com', CASE WHEN i % 3 = 0 THEN 'user' || i WHEN i % 7 = 0 THEN 'name' || i ELSE '' END, 'Name ' || i % 1500, 'name ' || i % 1500, '', `+
		c.role+", '"+fmt.Sprintf("%097d", 0)+"', 0, true, false, "+c.suspended+", "+c.bannedAt+", "+c.bannedUntil+", '', '', '', 1600000000000 + i / 3, 0, 0, "+c.hasApp+" FROM n ORDER BY 1")
}

func (c crowd) group(t testing.TB, db Database, name, who string) {
	db.Exec(t, fmt.Sprintf("INSERT INTO mintmark_groups (id, name, name_key, description, created_at) VALUES ('id-%[1]s', '%[1]s', '%[1]s', '', 1)", name))
	load(t, db, numbers(c.size)+"INSERT INTO mintmark_group_members (user_id, group_id, created_at) SELECT "+crowdID+", 'id-"+name+"', 1 FROM n WHERE "+who+" ORDER BY 1")
}

func (c crowd) passkeys(t testing.TB, db Database, batch, relyingParty, verifies, who string) {
	id := "'" + batch + "' || " + crowdID
	load(t, db, numbers(c.size)+`INSERT INTO mintmark_passkeys (id, user_id, name, relying_party, credential_id, public_key, transports, sign_count, verifies_user, backup_eligible, created_at, last_used_at)
		SELECT `+id+", "+crowdID+", 'Passkey', '"+relyingParty+"', "+id+", '"+fmt.Sprintf("%0103d", 0)+"', '', 0, "+verifies+", false, 1, 0 FROM n WHERE "+who+" ORDER BY 2")
}

// load gives SQLite room for its indexes, without which a million rows take minutes.
func load(t testing.TB, db Database, statement string) {
	if db.URL == "" {
		statement = "PRAGMA cache_size = -1500000; PRAGMA synchronous = OFF; " + statement
	}
	db.Exec(t, statement)
}
