package main

import (
	"database/sql"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/mintmark/mintmark/internal/issuing/client"
)

// refreshWithGroups is refresh for users who are each in 5 of 100 groups, through a stored client that allows one of them.
func (b *bench) refreshWithGroups(t *target) (*load, error) {
	db, err := sql.Open(t.db.Source())
	if err != nil {
		return nil, err
	}
	defer db.Close()
	_, err = db.Exec(`WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 99)
			INSERT INTO mintmark_groups (id, name, name_key, description, created_at) SELECT 'id-of-team-' || i, 'team-' || i, 'team-' || i, '', i FROM n;
		INSERT INTO mintmark_group_members (user_id, group_id, created_at) SELECT u.id, g.id, 0 FROM mintmark_users u, mintmark_groups g
			WHERE u.email LIKE 'member%' AND (g.created_at = 0 OR g.created_at < 97 AND (g.created_at + u.created_at / 1000) % 24 = 0)`)
	if err != nil {
		return nil, err
	}
	if out, err := b.command(t, "clients", "create", "stored", "--grant", "password,refresh_token", "--allow-group", "team-0").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, out)
	}
	time.Sleep(4 * client.SyncInterval)
	members := *t
	members.signIn = func(c *conn, client, scope string) ([]byte, error) {
		return c.send("/oauth/token", "", passwordGrant(client, scope, fmt.Sprintf("member%d@example.com", rand.IntN(chainUsers))), "access_token")
	}
	return refresh("stored", "email groups", "email groups")(&members)
}
