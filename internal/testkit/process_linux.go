package testkit

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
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

// keepFilesInMemory moves temporary files to /dev/shm, if that has room and runs programs, unless TMPDIR is set.
// The tests make hundreds of databases, and kill processes but never the machine, so a disk adds only time.
func keepFilesInMemory() {
	const memory, room = "/dev/shm", 4 << 30
	var fs unix.Statfs_t
	if os.Getenv("TMPDIR") != "" || unix.Statfs(memory, &fs) != nil || fs.Flags&unix.ST_NOEXEC != 0 || fs.Bavail*uint64(fs.Bsize) < room {
		return
	}
	// One folder holds all, so that nothing that a program leaves behind stays in memory.
	if dir, err := os.MkdirTemp(memory, "mintmark-"); err == nil {
		atExit(func() { _ = os.RemoveAll(dir) })
		if os.Chmod(dir, os.ModeSticky|0o777) == nil {
			_ = os.Setenv("TMPDIR", dir)
		}
	}
}
