//go:build !linux

package testkit

import "os/exec"

func dieWithParent(*exec.Cmd) {}

// Unprivileged makes a command run in dir.
func Unprivileged(cmd *exec.Cmd, dir string) *exec.Cmd {
	cmd.Dir = dir
	return cmd
}

func keepFilesInMemory() {}
