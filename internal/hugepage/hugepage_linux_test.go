package hugepage

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"testing"
)

// advised reports whether the kernel has the advice for huge pages on an address.
func advised(t *testing.T, at uintptr) bool {
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip("the kernel does not show its mappings:", err)
	}
	var from, to uintptr
	for line := range strings.Lines(string(maps)) {
		var a, b uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x", &a, &b); n == 2 {
			from, to = a, b
		} else if strings.HasPrefix(line, "VmFlags:") && from <= at && at < to {
			return strings.Contains(line, " hg")
		}
	}
	return false
}

// This fails if a release of Go lays its heap out otherwise; then measure again.
func TestLaterBlocksLieInAdvisedMemory(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("the kernel has no huge pages")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	Reserve()
	if at := allocate(chunk / 2); !advised(t, at) || !advised(t, at+chunk/2-1) {
		t.Error("a block made after Reserve has no advice")
	}
}
