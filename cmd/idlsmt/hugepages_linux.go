package main

import (
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// hugeHeap is a little under a power of two, to which the runtime rounds a stack up.
const hugeHeap = 127 << 20

const hugePage = 2 << 20

// Sizes of input. A small one is done before a huge page could be cleared, and a
// large one needs more than the memory that the heap starts with.
const smallInput, largeInput = 16 << 10, 48 << 10

// preferHugePages has the start of the heap come in 2 MiB pages, where Linux
// offers those only on request. Page faults can otherwise take half the time of
// an easy file, above all in a virtual machine. If the kernel refuses, or the
// runtime lays its memory out otherwise, only speed is lost.
func preferHugePages(inputSize int64) {
	if disablesHugePages(os.Getenv("GODEBUG")) {
		return
	}
	// Beyond the start, the large arrays are where a big problem misses the TLB.
	slab.OnLarge = func(start unsafe.Pointer, bytes uintptr) { advise(uintptr(start), bytes, unix.MADV_HUGEPAGE) }
	if inputSize < smallInput {
		return
	}
	touched := uintptr(hugePage) // memory that may have small pages already
	if inputSize >= largeInput && hasRoomToSpare() {
		touched *= 2
		// The advice needs memory that the runtime has mapped, not touched, and will use
		// next. The stack of a goroutine that has ended is such memory, and unlike a
		// slice it comes back without a collection.
		done := make(chan struct{})
		go adviseOwnStack(done, nil)
		<-done
	}
	frontier = new([40 << 10]byte)
	next := uintptr(unsafe.Pointer(frontier)) &^ (hugePage - 1)
	advise(next, 2*hugePage, unix.MADV_HUGEPAGE)
	advise(next, touched, unix.MADV_COLLAPSE)
}

// disablesHugePages reads GODEBUG as the runtime does: the last setting counts.
func disablesHugePages(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, found := strings.CutPrefix(setting, "disablethp="); found {
			disabled = value != "0"
		}
	}
	return disabled
}

// hasRoomToSpare asks the kernel for several times the huge stack, since the
// runtime dies if it is refused. That covers ulimit -v, ulimit -d and strict overcommit.
func hasRoomToSpare() bool {
	probe, err := unix.Mmap(-1, 0, 8*hugeHeap, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	return err == nil && unix.Munmap(probe) == nil
}

// frontier is large enough to come from the unused end of the heap, and so shows where that is.
var frontier *[40 << 10]byte

func advise(start, length, advice uintptr) {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, start, length, advice)
}

// adviseOwnStack has a huge frame for the sake of a call that it never makes.
//
//go:noinline
func adviseOwnStack(done chan<- struct{}, never func([hugeHeap]byte)) {
	if never != nil {
		never([hugeHeap]byte{})
	}
	const reach = hugeHeap + 5<<20 // the rest of the stack, and the heap before it
	var top byte
	advise((uintptr(unsafe.Pointer(&top))-reach)&^(hugePage-1), reach, unix.MADV_HUGEPAGE)
	close(done)
}
