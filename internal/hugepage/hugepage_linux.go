package hugepage

import (
	"syscall"
	"unsafe"
)

const (
	page  = 2 << 20
	chunk = 4 << 20 // Go maps its heap in such steps, and a new mapping has no advice

	madviseCollapse = 25 // MADV_COLLAPSE, from Linux 6.1 on
)

// This package imports next to nothing, so that it is initialised before the libraries
// that parse fonts and fill tables, and they have the huge page too.
func init() {
	at := allocate(64)
	advise(at&^(chunk-1), chunk, syscall.MADV_HUGEPAGE)
	advise(at&^(page-1), page, madviseCollapse)
}

// Reserve grows the heap by two chunks, and asks for huge pages in them. It does so with
// a block that is just too large for one, and is never touched. The block counts as
// garbage, so the caller should first give the collector room for it.
func Reserve() {
	advise(allocate(chunk+1)&^(chunk-1), 3*chunk, syscall.MADV_HUGEPAGE)
}

// allocate returns the address of a new block on the heap.
func allocate(size int) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(onHeap(size)))) }

//go:noinline
func onHeap(size int) []byte { return make([]byte, size) }

func advise(at, size, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, at, size, advice)
}
