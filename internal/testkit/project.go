package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// ManualBlock is the first fenced block of a language in a page of docs.
func ManualBlock(t testing.TB, page, language string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(Root(), "docs", page))
	Check(t, err)
	block := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$").FindSubmatch(text)
	if block == nil {
		t.Fatalf("%s has no block of %s", page, language)
	}
	return string(block[1])
}

// Project is a user's own, outside the checkout. Its package managers are offline, and start with empty caches.
type Project struct {
	t   testing.TB
	Dir string
}

// NewProject has a copy of one folder of the checkout in ../mintmark, as the manual has a clone.
func NewProject(t testing.TB, folder string) Project {
	t.Helper()
	p := Project{t, filepath.Join(t.TempDir(), "app")}
	Check(t, os.CopyFS(filepath.Join(p.Dir, "..", "mintmark", folder), os.DirFS(filepath.Join(Root(), folder))))
	Check(t, os.Mkdir(p.Dir, 0o700))
	return p
}

// Install runs a shell script, and then removes the clone, so that only what was installed is left.
func (p Project) Install(script string) {
	p.t.Helper()
	p.Run(Program(p.t, "sh", "dash"), "-ec", script)
	Check(p.t, os.RemoveAll(filepath.Join(p.Dir, "..", "mintmark")))
}

func (p Project) Write(name, content string) {
	p.t.Helper()
	Check(p.t, os.WriteFile(filepath.Join(p.Dir, name), []byte(content), 0o600))
}

// Borrow links npm packages from the checkout, in place of a download.
func (p Project) Borrow(names ...string) {
	p.t.Helper()
	for _, name := range names {
		from, to := filepath.Join(Root(), "node_modules", name), filepath.Join(p.Dir, "node_modules", name)
		if _, err := os.Stat(from); err != nil {
			Missing(p.t, name, "run `npm ci`")
		}
		Check(p.t, os.MkdirAll(filepath.Dir(to), 0o700))
		Check(p.t, os.Symlink(from, to))
	}
}

func (p Project) Command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(p.t.Context(), program, args...)
	cmd.Dir = p.Dir
	cmd.Env = append(cmd.Environ(), "npm_config_offline=true", "npm_config_cache="+filepath.Join(p.Dir, ".npm"), "npm_config_update_notifier=false",
		"PIP_NO_INDEX=true", "PIP_NO_CACHE_DIR=true", "PIP_DISABLE_PIP_VERSION_CHECK=true")
	return cmd
}

// Run returns what a command prints.
func (p Project) Run(program string, args ...string) string {
	p.t.Helper()
	var complaints strings.Builder
	cmd := p.Command(program, args...)
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		p.t.Fatalf("%s: %v\n%s%s", cmd, err, output, &complaints)
	}
	return string(output)
}
