// Package products propagates the bounds of a product of two integers, and decides those factors that have bounds.
// It may accept a wrong product of the others, or one beyond a machine word. The engine then adds a lemma.
package products

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator, Needs: func(p *plan.Plan) plan.Needs {
	return plan.Needs{Fixed: p.Products && !p.ByLemmas}
}}

type theory struct {
	*propagators.Host
	id              dpllt.TheoryID
	attached        bool
	products        []product
	onNode          [][]int32
	fixer           propagators.Fixer
	changes         dpllt.Cursor
	queue           []int32
	epoch           uint64          // changes with each decision and backjump
	reasons         [][]dpllt.Bound // a hint is an index here
	pool            []dpllt.Bound   // their memory
	saved           []checkpoint
	runs, tightened uint64
	explained       bool // since the last backjump
	endless         int  // conflicts over products that have left a factor without a bound
}

type checkpoint struct{ products, reasons, pool int }

// product says that result = factors[0] × factors[1].
type product struct {
	result  operand
	factors [2]operand
	queued  bool
	propagators.Pace
}

// operand is a view plus an offset.
type operand struct {
	view   dpllt.View
	offset int64
}

func (o operand) neg() operand                { return operand{o.view.Neg(), -o.offset} }
func (o operand) atMost(k int64) dpllt.Bound  { return dpllt.Bound{View: o.view, Max: k - o.offset} }
func (o operand) atLeast(k int64) dpllt.Bound { return o.neg().atMost(-k) }

// huge stands for any magnitude beyond the bounds that are derived. Two can be added.
const huge = 1 << 56

func (t *theory) high(o operand) int64 {
	if upper := t.Sat.Upper(o.view); upper < dpllt.Infinity {
		return max(-huge, min(upper+o.offset, huge))
	}
	return huge
}

func (t *theory) low(o operand) int64 { return -t.high(o.neg()) }

// times saturates at huge.
func times(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b))); high == 0 && low < huge {
		return a * b
	}
	return huge * int64(cmp.Compare(a, 0)*cmp.Compare(b, 0))
}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Products || h.Plan.ByLemmas || !h.Plan.HasBounds() {
		return nil
	}
	return &theory{Host: h}
}

// Load attaches the theory at the first batch, and so behind the differences.
func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	if !t.attached {
		t.id, t.attached = t.Sat.AddTheory(t), true
		t.AuditWith(t.refutes)
	}
	t.Sat.Rewind()
	t.onNode = slab.ExtendLists(t.onNode, t.Sat.NumInts())
	for _, given := range b.Products {
		p, index := product{result: t.resolve(encode.Time{Node: given.Node}), queued: true}, int32(len(t.products))
		for i, f := range given.Factors {
			p.factors[i] = t.resolve(f)
			t.fixer.Views = append(t.fixer.Views, p.factors[i].view)
		}
		for _, o := range p.operands() {
			t.onNode[o.view/2] = append(t.onNode[o.view/2], index)
		}
		t.products, t.queue = append(t.products, p), append(t.queue, index)
	}
	return nil
}

func (t *theory) resolve(given encode.Time) operand {
	node, offset := t.Views.Resolve(given.Node)
	return operand{node.View(), given.Offset + offset}
}

func (p *product) operands() [3]operand { return [...]operand{p.result, p.factors[0], p.factors[1]} }

func (t *theory) Propagate() bool {
	for v, ok := t.Sat.NextChange(&t.changes); ok; v, ok = t.Sat.NextChange(&t.changes) {
		for i := 0; int(v/2) < len(t.onNode) && i < len(t.onNode[v/2]); i++ {
			if index := t.onNode[v/2][i]; !t.products[index].queued {
				t.products[index].queued, t.queue = true, append(t.queue, index)
			}
		}
	}
	for len(t.queue) > 0 {
		p := &t.products[t.queue[len(t.queue)-1]]
		t.queue, p.queued = t.queue[:len(t.queue)-1], false
		before := t.tightened
		if !p.IsSpent(t.epoch) && !t.run(p.result, p.factors[0], p.factors[1]) {
			return false
		}
		if t.tightened > before {
			p.Count(t.epoch)
		}
	}
	return true
}

// run negates the factors that are at most zero, so that most rules need only be stated for positive ones.
func (t *theory) run(p, a, b operand) bool {
	t.runs++
	isSquare := a == b
	if t.low(a) < 0 && t.high(a) <= 0 {
		p, a = p.neg(), a.neg()
	}
	if t.low(b) < 0 && t.high(b) <= 0 {
		p, b = p.neg(), b.neg()
	}
	ok := t.limit(p, a, b) && t.limit(p.neg(), a.neg(), b)
	if isSquare {
		return ok && t.root(p, a)
	}
	return ok && t.divide(p, a, b) && t.divide(p.neg(), a.neg(), b) && t.divide(p, b, a) && t.divide(p.neg(), b.neg(), a)
}

// limit bounds p = a × b from above.
func (t *theory) limit(p, a, b operand) bool {
	if t.low(b) < 0 {
		a, b = b, a
	}
	if t.low(b) < 0 && t.high(b) <= 0 || t.low(b) < 0 && t.high(a) <= 0 {
		a, b = a.neg(), b.neg()
		if t.low(b) < 0 {
			a, b = b, a
		}
	}
	lowA, highA, lowB, highB := t.low(a), t.high(a), t.low(b), t.high(b)
	switch {
	case lowB < 0:
		limit := max(times(lowA, lowB), times(highA, highB))
		return t.tighten(p, limit, a.atLeast(lowA), a.atMost(highA), b.atLeast(lowB), b.atMost(highB))
	case highB == 0:
		return t.tighten(p, 0, b.atLeast(0), b.atMost(0))
	case highA > 0:
		return t.tighten(p, times(highA, highB), a.atMost(highA), b.atLeast(0), b.atMost(highB))
	case highA == 0:
		lowB = 0
	}
	return t.tighten(p, times(highA, lowB), a.atMost(highA), b.atLeast(lowB))
}

// divide bounds a from above, where p = a × b and b is at least zero.
func (t *theory) divide(p, a, b operand) bool {
	switch highP, lowB, highB := t.high(p), t.low(b), t.high(b); {
	case lowB < 0 || highP == huge:
		return true
	case highP >= 0 && lowB > 0:
		limit := highP / lowB
		return t.tighten(a, limit, p.atMost(max(highP, times(limit+1, lowB)-1)), b.atLeast(lowB))
	case highP >= 0:
		return true
	case highB == huge || highB == 0:
		return t.tighten(a, -1, p.atMost(-1), b.atLeast(0))
	default:
		limit := -((-highP + highB - 1) / highB)
		return t.tighten(a, limit, p.atMost((limit+1)*highB-1), b.atLeast(0), b.atMost(highB))
	}
}

// root bounds a, where p = a × a.
func (t *theory) root(p, a operand) bool {
	// A float can be one off, which the comparisons put right.
	floor := func(n int64) int64 {
		r := int64(math.Sqrt(float64(n))) + 1
		for r*r > n {
			r--
		}
		return r
	}
	if high := t.high(p); 0 <= high && high < huge {
		r := floor(high)
		if because := p.atMost((r+1)*(r+1) - 1); !t.tighten(a, r, because) || !t.tighten(a.neg(), r, because) {
			return false
		}
	}
	if low := t.low(p); low > 0 && t.low(a) >= 0 {
		r := floor(low - 1)
		return t.tighten(a.neg(), -r-1, p.atLeast(r*r+1), a.atLeast(0))
	}
	return true
}

// tighten makes an operand at most the limit, if that is new and within the range of bounds.
func (t *theory) tighten(o operand, limit int64, because ...dpllt.Bound) bool {
	b := o.atMost(limit)
	b.Max = max(b.Max, -propagators.MaxBound)
	if limit >= huge || b.Max > propagators.MaxBound || b.Max >= t.Sat.Upper(b.View) {
		return true
	}
	t.tightened++
	t.pool = append(t.pool, because...)
	t.reasons = append(t.reasons, t.pool[len(t.pool)-len(because):])
	return t.Sat.Tighten(b, t.id, uint32(len(t.reasons)-1))
}

func (t *theory) ExplainBound(_ dpllt.Bound, hint uint32, r *dpllt.Reason) {
	t.explained = true
	for _, b := range t.reasons[hint] {
		r.AddBound(b)
	}
}

// Explain is never called, because the theory implies only bounds.
func (*theory) Explain(dpllt.Lit, uint32, *dpllt.Reason) {}

func (t *theory) Check() bool { return !t.fixer.Fix(t.Sat) }

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.products), len(t.reasons), len(t.pool)})
	t.epoch++
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	for _, index := range t.queue {
		t.products[index].queued = false
	}
	for _, p := range t.products[to.products:] {
		for _, o := range p.operands() {
			t.onNode[o.view/2] = t.onNode[o.view/2][:len(t.onNode[o.view/2])-1]
		}
	}
	t.saved, t.products, t.reasons, t.pool = t.saved[:height], t.products[:to.products], t.reasons[:to.reasons], t.pool[:to.pool]
	t.fixer.Views, t.queue, t.changes, t.epoch = t.fixer.Views[:2*to.products], t.queue[:0], t.Sat.End(), t.epoch+1
	t.fixer.Reset()
	if t.explained && slices.ContainsFunc(t.fixer.Views, t.isUnbounded) {
		t.endless++
	}
	t.explained = false
}

func (t *theory) isUnbounded(v dpllt.View) bool {
	return max(t.Sat.Upper(v), t.Sat.Upper(v.Neg())) >= propagators.MaxBound
}

// maxEndless is about a tenth of a second of such conflicts.
const maxEndless = 5000

var errEndless = &plan.MisfitError{Reason: "a factor has no bound", Amend: func(f *plan.Feedback) { f.ByLemmas = true }}

// GaveUp leaves factors without bounds to the engine's lemmas, since the search could try their values for ever.
func (t *theory) GaveUp() error {
	if t.endless > maxEndless {
		return errEndless
	}
	return nil
}

func (t *theory) Count(c propagators.Counts) { c["product-bounds"] += t.tightened }

// Work counts a run, which tries six rules, as three propagations.
func (t *theory) Work() uint64 { return 3 * t.runs }
