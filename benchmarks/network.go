package benchmarks

import (
	"math"
	"slices"
)

// maxActivities bounds a project, whose distances take quadratic space and cubic time.
const maxActivities = 3000

// lag says that the start of to is at least length after the start of from.
type lag struct {
	from, to int
	length   int64
}

// network is the temporal part of a project. Node 0 is its start and the last node its end.
type network struct {
	nodes int
	lags  []lag
}

// readNetwork reads the successor lines of the activities and the two dummy nodes.
func readNetwork(in *records, activities int) network {
	n := network{nodes: activities + 2}
	for i := 0; i < n.nodes && in.ok(); i++ {
		in.next("the successors of activity %d", i)
		readActivity(in, i)
		successors := in.count("the number of successors", 0, maxConstant)
		first := len(n.lags)
		for k := 0; k < successors && in.ok(); k++ {
			n.lags = append(n.lags, lag{from: i, to: in.count("a successor", 0, n.nodes-1)})
		}
		for k := first; k < len(n.lags); k++ {
			n.lags[k].length = in.bracketed("a lag")
		}
	}
	return n
}

// readActivity reads the two numbers that open each line about an activity.
func readActivity(in *records, i int) {
	in.count("the activity's number", i, i)
	in.count("the number of modes", 1, 1)
}

// horizon bounds every start in some optimal schedule. Let each node cover the
// time of its duration and of its longest lag: where no node covers a time
// unit, all later starts can move one unit earlier.
func (n network) horizon(durations []int64) (total int64) {
	cover := make([]int64, n.nodes)
	copy(cover, durations)
	for _, l := range n.lags {
		cover[l.from] = max(cover[l.from], l.length)
	}
	for _, c := range cover {
		total += c
	}
	return total
}

// timeline holds the start variables and what the lags imply about them.
type timeline struct {
	starts []string
	least  [][]int64 // least[i][j] is the least value of starts[j] - starts[i]
}

// encode writes the whole problem, with resources adding the constraints other than lags.
func (n network) encode(s *script, durations []int64, makespan *int64, resources func(timeline)) {
	s.expect(unknown)
	starts := s.integers("s", n.nodes)
	lags, horizon, end := slices.Clone(n.lags), n.horizon(durations), n.nodes-1
	for _, l := range lags {
		s.assert(atLeast(starts[l.to], starts[l.from], l.length))
	}
	for i := 1; i < n.nodes; i++ {
		s.assert(and(atLeast(starts[i], starts[0], 0), atMost(starts[i], starts[0], horizon)))
		lags = append(lags, lag{0, i, 0}, lag{i, 0, -horizon})
	}
	if makespan != nil {
		lags = append(lags, lag{end, 0, -*makespan})
	}
	if s.globals {
		resources(timeline{starts: starts})
	} else if least, consistent := longestPaths(n.nodes, lags); consistent { // contradictory lags are unsatisfiable as they stand
		resources(timeline{starts, least})
	}
	s.solveSchedule(starts[0], starts[end], makespan)
}

// longestPaths is Floyd-Warshall. The lags must join node 0 to every node in both
// directions: its round comes first, and then no distance is infinite.
func longestPaths(nodes int, lags []lag) (least [][]int64, consistent bool) {
	least = make([][]int64, nodes)
	for i := range least {
		least[i] = slices.Repeat([]int64{math.MinInt64}, nodes)
		least[i][i] = 0
	}
	for _, l := range lags {
		least[l.from][l.to] = max(least[l.from][l.to], l.length)
	}
	for k, onward := range least {
		for i, row := range least {
			toK := row[k]
			for j, length := range onward {
				row[j] = max(row[j], toK+length)
			}
			// Stopping at the first positive cycle keeps the lengths from overflowing.
			if row[i] > 0 {
				return nil, false
			}
		}
	}
	return least, true
}

// condition is an atom and what the temporal constraints alone say about it.
type condition struct {
	atom              string
	certain, possible bool
}

// follows is the condition that j starts at least gap after i.
func (t timeline) follows(j, i int, gap int64) condition {
	c := condition{certain: t.least[i][j] >= gap, possible: -t.least[j][i] >= gap}
	if c.possible && !c.certain {
		c.atom = atLeast(t.starts[j], t.starts[i], gap)
	}
	return c
}

// either returns the atoms that can satisfy a or b, or reports that one is certain to.
func either(a, b condition) (atoms []string, certain bool) {
	if a.certain || b.certain {
		return nil, true
	}
	for _, c := range []condition{a, b} {
		if c.possible {
			atoms = append(atoms, c.atom)
		}
	}
	return atoms, false
}

func assertEither(s *script, a, b condition) {
	if atoms, certain := either(a, b); !certain {
		s.assert(or(atoms...))
	}
}
