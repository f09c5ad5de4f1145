// Command loadtest measures Mintmark on loopback, beside npm's oidc-provider and a floor: a bare handler that
// does only the unavoidable. Run it from the top of the checkout, with `make bench`.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/mintmark/mintmark/internal/testkit"
)

// bench holds the settings of a run.
type bench struct {
	binary, dir string
	// earlier is another build to measure beside binary, or is empty.
	earlier  string
	engines  []testkit.Engine
	round    time.Duration
	rounds   int
	only     *regexp.Regexp
	postgres *testkit.Postgres
}

const connections = 16

func main() {
	b := &bench{}
	flag.StringVar(&b.binary, "binary", "./mintmark", "the binary to measure")
	flag.DurationVar(&b.round, "round", 2*time.Second, "how long one measurement lasts")
	flag.IntVar(&b.rounds, "rounds", 3, "how many measurements to take the median of")
	only := flag.String("only", "", "run only the rows whose names match this pattern")
	users := flag.Int("scale", 0, "instead, compare this many users and sessions with ten thousand")
	flag.StringVar(&b.earlier, "against", "", "another binary to measure beside it")
	on := flag.String("on", "", "run only on this database: sqlite or postgres")
	floor := flag.String("floor", "", "serve as the floor on this address, with the arguments as driver and data source")
	flag.Parse()

	b.engines = []testkit.Engine{testkit.SQLite, testkit.PostgreSQL}
	b.engines = slices.DeleteFunc(b.engines, func(e testkit.Engine) bool { return *on != "" && *on != string(e) })
	var err error
	if len(b.engines) == 0 {
		err = errors.New("-on must be sqlite or postgres")
	} else if *floor != "" {
		err = serveFloor(*floor, flag.Arg(0), flag.Arg(1))
	} else if b.only, err = regexp.Compile(*only); err == nil {
		err = b.run(*users)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "loadtest:", err)
		os.Exit(1)
	}
}

func (b *bench) run(users int) (err error) {
	if b.dir, err = os.MkdirTemp("", "mintmark-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	initdb, found := testkit.FindProgram("initdb")
	if !found {
		return errors.New("initdb is missing; install postgresql")
	}
	if b.postgres, err = testkit.NewPostgres(initdb); err != nil {
		return err
	}
	defer b.postgres.Close()
	fmt.Printf("%d cores, %d connections, the median of %d rounds of %s. Each cell: requests a second (p50, p99 in ms).\n"+
		"A ratio is the median of the rounds' ratios, for each of %s.\n\n", runtime.NumCPU(), connections, b.rounds, b.round, b.engines)
	if users > 0 {
		return b.compareSizes(users)
	}
	return b.comparePeers()
}
