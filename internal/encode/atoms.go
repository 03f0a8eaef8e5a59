package encode

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// constraint is x - y ≤ k.
type constraint struct {
	x, y idl.Node
	k    num.Int
}

func (c constraint) not() constraint { return constraint{c.y, c.x, num.Of(-1).Sub(c.k)} }

// mirror returns x - y ≥ k.
func (c constraint) mirror() constraint { return constraint{c.y, c.x, c.k.Neg()} }

// Node returns the node of an integer variable. For a new ite or quotient it schedules the definition.
func (e *Encoder) Node(id term.ID) idl.Node {
	if slot := e.entries[id].slot; slot != 0 {
		return idl.Node(slot - 1)
	}
	node := idl.NodeOf(e.sat.NewInt())
	e.edit(id).slot = uint32(node) + 1
	if e.proof != nil {
		e.meanNode(id)
	}
	if e.store.Kind(id).IsDefined() {
		e.noteDefined(id, node)
	} else {
		e.Ints = append(e.Ints, Variable{id, uint32(node)})
	}
	if e.delegate != nil {
		e.delegate.Cases(id, func(value int64, l dpllt.Lit) { e.addCase(node, value, l) })
	}
	return node
}

// choice makes the variable of an ite equal to the branch that its condition picks.
func (e *Encoder) choice(id term.ID) {
	ite, extremum := e.store.Branches(id), 0
	if e.config.Compact && e.proof == nil {
		extremum = e.store.Extremum(id)
	}
	for side, branch := range [...]term.Int{ite.Then, ite.Else} {
		// The literal of the opposite case is false whenever this case holds.
		guard := e.literal(ite.Condition.Not() ^ term.Ref(side)).Not()
		atMost, atLeast := guard, guard
		if extremum < 0 {
			atMost = dpllt.True
		} else if extremum > 0 {
			atLeast = dpllt.True
		}
		c := constraint{e.Node(id), e.Node(branch.Plus), num.Of(branch.K)}
		e.justifyGap(id, branch.Plus, id, side)
		e.edge(atMost, c, 2)
		e.edge(atLeast, c.mirror(), 2)
	}
	if extremum == 0 {
		return
	}
	if twice, ok := e.store.Midpoint(id); ok && extremum > 0 {
		e.edge(dpllt.True, constraint{e.Node(term.Zero), e.Node(id), twice.Neg().Div(num.Of(2))}, 1)
	} else if ok {
		e.edge(dpllt.True, constraint{e.Node(id), e.Node(term.Zero), twice.Div(num.Of(2))}, 1)
	}
}

func (e *Encoder) constraintOf(id term.ID) constraint {
	x, y, k := e.store.Atom(id)
	return constraint{e.Node(x), e.Node(y), k}
}

// atom applies the mappings of the paper's section 5.1.
func (e *Encoder) atom(j job) {
	id := j.formula.ID()
	c := e.constraintOf(id)
	switch isEq := e.store.Kind(id) == term.Eq; {
	case !isEq && j.formula.Negated():
		e.edge(j.guard, c.not(), 1)
	case !isEq:
		e.edge(j.guard, c, 1)
	case j.formula.Negated():
		if !e.differByValues(j.guard, id) {
			e.disequality(j.guard, c)
		}
	case j.guard == dpllt.True:
		e.noteEquality(id)
		e.equality(j.guard, id, 1)
	case j.defining && e.config.Level == 2 && e.config.Sums == NoSums:
		e.halved = append(e.halved, id)
	default:
		e.equality(j.guard, id, 2)
	}
}

func (e *Encoder) noteEquality(id term.ID) {
	c := e.constraintOf(id)
	if k, ok := c.k.Small(); ok && e.sumAt(c.x)|e.sumAt(c.y) == term.Zero {
		e.Equalities = append(e.Equalities, idl.Edge{From: c.x, To: c.y, Weight: k})
	}
}

func (e *Encoder) equality(guard dpllt.Lit, id term.ID, level int) {
	c := e.constraintOf(id)
	if e.config.Reify && !e.isOutright(guard) {
		e.addClause(guard.Not(), e.reify(c))
		e.addClause(guard.Not(), e.reify(c.mirror()))
		return
	}
	e.edge(guard, c, level)
	e.edge(guard, c.mirror(), level)
}

func (e *Encoder) disequality(guard dpllt.Lit, c constraint) {
	if e.config.Reify {
		e.addClause(guard.Not(), e.reify(c).Not(), e.reify(c.mirror()).Not())
		return
	}
	below := e.literalFor(c.mirror().not())
	above := below.Not()
	if e.isOutright(guard) {
		e.standIn(guard, below)
	} else {
		above = e.literalFor(c.not())
		e.addClause(guard.Not(), below, above)
		e.addClause(below.Not(), above.Not())
	}
	e.edge(below, c.mirror().not(), 3)
	e.edge(above, c.not(), 3)
	if k, ok := c.k.Small(); ok && e.config.Level < 3 && e.config.Sums != Linear && e.sumAt(c.x)|e.sumAt(c.y) == term.Zero {
		e.Splits = append(e.Splits, bounds.Split{Guard: guard, X: c.x, Y: c.y, Value: k, Sides: [2]dpllt.Var{below.Var(), above.Var()}})
	}
}

func (e *Encoder) delegated(id term.ID) (term.Difference, bool) {
	if e.delegate == nil {
		return term.Difference{}, false
	}
	atom, ok := e.store.Literal(id.Ref())
	return atom, ok && e.delegate.Takes(atom)
}

// wholeAtom returns a literal equivalent to an atom.
func (e *Encoder) wholeAtom(id term.ID) dpllt.Lit {
	if atom, ok := e.delegated(id); ok {
		return e.delegate.Literal(atom)
	}
	if variable, value, ok := e.asValue(id); ok {
		return e.value(variable, value)
	}
	return e.reify(e.constraintOf(id))
}

// reify returns a literal equivalent to c, the same for equal constraints.
func (e *Encoder) reify(c constraint) dpllt.Lit {
	if c.x < c.y {
		return e.reify(c.not()).Not()
	}
	k, small := c.k.Small()
	key := idl.Edge{From: c.x, To: c.y, Weight: k}
	if l, ok := e.reified[key]; ok && small {
		return l
	}
	l := e.literalFor(c)
	e.edge(l, c, 1)
	e.edge(l.Not(), c.not(), 1)
	if small {
		e.remember(key, l)
	}
	return l
}

func (e *Encoder) remember(key idl.Edge, l dpllt.Lit) {
	e.reified[key] = l
	if len(e.scopes) > 0 {
		e.newReified = append(e.newReified, key)
	}
}

// edge emits guard ⇒ c, which enters the graph from the given level on.
func (e *Encoder) edge(guard dpllt.Lit, c constraint, level int) {
	if e.proof != nil {
		e.edgeStep = e.proof.GiveEdge(e.because, guard, c.x.View(), c.y.View(), c.k)
	}
	k, small := c.k.Small()
	switch edge := (idl.Edge{Guard: guard, From: c.x, To: c.y, Weight: k}); {
	case len(e.sumOf) > 0 && e.touchSums(guard, c):
	case !small:
		e.Wide = append(e.Wide, WideEdge{edge, c.k})
	case level <= e.config.Level:
		e.Graph = slab.Push(e.Graph, edge)
	default:
		e.Separate = slab.Push(e.Separate, edge)
	}
}
