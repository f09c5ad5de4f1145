// Package testkit starts the real parts that tests run against: databases, the server, and other programs.
package testkit

import (
	"flag"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"testing"
)

var shared struct {
	sync.Mutex
	cleanups []func()
}

// Main runs a package's tests, then stops whatever they shared. Call it from TestMain.
func Main(m *testing.M) {
	// Many tests spend their time waiting, so on a small machine more run at once than it has cores.
	// -parallel overrides it.
	_ = flag.Set("test.parallel", strconv.Itoa(max(runtime.GOMAXPROCS(0), 6)))
	if flag.Parse(); flag.Lookup("test.bench").Value.String() == "" { // a benchmark wants a real disk and the usual collector
		keepFilesInMemory()
		debug.SetGCPercent(400)
	}
	code := m.Run()
	for _, cleanup := range slices.Backward(shared.cleanups) {
		cleanup()
	}
	os.Exit(code)
}

func atExit(cleanup func()) {
	shared.Lock()
	defer shared.Unlock()
	shared.cleanups = append(shared.cleanups, cleanup)
}

func sharedDir() (string, error) {
	dir, err := os.MkdirTemp("", "mintmark-test-")
	atExit(func() { _ = os.RemoveAll(dir) })
	return dir, err
}

// InCI reports whether this is the thorough run that gates a change.
func InCI() bool { return os.Getenv("CI") == "true" }

// OnlyInCI skips a test that takes minutes of compiling, unless CI=true.
func OnlyInCI(t testing.TB, because string) {
	t.Helper()
	if !InCI() {
		t.Skipf("skipped, because it %s: set CI=true, as .ci/run does", because)
	}
}

// Size is how many rows a test of scale makes: all of them in CI, and a twentieth elsewhere.
func Size(full int) int {
	if InCI() {
		return full
	}
	return full / 20
}
