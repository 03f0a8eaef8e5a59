package simplex

import (
	"math"
	"slices"
)

// scratch is a number for each tight row, both as an array and as a list of those that are not zero.
type scratch struct {
	dense  []float64
	sparse []placed
}

// placed is a number at a place in the kernel.
type placed struct {
	place  int32
	amount float64
}

// vectorised is how many entries of a dense loop take the time of one step.
const vectorised = 4

func (lp *LP) clearScratch() {
	lp.sparse, lp.dense = lp.sparse[:0], slices.Grow(lp.dense[:0], len(lp.tight))[:len(lp.tight)]
	clear(lp.dense)
}

func (s *scratch) setScratch(place int32, amount float64) {
	s.sparse, s.dense[place] = append(s.sparse, placed{place, amount}), amount
}

func (s *scratch) isDense() bool { return vectorised*len(s.sparse) > len(s.dense) }

// times returns the product of the scratch and a line of the inverse.
func (s *scratch) times(line []float64) (product float64) {
	if !s.isDense() {
		for _, p := range s.sparse {
			product += p.amount * line[p.place]
		}
		return product
	}
	// Four sums do not wait for each other.
	var a, b, c, d float64
	x := s.dense[:len(line)]
	for ; len(line) >= 4 && len(x) >= 4; line, x = line[4:], x[4:] {
		a, b, c, d = a+line[0]*x[0], b+line[1]*x[1], c+line[2]*x[2], d+line[3]*x[3]
	}
	for i := range line {
		a += line[i] * x[i]
	}
	return a + b + c + d
}

// subtract takes a multiple of the scratch from a line of the inverse.
func (lp *LP) subtract(line []float64, factor float64) {
	if lp.isDense() {
		addScaled(line, -factor, lp.dense)
		lp.Steps += uint64(len(line) / vectorised)
		return
	}
	for _, p := range lp.sparse {
		x := line[p.place] - factor*p.amount
		if math.Abs(x) <= noise {
			x = 0
		}
		line[p.place] = x
	}
	lp.Steps += uint64(len(lp.sparse))
}

// addScaled is unrolled, since it takes most of the time of a dense kernel.
func addScaled(sum []float64, factor float64, x []float64) {
	x = x[:len(sum)]
	for ; len(sum) >= 4 && len(x) >= 4; sum, x = sum[4:], x[4:] {
		sum[0] += factor * x[0]
		sum[1] += factor * x[1]
		sum[2] += factor * x[2]
		sum[3] += factor * x[3]
	}
	for i := range sum {
		sum[i] += factor * x[i]
	}
}
