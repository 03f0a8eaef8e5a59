// Package tension minimises a linear cost over linear constraints, as far as those are differences or define costs
// that are convex in one difference. That is a minimum-cost tension problem, and is solved exactly as a flow.
package tension

import (
	"cmp"
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Program is such a problem. Its variables are the distances of some nodes from their values in a model, which satisfies all rows.
type Program struct {
	// Exact says that no row has been dropped or has had its variables pinned.
	Exact bool
	// Work is that of Solve, in units of one propagation.
	Work uint64

	store   *term.Store
	model   *term.Model
	ids     []term.ID // by variable; the first is Zero, which stays 0
	numbers map[term.ID]int32
	rows    []row
	cost    []addend
	budget  int // of addends, so that a long sum in many rows cannot take quadratic space
	tooWide bool
}

// row says that its addends add up to at most slack, which is not negative.
type row struct {
	addends []addend // in order of their variables, without the first
	slack   int64
	gone    bool
}

type addend struct {
	variable    int32
	coefficient int64
}

// Numbers within these limits can be multiplied with each other, and with the slope of a convex cost.
const maxCoefficient, maxSlack = 1 << 20, 1 << 40

// addendsPerTerm is far more than a problem needs whose sums each have a few rows.
const addendsPerTerm = 16

// New returns a Program without rows, whose cost is x - y.
func New(store *term.Store, model *term.Model, x, y term.ID) *Program {
	p := &Program{Exact: true, store: store, model: model, ids: []term.ID{term.Zero}, numbers: map[term.ID]int32{term.Zero: 0}, budget: 1000 + addendsPerTerm*store.Len()}
	p.cost, p.tooWide = p.difference(x, y)
	return p
}

// IDs returns the nodes that are variables so far. None is a Sum.
func (p *Program) IDs() []term.ID { return p.ids }

func (p *Program) difference(x, y term.ID) (addends []addend, tooWide bool) {
	for side, id := range [...]term.ID{x, y} {
		operands := []term.Monomial{{ID: id, Coefficient: num.One}}
		if p.store.Kind(id) == term.Sum {
			operands, _ = p.store.Operands(id)
		}
		p.budget -= len(operands)
		for _, m := range operands {
			if p.budget < 0 || m.Coefficient.Abs().Float() > maxCoefficient {
				return nil, true
			}
			number, known := p.numbers[m.ID]
			if !known {
				number = int32(len(p.ids))
				p.numbers[m.ID], p.ids = number, append(p.ids, m.ID)
			}
			coefficient, _ := m.Coefficient.Small()
			addends = append(addends, addend{number, coefficient * int64(1-2*side)})
		}
	}
	return collect(addends), false
}

// collect sorts some addends, and joins those of one variable.
func collect(addends []addend) []addend {
	slices.SortFunc(addends, func(a, b addend) int { return cmp.Compare(a.variable, b.variable) })
	joined := addends[:0]
	for _, a := range addends {
		if last := len(joined) - 1; last >= 0 && joined[last].variable == a.variable {
			joined[last].coefficient += a.coefficient
		} else {
			joined = append(joined, a)
		}
	}
	return slices.DeleteFunc(joined, func(a addend) bool { return a.variable == 0 || a.coefficient == 0 })
}

// Add takes x - y ≤ k.
func (p *Program) Add(x, y term.ID, k num.Int) {
	addends, tooWide := p.difference(x, y)
	slack, small := k.Sub(p.model.Value(term.Int{Plus: x, Minus: y})).Small()
	if tooWide || !small || slack < 0 || slack > maxSlack {
		p.tooWide = true
		return
	}
	p.rows = append(p.rows, row{addends: addends, slack: slack})
}

// Solution is optimal values.
type Solution struct {
	Moves map[term.ID]int64 // from the model's, by variable
	Gain  num.Int           // by which the cost has fallen
}

// Solve makes the cost least, or fails with an error of package graph or of ctx. It has to do something about the rows
// that are no differences. With relax it drops them, which gives a bound. Otherwise it pins their variables, which gives a solution.
// It rewrites the rows, so a Program can be solved only once.
func (p *Program) Solve(ctx context.Context, relax bool) (Solution, error) {
	if p.tooWide {
		return Solution{}, graph.ErrTooWide
	}
	n := newNetwork(p)
	n.eliminate()
	for _, r := range n.rows {
		if !r.gone && !n.addRow(r) {
			p.Exact = false
			for i := 0; !relax && i < len(r.addends); i++ {
				n.pin(r.addends[i].variable)
			}
		}
	}
	moves, err := n.solve(ctx)
	const workPerRow, stepsPerWork = 4, 16
	p.Work = workPerRow*uint64(len(p.rows)) + n.Steps/stepsPerWork
	if err != nil {
		return Solution{}, err
	}
	s := Solution{Moves: make(map[term.ID]int64, len(moves))}
	for v, move := range moves {
		s.Moves[p.ids[v]] = move
	}
	for _, a := range p.cost {
		s.Gain = s.Gain.Sub(num.Of(a.coefficient).Mul(num.Of(moves[a.variable])))
	}
	return s, nil
}

// Apply gives m the values of the model that the Program was for, with the moves.
func (s Solution) Apply(store *term.Store, from, m *term.Model) {
	from.CopyTo(m)
	for id, move := range s.Moves {
		if store.Kind(id) == term.IntVar {
			m.SetInt(id, from.Value(term.Int{Plus: id}).Add(num.Of(move)))
		}
	}
}
