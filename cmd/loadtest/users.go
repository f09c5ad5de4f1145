package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/google/uuid"

	"github.com/mintmark/mintmark/internal/config"
	passwords "github.com/mintmark/mintmark/internal/login/password"
)

// chainUsers have cheap hashes, so that thousands of sessions can be started for the rows that follow them.
const chainUsers = 1000

var defaultCost = config.Argon2{MemoryKiB: 19456, Iterations: 2, Parallelism: 1}

func (t *target) importUsers(users int) error {
	hasher := passwords.NewHasher()
	costly, err1 := hasher.Hash(context.Background(), defaultCost, password)
	cheap, err2 := hasher.Hash(context.Background(), config.Argon2{MemoryKiB: 8, Iterations: 1, Parallelism: 1}, password)
	cmd := t.command("users", "import", "-")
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
