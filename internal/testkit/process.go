package testkit

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/mintmark/mintmark/internal/config"
)

// Process is the real binary running `serve`.
type Process struct {
	*Client
	*Daemon
	Addr       string
	ConfigFile string
	Environ    []string
	// Program defaults to Binary.
	Program string
}

// Prepare sets a Process up without starting it.
func Prepare(t testing.TB, setup Setup) *Process {
	t.Helper()
	p := &Process{Addr: FreeAddr()}
	p.ConfigFile, p.Environ = setup.prepare(t, p.Addr)
	cfg, err := config.Load(config.Options{File: p.ConfigFile, Environ: p.Environ})
	Check(t, err)
	p.Client = newClient(t, cfg, setup.DB)
	return p
}

// Run runs a Process until the test ends.
func Run(t testing.TB, setup Setup) *Process {
	t.Helper()
	p := Prepare(t, setup)
	p.Start()
	return p
}

// Start starts the process, again after a Stop, and waits until it serves.
func (p *Process) Start() {
	p.T.Helper()
	const banner = "Mintmark is running"
	before := strings.Count(p.Log.String(), banner)
	d, err := Launch(p.Command("serve"), p.Log, func() bool { return strings.Count(p.Log.String(), banner) > before })
	Check(p.T, err)
	p.Daemon = d
	p.T.Cleanup(func() { d.Stop(os.Kill) })
	p.HTTP.CloseIdleConnections()
}

// Reload gives the running server another config file.
func (p *Process) Reload(yaml string) {
	p.T.Helper()
	const done = "reloaded the config"
	before := strings.Count(p.Log.String(), done)
	Check(p.T, os.WriteFile(p.ConfigFile, []byte(yaml), 0o600))
	Check(p.T, p.Cmd.Process.Signal(syscall.SIGHUP))
	Eventually(p.T, "the config is reloaded", func() bool { return strings.Count(p.Log.String(), done) > before })
}

// Command runs the binary with the server's settings.
func (p *Process) Command(args ...string) *exec.Cmd {
	program := p.Program
	if program == "" {
		program = Binary(p.T)
	}
	cmd := exec.Command(program, append(args, "--config", p.ConfigFile)...)
	cmd.Env = p.Environ
	return cmd
}

// CLI runs a command that must succeed, and returns its output.
func (p *Process) CLI(stdin string, args ...string) string {
	p.T.Helper()
	cmd, stderr := p.Command(args...), &Buffer{}
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin), stderr
	out, err := cmd.Output()
	if err != nil {
		p.T.Fatalf("mintmark %s: %v\n%s%s", strings.Join(args, " "), err, out, stderr)
	}
	return string(out)
}

// CLIFails runs a command that must fail with a message.
func (p *Process) CLIFails(want string, args ...string) {
	p.T.Helper()
	if out, err := p.Command(args...).CombinedOutput(); err == nil || !strings.Contains(string(out), want) {
		p.T.Fatalf("mintmark %s: %v\n%s\nwant a failure with %q", strings.Join(args, " "), err, out, want)
	}
}
