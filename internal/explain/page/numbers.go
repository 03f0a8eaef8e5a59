package page

import (
	"math"
	"math/big"

	"github.com/idlsmt/idlsmt/internal/explain"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

// A script has only floats. So each number goes as one to draw by, and as its exact text.

type chart struct {
	Base      string // what the positions count from, unless that is zero
	Resources []row
	Variables []bar
}

type row struct {
	Name     string
	Capacity int64
	Tasks    []bar
}

type bar struct {
	Name, Start, End string
	From, To         float64
	Demand           int64 `json:",omitempty"`
	Job              int
	Critical         bool `json:",omitempty"`
}

type point struct {
	Goal        int
	Seconds     float64
	Best, Bound *float64
}

// largest leaves room to compute with, where JSON has no infinity.
const largest = 1e100

func approximate(n *big.Rat) float64 {
	f, _ := n.Float64()
	return max(-largest, min(f, largest))
}

func newChart(c *explain.Chart) *chart {
	if c == nil {
		return nil
	}
	base, out := baseOf(c), &chart{}
	if base.Sign() != 0 {
		out.Base = explain.Decimal(base)
	}
	convert := func(given []explain.Bar) []bar {
		bars := make([]bar, len(given))
		for i, b := range given {
			from, to := approximate(new(big.Rat).Sub(b.Start, base)), approximate(new(big.Rat).Sub(b.End, base))
			bars[i] = bar{b.Name, explain.Decimal(b.Start), explain.Decimal(b.End), from, to, b.Demand, b.Job, b.Critical}
		}
		return bars
	}
	for _, r := range c.Resources {
		out.Resources = append(out.Resources, row{r.Name, r.Capacity, convert(r.Tasks)})
	}
	out.Variables = convert(c.Variables)
	return out
}

// baseOf returns the earliest time if the times are far from zero, as timestamps are, and otherwise zero.
func baseOf(c *explain.Chart) *big.Rat {
	var first, last *big.Rat
	include := func(bars []explain.Bar) {
		for _, b := range bars {
			if first == nil || b.Start.Cmp(first) < 0 {
				first = b.Start
			}
			if last == nil || b.End.Cmp(last) > 0 {
				last = b.End
			}
		}
	}
	for _, r := range c.Resources {
		include(r.Tasks)
	}
	if first == nil {
		include(c.Variables)
	}
	const far = 1e6
	if first == nil || math.Abs(approximate(first)) < max(far, 2*approximate(new(big.Rat).Sub(last, first))) {
		return new(big.Rat)
	}
	return first
}

func newHistory(points []progress.Point) (history []point) {
	optional := func(n *big.Rat) *float64 {
		if n == nil {
			return nil
		}
		return new(approximate(n))
	}
	for _, p := range points {
		history = append(history, point{p.Goal, p.Time.Seconds(), optional(p.Best), optional(p.Bound)})
	}
	return history
}
