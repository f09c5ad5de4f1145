package main

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/app"
	"github.com/mintmark/mintmark/internal/base/clock"
	"github.com/mintmark/mintmark/internal/base/secret"
	"github.com/mintmark/mintmark/internal/config"
)

// addSessions gives every user a session and an audit event, straight in the database, since a million sign-ins take too long.
// It returns a load that refreshes them at random.
func (t *target) addSessions() (*load, error) {
	key, err := t.refreshKey()
	if err != nil {
		return nil, err
	}
	db, err := sql.Open(t.db.Source())
	if err != nil {
		return nil, err
	}
	defer db.Close()
	tokens, err := insertSessions(db, key)
	if err == nil && t.db.URL != "" { // or the rounds would share the machine with the tidying up after the load
		_, err1 := db.Exec("VACUUM ANALYZE")
		_, err2 := db.Exec("CHECKPOINT")
		err = cmp.Or(err1, err2)
	}
	return &load{t.addr, connections, func(c *conn, worker, _ int) error {
		kept := &tokens[rand.IntN(len(tokens)/connections)*connections+worker] // no two workers have a session in common
		token := string(kept[:])
		_, err := rotate(c, "es", &token, "access_token")
		copy(kept[:], token)
		return err
	}}, err
}

func (t *target) refreshKey() ([]byte, error) {
	cfg, err := config.Load(config.Options{File: t.config, Environ: t.command().Env})
	if err != nil {
		return nil, err
	}
	a, err := app.Open(context.Background(), app.Options{Config: cfg, Log: slog.Default(), Clock: clock.System{}, Schema: app.Existing})
	if err != nil {
		return nil, err
	}
	return a.Keys.RefreshKey(), a.Close()
}

// storedToken has no pointer, so that a million cost this process's collector nothing.
type storedToken [64]byte

// firstToken has the form that docs/architecture.md gives.
func firstToken(key []byte) (token storedToken, handleHash string) {
	handle := secret.Bytes(12)
	signed, mac := slices.Concat(handle, make([]byte, 4)), hmac.New(sha256.New, key)
	mac.Write(signed)
	hex.Encode(token[:], mac.Sum(signed)[:32])
	return token, secret.Digest(string(handle))
}

func insertSessions(db *sql.DB, key []byte) (tokens []storedToken, _ error) {
	users, err := userIDs(db)
	if err != nil {
		return nil, err
	}
	tx, err := db.Begin()
	if err != nil {
		return nil, err
	}
	defer func() { _ = tx.Rollback() }()
	began, ends := time.Now().Add(-3*time.Hour).UnixMilli(), time.Now().Add(24*time.Hour).UnixMilli()
	for chunk := range slices.Chunk(users, 500) {
		rows := make([]string, len(chunk))
		for i, user := range chunk {
			token, hash := firstToken(key)
			tokens = append(tokens, token)
			rows[i] = fmt.Sprintf("('%s', '%s', '%s', 0, 'token', 'direct', 'es', '', '', 'email', '', 'pwd', '127.0.0.1', 'loadtest', %[4]d, %[4]d, %[4]d, %[4]d, %[5]d, %[4]d, %[5]d)",
				uuid.Must(uuid.NewV7()), hash, user, began, ends)
		}
		_, err := tx.Exec(`INSERT INTO mintmark_sessions (id, handle_hash, user_id, generation, kind, via, client_id, parent_id, org_id, scope, resources, amr, ip, user_agent,
			auth_time, confirmed_at, created_at, rotated_at, expires_at, access_until, sweep_at) VALUES ` + strings.Join(rows, ", "))
		if err != nil {
			return nil, err
		}
	}
	_, err = tx.Exec(`INSERT INTO mintmark_events (id, type, at, actor_id, user_id, ip, user_agent, details)
		SELECT id, 'login.succeeded', created_at, '', user_id, ip, user_agent, '{}' FROM mintmark_sessions`)
	return tokens, cmp.Or(err, tx.Commit())
}

// userIDs are random, so their order is not that of the rows.
func userIDs(db *sql.DB) (ids []string, _ error) {
	rows, err := db.Query("SELECT id FROM mintmark_users ORDER BY id")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var id string
		if err := rows.Scan(&id); err != nil {
			return nil, err
		}
		ids = append(ids, id)
	}
	return ids, rows.Err()
}
