package main

import (
	"runtime"
	"syscall"
)

// preferHugePages has the first size bytes of the heap come in 2 MiB pages,
// where Linux offers those only on request. Page faults can otherwise take half
// the time of a large, easy file, above all in a virtual machine.
func preferHugePages(size int) {
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC() // hands the range, still untouched, back to the allocator
	}
}
