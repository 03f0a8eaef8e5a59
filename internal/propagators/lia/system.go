package lia

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// row bounds a form, whose coefficients have no common divisor and start with a positive one.
type row struct {
	form  Form
	sides [2]side // for the form, and for its negative
}

// side is an upper bound, unless its proof is nil.
type side struct {
	max   num.Int
	proof *Proof
}

func newRow(c Constraint, proof *Proof) row {
	return row{c.Form, [2]side{{c.Max, proof}}}.primitive()
}

func rowsOf(constraints []Constraint) []row {
	rows, proofs := make([]row, len(constraints)), make([]Proof, len(constraints))
	for i, c := range constraints {
		proofs[i].Index = i
		rows[i] = newRow(Constraint{c.Form.normal(), c.Max}, &proofs[i])
	}
	return rows
}

func (r row) primitive() row {
	if len(r.form) == 0 {
		return r
	}
	gcd := r.form.divisor(num.Int{})
	r.sides[0].max, r.sides[1].max = r.sides[0].max.Div(gcd), r.sides[1].max.Div(gcd)
	if r.form[0].Coefficient.Sign() < 0 {
		gcd, r.sides[0], r.sides[1] = gcd.Neg(), r.sides[1], r.sides[0]
	}
	r.form = r.form.divided(gcd)
	return r
}

// tighten takes the better bounds of another row with the same form.
func (r *row) tighten(other row) {
	for i, old := range other.sides {
		if old.proof != nil && (r.sides[i].proof == nil || old.max.Cmp(r.sides[i].max) <= 0) {
			r.sides[i] = old
		}
	}
}

// width returns the distance between the two bounds, if there are two.
func (r *row) width() (num.Int, bool) {
	return r.sides[0].max.Add(r.sides[1].max), r.sides[0].proof != nil && r.sides[1].proof != nil
}

func (r *row) isEquality() bool {
	width, ok := r.width()
	return ok && width.Sign() == 0 && len(r.form) > 0
}

func (r *row) holds(values []num.Int) bool {
	value := r.form.Value(values)
	return (r.sides[0].proof == nil || value.Cmp(r.sides[0].max) <= 0) && (r.sides[1].proof == nil || value.Neg().Cmp(r.sides[1].max) <= 0)
}

// refutation returns nil unless the row alone has no model.
func (r *row) refutation() *Proof {
	for _, s := range r.sides {
		if len(r.form) == 0 && s.proof != nil && s.max.Sign() < 0 {
			return s.proof
		}
	}
	if width, ok := r.width(); ok && width.Sign() < 0 {
		return sumOf(Part{r.sides[0].proof, num.One}, Part{r.sides[1].proof, num.One})
	}
	return nil
}

// system is the problem of one node of the search, in variables of its own.
type system struct {
	rows     []row
	values   []num.Int
	meanings map[int32]Form // in the given variables, of those that have been changed
	undo     []substitution
}

// substitution says that a variable was form + constant, in the variables after it.
type substitution struct {
	variable int32
	form     Form
	constant num.Int
}

// restore turns a model of the reduced system into one of the system as it was.
func (sys *system) restore(values []num.Int) {
	for _, s := range slices.Backward(sys.undo) {
		values[s.variable] = s.form.Value(values).Add(s.constant)
	}
}

func (sys *system) meaningOf(f Form) (meaning Form) {
	for _, t := range f {
		inner, changed := sys.meanings[t.Variable]
		if !changed {
			inner = Form{{t.Variable, num.One}}
		}
		meaning = combine(meaning, num.One, inner, t.Coefficient)
	}
	return meaning
}

// merge keeps one row for each form, in place.
func (s *solver) merge(rows []row) ([]row, *Proof) {
	places, kept := make(map[string]int, len(rows)), rows[:0]
	var key []byte
	for _, r := range rows {
		s.spent += 4 + r.form.cost()
		key = r.form.appendKey(key[:0])
		if place, found := places[string(key)]; found {
			r.tighten(kept[place])
			kept[place] = r
		} else if len(r.form) > 0 {
			places[string(key)], kept = len(kept), append(kept, r)
		}
		if refutation := r.refutation(); refutation != nil {
			return nil, refutation
		}
	}
	return kept, nil
}

// reduce solves the equalities, unless that refutes the system or the budget ends.
func (s *solver) reduce(sys *system) (refutation *Proof) {
	for again := true; again; {
		sys.rows, refutation = s.merge(sys.rows)
		if refutation != nil {
			return refutation
		}
		again = false
		for i := range sys.rows {
			for ; sys.rows[i].isEquality() && s.spend(len(sys.rows)/4); again = true {
				s.eliminate(sys, sys.rows[i])
			}
		}
	}
	return nil
}

// eliminate removes a variable by an equality. If that has no unit coefficient,
// it takes one step of Euclid's algorithm instead, by a change of variables.
func (s *solver) eliminate(sys *system, equality row) {
	least := slices.MinFunc(equality.form, func(a, b Term) int { return a.Coefficient.Abs().Cmp(b.Coefficient.Abs()) })
	if least.Coefficient.Abs() != num.One {
		s.changeVariable(sys, equality.form, least)
		return
	}
	own := Form{{least.Variable, num.One}}
	sys.undo = append(sys.undo, substitution{least.Variable, combine(own, num.One, equality.form, least.Coefficient.Neg()), equality.sides[0].max.Mul(least.Coefficient)})
	for i := range sys.rows {
		r := &sys.rows[i]
		factor := r.form.coefficient(least.Variable).Mul(least.Coefficient).Neg()
		if factor.Sign() == 0 {
			continue
		}
		r.form = combine(r.form, num.One, equality.form, factor)
		for j, old := range r.sides {
			if added := equality.sides[j^(1-factor.Sign())/2]; old.proof != nil {
				r.sides[j] = side{old.max.Add(factor.Abs().Mul(added.max)), sumOf(Part{old.proof, num.One}, Part{added.proof, factor.Abs()})}
			}
		}
		*r = r.primitive()
		s.spent += 8 + r.form.cost()
	}
}

// changeVariable leaves each other coefficient of a form as its remainder by the least.
func (s *solver) changeVariable(sys *system, f Form, least Term) {
	var shift Form
	for _, t := range f {
		if q := nearest(t.Coefficient, least.Coefficient); t.Variable != least.Variable && q.Sign() != 0 {
			shift = append(shift, Term{t.Variable, q})
		}
	}
	v, own := least.Variable, Form{{least.Variable, num.One}}
	sys.meanings[v] = sys.meaningOf(combine(own, num.One, shift, num.One))
	sys.values[v] = sys.values[v].Add(shift.Value(sys.values))
	sys.undo = append(sys.undo, substitution{variable: v, form: combine(own, num.One, shift, num.Of(-1))})
	for i := range sys.rows {
		if r := &sys.rows[i]; r.form.coefficient(v).Sign() != 0 {
			r.form = combine(r.form, num.One, shift, r.form.coefficient(v).Neg())
			*r = r.primitive()
			s.spent += r.form.cost()
		}
	}
}

// nearest returns a / b, rounded to the nearest integer.
func nearest(a, b num.Int) num.Int { return a.Add(a).Add(b.Abs()).Div(b.Add(b)) }
