package testkit

import (
	"os"
	"os/exec"
	"syscall"
)

func attributes(cmd *exec.Cmd) *syscall.SysProcAttr {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	return cmd.SysProcAttr
}

// dieWithParent leaves no server behind when a test binary panics or times out.
func dieWithParent(cmd *exec.Cmd) { attributes(cmd).Pdeathsig = syscall.SIGKILL }

// Unprivileged makes a command run in dir, and as nobody when the tests run as root, which PostgreSQL refuses.
func Unprivileged(cmd *exec.Cmd, dir string) *exec.Cmd {
	const nobody = 65534
	if cmd.Dir = dir; os.Geteuid() == 0 {
		_ = os.Chown(dir, nobody, nobody) // the command says so if this failed
		attributes(cmd).Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	return cmd
}
