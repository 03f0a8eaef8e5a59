// Package relaxation bounds terms from below without search, by the differences and resources that hold outright.
package relaxation

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/implicant"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Relaxation is a problem without its choices. A nil bound is infinite.
type Relaxation struct {
	*implicant.Implicant
	reversed *graph.Network
	paths    map[source]map[int32]num.Int
	known    map[side]*num.Int
	depth    int // of least
}

// side is a node, or its negative.
type side struct {
	id       term.ID
	negative bool
}

// source is where paths start, or in the reversed network where they end.
type source struct {
	node     int32
	reversed bool
}

// New needs a model of the differences among the formulas. Once ctx has ended, it finds no bound.
func New(ctx context.Context, store *term.Store, model *term.Model, formulas []term.Ref) *Relaxation {
	r := &Relaxation{Implicant: implicant.New(ctx, store, model), paths: map[source]map[int32]num.Int{}, known: map[side]*num.Int{}}
	r.Loose = true
	for _, c := range store.ConjunctsOf(formulas...) {
		switch kind := r.Store.Kind(c.ID()); {
		case r.Interrupted():
		case kind == term.Le || kind == term.Eq && !c.Negated():
			r.AddAtom(c)
		case kind == term.Ite:
			r.addHull(c)
		case kind == term.Resource && !c.Negated():
			r.Resources = append(r.Resources, c.ID())
		}
	}
	r.reversed = r.Reversed()
	r.linkSums()
	return r
}

// Minimum returns a lower bound of a term, or nil.
func (r *Relaxation) Minimum(goal term.Int) *num.Int {
	if r.Interrupted() {
		return nil
	}
	x, y, slope := r.Store.Difference(goal)
	least := r.Gap(y, x, x == term.Zero)
	if r.Store.Kind(x).IsDefined() || r.Store.Kind(y).IsDefined() {
		least = Greater(least, plus(r.least(side{x, false}), r.least(side{y, true})))
	}
	for _, id := range r.Resources {
		least = Greater(least, r.energy(r.Store.Tasks(id), y, x))
	}
	if least == nil {
		return nil
	}
	// The goal is as far above its least value as the model's difference is above its own.
	excess := r.Model.Value(term.Int{Plus: x, Minus: y}).Sub(*least)
	return new(r.Model.Value(goal).Sub(slope.Mul(excess)))
}

// Range returns the least and the greatest value of a variable.
func (r *Relaxation) Range(id term.ID) (low, high *num.Int) {
	if negated := r.least(side{id, true}); negated != nil {
		high = new(negated.Neg())
	}
	return r.least(side{id, false}), high
}

// addHull takes an ite over bounds of one difference, which is what start + (ite p 7 16) ≤ end comes to.
func (r *Relaxation) addHull(ite term.Ref) {
	const most = 64 // parts; a larger one is no short list of durations
	var ends [2]term.ID
	var limits [2][]num.Int // of the difference, and of its negative
	cases := 0
	for todo, i := []term.Ref{ite}, 0; i < len(todo); i++ {
		c := todo[i]
		switch kind := r.Store.Kind(c.ID()); {
		case kind == term.Ite && len(todo) < most:
			todo = append(todo, r.Store.Args(c.ID())[1]^c&1, r.Store.Args(c.ID())[2]^c&1)
			continue
		case kind != term.Le && (kind != term.Eq || c.Negated()):
			return
		}
		x, y, k := r.Store.Atom(c.ID())
		cases++
		if cases > 1 && ends != [2]term.ID{x, y} {
			return
		}
		ends = [2]term.ID{x, y}
		switch {
		case c.Negated():
			limits[1] = append(limits[1], num.Of(-1).Sub(k))
		case r.Store.Kind(c.ID()) == term.Eq:
			limits[0], limits[1] = append(limits[0], k), append(limits[1], k.Neg())
		default:
			limits[0] = append(limits[0], k)
		}
	}
	for i, list := range limits {
		if len(list) == cases {
			r.Add(ends[i], ends[1-i], slices.MaxFunc(list, num.Int.Cmp))
		}
	}
}

// shortSum is the most operands of one that is read once for each of its uses.
const shortSum = 16

func (r *Relaxation) isLongSum(id term.ID) bool {
	if kind := r.Store.Kind(id); kind != term.Sum && kind != term.Count {
		return false
	}
	operands, _ := r.Store.Operands(id)
	return len(operands) > shortSum
}

// linkSums adds the edges that a sum implies, such as start + duration ≥ start + the least duration.
func (r *Relaxation) linkSums() {
	var links []Link
	for _, id := range r.IDs {
		if r.Store.Kind(id) != term.Sum || r.isLongSum(id) || r.Interrupted() {
			continue
		}
		operands, constant := r.Store.Operands(id)
		for i, m := range operands {
			if _, known := r.Nodes[m.ID]; known && m.Coefficient == num.One {
				if rest := r.leastOfSum(slices.Concat(operands[:i], operands[i+1:]), constant, false); rest != nil {
					links = append(links, Link{m.ID, id, *rest})
				}
			}
		}
	}
	r.AddLinks(links)
}

// Link says that To is at least Gap after From.
type Link struct {
	From, To term.ID
	Gap      num.Int
}

// AddLinks takes some that follow from the formulas.
func (r *Relaxation) AddLinks(links []Link) {
	if len(links) == 0 {
		return
	}
	for _, l := range links {
		r.Add(l.From, l.To, l.Gap.Neg())
	}
	r.reversed = r.Reversed()
	clear(r.paths)
	clear(r.known)
}

// maxSources bounds the memory of the paths, where many goals each have their own.
const maxSources = 64

// Gap returns the least of to - from. It keeps all the paths of from, or else those of to.
func (r *Relaxation) Gap(from, to term.ID, keepTo bool) *num.Int {
	if from == to {
		return new(num.Int)
	}
	u, hasFrom := r.Nodes[from]
	v, hasTo := r.Nodes[to]
	if !hasFrom || !hasTo {
		return nil
	}
	network := &r.Network
	if keepTo {
		network, u, v = r.reversed, v, u
	}
	paths, known := r.paths[source{u, keepTo}]
	if !known {
		if len(r.paths) >= maxSources {
			clear(r.paths)
		}
		paths = network.Distances(u)
		r.paths[source{u, keepTo}] = paths
	}
	if distance, reached := paths[v]; reached {
		return new(distance.Neg())
	}
	return nil
}

// maxDepth keeps the stack of least to a few megabytes. Deeper parts have only the bounds that edges give.
const maxDepth = 10_000

// least takes the better of what the edges say about a node, and what its parts allow.
func (r *Relaxation) least(s side) *num.Int {
	bound, known := r.known[s]
	if known {
		return bound
	}
	r.depth++
	defer func() { r.depth-- }()
	switch kind := r.Store.Kind(s.id); {
	case r.depth > maxDepth || r.Interrupted():
	case kind == term.Choice:
		ite := r.Store.Branches(s.id)
		a, b := r.leastOfBranch(ite.Then, s.negative), r.leastOfBranch(ite.Else, s.negative)
		switch extremum := r.Store.Extremum(s.id); {
		case extremum != 0 && s.negative == (extremum < 0):
			bound = Greater(a, b)
		case a != nil && (b == nil || b.Cmp(*a) < 0):
			bound = b
		default:
			bound = a
		}
	case kind.IsSum():
		operands, constant := r.Store.Operands(s.id)
		bound = r.leastOfSum(operands, constant, s.negative)
	}
	if s.negative {
		bound = Greater(bound, r.Gap(s.id, term.Zero, true))
	} else {
		bound = Greater(bound, r.Gap(term.Zero, s.id, false))
	}
	r.known[s] = bound
	return bound
}

func (r *Relaxation) leastOfBranch(t term.Int, negative bool) *num.Int {
	return r.leastOfSum([]term.Monomial{{ID: t.Plus, Coefficient: num.One}}, num.Of(t.K), negative)
}

func (r *Relaxation) leastOfSum(monomials []term.Monomial, total num.Int, negative bool) *num.Int {
	if negative {
		total = total.Neg()
	}
	for _, m := range monomials {
		least := r.least(side{m.ID, negative != (m.Coefficient.Sign() < 0)})
		if least == nil {
			return nil
		}
		total = total.Add(least.Mul(m.Coefficient.Abs()))
	}
	return &total
}

func plus(a, b *num.Int) *num.Int {
	if a == nil || b == nil {
		return nil
	}
	return new(a.Add(*b))
}

// Greater returns the higher of two lower bounds.
func Greater(a, b *num.Int) *num.Int {
	if a == nil || b != nil && b.Cmp(*a) > 0 {
		return b
	}
	return a
}
