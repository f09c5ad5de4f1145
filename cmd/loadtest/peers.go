package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/argon2"

	"github.com/mintmark/mintmark/internal/testkit"
)

const baseUsers = 10_000

// comparePeers prints a table of throughput, and one of memory.
func (b *bench) comparePeers() error {
	lite, err1 := b.mintmark("SQLite", testkit.SQLite, baseUsers)
	defer lite.stop()
	pg, err2 := b.mintmark("PostgreSQL", testkit.PostgreSQL, baseUsers)
	defer pg.stop()
	peer, err3 := b.oidcProvider()
	defer peer.stop()
	liteFloor, err4 := b.floor("floor-sqlite", testkit.SQLite)
	defer liteFloor.stop()
	pgFloor, err5 := b.floor("floor-postgres", testkit.PostgreSQL)
	defer pgFloor.stop()
	if err := errors.Join(err1, err2, err3, err4, err5); err != nil {
		return err
	}
	time.Sleep(3 * b.round)
	idle := []string{"Idle", lite.memory("VmRSS"), pg.memory("VmRSS"), peer.memory("VmRSS")}

	printHeader("", "SQLite", "PostgreSQL", "oidc-provider", "Floor: SQLite", "Floor: PostgreSQL", "× oidc-provider", "× floor")
	for _, row := range []struct {
		name   string
		work   work
		floors []*target
	}{
		{"Refresh", refresh("es", "email", "access_token"), []*target{liteFloor, pgFloor}},
		{"Refresh, ES256 ID token", refresh("es", "openid email", "id_token"), nil},
		{"Refresh, RS256 ID token", refresh("rs", "openid email", "id_token"), nil},
		{"Client credentials", clientCredentials, []*target{liteFloor, pgFloor}},
		{"JWKS", jwks, []*target{liteFloor, pgFloor}},
		{"Userinfo", withTokens(userinfo), nil},
		{"Introspection", withTokens(introspect), nil},
	} {
		if err := b.row(row.name, row.work, append([]*target{lite, pg, peer}, row.floors...)); err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
	}
	if err := b.row("Refresh, 5 groups and a rule", b.refreshWithGroups, []*target{lite, pg}); err != nil {
		return fmt.Errorf("with groups: %w", err)
	}
	busy := []string{"Peak in those rows", lite.memory("VmHWM"), pg.memory("VmHWM"), peer.memory("VmHWM")}
	crowded, err := b.passwords(lite, pg)
	if err != nil {
		return err
	}
	fmt.Println()
	printHeader("MiB", "SQLite", "PostgreSQL", "oidc-provider")
	printRow(idle...)
	printRow(busy...)
	printRow(crowded...)
	if b.only.MatchString("Rest") {
		time.Sleep(40 * time.Second)
		printRow("Rest, 40 s after the load", lite.memory("VmRSS"), pg.memory("VmRSS"), peer.memory("VmRSS"))
	}
	return nil
}

func (b *bench) row(name string, w work, targets []*target) (err error) {
	if !b.only.MatchString(name) {
		return nil
	}
	loads := make([]*load, 5)
	for i, t := range targets {
		if loads[i], err = w(t); err != nil {
			return err
		}
	}
	return b.printMeasured(name, loads...)
}

func (b *bench) printMeasured(name string, loads ...*load) error {
	r, err := b.measure(loads...)
	if err == nil {
		printRow(name, r[0].String(), r[1].String(), r[2].String(), r[3].String(), r[4].String(),
			ratio(r[0], r[2])+", "+ratio(r[1], r[2]), ratio(r[0], r[3])+", "+ratio(r[1], r[4]))
	}
	return err
}

// passwords measures logins against raw Argon2id, and then refreshes amid 500 logins at once. It returns the row of peak memory.
func (b *bench) passwords(servers ...*target) (peaks []string, err error) {
	peaks = []string{"Peak with 500 logins at once"}
	if !b.only.MatchString("Password") {
		return peaks, nil
	}
	var refreshes []*load
	for _, t := range servers {
		l, err := refresh("es", "email", "access_token")(t)
		if err := cmp.Or(err, b.useRealHashes(t)); err != nil {
			return nil, err
		}
		refreshes = append(refreshes, l)
	}
	raw := &load{workers: runtime.NumCPU(), step: func(*conn, int, int) error {
		argon2.IDKey([]byte(password), make([]byte, 16), uint32(defaultCost.Iterations), uint32(defaultCost.MemoryKiB), 1, 32)
		return nil
	}}
	if err := b.printMeasured("Password; the floor is raw Argon2id", logins(servers[0], connections, baseUsers), logins(servers[1], connections, baseUsers), nil, raw, raw); err != nil {
		return nil, err
	}
	row := []string{"Refresh amid 500 logins at once"}
	for i, t := range servers {
		r, err := amidLogins(t, refreshes[i])
		if err != nil {
			return nil, err
		}
		row, peaks = append(row, r.String()), append(peaks, t.memory("VmHWM"))
	}
	printRow(row...)
	return peaks, nil
}

// amidLogins offers about 500 refreshes a second until 500 logins, sent at once, have all succeeded.
func amidLogins(t *target, refreshes *load) (result, error) {
	var over atomic.Bool
	failed := make(chan error, 1)
	go func() {
		_, err := logins(t, 500, baseUsers).drive(func(n int) bool { return n == 1 })
		over.Store(true)
		failed <- err
	}()
	pace := time.NewTicker(2 * time.Millisecond)
	defer pace.Stop()
	r, err := refreshes.drive(func(int) bool {
		<-pace.C
		return over.Load()
	})
	return r, cmp.Or(err, <-failed)
}
