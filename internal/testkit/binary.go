package testkit

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
)

// otherBinary stands in for the real one, to see a test fail on an earlier release.
func otherBinary() string { return os.Getenv("TEST_BINARY") }

// Binary returns the path of the real binary. In CI that is the image's. Elsewhere it is the one that
// `go run` makes, from the packages that `go test` has just compiled.
func Binary(t testing.TB) string {
	t.Helper()
	if InCI() {
		return built(t, imageBinary)
	}
	return built(t, quickBinary)
}

// ImageBinary returns the path of the static binary that the image holds.
func ImageBinary(t testing.TB) string {
	t.Helper()
	OnlyInCI(t, "compiles everything again, with the flags of a release")
	return built(t, imageBinary)
}

func built(t testing.TB, build func() (string, error)) string {
	t.Helper()
	if other := otherBinary(); other != "" {
		return other
	}
	Program(t, "sh", "dash")
	path, err := build()
	Check(t, err)
	return path
}

var quickBinary = sync.OnceValues(func() (string, error) { return asGoRun("cmd/mintmark") })

// imageBinary runs the Dockerfile's own build command.
var imageBinary = sync.OnceValues(func() (string, error) {
	dockerfile, err := os.ReadFile(filepath.Join(Root(), "Dockerfile"))
	if err != nil {
		return "", err
	}
	command := regexp.MustCompile(`(?m)^RUN (.*go build .*)$`).FindSubmatch(dockerfile)
	if command == nil {
		return "", errors.New("the Dockerfile has no go build command")
	}
	return compile("cmd/mintmark", strings.ReplaceAll(string(command[1]), "/out/mintmark", `"$OUT"`), os.Environ())
})

// asGoRun builds the program of a folder. `go run` keeps what it links, where `go build` would link again for
// each package of tests.
func asGoRun(folder string) (string, error) {
	return compile(folder, "go run -exec cp ./"+folder+` "$OUT"`, BuildEnviron())
}

// compile runs a shell command that leaves the program of a folder at $OUT.
func compile(folder, command string, environ []string) (string, error) {
	// Looking at the sources tells `go test` that its cached result depends on them.
	sources, _ := filepath.Glob(filepath.Join(Root(), folder, "*.go"))
	for _, source := range sources {
		_, _ = os.Stat(source)
	}
	dir, err := sharedDir()
	if err != nil {
		return "", err
	}
	program, build := filepath.Join(dir, filepath.Base(folder)), exec.Command("sh", "-c", command)
	build.Dir, build.Env = Root(), append(environ, "OUT="+program, "VERSION=test")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command, err, out)
	}
	return program, os.Chmod(dir, 0o755)
}

// BuildEnviron lets another go command use the packages that were compiled for Binary.
func BuildEnviron() []string {
	if !InCI() {
		return os.Environ()
	}
	return append(os.Environ(), "CGO_ENABLED=0", "GOFLAGS="+os.Getenv("GOFLAGS")+" -trimpath")
}
