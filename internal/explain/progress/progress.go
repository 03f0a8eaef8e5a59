// Package progress lets another goroutine follow a running check. A Watch travels
// in the check's context, so the stages between need not know of it.
package progress

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Watch is the state of one check. The methods that write do nothing on a nil one.
type Watch struct {
	start     time.Time
	conflicts atomic.Uint64

	mu       sync.Mutex
	points   []Point
	activity string
}

// Point is what was known of an objective from some time on. Either value may be nil.
type Point struct {
	Goal        int
	Time        time.Duration
	Best, Bound *big.Rat
}

type key struct{}

// Start returns a context that carries a new Watch.
func Start(ctx context.Context) (context.Context, *Watch) {
	w := &Watch{start: time.Now()}
	return context.WithValue(Timed(ctx), key{}, w), w
}

// From returns the Watch of a context, or nil.
func From(ctx context.Context) *Watch {
	w, _ := ctx.Value(key{}).(*Watch)
	return w
}

// Conflict counts one.
func (w *Watch) Conflict() {
	if w != nil {
		w.conflicts.Add(1)
	}
}

// Note records a new best value or bound. The one that is nil stays as it was.
func (w *Watch) Note(goal int, best, bound *big.Rat) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	p := Point{Goal: goal}
	if n := len(w.points); n > 0 && w.points[n-1].Goal == goal { // goals take their turns one after the other
		p = w.points[n-1]
	}
	p.Time = time.Since(w.start)
	if best != nil {
		p.Best = best
	}
	if bound != nil {
		p.Bound = bound
	}
	// Points that no chart could tell apart merge, so that their number grows with the logarithm of the time.
	const resolution = 500
	if n := len(w.points); n > 1 && w.points[n-2].Goal == goal && w.points[n-1].Goal == goal && p.Time-w.points[n-2].Time < p.Time/resolution {
		w.points = w.points[:n-1]
	}
	w.points = append(w.points, p)
}

// Doing says what goes on after the answer is known.
func (w *Watch) Doing(format string, args ...any) {
	if w != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.activity = fmt.Sprintf(format, args...)
	}
}

// Points returns the history so far.
func (w *Watch) Points() []Point {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.points)
}

// Elapsed returns the time since the start.
func (w *Watch) Elapsed() time.Duration { return time.Since(w.start) }

// Conflicts returns those of all threads.
func (w *Watch) Conflicts() uint64 { return w.conflicts.Load() }

// Line describes the present.
func (w *Watch) Line() string {
	w.mu.Lock()
	defer w.mu.Unlock()
	line := fmt.Sprintf("%.1f s, %d conflicts", w.Elapsed().Seconds(), w.Conflicts())
	if w.activity != "" {
		return line + ", " + w.activity
	}
	if len(w.points) == 0 {
		return line
	}
	p := w.points[len(w.points)-1]
	if p.Goal > 0 {
		line += fmt.Sprintf(", objective %d", p.Goal+1)
	}
	if p.Best != nil {
		line += ", best " + brief(p.Best)
	}
	if p.Bound != nil {
		line += ", bound " + brief(p.Bound)
	}
	if p.Best != nil && p.Bound != nil {
		line += fmt.Sprintf(", gap %.1f%%", 100*gap(p.Best, p.Bound))
	}
	return line
}

// gap is relative to the larger magnitude.
func gap(a, b *big.Rat) float64 {
	scale := slices.MaxFunc([]*big.Rat{new(big.Rat).Abs(a), new(big.Rat).Abs(b)}, (*big.Rat).Cmp)
	if scale.Sign() == 0 {
		return 0
	}
	distance := new(big.Rat).Sub(a, b)
	share, _ := distance.Quo(distance.Abs(distance), scale).Float64()
	return share
}

func brief(n *big.Rat) string {
	if n.IsInt() && n.Num().IsInt64() {
		return n.RatString()
	}
	approximate, _ := n.Float64()
	return fmt.Sprintf("%.7g", approximate)
}
