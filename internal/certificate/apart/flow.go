package apart

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// network is the problem near the best model. Its values are moves from there, its hard arcs the differences
// that have no slack, and its other arcs the kinks of the cost. If no move gains, its flows are the multipliers.
type network struct {
	*Proof
	graph.Tension
	nodes   map[term.ID]int32
	scratch *term.Model
	curves  []curve // parallel to the first arcs
	rows
}

// curve is a term of the cost that depends on one difference, with its slope just below the model's value of that.
type curve struct {
	term.Monomial
	x, y  term.ID
	slope int64
	facts []term.Fact // that define it, if it is a variable
}

// maxSlope keeps the sum of all costs within a machine word.
const maxSlope = 1 << 32

// byFlow has a lemma for each curve: it lies above the tangent that the flow chooses.
func (p *Proof) byFlow(ctx context.Context, cost []term.Monomial) bool {
	n := &network{Proof: p, nodes: map[term.ID]int32{}, scratch: term.NewModel(p.w.Store)}
	n.readRows()
	if !n.addCosts(cost) {
		return false
	}
	var hard []*row // parallel to the arcs after those of the curves
	for _, r := range n.tight {
		if x, y, slope, ok := asDifference(n.shifted(r.monomials)); ok && slope == num.One && !r.gone {
			n.Arcs, hard = append(n.Arcs, graph.Arc{From: n.node(x), To: n.node(y), Penalty: graph.Hard}), append(hard, r)
		}
	}
	if _, err := n.Solve(ctx); err != nil { // every weight is zero, so any gain would have no end
		return false
	}
	for i, c := range n.curves {
		slope := num.Of(c.slope + n.Flows[i])
		p.claim([]term.Monomial{c.Monomial, {ID: c.x, Coefficient: slope.Neg()}, {ID: c.y, Coefficient: slope}}, c.facts)
	}
	for i, r := range hard {
		r.factor = num.Of(n.Flows[len(n.curves)+i])
	}
	for _, r := range n.tight {
		if r.factor.Sign() > 0 {
			p.addends = append(p.addends, r.addend)
		}
	}
	return true
}

func (n *network) addCosts(cost []term.Monomial) bool {
	return !slices.ContainsFunc(cost, func(m term.Monomial) bool {
		if n.w.Store.Kind(m.ID) == term.IntVar {
			return !n.addVariable(m)
		}
		return !n.addTerm(m)
	})
}

func (n *network) node(id term.ID) int32 {
	node, known := n.nodes[id]
	if !known {
		node = int32(len(n.Costs))
		n.nodes[id], n.Costs = node, append(n.Costs, 0)
	}
	return node
}

func (n *network) charge(x, y term.ID, slope num.Int) bool {
	from, to := n.node(x), n.node(y)
	small, _ := slope.Small()
	n.Costs[from] += small
	n.Costs[to] -= small
	return slope.Abs().Cmp(num.Of(maxSlope)) <= 0
}

// addCurve takes the slope above the model's value too.
func (n *network) addCurve(c curve, left, right num.Int) bool {
	rise, _ := right.Sub(left).Small()
	c.slope, _ = left.Small()
	n.Arcs, n.curves = append(n.Arcs, graph.Arc{From: n.node(c.x), To: n.node(c.y), Penalty: rise}), append(n.curves, c)
	return n.charge(c.x, c.y, left) && left.Cmp(right) <= 0 && right.Cmp(num.Of(maxSlope)) <= 0
}

// addTerm reports whether an ite is a curve that is convex at the model.
func (n *network) addTerm(m term.Monomial) bool {
	ends, ok := n.variablesOf(m.ID)
	if !ok {
		return false
	}
	var heights [3]num.Int
	for i := range heights {
		n.scratch.Clear()
		n.scratch.SetInt(ends[0], n.w.Best.Value(term.Int{Plus: ends[0], K: int64(i - 1)}))
		if ends[1] != term.Zero {
			n.scratch.SetInt(ends[1], n.w.Best.Value(term.Int{Plus: ends[1]}))
		}
		heights[i] = n.scratch.Value(term.Int{Plus: m.ID}).Mul(m.Coefficient)
	}
	return n.addCurve(curve{Monomial: m, x: ends[0], y: ends[1]}, heights[1].Sub(heights[0]), heights[2].Sub(heights[1]))
}

// variablesOf returns those of a small term over one or two integers. With one, the second is Zero.
func (n *network) variablesOf(id term.ID) (ends [2]term.ID, ok bool) {
	const maxNodes = 200
	store, nodes, found := n.w.Store, []term.ID{id}, 0
	for i := 0; i < len(nodes); i++ {
		switch kind := store.Kind(nodes[i]); {
		case len(nodes) > maxNodes || kind == term.BoolVar || kind == term.IntVar && found == len(ends):
			return ends, false
		case kind == term.IntVar:
			ends[found] = nodes[i]
			found++
		}
		store.Parts(nodes[i], func(part term.ID) {
			if part != term.Zero && len(nodes) <= maxNodes && !slices.Contains(nodes, part) {
				nodes = append(nodes, part)
			}
		})
	}
	return ends, found > 0
}
