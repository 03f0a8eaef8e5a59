// Package split divides a problem into cubes, by look-ahead on the literals that short searches find active.
// The cubes are the leaves of a binary tree, so they cover all cases whatever the searches do.
package split

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/sat/probing"
	"github.com/idlsmt/idlsmt/internal/term"
)

// The search before a split has so many conflicts at the root, and a quarter of that at each
// further level, since the first choices matter most. The second number is added at any level.
var rootConflicts, leastConflicts = build.Threshold[uint64](1000, 4), build.Threshold[uint64](20, 1)

// patience is for each such search. Among sums, a single conflict can take minutes.
const patience = 2 * time.Second

// caseWeight keeps the tree from growing deep on the noise in the estimates.
const caseWeight = 0.2

// Request is one call of Cubes.
type Request struct {
	Parts int
	// Pad asks for so many parts even if they are all easy.
	Pad bool
	// Formulas hold beside the Engine's assertions.
	Formulas []term.Ref
	// Variables are those that a case may mention.
	Variables []Variable
}

type choice = probing.Choice[dpllt.Lit, dpllt.Bound]

type leaf struct {
	cube     handover.Cube
	literals []dpllt.Lit
	size     float64 // estimates how hard it is
}

// splitter is a theory only to get its Prober.
type splitter struct {
	dpllt.Inert
	*vocabulary
	sat    *dpllt.Solver
	prober probing.Prober[dpllt.Lit, dpllt.Bound]

	isSlow bool // a search has outlasted the patience, so there are no more

	open  []leaf // the hardest first
	whole []leaf // those that are refuted, or have nothing to split on
}

// Attach is that of probing.Client.
func (s *splitter) Attach(p probing.Prober[dpllt.Lit, dpllt.Bound]) { s.prober = p }

// Cubes returns up to r.Parts of them, the hardest first.
func Cubes(ctx context.Context, e *engine.Engine, r Request) ([]handover.Cube, error) {
	s := &splitter{open: []leaf{{}}}
	search, problem, err := e.Probe(ctx, r.Formulas, patience)
	if err != nil {
		return nil, err
	}
	s.sat, s.vocabulary = search.Sat, newVocabulary(ctx, search, problem, r.Variables)
	s.sat.AddTheory(s)
	for len(s.open) > 0 && len(s.open)+len(s.whole) < r.Parts {
		s.splitHardest(ctx)
	}
	var cubes []handover.Cube
	for _, l := range slices.Concat(s.open, s.whole) {
		cubes = append(cubes, l.cube)
	}
	if r.Pad {
		cubes = pad(cubes, r.Parts, r.Variables)
	}
	return cubes, context.Cause(ctx)
}

func (s *splitter) splitHardest(ctx context.Context) {
	parent := s.open[0]
	s.open = s.open[1:]
	s.warmUp(ctx, parent)
	chosen, ok := s.prober.Choose(ctx, parent.literals, func(c choice) bool { return s.meaningOf(c) != nil })
	if !ok {
		s.whole = append(s.whole, parent)
		return
	}
	m, l := s.meaningOf(chosen), s.literalFor(chosen)
	for _, holds := range [...]bool{!m.isDenied, m.isDenied} {
		s.add(ctx, leaf{
			cube:     append(slices.Clip(parent.cube), handover.Case{Formula: m.text(), Holds: holds}),
			literals: append(slices.Clip(parent.literals), l),
		})
		l = l.Not()
	}
}

// warmUp shows the look-ahead what matters under a leaf.
func (s *splitter) warmUp(ctx context.Context, l leaf) {
	if s.isSlow {
		return
	}
	brief, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, _ = s.sat.Solve(brief, leastConflicts+rootConflicts>>(2*len(l.cube)), l.literals...) // Choose meets a refutation or an error again
	s.isSlow = brief.Err() != nil
}

// literalFor makes one for a bound, since only literals can be assumed.
func (s *splitter) literalFor(c choice) dpllt.Lit {
	if !c.IsBound {
		return c.Lit
	}
	s.sat.Rewind()
	l := s.sat.NewVar().Lit()
	s.sat.AddImplication(l, c.Bound)
	s.sat.AddImplication(l.Not(), c.Bound.Not())
	s.sat.Sleep(l.Var())
	return l
}

func (s *splitter) add(ctx context.Context, l leaf) {
	depth, isOpen := s.prober.Depth(ctx, l.literals)
	if !isOpen {
		s.whole = append(s.whole, l)
		return
	}
	l.size = depth - caseWeight*float64(len(l.cube))
	place, _ := slices.BinarySearchFunc(s.open, l, func(a, b leaf) int { return cmp.Or(cmp.Compare(b.size, a.size), -1) })
	s.open = slices.Insert(s.open, place, l)
}
