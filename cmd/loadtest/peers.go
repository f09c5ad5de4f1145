package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

const baseUsers = 10_000

// lineup is the servers of a run. Each list has one for each database, and earlier may have none.
type lineup struct {
	ours, earlier, floors []*target
	peer                  *target
}

func (l *lineup) all() []*target {
	return slices.Concat(l.ours, l.earlier, l.floors, []*target{l.peer})
}

// row is a line of the table. Mintmark does its work, and so does whoever else is named.
type row struct {
	name          string
	work          work
	peer, earlier bool
	// floor is the work of the floor's server.
	floor work
}

func (b *bench) line(l *lineup) (err error) {
	for _, engine := range b.engines {
		ours, err1 := b.mintmark(b.binary, string(engine), engine, baseUsers)
		floor, err2 := b.floor("floor-"+string(engine), engine)
		l.ours, l.floors = append(l.ours, ours), append(l.floors, floor)
		if err = cmp.Or(err1, err2); err == nil && b.earlier != "" {
			var earlier *target
			earlier, err = b.mintmark(b.earlier, "earlier-"+string(engine), engine, baseUsers)
			l.earlier = append(l.earlier, earlier)
		}
		if err != nil {
			return err
		}
	}
	l.peer, err = b.oidcProvider()
	return err
}

// comparePeers prints tables of throughput, of what features cost, and of memory.
func (b *bench) comparePeers() error {
	l := &lineup{}
	defer func() {
		for _, t := range l.all() {
			t.stop()
		}
	}()
	if err := b.line(l); err != nil {
		return err
	}
	time.Sleep(idleAfter)
	memory := [][]string{l.memory("Idle", "VmRSS")}

	printHeader(slices.Concat([]string{""}, names(l.ours), []string{"oidc-provider", "Floor", "× oidc-provider", "× floor", "× the other binary"})...)
	withRSA := refresh("rs", "openid email", "id_token")
	for _, r := range []row{
		{"Refresh", plainRefresh, true, true, plainRefresh},
		{"Refresh, ES256 ID token", refresh("es", "openid email", "id_token"), true, true, nil},
		{"Refresh, RS256 ID token", withRSA, true, true, withRSA},
		{"Refresh, RS256 ID token; the floor is raw RSA", withRSA, false, false, rawRSA},
		{"Client credentials", clientCredentials, true, true, clientCredentials},
		{"JWKS", jwks, true, true, jwks},
		{"Userinfo", withTokens(userinfo), true, true, nil},
		{"Introspection", withTokens(introspect), true, true, nil},
		{"/oauth/check", withTokens(check), false, false, withTokens(check)},
	} {
		if err := b.print(l, r); err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
	}
	memory = append(memory, l.memory("Peak in the rows before passwords", "VmHWM"))
	features, err := b.features(l)
	if err != nil {
		return err
	}
	if b.only.MatchString("Password") {
		if err := b.passwords(l); err != nil {
			return err
		}
		memory = append(memory, l.memory("Peak with 500 logins at once", "VmHWM"))
	}
	if b.only.MatchString("Rest") {
		time.Sleep(40 * time.Second)
		memory = append(memory, l.memory("Rest, 40 s after the load", "VmRSS"))
	}
	printTable(slices.Concat([]string{"Refresh"}, names(l.ours), []string{"× plain"}), features)
	printTable(slices.Concat([]string{"MiB"}, names(l.ours), names(l.earlier), []string{l.peer.name}), memory)
	return nil
}

// idleAfter is how long the servers are left alone before their memory is read.
const idleAfter = 6 * time.Second

func (l *lineup) memory(title, line string) []string {
	cells := []string{title}
	for _, t := range slices.Concat(l.ours, l.earlier, []*target{l.peer}) {
		cells = append(cells, t.memory(line))
	}
	return cells
}

func names(targets []*target) (names []string) {
	for _, t := range targets {
		names = append(names, t.name)
	}
	return names
}

// print measures a row, with all its servers taking turns.
func (b *bench) print(l *lineup, r row) (err error) {
	if !b.only.MatchString(r.name) {
		return nil
	}
	var loads []*load
	add := func(t *target, w work, wanted bool) {
		var next *load
		if wanted && err == nil {
			next, err = w(t)
		}
		loads = append(loads, next)
	}
	add(l.peer, r.work, r.peer)
	for i := range l.ours {
		add(l.floors[i], r.floor, r.floor != nil)
		add(l.ours[i], r.work, true)
		if l.earlier != nil {
			add(l.earlier[i], r.work, r.earlier)
		} else {
			loads = append(loads, nil)
		}
	}
	if err != nil {
		return err
	}
	results, err := b.measure(loads...)
	if err != nil {
		return err
	}
	cells, peer := []string{r.name}, results[0]
	var floors, toPeer, toFloor, toEarlier []string
	for three := range slices.Chunk(results[1:], 3) {
		floor, ours, earlier := three[0], three[1], three[2]
		cells, floors = append(cells, ours.String()), append(floors, floor.String())
		toPeer, toFloor, toEarlier = append(toPeer, ratio(ours, peer)), append(toFloor, ratio(ours, floor)), append(toEarlier, ratio(ours, earlier))
	}
	printRow(append(cells, peer.String(), list(floors), list(toPeer), list(toFloor), list(toEarlier))...)
	return nil
}

func list(cells []string) string { return strings.Trim(strings.Join(cells, ", "), ", ") }

func printTable(header []string, rows [][]string) {
	fmt.Println()
	printHeader(header...)
	for _, cells := range rows {
		printRow(cells...)
	}
}
