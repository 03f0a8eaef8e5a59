package simplex

import (
	"math"
)

// Status is where Solve has stopped.
type Status uint8

// The statuses. In each but Infeasible, the Duals give a lower bound.
const (
	Optimal Status = iota
	Infeasible
	Unfinished // it can go on
	TooLarge   // the kernel has reached its limit
	Stalled    // rounding errors keep it from a feasible point
)

// Distrust has the next Solve start by ridding itself of rounding errors.
func (lp *LP) Distrust() { lp.updates = math.MaxInt }

// Solve pivots until the point is optimal, or stop returns true. It also asks Interrupted, even where stopping loses the basis.
func (lp *LP) Solve(stop func() bool) Status {
	// Errors grow slowly, and a refresh takes a pivot for each row of the kernel.
	const fewestUpdates, updatesPerRow = 2000, 10
	// After so many pivots, and two for each row, it may be going round in a cycle.
	const patience = 100
	// Bland's rule breaks a cycle only in exact arithmetic, so it gets this many times as long and no more.
	const lastResort = 100
	lp.rest()
	for pivots := 0; ; pivots++ {
		if lp.updates > fewestUpdates+updatesPerRow*len(lp.tight) {
			lp.refresh()
			lp.rest()
		}
		bland := pivots > patience+2*len(lp.tight) && len(lp.costs) == 0
		excess := lp.chooseLeaving(bland)
		switch {
		case excess == 0:
			return Optimal
		case stop() || lp.isInterrupted():
			return Unfinished
		case len(lp.tight) >= maxKernel:
			return TooLarge
		case bland && pivots > lastResort*(patience+2*len(lp.tight)):
			return Stalled
		}
		lp.expressVariable(lp.leaving.Var)
		entering := lp.chooseEntering(excess, bland)
		if entering == outside {
			return Infeasible
		}
		lp.pivot(entering)
	}
}

// rest moves each suspect that is not basic to the bound that its reduced cost asks for, or else within its bounds.
func (lp *LP) rest() {
	// Where that bound is missing, one far beyond all others stands in.
	const negligible, nearest, beyond = 1e-9, 1e4, 16
	far := max(nearest, beyond*lp.farthest)
	lp.moves = lp.moves[:0]
	for _, v := range lp.suspects {
		x := &lp.vars[v]
		target := x.value
		switch {
		case x.isBasic():
			continue
		case x.reduced > negligible:
			target = min(target, -far)
		case x.reduced < -negligible:
			target = max(target, far)
		}
		target = max(x.bounds[0], min(target, x.bounds[1]))
		if target != x.value {
			lp.moves = append(lp.moves, Entry{v, target - x.value})
		}
	}
	lp.Steps += uint64(len(lp.suspects))
	lp.move()
}

// move makes the moves.
func (lp *LP) move() {
	if len(lp.moves) > 0 {
		lp.follow(lp.moves...)
		lp.advance(1)
	}
}

func (lp *LP) advance(step float64) {
	for _, v := range lp.direction.support {
		x := &lp.vars[v]
		x.value += step * lp.direction.values[v]
		if x.value < x.bounds[0]-feasible || x.value > x.bounds[1]+feasible {
			lp.doubt(v)
		}
	}
	lp.Steps += uint64(len(lp.direction.support))
}

// chooseLeaving takes the basic variable that is furthest from its bounds for its
// weight, or by Bland's rule the first. It returns that distance, or zero if there is none.
func (lp *LP) chooseLeaving(bland bool) (excess float64) {
	kept, best := lp.suspects[:0], math.Inf(-1)
	for _, v := range lp.suspects {
		x := &lp.vars[v]
		below, above := x.bounds[0]-x.value, x.value-x.bounds[1]
		distance := max(below, above)
		x.suspect = distance > feasible*(1+math.Abs(x.value)*1e-4) && x.isBasic()
		if !x.suspect {
			continue
		}
		kept = append(kept, v)
		if x.weight == 0 {
			lp.expressVariable(v)
			x.weight = lp.length(v)
		}
		score := distance * distance / x.weight
		if bland {
			score = -float64(v)
		}
		if score > best {
			best, excess, lp.leaving = score, distance, Entry{v, math.Copysign(1, above)}
		}
	}
	lp.Steps += uint64(len(lp.suspects))
	lp.suspects = kept
	return excess
}

// breakpoint is a variable that can bring the leaving one towards its bounds.
type breakpoint struct {
	Entry         // how far it can move
	size  float64 // of its coefficient
	cost  float64 // for each unit of its move
}

// chooseEntering is the ratio test, with Harris's tolerance. A variable that cannot remove
// the excess within its own bounds joins the moves instead. It returns outside if all together cannot.
func (lp *LP) chooseEntering(excess float64, bland bool) Var {
	const tolerance = 1e-10
	breaks := lp.findBreakpoints()
	lp.moves = lp.moves[:0]
	for len(breaks) > 0 {
		ratio := math.Inf(1)
		for i := range breaks {
			if b := &breaks[i]; b.cost+tolerance < ratio*b.size {
				ratio = (b.cost + tolerance) / b.size
			}
		}
		rest, best, highest := breaks[:0], Var(outside), math.Inf(-1)
		passed := len(lp.moves)
		for _, b := range breaks {
			if b.cost > ratio*b.size*(1+tolerance) {
				rest = append(rest, b)
				continue
			}
			excess -= b.size * math.Abs(b.Coefficient)
			lp.moves = append(lp.moves, b.Entry)
			if score := lp.merit(b, bland); score > highest {
				best, highest = b.Var, score
			}
		}
		lp.Steps += uint64(len(breaks))
		if excess <= feasible {
			lp.moves = lp.moves[:passed]
			return best
		}
		breaks = rest
	}
	return outside
}

func (lp *LP) findBreakpoints() []breakpoint {
	largest := 1.0
	for _, v := range lp.line.support {
		if size := math.Abs(lp.line.values[v]); size > largest {
			largest = size
		}
	}
	lp.breaks = lp.breaks[:0]
	for _, v := range lp.line.support {
		x, rate := &lp.vars[v], lp.line.values[v]*lp.leaving.Coefficient
		b := breakpoint{Entry{v, x.bounds[0] - x.value}, rate, -x.reduced}
		if rate < 0 {
			b = breakpoint{Entry{v, x.bounds[1] - x.value}, -rate, x.reduced}
		}
		if b.size > pivotal*largest && math.Abs(b.Coefficient) > feasible {
			b.cost = max(b.cost, 0)
			lp.breaks = append(lp.breaks, b)
		}
	}
	lp.Steps += uint64(len(lp.line.support))
	return lp.breaks
}

// merit decides between breakpoints of equal ratio. A large pivot is stable. Without costs all
// ratios are equal, and it is best to disturb few rows by a pivot of 1, which keeps the point integral.
func (lp *LP) merit(b breakpoint, bland bool) float64 {
	switch {
	case bland:
		return -float64(b.Var)
	case len(lp.costs) == 0:
		return min(b.size, 1/b.size) / float64(len(lp.vars[b.Var].entries)+1)
	}
	return b.size
}

// pivot brings the leaving variable to its bound.
func (lp *LP) pivot(entering Var) {
	lp.move()
	if len(lp.costs) > 0 {
		lp.multiplyLines()
	}
	lp.follow(Entry{entering, 1})
	leaving := lp.leaving.Var
	out, in, pivot := &lp.vars[leaving], &lp.vars[entering], lp.line.values[entering]
	if math.Abs(pivot-lp.direction.values[leaving]) > 1e-9*math.Abs(pivot) && lp.updates > 0 {
		lp.Distrust() // the line and the direction disagree
		return
	}
	bound := out.bounds[int(1+lp.leaving.Coefficient)/2]
	lp.advance((bound - out.value) / pivot)
	out.value = bound
	if ratio := in.reduced / pivot; ratio != 0 {
		for _, v := range lp.line.support {
			lp.vars[v].reduced -= ratio * lp.line.values[v]
		}
		in.reduced, out.reduced = 0, ratio
	}
	lp.reweigh(entering)
	lp.exchange(leaving, entering)
	lp.Pivots++
}
