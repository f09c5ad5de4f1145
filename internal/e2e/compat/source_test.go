package compat

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

// sourceArchive lets a checkout with no history build a release. Packed, it is invisible to ./... and the linters.
const sourceArchive = "source.tar.gz"

// sourcePaths is what the binary and the importable packages are built from, as Git pathspecs.
var sourcePaths = []string{
	"go.mod", "go.sum", "*.go", "migrations", "web",
	":!*_test.go", ":!docs", ":!cmd/loadtest", ":!internal/e2e", ":!internal/testkit",
}

func (r release) recordSource(t *testing.T) {
	git := func(args ...string) string {
		return output(t, exec.Command(Program(t, "git", "git"), slices.Concat([]string{"-C", Root()}, args, []string{"--"}, sourcePaths)...))
	}
	if changed := git("status", "--porcelain"); changed != "" {
		t.Fatalf("commit these first, so that the archive is of the code that is being recorded:\n%s", changed)
	}
	git("archive", "--format=tar.gz", "-9", "--output="+r.path(sourceArchive), "HEAD")
}

// A tree is a module's sources, and how they are compiled.
type tree struct{ dir, goflags string }

// imageFlags are those of the image's binary, which CI builds anyway. With -trimpath the build cache does not depend
// on the folder, so a release shares each dependency that it has in common with today's code.
const imageFlags = "-trimpath -buildvcs=false"

// unpack leaves the release's own packages unoptimized, which about halves the time that they take to compile.
// While they are still today's, it keeps today's flags instead, and so nothing is compiled again.
func (r release) unpack(t *testing.T) tree {
	t.Helper()
	dir := t.TempDir()
	output(t, exec.Command(Program(t, "tar", "tar"), "-xzf", r.path(sourceArchive), "-C", dir))
	if unchangedToday(dir) {
		return tree{dir, imageFlags}
	}
	return tree{dir, imageFlags + " '-gcflags=" + module + "/...=-N -l -dwarf=false'"}
}

func unchangedToday(dir string) bool {
	source := os.DirFS(dir)
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		released, err := fs.ReadFile(source, name)
		if today, _ := os.ReadFile(filepath.Join(Root(), name)); !bytes.Equal(today, released) {
			return errors.New("changed")
		}
		return err
	}) == nil
}

// run is for a tool that compiles. It reaches no network: `make compat` has fetched the modules.
func (tr tree) run(t *testing.T, program string, args ...string) {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = tr.dir, append(os.Environ(), "CGO_ENABLED=0", "GOFLAGS="+tr.goflags, "GOWORK=off", "GOPROXY=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%sif a module is missing, run `make compat`", cmd, err, out)
	}
}

// build returns the path of the release's binary.
func (r release) build(t *testing.T) string {
	t.Helper()
	source := r.unpack(t)
	source.run(t, "go", "build", "-ldflags=-s -w", "-o", "mintmark", "./cmd/mintmark")
	return filepath.Join(source.dir, "mintmark")
}
