// Package memlimit ends a context when the heap grows too large.
package memlimit

import (
	"context"
	"runtime"
	"time"
)

const pollEvery = 5 * time.Millisecond

// Watch returns a context that ends with the given cause once the live heap of
// the process exceeds limit bytes. Calling stop ends the watch and waits for it.
func Watch(parent context.Context, limit uint64, cause error) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	if exceeded(limit) {
		cancel(cause)
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		ticker := time.NewTicker(pollEvery)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
				if exceeded(limit) {
					cancel(cause)
				}
			}
		}
	}()
	return ctx, func() {
		cancel(nil)
		<-done
	}
}

// exceeded collects before it says yes, since garbage is not the check's fault.
func exceeded(limit uint64) bool {
	if heapBytes() <= limit {
		return false
	}
	runtime.GC()
	return heapBytes() > limit
}

func heapBytes() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
