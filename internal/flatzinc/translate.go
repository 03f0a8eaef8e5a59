// Package flatzinc solves FlatZinc models through the Go API, and writes their solutions as MiniZinc expects them.
package flatzinc

import (
	"cmp"
	"context"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// translator builds the terms of a model. A variable that merely names a term, such as the
// Boolean of a reified constraint, is replaced by that, so the solver sees where it is required.
type translator struct {
	*idlsmt.Solver
	model     *model.Model
	variables []variable
	absorbed  []bool // by constraint: it is the definition of a variable that has been replaced
	depth     int    // of definitions
	at        model.Pos
	err       error // the first
}

type variable struct {
	term       idlsmt.Term
	definition int32 // a constraint, plus one
	visiting   bool  // its definition is being built
	own        bool  // it is a variable of the solver
	// searched says that an annotation names it. unsigned says that making it true could violate
	// a constraint other than its definition, or change what a solution shows.
	searched, unsigned bool
}

// maxDepth keeps the recursion through definitions short. A deeper variable stays one.
const maxDepth = 500

// translate asserts a model, and adds its objective. It stops early if ctx ends.
func translate(ctx context.Context, s *idlsmt.Solver, m *model.Model) (*translator, error) {
	t := &translator{Solver: s, model: m, variables: make([]variable, len(m.Variables)), absorbed: make([]bool, len(m.Constraints))}
	t.findUses()
	t.findDefinitions()
	for v := int32(1); int(v) < len(m.Variables) && t.err == nil && ctx.Err() == nil; v++ {
		t.at = m.Variables[v].Pos
		switch x, declared := t.termOf(v), &m.Variables[v]; {
		case !declared.IsBool:
			t.require(t.within(x, declared.Domain))
		case declared.Domain.Size() == 1:
			t.require(t.Eq(x, t.Bool(declared.Domain.Has(1))))
		default:
			t.note(x.Err())
		}
	}
	for i := 0; i < len(m.Constraints) && t.err == nil && ctx.Err() == nil; i++ {
		if !t.absorbed[i] {
			t.post(&m.Constraints[i])
		}
	}
	t.at = m.Solve
	switch m.Goal {
	case model.Minimize:
		t.note(s.Minimize(t.integer(m.Objective)))
	case model.Maximize:
		t.note(s.Maximize(t.integer(m.Objective)))
	}
	return t, cmp.Or(t.err, context.Cause(ctx))
}

func (t *translator) note(err error) {
	if err != nil && t.err == nil {
		t.err = t.at.Errorf("%v", err)
	}
}

func (t *translator) require(formulas ...idlsmt.Term) { t.note(t.Assert(formulas...)) }

func (t *translator) post(c *model.Constraint) {
	t.at = c.Pos
	switch formula := builders[c.Name](t, c); c.Form {
	case model.Reified:
		t.require(t.Eq(t.boolean(c.Control), formula))
	case model.Implied:
		t.require(t.Implies(t.boolean(c.Control), formula))
	default:
		t.require(formula)
	}
}

func (t *translator) findUses() {
	m := t.model
	mark := func(operands ...model.Operand) {
		for _, o := range operands {
			t.variables[o.Variable].unsigned = true
		}
	}
	for i := range m.Constraints {
		c := &m.Constraints[i]
		if c.Control.Variable != c.Defines {
			mark(c.Control)
		}
		args := c.Args
		if isRequired := c.Form != model.Reified || c.Control == (model.Operand{Value: 1}); isRequired && slices.Contains(monotone, c.Name) {
			args = args[1:]
		}
		for _, arg := range args {
			mark(arg...)
		}
	}
	for _, o := range m.Outputs {
		mark(o.Items...)
	}
	for _, s := range m.Searches {
		for _, o := range s.Variables {
			t.variables[o.Variable].searched = true
		}
	}
	for _, w := range m.WarmStarts {
		t.variables[w.Variable].searched = true
	}
	mark(m.Objective)
}

// monotone is the predicates that stay true when an item of their first argument becomes true.
var monotone = []string{"bool_clause", "array_bool_or", "array_bool_and"}

// findDefinitions gives each variable the first constraint that can stand for it.
func (t *translator) findDefinitions() {
	for i := range t.model.Constraints {
		c := &t.model.Constraints[i]
		v := t.definedBy(c)
		if t.variables[v].definition != 0 {
			t.variables[v].unsigned = true
		} else if v != 0 {
			t.variables[v].definition = int32(i + 1)
		}
	}
}

// definedBy returns the variable that a constraint can stand for, or 0.
func (t *translator) definedBy(c *model.Constraint) int32 {
	switch {
	case c.Form == model.Reified || c.Form == model.Implied && c.Control.Variable == c.Defines:
		return c.Control.Variable
	case c.Form != model.Plain:
		return 0
	case c.Name == "bool2int":
		return c.Args[1][0].Variable
	case c.Name != "int_lin_eq":
		return 0
	}
	// The jobs see more of an objective that is a sum than of a name for it. Any other sum is better kept
	// as a variable, about which the search can learn, unless it only shifts another.
	for i, o := range c.Args[1] {
		weights := c.Args[0]
		isShift := len(weights) == 2 && weights[0].Value == -weights[1].Value && o.Variable == c.Defines
		if (weights[i].Value == 1 || weights[i].Value == -1) && (isShift || o == t.model.Objective && o.Variable == c.Defines && t.model.Goal != model.Satisfy) {
			return o.Variable
		}
	}
	return 0
}

// termOf returns the term of a variable, which it makes at the first call.
func (t *translator) termOf(v int32) idlsmt.Term {
	own := &t.variables[v]
	if own.term == (idlsmt.Term{}) && own.definition != 0 && !own.visiting && t.depth < maxDepth {
		own.visiting = true
		t.depth++
		defined, ok := t.define(v, &t.model.Constraints[own.definition-1])
		t.depth--
		if ok && !own.own { // otherwise the definition has led back to the variable
			own.term, t.absorbed[own.definition-1] = defined, true
		}
	}
	if own.term == (idlsmt.Term{}) {
		own.term, own.own = t.newVariable(v), true
	}
	return own.term
}

func (t *translator) newVariable(v int32) idlsmt.Term {
	declared := &t.model.Variables[v]
	switch low, high := declared.Domain.Hull(); {
	case declared.IsBool:
		return t.BoolVar()
	case low == high:
		return t.Int(low)
	case declared.Domain.Size() == 2: // the search decides and learns better about a Boolean
		return t.Ite(t.BoolVar(), t.Int(high), t.Int(low))
	}
	return t.IntVar()
}

func (t *translator) define(v int32, c *model.Constraint) (_ idlsmt.Term, ok bool) {
	switch {
	case c.Form == model.Implied && (t.variables[v].unsigned || t.variables[v].searched):
		return idlsmt.Term{}, false
	case c.Form != model.Plain:
		return builders[c.Name](t, c), true
	case c.Name == "bool2int":
		return t.integer(c.Args[0][0]), true
	}
	place := slices.Index(c.Args[1], model.Operand{Variable: v})
	rest := t.Sub(t.integer(c.Args[2][0]), t.weighted(slices.Delete(slices.Clone(c.Args[0]), place, place+1), slices.Delete(slices.Clone(c.Args[1]), place, place+1)))
	return t.Mul(rest, t.Int(c.Args[0][place].Value)), true
}

func (t *translator) boolean(o model.Operand) idlsmt.Term {
	if o.Variable == 0 {
		return t.Bool(o.Value != 0)
	}
	return t.termOf(o.Variable)
}

// integer also takes a Boolean, as 0 or 1.
func (t *translator) integer(o model.Operand) idlsmt.Term {
	switch {
	case o.Variable == 0:
		return t.Int(o.Value)
	case t.model.Variables[o.Variable].IsBool:
		return t.Ite(t.termOf(o.Variable), t.Int(1), t.Int(0))
	}
	return t.termOf(o.Variable)
}

func (t *translator) domain(o model.Operand) model.Set {
	if o.Variable == 0 {
		return model.Between(o.Value, o.Value)
	}
	return t.model.Variables[o.Variable].Domain
}

func each[From, To any](list []From, f func(From) To) []To {
	results := make([]To, len(list))
	for i, item := range list {
		results[i] = f(item)
	}
	return results
}

// solution returns the values in the solver's model.
func (t *translator) solution() (model.Solution, error) {
	values := make(model.Solution, len(t.variables))
	for v := 1; v < len(values); v++ {
		if x := t.variables[v].term; x.IsBool() {
			holds, err := t.Holds(x)
			if err != nil {
				return nil, err
			}
			if holds {
				values[v] = num.One
			}
			continue
		}
		value, err := t.Value(t.variables[v].term)
		if err != nil {
			return nil, err
		}
		values[v] = num.OfBig(value)
	}
	return values, nil
}
