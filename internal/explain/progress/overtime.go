package progress

import (
	"context"
	"time"
)

// A time limit is kept within 0.2 s or a tenth of itself. What follows the search, such as
// a last bound and a chart, gets that time in slices. Half of it is left for stopping and writing.
const (
	leastSlice    = 35 * time.Millisecond
	slicesPerTime = 60
)

// Overtime returns a context that lasts for some slices of time beyond the end of ctx, or from now if that has passed.
func Overtime(ctx context.Context, slices int) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		slice := leastSlice
		if start, known := ctx.Value(startKey{}).(time.Time); known {
			slice = max(slice, time.Since(start)/slicesPerTime)
		}
		timer := time.AfterFunc(time.Duration(slices)*slice, cancel)
		context.AfterFunc(later, func() { timer.Stop() })
	})
	return later, func() {
		stop()
		cancel()
	}
}

type startKey struct{}

// Timed returns a context whose Overtime grows with the time from now on.
func Timed(ctx context.Context) context.Context {
	return context.WithValue(ctx, startKey{}, time.Now())
}
