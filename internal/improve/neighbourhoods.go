package improve

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/term"
)

// neighbourhoods is large neighbourhood search. It frees some variables, keeps the
// orders that the model has chosen among the others, and searches briefly. It reads
// those off the atoms and resources, so it needs no particular objective or shape.
type neighbourhoods struct {
	*descent
	random *rand.Rand
	sizes  [2 * kinds]float64 // the fraction of the variables that each kind frees, without and with pins

	seen    int        // the model that the rest is for
	chosen  *implicant // without the atoms that hold outright
	edges   []exact.Edge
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
	leastShare, mostShare   = 0.25, 4
	evenAt                  = 70 // variables, at which it gets as much time as the descent even without success
	growth, decay, mostFree = 1.08, 0.98, 0.95
	briefly                 = 200 // conflicts
	// Of the chosen atoms at each end of a variable, the tightest few imply most others.
	keptPerEnd = 3
	// With fewer variables, a neighbourhood is hardly easier than the whole.
	fewestVariables = 4 + min(20, headStart)
)

func (d *descent) newNeighbourhoods() *neighbourhoods {
	return &neighbourhoods{descent: d, random: rand.New(rand.NewPCG(d.Seed(), 2)), sizes: [...]float64{0.15, 0.15, 0.15, 0.15, 0.15, 0.15}, seen: -1}
}

func (n *neighbourhoods) turn(ctx context.Context, j *job) (sat, over bool, err error) {
	if n.seen != n.models {
		n.seen, j.extra = n.models, uint64(n.Store().Len())
		n.study(ctx)
		n.findChoices(ctx)
	}
	if len(n.byValue) < fewestVariables {
		j.share = 0
		return false, false, nil
	}
	// Pins help where the choices belong to tasks, and hinder where they stand for orders.
	kind := n.random.IntN(kinds)
	if len(n.choices.owners) > 0 && n.random.IntN(2) == 0 {
		kind += kinds
	}
	end, free, q := n.scope(), n.choose(kind), n.query()
	j.extra += uint64(len(n.edges)/8 + 8*n.keepAllBut(free))
	if kind >= kinds {
		n.pinAllBut(free)
	}
	sat, err = n.Check(ctx, q.Within(briefly))
	if !sat && err == nil && n.sidesteps && n.sidestep(free) {
		q.Assumptions = n.assumptions
		if moved, err := n.Check(ctx, q.Within(briefly/2)); moved || err != nil && !n.lostPatience(err) {
			end()
			n.sizes[kind] = min(n.sizes[kind]*growth, mostFree)
			return moved, false, err
		}
	}
	end()

	switch j.share = max(j.share*decay, n.leastShare()); {
	case sat:
		j.share = min(mostShare, 8*n.leastShare())
	case err == nil:
		n.sizes[kind] = min(n.sizes[kind]*growth, mostFree)
	default:
		n.sizes[kind] = max(n.sizes[kind]/growth, 4/float64(len(n.byValue)))
	}
	return sat, false, err
}

// leastShare grows with the problem, unless tabu search does the same work faster.
func (n *neighbourhoods) leastShare() float64 {
	share := min(mostShare, math.Pow(float64(len(n.byValue))/evenAt, 2))
	if n.hasTabu() {
		return min(share, n.tabu.share/3)
	}
	return share
}

func (n *neighbourhoods) study(ctx context.Context) {
	c := n.newImplicant()
	c.Interrupted, c.seen, c.unchained = func() bool { return ctx.Err() != nil }, make([]bool, n.Store().Len()), true
	shared := map[term.ID]bool{}
	for _, formula := range n.premises() {
		c.todo = n.Store().Conjuncts(c.todo, formula, shared)
	}
	for _, r := range c.todo {
		if d, ok := n.Store().Literal(r); ok && d.Relation != term.Distinct {
			c.seen[r.ID()] = true
		}
	}
	c.justify()
	n.chosen, n.edges = c, slices.Collect(c.Edges)
	slack := func(e exact.Edge) num.Int { return e.Weight.Sub(c.Values[e.From]).Add(c.Values[e.To]) }
	slices.SortStableFunc(n.edges, func(a, b exact.Edge) int { return slack(a).Cmp(slack(b)) })
	links := slices.Clone(n.edges)
	for _, id := range c.resources {
		c.chain(id, nil, func(x, y term.ID, _ int64) { links = append(links, exact.Edge{From: c.node(x), To: c.node(y)}) })
	}
	n.near, n.byValue = make([][]int32, len(c.ids)), n.byValue[:0]
	for _, e := range links {
		if c.ids[e.From] != term.Zero && c.ids[e.To] != term.Zero {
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
	switch kind % kinds {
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

// sidestep reverses a tight choice between free variables, for another model that is as good. It reports whether there is one to reverse.
func (n *neighbourhoods) sidestep(free []bool) bool {
	c, reversed, tight := n.chosen, term.True, 0
	for _, e := range n.edges {
		if e.Weight.Sub(c.Values[e.From]).Add(c.Values[e.To]).Sign() > 0 {
			break
		}
		if free[e.From] && free[e.To] {
			if tight++; n.random.IntN(tight) == 0 {
				reversed = n.Store().NewAtom(term.Le, c.ids[e.From], c.ids[e.To], e.Weight).Not()
			}
		}
	}
	n.Assert(reversed, false)
	return tight > 0
}

// keepAllBut asserts the orders among the other variables, and returns their number.
func (n *neighbourhoods) keepAllBut(free []bool) int {
	c, store := n.chosen, n.Store()
	var kept []term.Ref
	ends := make([][2]uint8, len(free))
	for _, e := range n.edges {
		from, to := &ends[e.From][0], &ends[e.To][1]
		if !free[e.From] && !free[e.To] && min(*from, *to) < keptPerEnd && c.ids[e.From] != term.Zero && c.ids[e.To] != term.Zero {
			*from, *to = min(*from+1, keptPerEnd), min(*to+1, keptPerEnd)
			kept = append(kept, store.NewAtom(term.Le, c.ids[e.From], c.ids[e.To], e.Weight))
		}
	}
	for _, id := range c.resources {
		c.chain(id, free, func(x, y term.ID, k int64) { kept = append(kept, store.NewAtom(term.Le, x, y, num.Of(k))) })
	}
	n.Assert(store.And(kept), false)
	return len(kept)
}

// pinAllBut asserts the choices of the other variables' tasks.
func (n *neighbourhoods) pinAllBut(free []bool) {
	var pins []term.Ref
	for _, id := range n.choices.variables {
		if owner := n.choices.owners[id]; owner != term.Zero {
			if node, known := n.chosen.nodes[owner]; known && !free[node] {
				pins = append(pins, n.Model().Pin(id))
			}
		}
	}
	n.Assert(n.Store().And(pins), false)
}
