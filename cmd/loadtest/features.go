package main

import (
	"cmp"
	"crypto/ecdsa"
	"crypto/elliptic"
	cryptorand "crypto/rand"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/mintmark/mintmark/internal/issuing/client"
)

// features returns a row for each feature that a refresh pays for, measured in turns with a plain refresh.
func (b *bench) features(l *lineup) (rows [][]string, _ error) {
	for _, r := range []row{
		{name: "With a stored client", work: refreshStored},
		{name: "With 5 groups, and a stored client's rule", work: refreshWithGroups},
		{name: "With a DPoP proof", work: refreshBound},
	} {
		if !b.only.MatchString(r.name) {
			continue
		}
		cells := []string{r.name}
		var ratios []string
		for _, t := range l.ours {
			plain, err1 := plainRefresh(t)
			with, err2 := r.work(t)
			if err := cmp.Or(err1, err2); err != nil {
				return nil, fmt.Errorf("%s: %w", r.name, err)
			}
			results, err := b.measure(with, plain)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", r.name, err)
			}
			cells, ratios = append(cells, results[0].String()), append(ratios, ratio(results[0], results[1]))
		}
		rows = append(rows, append(cells, list(ratios)))
	}
	return rows, nil
}

func (t *target) storeClient(id string, flags ...string) error {
	if out, err := t.command(append([]string{"clients", "create", id, "--grant", "password,refresh_token"}, flags...)...).CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	time.Sleep(4 * client.SyncInterval)
	return nil
}

func refreshStored(t *target) (*load, error) {
	if err := t.storeClient("stored"); err != nil {
		return nil, err
	}
	return refresh("stored", "email", "access_token")(t)
}

// refreshBound is refresh for sessions that are bound to a key. The load signs a new proof for each request, on the server's cores.
func refreshBound(t *target) (*load, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), cryptorand.Reader)
	if err != nil {
		return nil, err
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, (&jose.SignerOptions{EmbedJWK: true}).WithType("dpop+jwt"))
	if err != nil {
		return nil, err
	}
	prove := func() (proof string) { // without one, a bound session's refresh is refused
		claims := fmt.Appendf(nil, `{"htm":"POST","htu":"%s/oauth/token","iat":%d,"jti":"%x"}`, issuer, time.Now().Unix(), rand.Uint64())
		if signed, err := signer.Sign(claims); err == nil {
			proof, _ = signed.CompactSerialize()
		}
		return proof
	}
	holder := *t
	holder.signIn = func(c *conn, client, scope string) ([]byte, error) {
		c.prove = prove
		return t.signIn(c, client, scope)
	}
	plain, err := plainRefresh(&holder)
	return &load{t.addr, connections, func(c *conn, worker, n int) error {
		c.prove = prove
		return plain.step(c, worker, n)
	}}, err
}

// refreshWithGroups is refresh for users who are each in 5 of 100 groups, through a stored client that allows one of them.
func refreshWithGroups(t *target) (*load, error) {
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
	if err := t.storeClient("ruled", "--allow-group", "team-0"); err != nil {
		return nil, err
	}
	members := *t
	members.signIn = func(c *conn, client, scope string) ([]byte, error) {
		return c.send("/oauth/token", "", passwordGrant(client, scope, fmt.Sprintf("member%d@example.com", rand.IntN(chainUsers))), "access_token")
	}
	return refresh("ruled", "email groups", "email groups")(&members)
}
