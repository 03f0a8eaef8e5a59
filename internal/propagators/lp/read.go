package lp

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// reader turns the record into rules.
type reader struct {
	definitions []definition // by view
	occurs      []bool       // by literal: in a clause with a decisive one
	room        int          // for monomials, which keeps nested sums from taking quadratic space
}

// definition says that a view is at least an expression.
type definition struct {
	row *encode.Row // nil unless its node is a sum
	expression
	expanded bool
}

const roomPerEntry = 16

// readRecord adds what is new to the program. The search is at its root.
func (t *theory) readRecord() {
	if t.program == nil {
		t.program = &program{ofForm: map[string]simplex.Var{}, objective: objective{goal: none}}
		t.lp.Interrupted, t.place = t.Sat.Interrupted, place{len(t.Sat.Trail()), t.Sat.End()}
	}
	from, views := t.read, 2*t.Sat.NumInts()
	t.read, t.root, t.changed = t.sizes(), len(t.saved), true
	t.ofNode, t.ofBool = slab.Extend(t.ofNode, views/2, none), slab.Extend(t.ofBool, t.Sat.NumVars(), none)
	t.definitions, t.onView = slab.Extend(t.definitions, views, definition{}), slab.Extend(t.onView, views, none)
	t.onLit = slab.ExtendLists(t.onLit, 2*t.Sat.NumVars())
	t.room += roomPerEntry * (len(t.edges) - from.edges)
	rows := slices.Clone(t.rows[from.rows:])
	for i, r := range rows {
		t.definitions[r.Terms[0].View.Neg()] = definition{row: &rows[i]}
		t.room += roomPerEntry * (len(r.Terms) + len(r.Weights))
	}
	for i := 0; i < len(rows) && !t.Sat.Interrupted(); i++ {
		v := rows[i].Terms[0].View.Neg()
		t.addNative(v, t.expressionOf(v, 0))
	}
	summed := len(t.variables) // the columns so far are the terms of sums
	for i := from.edges; i < len(t.edges) && !t.Sat.Interrupted(); i++ {
		t.addEdge(t.edges[i], summed)
	}
	if !t.alone {
		t.addClauses(from, summed)
	}
	if t.Sat.Interrupted() {
		t.read = from // a rule that is read twice does no harm
	}
}

// expressionOf returns a copy of what a view is at least.
func (t *theory) expressionOf(v dpllt.View, depth int) (e expression) {
	const maxDepth = 1000
	d := &t.definitions[v]
	switch {
	case idl.NodeOf(v) == 0:
		return e
	case d.row == nil:
		return expression{form: form{{t.integerColumn(idl.NodeOf(v)), 1 - 2*int64(v&1)}}}
	case !d.expanded && depth < maxDepth:
		d.expression, d.expanded = t.expand(d.row, depth), true
	}
	t.room -= len(d.form)
	t.steps += uint64(len(d.form))
	e.wide = t.room < 0 || !d.expanded
	e.add(d.expression, 1)
	return e
}

func (t *theory) expand(r *encode.Row, depth int) (e expression) {
	add := func(part expression, factor num.Int) {
		small, ok := factor.Small()
		e.wide = e.wide || !ok || max(small, -small) > maxLimit
		e.add(part, small)
	}
	add(expression{constant: -1}, r.Max)
	for _, a := range r.Terms[1:] {
		add(t.expressionOf(a.View, depth+1), a.Coefficient)
	}
	for _, w := range r.Weights {
		add(t.indicator(w.Lit), w.Weight)
		t.markDecisive(w.Lit)
	}
	e.tidy()
	return e
}

func (t *theory) integerColumn(n idl.Node) simplex.Var {
	if t.ofNode[n] == none {
		t.ofNode[n] = t.addColumn(variable{node: n})
		t.addNative(n.View(), expression{form: form{{t.ofNode[n], 1}}})
		t.addNative(n.View().Neg(), expression{form: form{{t.ofNode[n], -1}}})
	}
	return t.ofNode[n]
}

// indicator returns the expression that is 1 if a literal is true, and otherwise 0.
func (t *theory) indicator(l dpllt.Lit) expression {
	negated := int64(l & 1)
	if l.Var() == dpllt.True.Var() {
		return expression{constant: 1 - negated}
	}
	if t.ofBool[l.Var()] == none {
		positive := l.Var().Lit()
		column := t.addColumn(variable{lit: positive})
		t.ofBool[l.Var()] = column
		up, down := image{sideOf(column, false), 1, 0}, image{sideOf(column, true), 1, 0}
		t.addRule(rule{kind: natural, image: up, guard: dpllt.True, max: 1})
		t.addRule(rule{kind: natural, image: down, guard: dpllt.True})
		t.addRule(rule{kind: literal, image: up, guard: positive.Not()})
		t.addRule(rule{kind: literal, image: down, guard: positive, max: -1})
	}
	return expression{form: form{{t.ofBool[l.Var()], 1 - 2*negated}}, constant: negated}
}

func (t *theory) markDecisive(l dpllt.Lit) {
	if l.Var() != dpllt.True.Var() {
		column := t.indicator(l).form[0].column
		t.variables[column].decisive = true
	}
}

func (t *theory) isDecisive(l dpllt.Lit) bool {
	column := t.ofBool[l.Var()]
	return column != none && t.variables[column].decisive
}

// addNative has the program follow the search's own bound on a view.
func (t *theory) addNative(v dpllt.View, e expression) {
	if im, ok := t.imageOf(e); ok {
		t.addRule(rule{kind: native, image: im, view: v})
	}
}

// addEdge makes the guard decisive if the edge bounds a term of a sum. Those are the columns before summed.
func (t *theory) addEdge(edge idl.Edge, summed int) {
	e := t.expressionOf(edge.From.View(), 0)
	e.add(t.expressionOf(edge.To.View().Neg(), 0), 1)
	im, ok := t.imageOf(e)
	if !ok || max(edge.Weight, -edge.Weight) > maxLimit {
		return
	}
	t.addRule(rule{kind: difference, image: im, guard: edge.Guard, max: edge.Weight, ends: [2]idl.Node{edge.From, edge.To}})
	if v := im.side.variable(); int(v) < summed && t.variables[v].isColumn() && !t.alone && t.Sat.IsFree(edge.Guard) {
		t.markDecisive(edge.Guard)
	}
}

// addClauses takes those with a decisive literal, since the others could hardly move the point. Nor
// could one with another literal that is free to be true, because no such clause has its negation.
func (t *theory) addClauses(from sizes, summed int) {
	for _, v := range t.values[from.values:] {
		if column := t.ofNode[v.Node]; column != none && int(column) < summed {
			t.markDecisive(v.Lit)
		}
	}
	var candidates [][]dpllt.Lit
	t.occurs = slab.Extend(t.occurs, 2*t.Sat.NumVars(), false)
	for lits := range t.clauses(from.literals) {
		t.steps += uint64(len(lits))
		if !slices.ContainsFunc(lits, t.isDecisive) || slices.ContainsFunc(lits, t.Sat.IsTrue) {
			continue
		}
		candidates = append(candidates, lits)
		for _, l := range lits {
			t.occurs[l] = true
		}
	}
	for _, l := range t.Relaxation.Given {
		t.occurs[l] = true
	}
	isPure := func(l dpllt.Lit) bool { return t.Sat.IsFree(l) && !t.isDecisive(l) && !t.occurs[l.Not()] }
	for _, lits := range candidates {
		if !slices.ContainsFunc(lits, isPure) && !t.Sat.Interrupted() {
			t.addClause(&derived{lits: slices.Clone(lits)})
		}
	}
	t.addValues(t.values[from.values:])
}

func (t *theory) addClause(d *derived) {
	var e expression
	for _, l := range d.lits {
		e.add(t.indicator(l), -1)
	}
	if im, ok := t.imageOf(e); ok {
		t.addRule(rule{kind: clause, image: im, guard: dpllt.True, max: -1, derived: d})
		t.noteExclusion(d)
	}
}

// addValues takes the value literals of each node that has one among the columns. If they cover its range, one has to hold.
func (t *theory) addValues(values []encode.Value) {
	byNode := map[idl.Node][]encode.Value{}
	var nodes []idl.Node
	for _, v := range values {
		byNode[v.Node] = append(byNode[v.Node], v)
		if t.ofBool[v.Lit.Var()] != none {
			nodes = append(nodes, v.Node)
		}
	}
	slices.Sort(nodes)
	for _, n := range slices.Compact(nodes) {
		up, down := sideOf(t.integerColumn(n), false), sideOf(t.integerColumn(n), true)
		cover := &derived{bounds: []bound{t.upper[up], t.upper[down]}}
		for _, v := range byNode[n] {
			if -t.upper[down].max <= v.Value && v.Value <= t.upper[up].max && max(v.Value, -v.Value) <= maxLimit {
				cover.lits = append(cover.lits, v.Lit)
				t.markDecisive(v.Lit)
				t.noteValue(v)
				t.addRule(rule{kind: difference, image: image{up, 1, 0}, guard: v.Lit, max: v.Value, ends: [2]idl.Node{n, 0}})
				t.addRule(rule{kind: difference, image: image{down, 1, 0}, guard: v.Lit, max: -v.Value, ends: [2]idl.Node{0, n}})
			}
		}
		if int64(len(cover.lits)) == t.upper[up].max+t.upper[down].max+1 {
			t.addClause(cover)
		}
	}
}
