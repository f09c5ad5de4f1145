package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"
)

// passwords measures logins against raw Argon2id, and then refreshes amid 500 logins at once.
func (b *bench) passwords(l *lineup) error {
	servers := slices.Concat(l.ours, l.earlier)
	refreshes := make([]*load, len(servers))
	for i, t := range servers {
		var err error
		if refreshes[i], err = plainRefresh(t); err != nil {
			return err
		}
		if err := b.useRealHashes(t); err != nil {
			return err
		}
	}
	steady := func(t *target) (*load, error) { return logins(t, connections, baseUsers), nil }
	slower := *b
	slower.round *= 3 // or the start and end of a round would be much of it
	if err := slower.print(l, row{name: "Password; the floor is raw Argon2id", work: steady, earlier: true, floor: rawArgon2}); err != nil {
		return err
	}
	var cells []string
	for i, t := range servers {
		r, err := amidLogins(t, refreshes[i])
		switch {
		case err == nil:
			cells = append(cells, r.String())
		case i >= len(l.ours): // release 1 turns logins away after 15 s, which a slow machine needs
			cells = append(cells, "some refused")
		default:
			return err
		}
	}
	ours, earlier := cells[:len(l.ours)], cells[len(l.ours):]
	printRow(slices.Concat([]string{"Refresh, paced, amid 500 logins at once"}, ours, []string{"", "", "", "", list(earlier)})...)
	return nil
}

// logins signs in users at random, whose hashes have the default cost.
func logins(t *target, workers, users int) *load {
	return &load{t.addr, workers, func(c *conn, _, _ int) error {
		_, err := c.send("/oauth/token", "", passwordGrant("es", "email", fmt.Sprintf("user%d@example.com", rand.IntN(users))), "refresh_token")
		return err
	}}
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
