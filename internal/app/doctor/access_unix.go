//go:build unix

package doctor

import (
	"os"

	"golang.org/x/sys/unix"
)

func mayWrite(path string) error {
	if err := unix.Access(path, unix.W_OK); err != nil {
		return &os.PathError{Op: "write", Path: path, Err: err}
	}
	return nil
}
