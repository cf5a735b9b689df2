//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestNewFileFollowsTheUmaskAndOldOneKeepsItsMode(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0))
	for mask, want := range map[int]os.FileMode{0o077: 0o600, 0o002: 0o664} {
		path := filepath.Join(t.TempDir(), "a.txt")
		for _, mask := range []int{mask, 0o027} {
			syscall.Umask(mask)
			execute(t, "list -o", path)
			info, err := os.Stat(path)
			if err != nil {
				t.Fatal(err)
			}
			if info.Mode().Perm() != want {
				t.Errorf("under umask %03o the mode is %v, want %v", mask, info.Mode(), want)
			}
		}
	}
}
