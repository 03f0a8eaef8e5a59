package lia

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// tableau is the primal simplex method over bounded variables, free of fractions: a
// variable that is not basic always has an integer value.
type tableau struct {
	*solver
	given  int       // the variables of the system. Each later one is the form of a row.
	bounds []row     // by variable
	values []num.Int // by variable, where it is not basic
	lines  []line
	spare  Form // memory for the next line that changes
	stalls int  // pivots in a row that moved nothing
}

// line says that over × basic = form, whose value it holds too.
type line struct {
	basic       int32
	form        Form
	over, value num.Int
}

func (s *solver) newTableau(rows []row, start []num.Int) *tableau {
	t := &tableau{solver: s, given: len(start), bounds: make([]row, len(start), len(start)+len(rows)), values: slices.Clone(start)}
	for _, r := range rows {
		if len(r.form) > 1 {
			t.addLine(r)
			continue
		}
		v := r.form[0].Variable
		t.bounds[v] = r
		if side, violated := t.violation(&line{basic: v, over: num.One, value: t.values[v]}); violated {
			t.values[v] = t.limit(v, side)
		}
	}
	for i := range t.lines {
		t.lines[i].value = t.lines[i].form.Value(t.values)
	}
	return t
}

func (t *tableau) addLine(r row) {
	t.lines = append(t.lines, line{int32(len(t.bounds)), slices.Clone(r.form), num.One, r.form.Value(t.values)})
	t.bounds, t.values = append(t.bounds, r), append(t.values, num.Int{})
	t.spent += r.form.cost()
}

// limit returns the value at which a variable meets a side.
func (t *tableau) limit(v int32, side int) num.Int {
	if side == 1 {
		return t.bounds[v].sides[1].max.Neg()
	}
	return t.bounds[v].sides[0].max
}

func (t *tableau) has(v int32, side int) bool { return t.bounds[v].sides[side].proof != nil }

// isAt reports whether a variable that is not basic has no room towards a side.
func (t *tableau) isAt(v int32, side int) bool {
	return t.has(v, side) && t.values[v].Cmp(t.limit(v, side)) == 0
}

func (t *tableau) violation(l *line) (side int, violated bool) {
	for side := range 2 {
		if t.has(l.basic, side) && l.value.Cmp(l.over.Mul(t.limit(l.basic, side))) == 1-2*side {
			return side, true
		}
	}
	return 0, false
}

// towards returns the side to which a term's variable has to move, to move the sum to the given side.
func (term Term) towards(side int) int { return side ^ (1-term.Coefficient.Sign())/2 }

// check makes the values feasible. It fails with a refutation, or with nil when
// the budget ends. It repairs one line at a time and keeps those that hold, which
// suits a start that satisfies all the differences.
func (t *tableau) check() (feasible bool, refutation *Proof) {
	for i := range t.lines {
		l := &t.lines[i]
		for basic := l.basic; l.basic == basic; {
			side, violated := t.violation(l)
			if !violated {
				break
			}
			if !t.spend(len(t.lines)) {
				return false, nil
			}
			entering, found := t.entering(l, 1-side)
			if !found {
				return false, t.explain(l, side)
			}
			t.advance(entering.Variable, entering.towards(1-side), l)
		}
	}
	return true, nil
}

// entering returns the term that moves a line fastest towards a side or, to end a cycle, the first that moves it (Bland's rule).
func (t *tableau) entering(l *line, side int) (best Term, found bool) {
	const mostStalls = 50
	for _, term := range l.form {
		if !t.isAt(term.Variable, term.towards(side)) && (!found || t.stalls < mostStalls && term.Coefficient.Abs().Cmp(best.Coefficient.Abs()) > 0) {
			best, found = term, true
		}
	}
	return best, found
}

// explain adds up the bounds of a line that none of its variables can repair.
func (t *tableau) explain(l *line, side int) *Proof {
	parts := []Part{{t.bounds[l.basic].sides[side].proof, l.over}}
	for _, term := range l.form {
		parts = append(parts, Part{t.bounds[term.Variable].sides[term.towards(1-side)].proof, term.Coefficient.Abs()})
	}
	return sumOf(parts...)
}

// pivot gives the basic variable of l a value, and makes another basic in its place.
func (t *tableau) pivot(l *line, entering int32, value num.Int) {
	t.values[l.basic] = value
	a := l.form.coefficient(entering)
	sign, own := num.Of(int64(a.Sign())), Form{{entering, a.Abs()}}
	// This is zero. Adding a multiple of it takes the entering variable out of any line.
	zero := combine(Form{{l.basic, l.over}}, sign, l.form, sign.Neg())
	*l = line{basic: entering, form: combine(zero, num.One, own, num.One), over: a.Abs()}
	l.value = l.form.Value(t.values)
	for i := range t.lines {
		t.substitute(&t.lines[i], l, zero)
	}
}

// substitute takes the basic variable of l out of another line. zero is the form of l, less its left side.
func (t *tableau) substitute(other, l *line, zero Form) {
	c := other.form.coefficient(l.basic)
	if c.Sign() == 0 {
		return
	}
	form, over := t.spare.set(other.form, l.over, zero, c), other.over.Mul(l.over)
	gcd := form.divisor(over)
	for j := 0; gcd != num.One && j < len(form); j++ {
		form[j].Coefficient = form[j].Coefficient.Div(gcd)
	}
	t.spare, other.form, other.over = other.form, form, over.Div(gcd)
	other.value = other.form.Value(t.values)
	t.spent += 2 * form.cost()
}

// move gives a new value to a variable that is not basic.
func (t *tableau) move(v int32, value num.Int) {
	step := value.Sub(t.values[v])
	t.values[v] = value
	for i := range t.lines {
		t.lines[i].value = t.lines[i].value.Add(step.Mul(t.lines[i].form.coefficient(v)))
	}
}

// minimize starts from feasible values.
func (t *tableau) minimize(objective Form) (finished, unbounded bool) {
	t.addLine(row{form: objective})
	goal := &t.lines[len(t.lines)-1]
	for t.spend(len(t.lines)) {
		entering, found := t.entering(goal, 1)
		if !found || !t.advance(entering.Variable, entering.towards(1), goal) {
			return true, found
		}
	}
	return false, false
}

// advance moves a variable towards a side until some bound that holds stops it, or
// the target line comes to hold. It returns false if nothing does.
func (t *tableau) advance(v int32, way int, target *line) bool {
	var blocking *line
	var stop, room, per num.Int // the step is room / per, which is infinite while per is zero
	if t.has(v, way) {
		room, per = t.limit(v, way).Sub(t.values[v]).Abs(), num.One
	}
	for i := range t.lines {
		l := &t.lines[i]
		term := Term{v, l.form.coefficient(v)}
		if term.Coefficient.Sign() == 0 {
			continue
		}
		side := term.towards(way)
		if broken, violated := t.violation(l); l == target && violated {
			side = broken
		} else if !t.has(l.basic, side) || violated && broken == side {
			continue
		}
		gap := l.over.Mul(t.limit(l.basic, side)).Sub(l.value).Abs()
		if order := gap.Mul(per).Cmp(room.Mul(term.Coefficient.Abs())); per.Sign() == 0 || order < 0 || order == 0 && blocking != nil && l.basic < blocking.basic {
			blocking, stop, room, per = l, t.limit(l.basic, side), gap, term.Coefficient.Abs()
		}
	}
	t.stalls++
	if room.Sign() != 0 {
		t.stalls = 0
	}
	if blocking != nil {
		t.pivot(blocking, v, stop)
	} else if per.Sign() != 0 {
		t.move(v, t.limit(v, way))
	}
	return per.Sign() != 0
}

// rounded returns the nearest integer to each variable of the system.
func (t *tableau) rounded() []num.Int {
	values := slices.Clone(t.values[:t.given])
	for _, l := range t.lines {
		if int(l.basic) < t.given {
			values[l.basic] = nearest(l.value, l.over)
		}
	}
	return values
}

// fractional returns the lines of the system's variables that are no integers.
func (t *tableau) fractional() (lines []*line) {
	for i := range t.lines {
		if l := &t.lines[i]; int(l.basic) < t.given && !l.over.Divides(l.value) {
			lines = append(lines, l)
		}
	}
	return lines
}

// isNarrower orders variables by the distance between their bounds.
func (t *tableau) isNarrower(a, b int32) bool {
	widthA, boundedA := t.bounds[a].width()
	widthB, boundedB := t.bounds[b].width()
	return boundedA && (!boundedB || widthA.Cmp(widthB) < 0)
}

// chooseSplit returns the first side of a branch. Branching on fractions alone can
// follow an unbounded direction for ever. So by turns it makes an equality of a
// row that is tight, which reduce then solves in integers.
func (t *tableau) chooseSplit(depth int) Constraint {
	lines := t.fractional()
	best, tight := lines[depth/2%len(lines)], int32(-1)
	for _, l := range lines {
		if t.isNarrower(l.basic, best.basic) {
			best = l
		}
	}
	for _, term := range best.form {
		if v := term.Variable; (t.isAt(v, 0) || t.isAt(v, 1)) && (tight < 0 || t.isNarrower(v, tight)) {
			tight = v
		}
	}
	_, bounded := t.bounds[best.basic].width()
	if tight >= 0 && (t.isNarrower(tight, best.basic) && !bounded || depth%2 == 1 && (!bounded || t.isNarrower(tight, best.basic))) {
		if t.isAt(tight, 1) {
			return Constraint{t.bounds[tight].form, t.values[tight]}
		}
		return Constraint{t.bounds[tight].form.times(num.Of(-1)), t.values[tight].Neg()}
	}
	below := Constraint{Form{{best.basic, num.One}}, best.value.Div(best.over)}
	if below.Max.Sign() < 0 { // towards zero first
		return below.not()
	}
	return below
}
