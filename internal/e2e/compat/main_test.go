package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestMain(m *testing.M) { Main(m) }

// A release is the folder that TestRecordRelease wrote for it. Only its accepted.json is ever changed.
type release string

func releasesDir() string { return filepath.Join(Root(), "internal", "e2e", "testdata", "releases") }

func releases(t *testing.T) (all []release) {
	t.Helper()
	entries, err := os.ReadDir(releasesDir())
	Check(t, err)
	for _, entry := range entries {
		if entry.IsDir() {
			all = append(all, release(filepath.Join(releasesDir(), entry.Name())))
		}
	}
	if len(all) == 0 {
		t.Fatal("no release is stored")
	}
	return all
}

func eachRelease(t *testing.T, test func(*testing.T, release)) {
	t.Helper()
	for _, r := range releases(t) {
		t.Run("release "+r.name(), func(t *testing.T) { test(t, r) })
	}
}

// eachLaterRelease is for what release 1 did not promise.
func eachLaterRelease(t *testing.T, test func(*testing.T, release)) {
	t.Helper()
	eachRelease(t, func(t *testing.T, r release) {
		if !r.isFirst() {
			test(t, r)
		}
	})
}

func (r release) isFirst() bool { return r.name() == "1" }

func (r release) name() string { return filepath.Base(string(r)) }

func (r release) path(file string) string { return filepath.Join(string(r), filepath.FromSlash(file)) }

func (r release) read(t *testing.T, file string) []byte {
	t.Helper()
	content, err := os.ReadFile(r.path(file))
	Check(t, err)
	return content
}

func (r release) write(t *testing.T, file string, content []byte) {
	t.Helper()
	Check(t, os.MkdirAll(filepath.Dir(r.path(file)), 0o755))
	Check(t, os.WriteFile(r.path(file), content, 0o644))
}

// lines refuses an empty list, against which anything would pass.
func (r release) lines(t *testing.T, file string) []string {
	t.Helper()
	lines := splitLines(string(r.read(t, file)))
	if len(lines) == 0 {
		t.Fatalf("%s is empty", r.path(file))
	}
	return lines
}

func (r release) writeLines(t *testing.T, file string, lines []string) {
	t.Helper()
	r.write(t, file, []byte(strings.Join(sortedSet(lines), "\n")+"\n"))
}

func splitLines(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' })
}

func sortedSet(lines []string) []string { return slices.Compact(slices.Sorted(slices.Values(lines))) }

// output runs a command that must succeed.
func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return string(out)
}
