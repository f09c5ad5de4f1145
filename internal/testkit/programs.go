// Package testkit starts the real parts that tests run against: databases, the server, and other programs.
package testkit

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"
)

var shared struct {
	sync.Mutex
	cleanups []func()
}

// Main runs a package's tests, then stops whatever they shared. Call it from TestMain.
func Main(m *testing.M) {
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

// Node returns a command that runs a script, named from the top of the checkout, with the npm packages.
func Node(t testing.TB, script string, args ...string) *exec.Cmd {
	t.Helper()
	node := Program(t, "node", "nodejs")
	if _, err := os.Stat(filepath.Join(Root(), "node_modules")); err != nil {
		Missing(t, "node_modules", "run `npm ci`")
	}
	path := filepath.Join(Root(), script)
	_, err := os.Stat(path) // also tells `go test` that its cached result depends on the script
	Check(t, err)
	return exec.CommandContext(t.Context(), node, append([]string{path}, args...)...)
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
	for deadline := time.Now().Add(patience); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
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

// Buffer collects output from several goroutines.
type Buffer struct {
	mu  sync.Mutex
	buf bytes.Buffer
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.Write(p)
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.String()
}

// Daemon is a program that runs in the background.
type Daemon struct {
	Cmd    *exec.Cmd
	Output *Buffer
	exited chan struct{}
}

// Launch starts a program and waits until ready says so.
func Launch(cmd *exec.Cmd, output *Buffer, ready func() bool) (*Daemon, error) {
	d := &Daemon{Cmd: cmd, Output: output, exited: make(chan struct{})}
	if cmd.Stdout, cmd.WaitDelay = output, time.Second; cmd.Stderr == nil {
		cmd.Stderr = output
	}
	dieWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = cmd.Wait()
		close(d.exited)
	}()
	if err := poll(func() bool { return d.Exited() || ready() }); err != nil || d.Exited() {
		d.Stop(os.Kill)
		return nil, fmt.Errorf("%s did not start:\n%s", cmd.Path, output)
	}
	return d, nil
}

// Background runs a program that listens on addr until the test ends.
func Background(t testing.TB, cmd *exec.Cmd, addr string) *Daemon {
	t.Helper()
	d, err := Launch(cmd, &Buffer{}, func() bool { return Listening(addr) })
	Check(t, err)
	t.Cleanup(func() { d.Stop(os.Kill) })
	return d
}

func Listening(addr string) bool {
	conn, err := net.Dial("tcp", addr)
	return err == nil && conn.Close() == nil
}

func (d *Daemon) Exited() bool {
	select {
	case <-d.exited:
		return true
	default:
		return false
	}
}

// Stop sends a signal, waits, and returns the exit code.
func (d *Daemon) Stop(signal os.Signal) int {
	_ = d.Cmd.Process.Signal(signal)
	<-d.exited
	return d.Cmd.ProcessState.ExitCode()
}
