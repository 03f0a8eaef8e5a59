// Package matrix is difference logic over a table of all shortest paths, for
// small dense problems. Each new edge updates the table in at most quadratic
// time, and every edge that it rules out is found at once.
package matrix

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// MaxPath is the longest path allowed. Distances take 32 bits, to keep the table in cache.
const MaxPath = 1 << 27

const (
	unreachable = 1 << 29
	none        = -1
)

type edge struct {
	guard    dpllt.Lit
	from, to int32
	weight   int32
}

type cell struct {
	distance int32
	alarm    int32 // a distance below this rules out an edge in the other direction
	latest   int32 // the change that set distance
}

// change is one entry in the history of a cell.
type change struct {
	cell     int32
	old      int32 // distance
	previous int32 // change of the same cell
	via      int32 // the edge that the new path goes through
}

// Theory is the table for a fixed set of edges.
type Theory struct {
	sat *dpllt.Solver
	id  dpllt.TheoryID
	n   int32

	edges   []edge    // by to, then from, then weight
	against []int32   // by cell: where the edges in the other direction start
	guarded [][]int32 // by literal
	cells   []cell

	changes []change
	head    int // the trail is read up to here
	saved   []int
	targets []target

	// Relaxed counts the cells visited, and Implied the guards made false.
	Relaxed, Implied uint64
}

type target struct{ node, distance int32 }

// New adds the theory of the edges to the search.
func New(sat *dpllt.Solver, edges []idl.Edge) *Theory {
	n := int32(sat.NumInts())
	t := &Theory{sat: sat, n: n, cells: make([]cell, n*n), against: make([]int32, n*n+1), guarded: make([][]int32, 2*sat.NumVars())}
	for _, e := range edges {
		t.edges = append(t.edges, edge{e.Guard, int32(e.From), int32(e.To), int32(e.Weight)})
	}
	slices.SortStableFunc(t.edges, func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.from, b.from), cmp.Compare(a.weight, b.weight))
	})
	for c := range t.cells {
		t.cells[c] = cell{unreachable, -unreachable, none}
	}
	for i := range n {
		t.cells[i*n+i].distance = 0
	}
	var pool slab.Pool[int32]
	for id, e := range t.edges {
		c := e.to*n + e.from
		t.against[c+1]++
		t.cells[c].alarm = max(t.cells[c].alarm, -e.weight)
		pool.Append(&t.guarded[e.guard], int32(id))
	}
	for c := range t.cells {
		t.against[c+1] += t.against[c]
	}
	t.id = sat.AddTheory(t)
	return t
}

// Value returns the value of a node in a model of the active edges.
func (t *Theory) Value(node idl.Node) int64 {
	var value int32
	for i := int32(0); int32(node) < t.n && i < t.n; i++ {
		value = max(value, -t.cells[i*t.n+int32(node)].distance)
	}
	return int64(value)
}

// Propagate activates edges until one implies something, since clauses are cheaper.
func (t *Theory) Propagate() bool {
	for trail := t.sat.Trail(); t.head < len(trail) && len(trail) == len(t.sat.Trail()); t.head++ {
		if int(trail[t.head]) >= len(t.guarded) {
			continue
		}
		for _, id := range t.guarded[trail[t.head]] {
			if !t.activate(id) {
				return false
			}
		}
	}
	return true
}

// activate needs no test for a cycle, since any edge that would close one has had its guard made false.
func (t *Theory) activate(id int32) bool {
	e, n := t.edges[id], t.n
	tail, head := t.cells[e.from*n:][:n], t.cells[e.to*n:][:n]
	if tail[e.to].distance <= e.weight {
		return true
	}
	t.targets = t.targets[:0]
	for j := range head {
		if d := head[j].distance; d != unreachable && e.weight+d < tail[j].distance {
			t.targets = append(t.targets, target{int32(j), e.weight + d})
		}
	}
	for start := int32(0); int(start) < len(t.cells); start += n {
		row := t.cells[start:][:n]
		toTail := row[e.from].distance
		if toTail == unreachable || toTail+e.weight >= row[e.to].distance {
			continue
		}
		t.Relaxed += uint64(len(t.targets))
		for _, target := range t.targets {
			c, d := &row[target.node], toTail+target.distance
			if d >= c.distance {
				continue
			}
			t.changes = append(t.changes, change{start + target.node, c.distance, c.latest, id})
			old := c.distance
			c.distance, c.latest = d, int32(len(t.changes)-1)
			if d < c.alarm && !t.refute(start+target.node, old, d) {
				return false
			}
		}
	}
	return true
}

// refute rules out the edges that close a negative cycle with the new distance of a cell.
func (t *Theory) refute(c, old, distance int32) bool {
	for id := t.against[c]; id < t.against[c+1] && t.edges[id].weight+distance < 0; id++ {
		if e := t.edges[id]; e.weight+old >= 0 && !t.sat.IsTrue(e.guard.Not()) {
			t.Implied++
			if !t.sat.Imply(e.guard.Not(), t.id, uint32(id)) {
				return false
			}
		}
	}
	return true
}

// Explain implements dpllt.Theory.
func (t *Theory) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	e := t.edges[hint]
	t.addPath(r, e.to, e.from, -e.weight-1)
}

// addPath adds the oldest path that is no longer than limit, and returns its length.
func (t *Theory) addPath(r *dpllt.Reason, from, to, limit int32) int32 {
	if from == to {
		return 0
	}
	at := t.cells[from*t.n+to].latest
	for t.changes[at].old <= limit {
		at = t.changes[at].previous
	}
	e := t.edges[t.changes[at].via]
	r.Add(e.guard)
	length := e.weight + t.addPath(r, from, e.from, limit-e.weight-t.distanceBefore(e.to, to, at))
	return length + t.addPath(r, e.to, to, limit-length)
}

func (t *Theory) distanceBefore(from, to, when int32) int32 {
	c := t.cells[from*t.n+to]
	for ; c.latest > when; c.latest = t.changes[c.latest].previous {
		c.distance = t.changes[c.latest].old
	}
	return c.distance
}

// Save implements dpllt.Theory.
func (t *Theory) Save() { t.saved = append(t.saved, len(t.changes)) }

// Restore implements dpllt.Theory.
func (t *Theory) Restore(height int) {
	undone := t.changes[t.saved[height]:]
	for i := len(undone) - 1; i >= 0; i-- {
		c := &t.cells[undone[i].cell]
		c.distance, c.latest = undone[i].old, undone[i].previous
	}
	t.changes, t.saved, t.head = t.changes[:t.saved[height]], t.saved[:height], len(t.sat.Trail())
}
