package main

import (
	"bufio"
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"io"
	"time"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/config"
	passwords "github.com/mintmark/mintmark/internal/login/password"
)

// chainUsers have cheap hashes, so that thousands of sessions can be started for the rows that follow them.
const chainUsers = 1000

var defaultCost = config.Argon2{MemoryKiB: 19456, Iterations: 2, Parallelism: 1}

func (b *bench) importUsers(t *target, users int) error {
	hasher := passwords.NewHasher()
	costly, err1 := hasher.Hash(context.Background(), defaultCost, password)
	cheap, err2 := hasher.Hash(context.Background(), config.Argon2{MemoryKiB: 8, Iterations: 1, Parallelism: 1}, password)
	cmd := b.command(t, "users", "import", "-")
	rows, write := io.Pipe()
	defer rows.Close()
	go func() {
		out := bufio.NewWriter(write)
		fmt.Fprintln(out, "id;email;name;password_hash;created_at")
		for i := range users {
			fmt.Fprintf(out, "%s;user%d@example.com;Name %d;%s;%d\n", uuid.NewString(), i, i, costly, 1_600_000_000+i)
		}
		for i := range chainUsers {
			fmt.Fprintf(out, "%s;chain%d@example.com;;%s;\n", uuid.NewString(), i, cheap)
			fmt.Fprintf(out, "%s;member%d@example.com;;%s;%d\n", uuid.NewString(), i, cheap, 1_600_000_000+i)
		}
		write.CloseWithError(out.Flush())
	}()
	cmd.Stdin = rows
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return cmp.Or(err1, err2)
}

// addSessions gives every user a session and an audit event, straight in the database.
func (t *target) addSessions() error {
	db, err := sql.Open(t.db.Source())
	if err != nil {
		return err
	}
	defer db.Close()
	now := time.Now()
	_, err = db.Exec(fmt.Sprintf(`
		INSERT INTO mintmark_sessions (id, handle_hash, generation, kind, user_id, client_id, parent_id, org_id, scope, resources, amr, ip, user_agent,
			auth_time, confirmed_at, created_at, rotated_at, expires_at, access_until, sweep_at)
		SELECT id, id || '-handle', 0, 'token', id, 'es', '', '', 'email', '', 'pwd', '127.0.0.1', 'loadtest', %[1]d, %[1]d, %[1]d, %[1]d, %[2]d, %[1]d, %[2]d FROM mintmark_users;
		INSERT INTO mintmark_events (id, type, at, actor_id, user_id, ip, user_agent, details)
		SELECT id, 'login.succeeded', %[1]d, '', id, '127.0.0.1', 'loadtest', '{}' FROM mintmark_users`, now.Add(-3*time.Hour).UnixMilli(), now.Add(24*time.Hour).UnixMilli()))
	if err == nil && t.db.URL != "" { // or the rounds would share the machine with the tidying up after the load
		_, err1 := db.Exec("VACUUM ANALYZE")
		_, err2 := db.Exec("CHECKPOINT")
		err = cmp.Or(err1, err2)
	}
	return err
}
