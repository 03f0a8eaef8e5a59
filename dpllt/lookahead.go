package dpllt

import (
	"cmp"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

const (
	// A look-ahead tries so many Booleans, and as many integers.
	probed = 20
	// memory is the conflicts over which involvement fades. Activities look back a few dozen, which says little about the whole search.
	memory = 2000.0
	// boundBonus favours halving a domain. On shops that gives parts of less total work than an order of two tasks does.
	boundBonus = 4
)

// involvement says how often each variable has lately been in a conflict. It is kept only for a look-ahead.
type involvement struct {
	ofBools, ofInts []float64
	increment       float64 // zero while it is not kept
}

func (s *Solver) keepInvolvement() { s.involvement.increment = max(s.involvement.increment, 1) }

// noteInvolvement follows the analysis of a conflict.
func (s *Solver) noteInvolvement() {
	in := s.coverInvolvement()
	for _, v := range s.markedVars {
		if s.marks[v] == seen {
			in.ofBools[v] += in.increment
		}
	}
	for _, index := range s.markedEvents {
		if e := &s.events[index]; e.mark == seen {
			in.ofInts[e.view/2] += in.increment
		}
	}
	in.increment *= 1 + 1/memory
	if in.increment > rescaleAbove {
		for _, counts := range [...][]float64{in.ofBools, in.ofInts} {
			for i := range counts {
				counts[i] /= rescaleAbove
			}
		}
		in.increment /= rescaleAbove
	}
}

func (s *Solver) coverInvolvement() *involvement {
	in := &s.involvement
	in.ofBools, in.ofInts = slab.Extend(in.ofBools, len(s.vars), 0), slab.Extend(in.ofInts, s.NumInts(), 0)
	return in
}

// pivot is a literal, or a bound that halves a domain, on which the search could be split.
type pivot struct {
	cell
	score float64
}

func (c cell) not() cell {
	if c.isLit() {
		return litCell(c.lit().Not())
	}
	return boundCell(c.bound().Not())
}

func (s *Solver) isOpen(c cell) bool { return !s.holds(c) && !s.fails(c) }

// lookahead returns the pivot that is much involved in conflicts, and whose two sides both propagate much.
// It works at the node to which enter brings the search, and gives up if that returns false.
func (s *Solver) lookahead(takes func(cell) bool, enter func() bool) (best cell, ok bool) {
	for !ok && enter() {
		pivots := s.findPivots(takes)
		if len(pivots) == 0 || !s.weigh(pivots, enter) {
			break
		}
		highest := 0.0
		for _, p := range pivots {
			if p.score > highest && s.isOpen(p.cell) {
				best, highest, ok = p.cell, p.score, true
			}
		}
	}
	return best, ok
}

func (s *Solver) findPivots(takes func(cell) bool) []pivot {
	in := s.coverInvolvement()
	var bools, ints []pivot
	for v := range Var(len(s.vars)) {
		if c := litCell(v.Lit()); s.isOpen(c) && !s.isEliminated(v.Lit()) && takes(c) {
			bools = append(bools, pivot{c, in.ofBools[v]})
		}
	}
	for v := View(0); int(v) < len(s.upper); v += 2 {
		low, high := -s.upper[v.Neg()], s.upper[v]
		if c := boundCell(Bound{v, low + (high-low-1)/2}); low < high && max(-low, high) < Infinity && in.ofInts[v/2] > 0 && takes(c) {
			ints = append(ints, pivot{c, in.ofInts[v/2]})
		}
	}
	ints = mostInvolved(ints)
	for i := range ints {
		ints[i].score *= boundBonus
	}
	return append(mostInvolved(bools), ints...)
}

// mostInvolved keeps those that are worth a probe. Their scores become relative to the first, so that Booleans and integers compare.
func mostInvolved(pivots []pivot) []pivot {
	const least = 1e-6 // leaves the choice to propagation where there have been no conflicts
	slices.SortStableFunc(pivots, func(a, b pivot) int { return cmp.Compare(b.score, a.score) })
	pivots = pivots[:min(len(pivots), probed)]
	for i := range slices.Backward(pivots) {
		share := pivots[i].score / max(pivots[0].score, math.SmallestNonzeroFloat64)
		pivots[i].score = least + share*share
	}
	return pivots
}

// weigh multiplies each score by what the two sides propagate. It learns from a side that fails, and reports whether the node is still open.
func (s *Solver) weigh(pivots []pivot, enter func() bool) bool {
	for i := range pivots {
		p := &pivots[i]
		for _, side := range [...]cell{p.cell, p.not()} {
			if !s.isOpen(side) {
				break
			}
			from, level := s.here(), s.level()
			if s.try(side) {
				p.score *= s.gainSince(from)
				s.backtrack(level)
			} else if !enter() {
				return false
			}
		}
	}
	return true
}

// try decides and propagates. After a conflict it learns, and returns false.
func (s *Solver) try(c cell) bool {
	s.decideCell(c)
	consistent := s.propagate()
	if !consistent {
		s.learnFromConflict()
	}
	return consistent
}

func (s *Solver) decideCell(c cell) {
	if c.isLit() {
		s.decideLit(c.lit())
	} else {
		s.Decide(c.bound())
	}
}

// gainSince counts each new literal as 1, and each new bound as the share of its domain that it removes.
func (s *Solver) gainSince(from trailMark) float64 {
	gain := float64(len(s.trail) - from.lits)
	for i := from.events; i < len(s.events); i++ {
		if e := &s.events[i]; max(e.old, s.upper[e.view.Neg()]) < Infinity {
			gain += float64(e.old-e.max) / float64(1+e.old+s.upper[e.view.Neg()])
		}
	}
	return gain
}
