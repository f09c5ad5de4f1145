package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/mintmark/mintmark/internal/testkit"
)

// compareSizes prints how a large database does beside one of ten thousand users and sessions.
func (b *bench) compareSizes(users int) error {
	printHeader("", "10,000 users", strconv.Itoa(users)+" users", "Ratio")
	for _, engine := range b.engines {
		if err := b.compareOn(engine, []int{baseUsers, users}); err != nil {
			return fmt.Errorf("%s: %w", engine, err)
		}
	}
	return nil
}

func (b *bench) compareOn(engine testkit.Engine, sizes []int) error {
	names := []string{"refresh, of any session", "password", "list users", "search by prefix", "search with no match", "audit log by type"}
	loads := make([][]*load, len(names))
	for i, size := range sizes {
		t, err := b.mintmark(b.binary, fmt.Sprint(engine, i), engine, size)
		defer t.stop()
		if err != nil {
			return err
		}
		t.Stop(os.Interrupt)
		refreshes, err := t.addSessions()
		if err := cmp.Or(err, b.useRealHashes(t)); err != nil {
			return err
		}
		for row, l := range []*load{
			refreshes, logins(t, connections, size), asAdmin(t, "/users", "email"), asAdmin(t, "/users?q=user77", "user77"),
			asAdmin(t, "/users?q=nobody", `"items":[]`), asAdmin(t, "/audit?type=login.succeeded", "login.succeeded"),
		} {
			loads[row] = append(loads[row], l)
		}
	}
	for row, name := range names {
		if !b.only.MatchString(name) {
			continue
		}
		if err := b.cacheFiles(); err != nil {
			return err
		}
		r, err := b.measure(loads[row]...)
		if err != nil {
			return err
		}
		printRow(string(engine)+": "+name, r[0].String(), r[1].String(), ratio(r[1], r[0]))
	}
	return nil
}

// cacheFiles reads SQLite's databases, which a server that has run for a while would have in the system's cache.
func (b *bench) cacheFiles() error {
	paths, _ := filepath.Glob(filepath.Join(b.dir, "*", "mintmark.db"))
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		_, err = io.Copy(io.Discard, file)
		if err := cmp.Or(err, file.Close()); err != nil {
			return err
		}
	}
	return nil
}

// asAdmin is one member of staff, who reads a page of the admin API over and over.
func asAdmin(t *target, path, want string) *load {
	var token string
	return &load{t.addr, 1, func(c *conn, _, _ int) error {
		if token == "" {
			answer, err := c.send("/oauth/token", machine, "grant_type=client_credentials", "access_token")
			if token = field(answer, "access_token"); err != nil {
				return err
			}
		}
		_, err := c.send("/api/v1/admin"+path, "Bearer "+token, "", want)
		return err
	}}
}
