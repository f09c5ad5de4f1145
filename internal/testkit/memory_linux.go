package testkit

import (
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"
)

const memory, memoryPrefix = "/dev/shm", "mintmark-tests-"

// keepFilesInMemory moves temporary files to /dev/shm, if that has room and runs programs, unless TMPDIR is set.
// The tests make hundreds of databases, and kill processes but never the machine, so a disk adds only time.
func keepFilesInMemory() {
	const room = 4 << 30
	removeAbandoned()
	var fs unix.Statfs_t
	if os.Getenv("TMPDIR") != "" || unix.Statfs(memory, &fs) != nil || fs.Flags&unix.ST_NOEXEC != 0 || fs.Bavail*uint64(fs.Bsize) < room {
		return
	}
	dir, err := os.MkdirTemp(memory, memoryPrefix)
	if err != nil {
		return
	}
	claim := claimFolder(dir)
	atExit(func() {
		_ = os.RemoveAll(dir)
		_ = claim.Close()
	})
	if claim != nil && os.Chmod(dir, os.ModeSticky|0o777) == nil { // PostgreSQL may run as another user
		_ = os.Setenv("TMPDIR", dir)
	}
}

// claimFolder locks a folder until the result is closed or the process ends. It is nil if another process has it.
func claimFolder(dir string) *os.File {
	claim, err := os.Open(dir)
	if err != nil {
		return nil
	}
	if unix.Flock(int(claim.Fd()), unix.LOCK_EX|unix.LOCK_NB) != nil {
		_ = claim.Close()
		return nil
	}
	return claim
}

// removeAbandoned gives back the memory of runs that were interrupted. A new folder may not have been claimed yet.
func removeAbandoned() {
	dirs, _ := filepath.Glob(filepath.Join(memory, memoryPrefix+"*"))
	for _, dir := range dirs {
		if info, err := os.Lstat(dir); err != nil || !info.IsDir() || time.Since(info.ModTime()) < time.Minute {
			continue
		}
		if claim := claimFolder(dir); claim != nil {
			_ = os.RemoveAll(dir)
			_ = claim.Close()
		}
	}
}
