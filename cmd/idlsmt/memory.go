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

// Nearly all of the heap is arrays without pointers, which the collector does not read. So it can run four times as often as is usual.
const laterPercent = 25

// tuneMemory puts off the first collection, and then keeps the heap close to what
// is in use. It leaves alone a user who has set the pace. It sets no soft
// limit: a script can change the memory limit, and each check enforces its own.
func tuneMemory(inputSize int64, memoryLimit uint64) {
	if os.Getenv("GOGC") != "" {
		return
	}
	const goMinimumHeap = 4 << 20 // at a pace of 100
	debug.SetGCPercent(100 * firstCollection / goMinimumHeap)
	if memoryLimit == 0 {
		preferHugePages(inputSize)
	}
	runtime.AddCleanup(new([64]byte), func(int) { debug.SetGCPercent(laterPercent) }, 0)
	time.AfterFunc(headStart, func() { debug.SetGCPercent(laterPercent) })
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
