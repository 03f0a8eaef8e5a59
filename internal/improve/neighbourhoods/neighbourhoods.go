// Package neighbourhoods is large neighbourhood search. It frees some variables, keeps the
// orders that the model has chosen among the others, and searches briefly. It reads
// those off the atoms and resources, so it needs no particular objective or shape.
package neighbourhoods

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/implicant"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("neighbourhoods"), ForObjective: func(o *improve.Objective) *improve.Job {
	n := &neighbourhoods{Objective: o, random: rand.New(rand.NewPCG(o.Seed(), 2)), sizes: slices.Repeat([]float64{firstSize}, kinds)}
	return &improve.Job{Turn: n.turn, Floor: share, Heuristic: true, Wait: o.Pass() + improve.HeadStart}
}}

type neighbourhoods struct {
	*improve.Objective
	random *rand.Rand
	sizes  []float64 // the fraction of the variables that each kind frees

	seen    int                  // the model that the rest is for
	chosen  *implicant.Implicant // without the atoms that hold outright
	edges   []graph.Edge
	byValue []int32   // the nodes that have choices
	near    [][]int32 // by node
}

// The kinds of neighbourhood.
const (
	timeWindow = iota
	scattered
	connected // tasks that compete with each other, such as those of a few machines
	kinds
)

const (
	// Its gains come singly after many failures, so it has to keep trying between them.
	share = 0.25
	// A size grows when a neighbourhood is searched through and shrinks when the limit strikes, so that half of them are.
	firstSize, growth, largestSize = 0.15, 1.08, 0.95
	// With fewer free variables, there is no order to change.
	fewestFree = 4
	// Many short searches find more than a few long ones.
	conflicts = 200
	// Of the chosen atoms at each end of a variable, the tightest few imply most others.
	keptPerEnd = 3
	// Encoding an order takes about as long as so many propagations, and a propagation as long as a look at so many orders.
	workPerOrder = 8
)

// With fewer variables, a neighbourhood is hardly easier than the whole.
var fewestVariables = build.Threshold(24, 4)

func (n *neighbourhoods) turn(ctx context.Context, _ uint64) (report improve.Report, err error) {
	if n.seen != n.Models {
		n.seen, report.Work = n.Models, uint64(n.Store().Len())
		n.study(ctx)
	}
	if len(n.byValue) < fewestVariables {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	defer n.Scope()()
	kind := n.random.IntN(kinds)
	report.Work += uint64(len(n.edges)/workPerOrder + workPerOrder*n.keepAllBut(n.choose(kind)))
	sat, err := n.Check(ctx, n.Query().Within(conflicts))
	switch {
	case sat:
	case err != nil:
		n.sizes[kind] = max(n.sizes[kind]/growth, fewestFree/float64(len(n.byValue)))
	default:
		n.sizes[kind] = min(n.sizes[kind]*growth, largestSize)
	}
	report.Outcome = improve.OutcomeOf(sat, err, false)
	return report, err
}

func (n *neighbourhoods) study(ctx context.Context) {
	c, conjuncts := implicant.New(ctx, n.Store(), n.Model()), n.Store().ConjunctsOf(n.Constraints()...)
	c.Unchained = true
	for _, r := range conjuncts {
		if d, ok := n.Store().Literal(r); ok && d.Relation != term.Distinct {
			c.Skip(r)
		}
	}
	c.Justify(conjuncts...)
	n.chosen, n.edges = c, slices.Collect(c.Edges)
	slices.SortStableFunc(n.edges, func(a, b graph.Edge) int { return c.Slack(a).Cmp(c.Slack(b)) })
	links := slices.Clone(n.edges)
	for _, id := range c.Resources {
		c.Chain(id, nil, func(x, y term.ID, _ int64) { links = append(links, graph.Edge{From: c.Node(x), To: c.Node(y)}) })
	}
	n.near, n.byValue = make([][]int32, len(c.IDs)), n.byValue[:0]
	for _, e := range links {
		if c.IDs[e.From] != term.Zero && c.IDs[e.To] != term.Zero {
			n.near[e.From], n.near[e.To] = append(n.near[e.From], e.To), append(n.near[e.To], e.From)
		}
	}
	for node, list := range n.near {
		if len(list) > 0 {
			n.byValue = append(n.byValue, int32(node))
		}
	}
	slices.SortFunc(n.byValue, func(a, b int32) int { return cmp.Or(c.Values[a].Cmp(c.Values[b]), cmp.Compare(a, b)) })
}

// choose returns the free variables, by node.
func (n *neighbourhoods) choose(kind int) []bool {
	free, count := make([]bool, len(n.near)), len(n.byValue)
	size := max(2, int(n.sizes[kind]*float64(count)))
	switch kind {
	case timeWindow:
		first := min(max(n.random.IntN(count)-size/2, 0), count-size)
		for _, node := range n.byValue[first : first+size] {
			free[node] = true
		}
	case scattered:
		for _, i := range n.random.Perm(count)[:size] {
			free[n.byValue[i]] = true
		}
	default:
		for queue := []int32(nil); size > 0; queue = queue[1:] {
			if len(queue) == 0 {
				queue = append(queue, n.byValue[n.random.IntN(count)])
			}
			if node := queue[0]; !free[node] {
				free[node], size, queue = true, size-1, append(queue, n.near[node]...)
			}
		}
	}
	return free
}

// keepAllBut asserts the orders among the other variables, and returns their number.
func (n *neighbourhoods) keepAllBut(free []bool) int {
	c, store := n.chosen, n.Store()
	var kept []term.Ref
	ends := make([][2]uint8, len(free))
	for _, e := range n.edges {
		from, to := &ends[e.From][0], &ends[e.To][1]
		if !free[e.From] && !free[e.To] && min(*from, *to) < keptPerEnd && c.IDs[e.From] != term.Zero && c.IDs[e.To] != term.Zero {
			*from, *to = min(*from+1, keptPerEnd), min(*to+1, keptPerEnd)
			kept = append(kept, store.NewAtom(term.Le, c.IDs[e.From], c.IDs[e.To], e.Weight))
		}
	}
	for _, id := range c.Resources {
		c.Chain(id, free, func(x, y term.ID, k int64) { kept = append(kept, store.NewAtom(term.Le, x, y, num.Of(k))) })
	}
	n.Assert(store.And(kept), false)
	return len(kept)
}
