package testkit

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"
)

// Buffer collects output from several goroutines.
type Buffer struct {
	mu  sync.Mutex
	buf bytes.Buffer
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.Write(p)
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.String()
}

// Daemon is a program that runs in the background.
type Daemon struct {
	Cmd    *exec.Cmd
	Output *Buffer
	exited chan struct{}
}

// Launch starts a program and waits until ready says so.
func Launch(cmd *exec.Cmd, output *Buffer, ready func() bool) (*Daemon, error) {
	d := &Daemon{Cmd: cmd, Output: output, exited: make(chan struct{})}
	if cmd.Stdout, cmd.WaitDelay = output, time.Second; cmd.Stderr == nil {
		cmd.Stderr = output
	}
	dieWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = cmd.Wait()
		close(d.exited)
	}()
	if err := poll(func() bool { return d.Exited() || ready() }); err != nil || d.Exited() {
		d.Stop(os.Kill)
		return nil, fmt.Errorf("%s did not start:\n%s", cmd.Path, output)
	}
	return d, nil
}

// Background runs a program that listens on addr until the test ends.
func Background(t testing.TB, cmd *exec.Cmd, addr string) *Daemon {
	t.Helper()
	d, err := Launch(cmd, &Buffer{}, func() bool { return Listening(addr) })
	Check(t, err)
	t.Cleanup(func() { d.Stop(os.Kill) })
	return d
}

func Listening(addr string) bool {
	conn, err := net.Dial("tcp", addr)
	return err == nil && conn.Close() == nil
}

func (d *Daemon) Exited() bool {
	select {
	case <-d.exited:
		return true
	default:
		return false
	}
}

// Stop sends a signal, waits, and returns the exit code.
func (d *Daemon) Stop(signal os.Signal) int {
	_ = d.Cmd.Process.Signal(signal)
	<-d.exited
	return d.Cmd.ProcessState.ExitCode()
}
