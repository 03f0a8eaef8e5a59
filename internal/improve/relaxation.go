package improve

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/term"
)

// relaxation bounds terms from below without search, by the differences and
// resources that hold outright. A nil bound is infinite.
type relaxation struct {
	*implicant
	reversed *exact.Network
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

// relax needs a model of the differences among the formulas.
func (e optimiser) relax(ctx context.Context, formulas []term.Ref) *relaxation {
	r := &relaxation{implicant: e.newImplicant(), paths: map[source]map[int32]num.Int{}, known: map[side]*num.Int{}}
	r.loose, r.Interrupted = true, func() bool { return ctx.Err() != nil }
	shared := map[term.ID]bool{}
	for _, formula := range formulas {
		for _, c := range r.store.Conjuncts(nil, formula, shared) {
			switch kind := r.store.Kind(c.ID()); {
			case r.Interrupted():
			case kind == term.Le || kind == term.Eq && !c.Negated():
				r.addAtom(c)
			case kind == term.Ite:
				r.addHull(c)
			case kind == term.Resource && !c.Negated():
				r.resources = append(r.resources, c.ID())
			}
		}
	}
	r.reversed = r.Reversed()
	r.linkSums()
	return r
}

// minimum returns a lower bound of a term, or nil.
func (r *relaxation) minimum(goal term.Int) *num.Int {
	if r.Interrupted() {
		return nil
	}
	x, y, slope := r.store.Difference(goal)
	least := r.gap(y, x, x == term.Zero)
	if r.store.Kind(x).IsDefined() || r.store.Kind(y).IsDefined() {
		least = greater(least, plus(r.least(side{x, false}), r.least(side{y, true})))
	}
	for _, id := range r.resources {
		least = greater(least, r.energy(r.store.Tasks(id), y, x))
	}
	if least == nil {
		return nil
	}
	// The goal is as far above its least value as the model's difference is above its own.
	excess := r.model.Value(term.Int{Plus: x, Minus: y}).Sub(*least)
	return new(r.model.Value(goal).Sub(slope.Mul(excess)))
}

// addHull takes an ite over bounds of one difference, which is what start + (ite p 7 16) ≤ end comes to.
func (r *relaxation) addHull(ite term.Ref) {
	const most = 64 // parts
	var ends [2]term.ID
	var limits [2][]num.Int // of the difference, and of its negative
	cases := 0
	for todo, i := []term.Ref{ite}, 0; i < len(todo); i++ {
		c := todo[i]
		switch kind := r.store.Kind(c.ID()); {
		case kind == term.Ite && len(todo) < most:
			todo = append(todo, r.store.Args(c.ID())[1]^c&1, r.store.Args(c.ID())[2]^c&1)
			continue
		case kind != term.Le && (kind != term.Eq || c.Negated()):
			return
		}
		x, y, k := r.store.Atom(c.ID())
		if cases++; cases > 1 && ends != [2]term.ID{x, y} {
			return
		}
		switch ends = [2]term.ID{x, y}; {
		case c.Negated():
			limits[1] = append(limits[1], num.Of(-1).Sub(k))
		case r.store.Kind(c.ID()) == term.Eq:
			limits[0], limits[1] = append(limits[0], k), append(limits[1], k.Neg())
		default:
			limits[0] = append(limits[0], k)
		}
	}
	for i, list := range limits {
		if len(list) == cases {
			r.add(ends[i], ends[1-i], slices.MaxFunc(list, num.Int.Cmp))
		}
	}
}

// shortSum is the most operands of one that is read once for each of its uses.
const shortSum = 16

func (r *relaxation) isLongSum(id term.ID) bool {
	if kind := r.store.Kind(id); kind != term.Sum && kind != term.Count {
		return false
	}
	operands, _ := r.store.Operands(id)
	return len(operands) > shortSum
}

// linkSums adds the edges that a sum implies, such as start + duration ≥ start + the least duration.
func (r *relaxation) linkSums() {
	var edges []exact.Edge
	for node, id := range r.ids {
		if r.store.Kind(id) != term.Sum || r.isLongSum(id) || r.Interrupted() {
			continue
		}
		operands, constant := r.store.Operands(id)
		for i, m := range operands {
			if from, known := r.nodes[m.ID]; known && m.Coefficient == num.One {
				if rest := r.leastOfSum(slices.Concat(operands[:i], operands[i+1:]), constant, false); rest != nil {
					edges = append(edges, exact.Edge{From: from, To: int32(node), Weight: rest.Neg()})
				}
			}
		}
	}
	if len(edges) == 0 {
		return
	}
	for _, e := range edges {
		r.Link(e)
	}
	r.reversed = r.Reversed()
	clear(r.paths)
	clear(r.known)
}

// maxSources bounds the memory of the paths, where many goals each have their own.
const maxSources = 64

// gap returns the least of to - from. It keeps all the paths of from, or else those of to.
func (r *relaxation) gap(from, to term.ID, keepTo bool) *num.Int {
	if from == to {
		return new(num.Int)
	}
	u, hasFrom := r.nodes[from]
	v, hasTo := r.nodes[to]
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
func (r *relaxation) least(s side) *num.Int {
	bound, known := r.known[s]
	if known {
		return bound
	}
	r.depth++
	defer func() { r.depth-- }()
	switch kind := r.store.Kind(s.id); {
	case r.depth > maxDepth || r.Interrupted():
	case kind == term.Choice:
		ite := r.store.Branches(s.id)
		a, b := r.leastOfBranch(ite.Then, s.negative), r.leastOfBranch(ite.Else, s.negative)
		switch extremum := r.store.Extremum(s.id); {
		case extremum != 0 && s.negative == (extremum < 0):
			bound = greater(a, b)
		case a != nil && (b == nil || b.Cmp(*a) < 0):
			bound = b
		default:
			bound = a
		}
	case kind.IsSum():
		operands, constant := r.store.Operands(s.id)
		bound = r.leastOfSum(operands, constant, s.negative)
	}
	if s.negative {
		bound = greater(bound, r.gap(s.id, term.Zero, true))
	} else {
		bound = greater(bound, r.gap(term.Zero, s.id, false))
	}
	r.known[s] = bound
	return bound
}

func (r *relaxation) leastOfBranch(t term.Int, negative bool) *num.Int {
	return r.leastOfSum([]term.Monomial{{ID: t.Plus, Coefficient: num.One}}, num.Of(t.K), negative)
}

func (r *relaxation) leastOfSum(monomials []term.Monomial, total num.Int, negative bool) *num.Int {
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

// load is a task that takes its work between a head after one time and a tail before another.
type load struct {
	margins [2]num.Int
	work    num.Int
}

// energy bounds to - from by the time that a resource needs for the tasks between them.
func (r *relaxation) energy(resource *term.Limited, from, to term.ID) (bound *num.Int) {
	var loads []load
	for _, t := range resource.Tasks {
		if t.Present != term.True || t.Endless || r.Interrupted() {
			continue
		}
		// A task that may be longer counts with its first part alone.
		duration, head, rest := r.duration(&t), r.gap(from, t.Start.Plus, false), r.gap(t.Start.Plus, to, true)
		if duration == nil || duration.Sign() <= 0 || head == nil {
			continue
		}
		tail := greater(plus(rest, new(duration.Add(num.Of(t.Start.K)).Neg())), plus(r.gap(t.End.Plus, to, true), new(num.Of(-t.End.K))))
		if tail != nil {
			loads = append(loads, load{[2]num.Int{head.Add(num.Of(t.Start.K)), *tail}, duration.Mul(num.Of(t.Demand))})
		}
	}
	for sorted := range 2 { // the sets with the largest heads, and then those with the largest tails
		slices.SortFunc(loads, func(a, b load) int { return b.margins[sorted].Cmp(a.margins[sorted]) })
		var work, other num.Int
		for i, l := range loads {
			if work = work.Add(l.work); i == 0 || l.margins[1-sorted].Cmp(other) < 0 {
				other = l.margins[1-sorted]
			}
			span := work.Add(num.Of(resource.Capacity - 1)).Div(num.Of(resource.Capacity))
			bound = greater(bound, new(l.margins[sorted].Add(span).Add(other)))
		}
	}
	return bound
}

// duration also follows one edge back from the end, which finds d in end = start + d.
func (r *relaxation) duration(t *term.Task) *num.Int {
	since := func(id term.ID, slack num.Int) *num.Int {
		if r.isLongSum(id) || r.isLongSum(t.Start.Plus) {
			return nil
		}
		monomials, constant := r.store.Linear(term.Int{Plus: id, Minus: t.Start.Plus})
		return r.leastOfSum(monomials, constant.Add(num.Of(t.End.K-t.Start.K)).Sub(slack), false)
	}
	if duration, fixed := t.Duration(); fixed {
		return new(num.Of(duration))
	}
	const fewEdges = 16
	least := since(t.End.Plus, num.Int{})
	if end, known := r.nodes[t.End.Plus]; known {
		edges := r.reversed.From(end)
		for _, e := range edges[:min(len(edges), fewEdges)] {
			least = greater(least, since(r.ids[e.To], e.Weight))
		}
	}
	return least
}

func plus(a, b *num.Int) *num.Int {
	if a == nil || b == nil {
		return nil
	}
	return new(a.Add(*b))
}
