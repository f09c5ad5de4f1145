package testkit

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"
)

// Missing skips the test, or fails it when CI=true.
func Missing(t testing.TB, what, install string) {
	t.Helper()
	if InCI() {
		t.Fatalf("%s is missing: %s", what, install)
	}
	t.Skipf("skipped, because %s is missing: %s", what, install)
}

// FindProgram looks on PATH, and where Debian puts servers.
func FindProgram(name string) (path string, found bool) {
	candidates, _ := filepath.Glob("/usr/lib/postgresql/*/bin/" + name)
	slices.Reverse(candidates)
	for _, candidate := range append(candidates, name, "/usr/sbin/"+name) {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, true
		}
	}
	return "", false
}

// Program is FindProgram for a test that needs the program.
func Program(t testing.TB, name, debianPackage string) string {
	t.Helper()
	path, found := FindProgram(name)
	if !found {
		Missing(t, name, "install the "+debianPackage+" package")
	}
	return path
}

// Root is the top of the checkout.
func Root() string {
	dir, _ := os.Getwd()
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil || dir == filepath.Dir(dir) {
			return dir
		}
		dir = filepath.Dir(dir)
	}
}

// OAuth2Proxy is the path of the build that the Makefile pins.
func OAuth2Proxy(t testing.TB) string {
	t.Helper()
	path := filepath.Join(Root(), ".ci", "bin", "v7.15.6", "oauth2-proxy")
	if _, err := os.Stat(path); err != nil {
		Missing(t, "oauth2-proxy", "run `make oauth2-proxy`")
	}
	return path
}

// Node returns a command that runs a script, named from the top of the checkout, with the npm packages.
func Node(t testing.TB, script string, args ...string) *exec.Cmd {
	t.Helper()
	node := nodeWithPackages(t)
	path := filepath.Join(Root(), script)
	_, err := os.Stat(path) // also tells `go test` that its cached result depends on the script
	Check(t, err)
	return exec.CommandContext(t.Context(), node, append([]string{path}, args...)...)
}

// NodeModule is Node for the source of a module that is in no file.
func NodeModule(t testing.TB, source string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), nodeWithPackages(t), "--input-type=module", "--eval", source)
	cmd.Dir = Root() // where its imports are looked up
	return cmd
}

func nodeWithPackages(t testing.TB) string {
	t.Helper()
	node := Program(t, "node", "nodejs")
	if _, err := os.Stat(filepath.Join(Root(), "node_modules")); err != nil {
		Missing(t, "node_modules", "run `npm ci`")
	}
	return node
}

// Python returns a command that runs the interpreter of `make python`, at the top of the checkout.
func Python(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := os.Stat(filepath.Join(Root(), ".venv", "installed")); err != nil {
		Missing(t, ".venv", "run `make python`")
	}
	cmd := exec.CommandContext(t.Context(), filepath.Join(Root(), ".venv", "bin", "python"), args...)
	cmd.Dir = Root()
	return cmd
}

// DependsOn tells `go test` that its cached result depends on the files below some folders, named from the top of the checkout.
func DependsOn(t testing.TB, folders ...string) {
	t.Helper()
	for _, folder := range folders {
		Check(t, filepath.WalkDir(filepath.Join(Root(), folder), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Name() == "__pycache__" {
				return filepath.SkipDir
			}
			_, _ = os.Stat(path)
			return err
		}))
	}
}

// Check stops the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// patience is far longer than anything should take, so that a slow machine fails no test.
const patience = 90 * time.Second

var errTimeout = errors.New("timed out")

func poll(done func() bool) error {
	// It asks less often as the wait grows, so that many waiting tests leave the cores to those that work.
	for began := time.Now(); !done(); time.Sleep(min(2*time.Millisecond+time.Since(began)/8, 100*time.Millisecond)) {
		if time.Since(began) > patience {
			return errTimeout
		}
	}
	return nil
}

// Eventually waits for something that happens in the background.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	if poll(done) != nil {
		t.Fatalf("timed out waiting until %s", what)
	}
}

// Race runs fn n times, all released at once.
func Race(n int, fn func(i int)) {
	var wg sync.WaitGroup
	start := make(chan struct{})
	for i := range n {
		wg.Go(func() {
			<-start
			fn(i)
		})
	}
	close(start)
	wg.Wait()
}
