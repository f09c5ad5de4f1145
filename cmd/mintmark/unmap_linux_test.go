package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

func TestOnlyPagesThatTheFileCanRestoreAreUnmapped(t *testing.T) {
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(err)
	mapped := func(name string, protection int) []byte {
		must(os.WriteFile(filepath.Join(dir, name), make([]byte, os.Getpagesize()), 0o600))
		file, err := os.Open(filepath.Join(dir, name))
		must(err)
		defer file.Close()
		page, err := unix.Mmap(int(file.Fd()), 0, os.Getpagesize(), protection, unix.MAP_PRIVATE)
		must(err)
		t.Cleanup(func() { must(unix.Munmap(page)) })
		return page
	}
	clean := mapped("my program", unix.PROT_READ)
	mapped("my program", unix.PROT_READ|unix.PROT_WRITE)
	mapped("another program", unix.PROT_READ)
	relocated := mapped("my program", unix.PROT_READ|unix.PROT_WRITE)
	relocated[0] = 1
	must(unix.Mprotect(relocated, unix.PROT_READ))

	smaps, err := os.ReadFile("/proc/self/smaps")
	must(err)
	start := uintptr(unsafe.Pointer(&clean[0]))
	if got, want := cleanRanges(string(smaps), filepath.Join(dir, "my program")), []addressRange{{start, start + uintptr(len(clean))}}; !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
	if got := cleanRanges(string(smaps), ""); got != nil {
		t.Errorf("with no name for the program: %x", got)
	}
}
