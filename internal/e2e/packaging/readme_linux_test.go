package packaging

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"testing"

	. "github.com/mintmark/mintmark/internal/testkit"
)

func TestTheReadmesQuickStart(t *testing.T) {
	t.Parallel()
	Program(t, "curl", "curl")
	Program(t, "openssl", "openssl")
	Binary(t) // fills the build cache
	readme, err := os.ReadFile(filepath.Join(Root(), "README.md"))
	Check(t, err)
	blocks, addr := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(string(readme), 3), FreeAddr()
	Equal(t, blocks[2][1], "go test ./...\n")

	serve := exec.Command("sh", "-c", blocks[0][1])
	serve.Dir, serve.SysProcAttr = Root(), &syscall.SysProcAttr{Setpgid: true}
	serve.Env = append(BuildEnviron(), "MINTMARK_LISTEN="+addr, "MINTMARK_DATA_DIR="+t.TempDir(), "DATABASE_URL=", "REDIS_URL=")
	Background(t, serve, addr)
	t.Cleanup(func() { _ = syscall.Kill(-serve.Process.Pid, syscall.SIGKILL) })

	issuer := strings.Replace("http://"+addr, "127.0.0.1", "localhost", 1)
	out, err := exec.Command("sh", "-ec", strings.ReplaceAll(blocks[1][1], "http://localhost:8080", issuer)).Output()
	Check(t, err)
	registered, granted, _ := strings.Cut(string(out), "\n")
	Parse(t, registered).Has("user.role", "OPERATOR")
	VerifyFromJWKS(t, issuer, Parse(t, granted).Str("access_token"))
}

func TestTheArchiveFromMakeDistRunsAnywhere(t *testing.T) {
	t.Parallel()
	ImageBinary(t)
	dir := t.TempDir()
	install := exec.Command("sh", "-ec", `"$0" -s -C "$1" dist DIST="$PWD" VERSION=1.2.3 PLATFORMS=linux/$2; sha256sum -c SHA256SUMS; tar -xzf *.tar.gz; cd mintmark_*/
		./mintmark version; ./mintmark config check --config config.example.yaml; ./mintmark migrate`, Program(t, "make", "make"), Root(), runtime.GOARCH)
	install.Dir, install.Env = dir, append(os.Environ(), "DATABASE_URL=")
	out, _ := install.CombinedOutput()
	for _, want := range []string{".tar.gz: OK", "mintmark 1.2.3 ", "The settings are valid", "is up to date"} {
		WantText(t, string(out), want)
	}
}

func TestTheBannersLinesWorkWithAnyConfig(t *testing.T) {
	t.Parallel()
	Program(t, "curl", "curl")
	Program(t, "openssl", "openssl")
	try := func(p *Process, want string) {
		t.Helper()
		log := p.Log.String()
		lines, _, _ := strings.Cut(log[strings.LastIndex(log, "Try it:\n\n")+len("Try it:\n\n"):], "\n\n")
		out, err := exec.Command("sh", "-ec", strings.ReplaceAll(lines, "curl ", "curl -f ")).Output()
		Check(t, err)
		WantText(t, string(out), want)
	}
	p := Run(t, Setup{DB: SQLite.Ready(t)})
	try(p, "access_token")
	p.Stop(os.Interrupt)
	p.Start()
	try(p, "jwks_uri")
	for _, yaml := range []string{
		"signup: {mode: invite}", "signup: {require_organization: true}", "password: {require_classes: true}", "password: {min_length: 25}",
		"clients: [{id: app, grants: [refresh_token]}]",
	} {
		try(Run(t, Setup{DB: SQLite.Ready(t), YAML: yaml}), "jwks_uri")
	}
}
