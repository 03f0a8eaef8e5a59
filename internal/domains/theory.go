package domains

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Theory propagates that a variable has at most one value, and the
// disequalities, without storing their millions of binary clauses.
type Theory struct {
	dpllt.Inert
	*Problem
	// Broken says that Literal met an atom that this theory cannot express.
	Broken bool

	sat     *dpllt.Solver
	domains []domain
	first   dpllt.Var // of the values
	owner   []int32   // by value variable from first on
	head    int       // the trail is read up to here
	clauses int64     // that define inequalities
	palette *palette  // if values are renamed
}

// maxClauses is where the graph becomes the better home for inequalities.
const maxClauses = 1 << 18

// domain has one Boolean for each value from low on.
type domain struct {
	low   int64
	size  int64
	first dpllt.Lit
}

func (d domain) lit(value int64) dpllt.Lit {
	if uint64(value-d.low) >= uint64(d.size) {
		return dpllt.False
	}
	return d.first + dpllt.Lit(2*(value-d.low))
}

// New adds the theory of p to the search. With cliques it draws conclusions
// from sets of variables that all differ, and with symmetry, it may drop models
// that differ only in the names of values. Nothing else may then be asserted.
func New(sat *dpllt.Solver, p *Problem, cliques, symmetry bool) *Theory {
	t := &Theory{Problem: p, sat: sat, first: dpllt.Var(sat.NumVars())}
	if cliques && symmetry {
		t.palette = p.findPalette()
	}
	var clause []dpllt.Lit
	for i := range p.variables {
		v := &p.variables[i]
		d := domain{v.low, v.high - v.low + 1, dpllt.Var(sat.NumVars()).Lit()}
		if t.palette != nil {
			d.size = t.palette.size
		}
		clause = clause[:0]
		for value := d.low; value < d.low+d.size; value++ {
			l := sat.NewVar().Lit()
			if t.palette == nil && !v.allows(value) {
				sat.AddClause(l.Not())
			}
			clause, t.owner = append(clause, l), append(t.owner, int32(i))
		}
		sat.AddClause(clause...)
		t.domains = append(t.domains, d)
	}
	if cliques {
		t.useCliques()
	}
	sat.AddTheory(t)
	return t
}

// Symmetric reports whether models were dropped by symmetry.
func (t *Theory) Symmetric() bool { return t.palette != nil }

// Literal returns a literal equivalent to an atom on one variable.
func (t *Theory) Literal(d term.Difference, ok bool) dpllt.Lit {
	id, bound := t.unary(d)
	i, known := t.index[id]
	if !ok || !known || d.X != t.origin && d.Y != t.origin {
		t.Broken = true
		return dpllt.False
	}
	dom := t.domains[i]
	if d.Relation == term.Equal {
		return dom.lit(bound)
	}
	if t.clauses += dom.size; t.clauses > maxClauses {
		t.Broken = true
		return dpllt.False
	}
	l := t.sat.NewVar().Lit()
	for value := dom.low; value < dom.low+dom.size; value++ {
		if id == d.X && value <= bound || id == d.Y && value >= bound {
			t.sat.AddClause(dom.lit(value).Not(), l)
		} else {
			t.sat.AddClause(dom.lit(value).Not(), l.Not())
		}
	}
	return l
}

// Values calls set with the value of each variable in the current model.
func (t *Theory) Values(set func(term.ID, int64)) {
	values := make([]int64, len(t.domains))
	for i, d := range t.domains {
		for values[i] = d.low; !t.sat.IsTrue(d.lit(values[i])); {
			values[i]++
		}
	}
	if t.palette != nil {
		t.palette.rename(values)
	}
	set(t.origin, 0)
	for i, v := range t.variables {
		set(v.id, values[i])
	}
}

// Propagate implements dpllt.Theory.
func (t *Theory) Propagate() bool {
	for trail := t.sat.Trail(); t.head < len(trail); t.head++ {
		l := trail[t.head]
		if l == l.Var().Lit() && uint(l.Var()-t.first) < uint(len(t.owner)) && !t.exclude(l) {
			return false
		}
	}
	return true
}

// exclude rules out what the true value literal l contradicts.
func (t *Theory) exclude(l dpllt.Lit) bool {
	i := t.owner[l.Var()-t.first]
	d := t.domains[i]
	value := d.low + int64(l-d.first)/2
	for _, n := range t.variables[i].others {
		if other := t.domains[n.variable].lit(value + int64(n.offset)).Not(); !t.sat.IsTrue(other) && !t.sat.ImplyFrom(other, l) {
			return false
		}
	}
	for other := d.first; other < d.first+dpllt.Lit(2*d.size); other += 2 {
		if other != l && !t.sat.IsTrue(other.Not()) && !t.sat.ImplyFrom(other.Not(), l) {
			return false
		}
	}
	return true
}

// Phase picks a value, which propagates far more than ruling one out.
func (t *Theory) Phase(l dpllt.Lit) dpllt.Lit {
	if uint(l.Var()-t.first) < uint(len(t.owner)) {
		return l.Var().Lit()
	}
	return l
}

// Restore implements dpllt.Theory.
func (t *Theory) Restore(int) { t.head = len(t.sat.Trail()) }
