package main

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// unmapProgram takes the program's own code and constants out of its resident memory. Most were needed only to start.
// They stay in the kernel's cache of the file, and what is used again is mapped again from there.
func unmapProgram() {
	program, _ := os.Executable()
	maps, _ := os.ReadFile("/proc/self/smaps")
	for _, r := range cleanRanges(string(maps), program) {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, r.start, r.end-r.start, unix.MADV_DONTNEED)
	}
}

type addressRange struct{ start, end uintptr }

// cleanRanges lists the read-only mappings of a file in which no page has been changed, as a loader or a debugger may.
// Such a change would be lost.
func cleanRanges(smaps, file string) (clean []addressRange) {
	var current addressRange
	var readOnly bool
	for line := range strings.Lines(smaps) {
		var mode string
		var next addressRange
		if n, _ := fmt.Sscanf(line, "%x-%x %s", &next.start, &next.end, &mode); n == 3 {
			current, readOnly = next, !strings.Contains(mode, "w") && strings.HasSuffix(line, " "+file+"\n") && file != ""
		} else if fields := strings.Fields(line); readOnly && len(fields) > 1 {
			switch name, none := fields[0], fields[1] == "0"; {
			case name == "Anonymous:":
				readOnly = none
			case name == "Swap:" && none: // which comes later
				clean = append(clean, current)
			}
		}
	}
	return clean
}
