// Package matrix is difference logic over a table of all shortest paths, for
// small dense problems. Each new edge updates the table in at most quadratic
// time, and every edge that it rules out is found at once.
package matrix

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// maxPath is the longest path allowed. Distances take 32 bits, to keep the table in cache.
const maxPath = 1 << 27

const (
	unreachable = 1 << 29
	none        = -1
)

type edge struct {
	guard    dpllt.Lit
	from, to int32
	weight   int32
}

func (e edge) cite(r *dpllt.Reason) {
	r.Cite(e.guard, idl.Node(e.from).View(), idl.Node(e.to).View(), int64(e.weight))
}

type cell struct {
	alarm   int32 // a distance below this rules out an edge in the other direction
	silence int32 // a distance below this has ruled them all out
	latest  int32 // the change that set distance
}

// change is one entry in the history of a cell.
type change struct {
	cell     int32
	old      int32 // distance
	previous int32 // change of the same cell
	via      int32 // the edge that the new path goes through
}

// table holds the distances for a fixed set of edges.
type table struct {
	sat *dpllt.Solver
	id  dpllt.TheoryID
	n   int32

	edges    []edge    // by to, then from, then weight
	against  []int32   // by cell: where the edges in the other direction start
	guarded  [][]int32 // by literal
	cells    []cell
	distance []int32 // by cell, apart from the rest because the scans read nothing else

	changes          []change
	head             int // the trail is read up to here
	saved            []int
	alarms           []int32  // the changes that may rule out an edge
	sources, targets []target // the rows and columns that a new edge improves

	// relaxed counts the cells visited, and implied the guards made false.
	relaxed, implied uint64
}

type target struct{ node, distance int32 }

// newTable adds the theory of the edges to the search.
func newTable(sat *dpllt.Solver, edges []idl.Edge) *table {
	n := int32(sat.NumInts())
	t := &table{sat: sat, n: n, cells: make([]cell, n*n), against: make([]int32, n*n+1), guarded: make([][]int32, 2*sat.NumVars())}
	t.distance, t.sources, t.targets = make([]int32, n*n), make([]target, n), make([]target, n)
	for _, e := range edges {
		t.edges = append(t.edges, edge{e.Guard, int32(e.From), int32(e.To), int32(e.Weight)})
	}
	slices.SortStableFunc(t.edges, func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.from, b.from), cmp.Compare(a.weight, b.weight))
	})
	for c := range t.cells {
		t.cells[c], t.distance[c] = cell{-unreachable, unreachable, none}, unreachable
	}
	for i := range n {
		t.distance[i*n+i] = 0
	}
	var pool slab.Pool[int32]
	for id, e := range t.edges {
		c := e.to*n + e.from
		t.against[c+1]++
		t.cells[c].alarm = max(t.cells[c].alarm, -e.weight)
		t.cells[c].silence = min(t.cells[c].silence, -e.weight)
		pool.Append(&t.guarded[e.guard], int32(id))
	}
	for c := range t.cells {
		t.against[c+1] += t.against[c]
	}
	t.id = sat.AddTheory(t)
	return t
}

// value returns the value of a node in a model of the active edges.
func (t *table) value(node idl.Node) int64 {
	var value int32
	for i := int32(0); int32(node) < t.n && i < t.n; i++ {
		value = max(value, -t.distance[i*t.n+int32(node)])
	}
	return int64(value)
}

// Propagate activates edges until one implies something, since clauses are cheaper.
func (t *table) Propagate() bool {
	for trail := t.sat.Trail(); t.head < len(trail) && len(trail) == len(t.sat.Trail()); t.head++ {
		if t.sat.Interrupted() {
			break
		}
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

// activate needs no test for a cycle, since any edge that would close one has
// had its guard made false. Its loops always write, and advance only on a hit,
// because their comparisons are too random to predict.
func (t *table) activate(id int32) bool {
	e, n, distance := t.edges[id], t.n, t.distance
	tail, head := distance[e.from*n:][:n], distance[e.to*n:][:n]
	if tail[e.to] <= e.weight || id > t.against[e.to*n+e.from] && t.sat.IsTrue(t.edges[id-1].guard) {
		return true // a path, or a tighter edge on the trail, says as much
	}
	sources, targets, rows, columns := t.sources, t.targets, 0, 0
	for j, d := range head {
		targets[columns] = target{int32(j), e.weight + d}
		columns += below(e.weight+d, tail[j]) & below(d, unreachable)
	}
	for start := int32(0); int(start) < len(distance); start += n {
		d := distance[start+e.from]
		sources[rows] = target{start, d}
		rows += below(d+e.weight, distance[start+e.to]) & below(d, unreachable)
	}

	first := len(t.changes)
	changes := slab.Room(t.changes, rows*columns)[:first+rows*columns]
	last := first
	for _, source := range sources[:rows] {
		for _, target := range targets[:columns] {
			c, d := source.node+target.node, source.distance+target.distance
			old := distance[c]
			changes[last].cell, changes[last].old = c, old
			distance[c] = min(old, d)
			last += below(d, old)
		}
	}
	t.changes = changes[:last]
	t.relaxed += uint64(rows * columns)

	alarms, ringing := slab.Room(t.alarms[:0], last-first)[:last-first], 0
	for i := first; i < last; i++ {
		ch := &changes[i]
		c := &t.cells[ch.cell]
		ch.previous, ch.via, c.latest = c.latest, id, int32(i)
		alarms[ringing] = int32(i)
		ringing += below(distance[ch.cell], c.alarm) & below(c.silence, ch.old+1)
	}
	t.alarms = alarms
	for _, i := range alarms[:ringing] {
		if ch := changes[i]; !t.refute(ch.cell, ch.old, distance[ch.cell]) {
			return false
		}
	}
	return true
}

// below returns 1 if a < b, and 0 otherwise.
func below(a, b int32) int { return int(uint32(a-b) >> 31) }

// refute rules out the edges that close a negative cycle with the new distance of a cell.
func (t *table) refute(c, old, distance int32) bool {
	for id := t.against[c]; id < t.against[c+1] && t.edges[id].weight+distance < 0; id++ {
		if e := t.edges[id]; e.weight+old >= 0 && !t.sat.IsTrue(e.guard.Not()) {
			t.implied++
			if !t.sat.Imply(e.guard.Not(), t.id, uint32(id)) {
				return false
			}
		}
	}
	return true
}

func (t *table) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	e := t.edges[hint]
	e.cite(r)
	t.addPath(r, e.to, e.from, -e.weight-1)
}

// addPath adds the oldest path that is no longer than limit, and returns its length.
func (t *table) addPath(r *dpllt.Reason, from, to, limit int32) int32 {
	if from == to {
		return 0
	}
	at := t.cells[from*t.n+to].latest
	for t.changes[at].old <= limit {
		at = t.changes[at].previous
	}
	e := t.edges[t.changes[at].via]
	r.Add(e.guard)
	e.cite(r)
	length := e.weight + t.addPath(r, from, e.from, limit-e.weight-t.distanceBefore(e.to, to, at))
	return length + t.addPath(r, e.to, to, limit-length)
}

func (t *table) distanceBefore(from, to, when int32) int32 {
	distance := t.distance[from*t.n+to]
	for at := t.cells[from*t.n+to].latest; at > when; at = t.changes[at].previous {
		distance = t.changes[at].old
	}
	return distance
}

func (t *table) Save() { t.saved = append(t.saved, len(t.changes)) }

func (t *table) Restore(height int) {
	undone := t.changes[t.saved[height]:]
	for i := len(undone) - 1; i >= 0; i-- {
		ch := &undone[i]
		t.distance[ch.cell], t.cells[ch.cell].latest = ch.old, ch.previous
	}
	t.changes, t.saved, t.head = t.changes[:t.saved[height]], t.saved[:height], len(t.sat.Trail())
}
