package main

import (
	"fmt"

	"github.com/mintmark/mintmark/internal/testkit"
)

// compareBinaries prints the refresh rate beside that of another build. The two take turns, because separate runs
// drift by more than most changes cost.
func (b *bench) compareBinaries(other string) error {
	earlier := *b
	earlier.binary = other
	printHeader("", "The other binary", "This one", "Ratio", "This one, 5 groups and a rule", "Ratio")
	for _, engine := range []testkit.Engine{testkit.SQLite, testkit.PostgreSQL} {
		if !b.only.MatchString(string(engine)) {
			continue
		}
		if err := b.compareWith(&earlier, engine); err != nil {
			return fmt.Errorf("%s: %w", engine, err)
		}
	}
	return nil
}

func (b *bench) compareWith(earlier *bench, engine testkit.Engine) error {
	plain := refresh("es", "email", "access_token")
	var loads []*load
	for i, side := range []struct {
		*bench
		work work
	}{{earlier, plain}, {b, plain}, {b, b.refreshWithGroups}} {
		t, err := side.mintmark(fmt.Sprint(engine, i), engine, baseUsers)
		defer t.stop()
		if err != nil {
			return err
		}
		l, err := side.work(t)
		if err != nil {
			return err
		}
		loads = append(loads, l)
	}
	r, err := b.measure(loads...)
	if err == nil {
		printRow(string(engine)+": refresh", r[0].String(), r[1].String(), ratio(r[1], r[0]), r[2].String(), ratio(r[2], r[0]))
	}
	return err
}
