package linear

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// propagation is the state that follows the trails.
type propagation struct {
	head     int // the trail is read up to here
	changes  dpllt.Cursor
	admitted int     // this many rows have been given their true literals
	queue    []int32 // of rows
	front    int
	epoch    uint64 // changes with each decision and backjump
	crawling bool   // a row has used up its moves
	pool     slab.Pool[occurrence]

	undo   []change
	causes []cause // a hint is an index here
	lows   []int64 // the lower bounds that a row's terms had in a run
}

// change undoes one step of a row.
type change struct {
	row  int32
	what int32 // a link, or one of the two below
	old  int64
}

const (
	gainedLit = -1 - iota
	scannedLits
)

// cause is the state of a row when it implied something.
type cause struct {
	row, trues, lows int32
	index            int32 // of the term or literal
}

func (t *theory) enqueue(index int32) {
	if r := &t.rows[index]; !r.queued {
		r.queued, t.queue = true, append(t.queue, index)
	}
}

// Propagate runs every row that is awake once, and then lets the clauses and edges have their turn.
func (t *theory) Propagate() bool {
	t.wake()
	for ; t.front < len(t.queue); t.front++ {
		index := t.queue[t.front]
		if !t.run(index) {
			return false
		}
		t.rows[index].queued = false
	}
	t.queue, t.front = t.queue[:0], 0
	return true
}

func (t *theory) wake() {
	for trail := t.Sat.Trail(); t.head < len(trail); t.head++ {
		if l := trail[t.head]; int(l) < len(t.onLit) {
			for _, o := range t.onLit[l] {
				if int(o.row) < t.admitted {
					t.gain(o)
				}
			}
		}
	}
	for ; t.admitted < len(t.rows); t.admitted++ {
		for i, w := range t.rows[t.admitted].lits {
			if t.Sat.IsTrue(w.lit) {
				t.gain(occurrence{int32(t.admitted), int32(i)})
			}
		}
		t.enqueue(int32(t.admitted))
	}
	for v, ok := t.Sat.NextChange(&t.changes); ok; v, ok = t.Sat.NextChange(&t.changes) {
		if int(v) < len(t.onView) {
			for _, index := range t.onView[v] {
				t.enqueue(index)
			}
		}
	}
}

func (t *theory) gain(o occurrence) {
	r := &t.rows[o.row]
	r.trues, r.trueWeight = append(r.trues, o.index), r.trueWeight+r.lits[o.index].weight
	t.undo = append(t.undo, change{row: o.row, what: gainedLit})
	t.enqueue(o.row)
}

func (t *theory) takeBack(to checkpoint) {
	for _, index := range t.queue[t.front:] {
		t.rows[index].queued = false
	}
	for i := len(t.undo) - 1; i >= to.undo; i-- {
		switch c, r := t.undo[i], &t.rows[t.undo[i].row]; c.what {
		case gainedLit:
			r.trues, r.trueWeight = r.trues[:len(r.trues)-1], r.trueWeight-r.lits[r.trues[len(r.trues)-1]].weight
		case scannedLits:
			r.scanned = int32(c.old)
		default:
			r.links[c.what].weight = c.old
		}
	}
	t.undo, t.causes, t.lows = t.undo[:to.undo], t.causes[:to.causes], t.lows[:to.lows]
	t.queue, t.front, t.head, t.changes, t.crawling = t.queue[:0], 0, len(t.Sat.Trail()), t.Sat.End(), false
	t.epoch++
}

// run propagates a row. A term without a lower bound has -Infinity in lows.
func (t *theory) run(index int32) bool {
	r := &t.rows[index]
	if r.IsSpent(t.epoch) && t.general && len(r.terms) > 1 {
		if !t.crawling {
			t.crawling = true
			t.Sat.Reschedule() // for the watchdog
		}
		return true
	}
	why, causes := cause{index, int32(len(r.trues)), int32(len(t.lows)), 0}, len(t.causes)
	slack, unbounded := r.max-r.trueWeight, 0
	for i, a := range r.terms {
		low := min(-t.Sat.Upper(a.view.Neg()), r.reach)
		if low < -r.reach {
			low, unbounded, why.index = -dpllt.Infinity, unbounded+1, int32(i)
		} else {
			slack -= a.coefficient * low
		}
		t.lows = append(t.lows, low)
	}
	t.steps += uint64(len(r.terms))
	before, ok := t.tightened+t.derived, true
	t.deriveEdges(index, t.lows[why.lows:])
	switch {
	case unbounded > 1 || len(r.terms) == 0:
	case unbounded == 1:
		ok = t.tighten(why, floorDiv(slack, r.terms[why.index].coefficient))
	case slack < 0:
		t.explain(why, -1, r.max+1, t.Sat.Conflict())
		ok = false
	default:
		ok = t.tightenAll(why, slack)
		t.forbidLits(why, slack)
	}
	if len(t.causes) == causes {
		t.lows = t.lows[:why.lows]
	}
	if t.tightened+t.derived > before {
		r.Count(t.epoch)
	}
	return ok
}

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -((-a + b - 1) / b)
	}
	return a / b
}

func (t *theory) tightenAll(why cause, slack int64) bool {
	for i, a := range t.rows[why.row].terms {
		room := slack
		if a.coefficient > 1 {
			room /= a.coefficient
		}
		why.index = int32(i)
		if !t.tighten(why, t.lows[int(why.lows)+i]+room) {
			return false
		}
	}
	return true
}

func (t *theory) tighten(why cause, limit int64) bool {
	b := dpllt.Bound{View: t.rows[why.row].terms[why.index].view, Max: max(limit, -maxBound)}
	if b.Max > maxBound || b.Max >= t.Sat.Upper(b.View) {
		return true
	}
	t.tightened++
	t.causes = append(t.causes, why)
	return t.Sat.Tighten(b, t.id, uint32(len(t.causes)-1))
}

// forbidLits makes the literals false that are heavier than the slack.
func (t *theory) forbidLits(why cause, slack int64) {
	r := &t.rows[why.row]
	if int(r.scanned) == len(r.lits) || r.lits[r.scanned].weight <= slack {
		return
	}
	t.undo = append(t.undo, change{why.row, scannedLits, int64(r.scanned)})
	for ; int(r.scanned) < len(r.lits) && r.lits[r.scanned].weight > slack; r.scanned++ {
		if l := r.lits[r.scanned].lit; t.Sat.IsFree(l) {
			why.index = r.scanned
			t.implied++
			t.causes = append(t.causes, why)
			t.Sat.Imply(l.Not(), t.id, uint32(len(t.causes)-1))
		}
	}
}

// deriveEdges gives the graph each link whose weight has fallen. It then sees a
// cycle through end = start + duration at once, even where nothing has a bound.
func (t *theory) deriveEdges(index int32, lows []int64) {
	r := &t.rows[index]
links:
	for i := range r.links {
		var buffer [maxLinked]dpllt.Bound
		l, weight, because := &r.links[i], r.max, buffer[:0]
		for j, a := range r.terms {
			switch {
			case j == l.plus || j == l.minus:
			case lows[j] == -dpllt.Infinity:
				continue links
			default:
				weight, because = weight-a.coefficient*lows[j], append(because, dpllt.Bound{View: a.view.Neg(), Max: -lows[j]})
			}
		}
		if weight < l.weight && max(weight, -weight) < idl.MaxPath/2/int64(t.Sat.NumInts()) {
			t.undo, l.weight = append(t.undo, change{index, int32(i), l.weight}), weight
			t.derived++
			t.Graph.Derive(idl.Edge{Guard: dpllt.True, From: idl.NodeOf(r.terms[l.plus].view), To: idl.NodeOf(r.terms[l.minus].view), Weight: weight}, because...)
		}
	}
}
