package recognise

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/clique"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// conditionalPairs collects the clauses that order two tasks if both are present.
type conditionalPairs struct {
	store   *term.Store
	ranges  map[term.ID]Range
	numbers map[term.Task]int // of the tasks, without the constants of their ends
	tasks   []term.Task
	pairs   [][2]int
}

// Beyond these, the graph of the pairs would take too much memory.
const maxOptionalTasks, maxOptionalPairs = 1 << 13, 1 << 21

// FindOptionalMachines returns the sets of tasks that exclude each other while they are present. Two tasks are that if
// each has its own condition, or if two variables are equal: then there is a machine for each value.
func FindOptionalMachines(store *term.Store, facts []term.Fact) (machines []term.Limited) {
	c := conditionalPairs{store: store, ranges: FindRanges(store, term.Zero, facts), numbers: map[term.Task]int{}}
	for _, f := range facts {
		c.read(f.Formula)
	}
	g := clique.NewGraph(len(c.tasks))
	for _, p := range c.pairs {
		g.Connect(p[0], p[1])
	}
	const fewest = 3 // a pair says all about two
	for _, members := range g.Cover(fewest) {
		machine := term.Limited{Capacity: 1}
		for _, i := range members {
			machine.Tasks = append(machine.Tasks, c.tasks[i])
		}
		machines = append(machines, machine)
	}
	return machines
}

func (c *conditionalPairs) isFull() bool {
	return len(c.tasks)+2 > maxOptionalTasks || len(c.pairs) >= maxOptionalPairs
}

// literals returns those of a short clause, or nil.
func (c *conditionalPairs) literals(clause term.Ref) (literals []term.Ref) {
	const longest = 4
	for todo := []term.Ref{clause}; len(todo) > 0; todo = todo[1:] {
		r := todo[0]
		if !r.Negated() || c.store.Kind(r.ID()) != term.And {
			literals = append(literals, r)
			continue
		}
		if len(literals)+len(todo)+len(c.store.Args(r.ID())) > longest+1 {
			return nil
		}
		for _, arg := range c.store.Args(r.ID()) {
			todo = append(todo, arg.Not())
		}
	}
	return literals
}

func (c *conditionalPairs) read(clause term.Ref) {
	if !clause.Negated() || c.store.Kind(clause.ID()) != term.And || c.isFull() {
		return
	}
	var orders []term.Difference
	var conditions []term.Ref
	for _, l := range c.literals(clause) {
		if d, ok := c.store.Literal(l); ok && d.Relation == term.AtMost && d.X != term.Zero && d.Y != term.Zero && max(d.K, -d.K) < maxGap {
			orders = append(orders, d)
		} else {
			conditions = append(conditions, l.Not())
		}
	}
	if len(orders) != 2 || len(conditions) == 0 {
		return
	}
	// The task with the earlier start variable is taken to have the earlier condition. A wrong guess only hides a clique.
	slices.SortFunc(orders, func(a, b term.Difference) int { return cmp.Compare(b.Y, a.Y) })
	slices.SortFunc(conditions, func(a, b term.Ref) int { return cmp.Compare(c.subject(a), c.subject(b)) })
	if len(conditions) == 2 {
		c.add(orders, [2]term.Ref(conditions))
		return
	}
	if d, ok := c.store.Literal(conditions[0]); ok && d.Relation == term.Equal && d.K == 0 {
		c.addForEachValue(orders, min(d.X, d.Y), max(d.X, d.Y))
	}
}

// subject returns the variable of a condition.
func (c *conditionalPairs) subject(r term.Ref) term.ID {
	if d, ok := c.store.Literal(r); ok {
		return max(d.X, d.Y)
	}
	return r.ID()
}

func (c *conditionalPairs) addForEachValue(orders []term.Difference, x, y term.ID) {
	const mostValues = 64
	a, hasA := c.ranges[x]
	b, hasB := c.ranges[y]
	low, high := max(a.Low, b.Low), min(a.High, b.High)
	for value := low; hasA && hasB && high-low < mostValues && value <= high; value++ {
		c.add(orders, [2]term.Ref{c.store.NewAtom(term.Eq, x, term.Zero, num.Of(value)), c.store.NewAtom(term.Eq, y, term.Zero, num.Of(value))})
	}
}

// add gives a task the earliest end that any of its pairs has.
func (c *conditionalPairs) add(orders []term.Difference, present [2]term.Ref) {
	if c.isFull() {
		return
	}
	var pair [2]int
	for i, own := range orders {
		key := term.Task{Start: term.Int{Plus: orders[1-i].Y}, End: term.Int{Plus: own.X}, Demand: 1, Present: present[i]}
		number, known := c.numbers[key]
		if !known {
			number = len(c.tasks)
			c.numbers[key], c.tasks = number, append(c.tasks, key)
			c.tasks[number].End.K = -own.K
		}
		pair[i], c.tasks[number].End.K = number, min(c.tasks[number].End.K, -own.K)
	}
	if pair[0] != pair[1] {
		c.pairs = append(c.pairs, pair)
	}
}
