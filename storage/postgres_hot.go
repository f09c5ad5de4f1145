package storage

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// The rotation skips rows that another transaction holds: one slow logout must not stall a whole batch, and
// the caller deals with a miss on its own.
const (
	postgresRotate = `WITH asked AS MATERIALIZED (
			SELECT r.*, held.id FROM unnest($1::text[], $2::bigint[], $3::text[], $4::bigint[], $5::bigint[], $6::bigint[], $7::bigint[], $8::bigint[], $10::text[])
				WITH ORDINALITY AS r (handle_hash, generation, client_id, now, expires_at, max_age, access_until, since, proof_key, n),
			LATERAL (SELECT id FROM mintmark_sessions
				WHERE handle_hash = r.handle_hash AND generation = r.generation AND client_id = r.client_id AND proof_key IN ('', r.proof_key)
					AND expires_at > r.now AND ` + signedInAt + ` + r.max_age > r.now FOR NO KEY UPDATE SKIP LOCKED) held
		), s AS (
			UPDATE mintmark_sessions s SET generation = s.generation + 1, rotated_at = r.now, receipt = $9,
				replaced_at = CASE WHEN rotated_at > r.since ` + thenKeepTrail + `,
				expires_at = least(r.expires_at, ` + signedInAt + ` + r.max_age), access_until = greatest(s.access_until, r.access_until)
			FROM asked r WHERE s.id = r.id AND s.handle_hash = ANY ($1) AND s.generation = r.generation RETURNING s.*, r.n
		) SELECT s.n, ` + liveColumns + " FROM s" + liveJoins
	postgresLive = "SELECT r.n, " + liveColumns + ` FROM unnest($1::text[]) WITH ORDINALITY AS r (id, n),
		LATERAL (SELECT * FROM mintmark_sessions WHERE id = r.id LIMIT 1) s` + liveJoins
)

func (e *postgresEngine) rotate(ctx context.Context, batch []Rotation) ([]*LiveSession, error) {
	var handles, clients, proofKeys []string
	var generations, nows, expiries, maxAges, accessUntils, sinces []int64
	for _, r := range batch {
		handles, clients, proofKeys = append(handles, r.HandleHash), append(clients, r.ClientID), append(proofKeys, r.ProofKey)
		generations, nows = append(generations, r.Generation), append(nows, int64(r.Now))
		expiries, maxAges = append(expiries, int64(r.ExpiresAt)), append(maxAges, r.MaxAge.Milliseconds())
		accessUntils, sinces = append(accessUntils, int64(r.AccessUntil)), append(sinces, int64(r.Now.Add(-r.Remember)))
	}
	var rotated []*LiveSession
	var lost bool
	receipt, end := e.receipts.open(batch[0].Replica)
	defer func() { end(lost) }()
	err := e.withConn(ctx, func(pg *pgx.Conn) (err error) {
		// Were this one autocommitted statement, a stalled server would run it after we had given up and answered
		// 503, and the client's retry would look like reuse. So COMMIT has a round trip of its own.
		trip := &pgx.Batch{}
		trip.Queue("BEGIN")
		rotated, err = e.sendHot(ctx, pg, trip, len(batch), postgresRotate, handles, generations, clients, nows, expiries, maxAges, accessUntils, sinces, receipt, proofKeys)
		if err != nil {
			return err
		}
		_, err = pg.Exec(ctx, "COMMIT")
		lost = err != nil
		return err
	})
	return rotated, err
}

func (e *postgresEngine) liveSessions(ctx context.Context, ids []string) (found []*LiveSession, err error) {
	err = e.withConn(ctx, func(pg *pgx.Conn) (err error) {
		found, err = e.sendHot(ctx, pg, &pgx.Batch{}, len(ids), postgresLive, ids)
		return err
	})
	return found, err
}

func (e *postgresEngine) liveSession(ctx context.Context, id string) (*LiveSession, error) {
	live, err := e.lookups.do(ctx, id)
	if err == nil && live == nil {
		return nil, ErrNotFound
	}
	return live, err
}

const (
	// keepPlan lasts for its transaction. Left alone, PostgreSQL plans each small batch anew, which takes several times
	// as long as running it. A kept plan expects ten rows, and at the usual cost of a lookup would read small tables whole.
	keepPlan = "SELECT set_config('plan_cache_mode', 'force_generic_plan', true), set_config('random_page_cost', '1', true)"
	// planLifetime is short because a plan for a table of five rows is ruinous once an import has filled it.
	planLifetime = 2 * time.Second
)

// sendHot ends a round trip, which is one transaction, with a query for n sessions whose planning costs more than its run.
// It is prepared once for each connection, under its own text, by which pgx finds it again.
func (e *postgresEngine) sendHot(ctx context.Context, pg *pgx.Conn, trip *pgx.Batch, n int, query string, args ...any) (found []*LiveSession, err error) {
	if e.prepares {
		for _, text := range []string{keepPlan, query} {
			if _, err := pg.Prepare(ctx, text, text); err != nil {
				return nil, err
			}
		}
		notes := pg.PgConn().CustomData()
		if planned, _ := notes["planned"].(time.Time); time.Since(planned) > planLifetime {
			notes["planned"] = time.Now()
			trip.Queue("DISCARD PLANS")
		}
		trip.Queue(keepPlan)
	}
	trip.Queue(query, args...).Query(func(rows pgx.Rows) (err error) {
		found, err = readLive(rows, n)
		return err
	})
	err = pg.SendBatch(ctx, trip).Close()
	return found, err
}

// readLive puts each row at the position that its first column gives.
func readLive(rows pgx.Rows, n int) ([]*LiveSession, error) {
	defer rows.Close()
	found := make([]*LiveSession, n)
	for rows.Next() {
		var position int
		live := new(LiveSession)
		if err := rows.Scan(append([]any{&position}, live.fields()...)...); err != nil {
			return nil, err
		}
		found[position-1] = live
	}
	return found, rows.Err()
}
