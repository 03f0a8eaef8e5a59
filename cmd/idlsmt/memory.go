package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// The collector waits for this heap size or this time, neither of which small problems reach.
const (
	firstCollection = 40 << 20
	headStart       = 200 * time.Millisecond
)

// tuneMemory puts off the first collection, and then returns to Go's usual
// pace. It leaves alone a user who has set that pace. It sets no soft
// limit: a script can change the memory limit, and each check enforces its own.
func tuneMemory(inputSize int64, memoryLimit uint64) {
	if os.Getenv("GOGC") != "" {
		return
	}
	const goMinimumHeap, usualPercent = 4 << 20, 100
	debug.SetGCPercent(usualPercent * firstCollection / goMinimumHeap)
	if memoryLimit == 0 {
		preferHugePages(inputSize)
	}
	runtime.AddCleanup(new([64]byte), func(int) { debug.SetGCPercent(usualPercent) }, 0)
	time.AfterFunc(headStart, func() { debug.SetGCPercent(usualPercent) })
}

// growStack takes at once the stack that a search needs. Each later doubling would copy
// more frames, and read their tables from pages of the program that nothing else touches.
//
//go:noinline
func growStack(never func([24 << 10]byte)) {
	if never != nil {
		never([24 << 10]byte{})
	}
}
