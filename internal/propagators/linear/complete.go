package linear

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// completion finds values for the integers, once the Booleans have theirs. It tries each variable at its lower
// bound. If that violates some rows, a dive decides their variables one by one, those with small domains first.
type completion struct {
	model, last []num.Int // by node: the candidate, and the last that was accepted
	gaveUp      bool

	plan    []idl.Node // the rest of the dive, from its end
	guessed []idl.Node // the wide variables that have been decided
	dives   int        // since the last model

	activity  []float64 // by node
	increment float64
	kept      []int // scratch for explain

	consulting
	decisions uint64
}

const (
	// A wider domain is not searched value by value.
	narrow = 1 << 12
	// So many dives have to fail before the simplex method is asked.
	maxDives = 8
)

func (t *theory) bump(v dpllt.View) { t.activity[idl.NodeOf(v)] += t.increment }

func (t *theory) decay() {
	const factor, limit = 0.95, 1e100
	t.increment /= factor
	if t.increment > limit {
		for n := range t.activity {
			t.activity[n] /= limit
		}
		t.increment /= limit
	}
}

func (t *theory) domain(n idl.Node) (low, high int64) {
	return -t.Sat.Upper(n.View().Neg()), t.Sat.Upper(n.View())
}

func (t *theory) isNarrow(n idl.Node) bool {
	low, high := t.domain(n)
	return high-low <= narrow
}

func (t *theory) Check() bool {
	t.gaveUp = false
	if !t.general {
		return true // counts are complete by propagation
	}
	if t.dive() {
		return false
	}
	t.propose()
	if !t.planDive() {
		return t.accept()
	}
	t.dives++
	if len(t.plan) == 0 || t.dives > maxDives {
		switch t.consultOnAssignment() {
		case refuted:
			t.dives = min(t.dives, maxDives)
			return false
		case solved:
			return t.accept()
		case hopeless:
			t.gaveUp = true
			return true
		}
	}
	t.dive()
	return false
}

func (t *theory) accept() bool {
	t.last, t.dives = append(t.last[:0], t.model...), 0
	t.allowances = [2]int{max(0, t.allowances[0]-1), max(0, t.allowances[1]-1)}
	return true
}

// propose sets the candidate to a solution of the active edges, with each variable at its lower bound if it has one.
func (t *theory) propose() {
	t.model = slices.Grow(t.model[:0], t.Sat.NumInts())[:t.Sat.NumInts()]
	potential := t.Potential
	if potential == nil {
		potential = func(idl.Node) num.Int { return num.Int{} }
	}
	shift := potential(0)
	for n := range idl.Node(len(t.model)) {
		t.model[n] = potential(n)
		if low, _ := t.domain(n); t.Plan.HasBounds() && low > -dpllt.Infinity && t.model[n].Sub(num.Of(low)).Cmp(shift) > 0 {
			shift = t.model[n].Sub(num.Of(low))
		}
	}
	for n := range idl.Node(len(t.model)) {
		t.model[n] = t.model[n].Sub(shift)
		if low, high := t.domain(n); low > -dpllt.Infinity && t.model[n].Cmp(num.Of(low)) < 0 {
			t.model[n] = num.Of(low)
		} else if high < dpllt.Infinity && t.model[n].Cmp(num.Of(high)) > 0 {
			t.model[n] = num.Of(high)
		}
	}
}

// planDive lists the variables of the rows and edges that the candidate violates, and reports whether there are any such.
func (t *theory) planDive() (violated bool) {
	suspect := func(n idl.Node) {
		low, high := t.domain(n)
		violated = true
		if low < high && low < maxBound && high > -maxBound && t.Plan.HasBounds() {
			t.plan = append(t.plan, n)
		}
	}
	for i := range t.rows {
		if r := &t.rows[i]; !t.holds(r) {
			violated = true
			for _, a := range r.exact.Terms[1:] {
				suspect(idl.NodeOf(a.View))
			}
		}
	}
	for _, e := range t.edges {
		if t.Sat.IsTrue(e.guard) && t.model[e.from].Sub(t.model[e.to]).Cmp(e.weight) > 0 {
			suspect(e.from)
			suspect(e.to)
		}
	}
	t.steps += uint64(len(t.model) + len(t.rows) + len(t.edges)/4)
	if slices.ContainsFunc(t.plan, t.isNarrow) {
		t.plan = slices.DeleteFunc(t.plan, func(n idl.Node) bool { return !t.isNarrow(n) })
	}
	slices.SortFunc(t.plan, func(a, b idl.Node) int { return cmp.Or(cmp.Compare(t.activity[a], t.activity[b]), cmp.Compare(b, a)) })
	t.plan = slices.Compact(t.plan)
	return violated
}

func (t *theory) holds(r *row) bool {
	room := t.room(r, t.Sat.IsTrue)
	for _, a := range r.exact.Terms {
		room = room.Sub(signed(a.View, a.Coefficient).Mul(t.model[idl.NodeOf(a.View)]))
	}
	return room.Sign() >= 0
}

// room returns what the true literals of a row leave for its terms.
func (*theory) room(r *row, isTrue func(dpllt.Lit) bool) num.Int {
	room := r.exact.Max
	for _, w := range r.exact.Weights {
		if isTrue(w.Lit) {
			room = room.Sub(w.Weight)
		}
	}
	return room
}

func signed(v dpllt.View, n num.Int) num.Int {
	if v&1 == 1 {
		return n.Neg()
	}
	return n
}

// dive makes the next decision of the plan, if there is one.
func (t *theory) dive() bool {
	for ; len(t.plan) > 0; t.plan = t.plan[:len(t.plan)-1] {
		n := t.plan[len(t.plan)-1]
		low, high := t.domain(n)
		if low == high || low >= maxBound || high <= -maxBound {
			continue
		}
		value := min(high, 0)
		if low >= -maxBound {
			value = low
		}
		if !t.isNarrow(n) {
			t.guessed = append(t.guessed, n)
		} else if int(n) < len(t.last) {
			value = max(low, min(small(t.last[n]), high))
		}
		t.decisions++
		if value < high {
			t.Sat.Decide(dpllt.Bound{View: n.View(), Max: value})
		} else {
			t.Sat.Decide(dpllt.Bound{View: n.View().Neg(), Max: -value})
		}
		return true
	}
	return false
}
