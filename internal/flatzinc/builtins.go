package flatzinc

import (
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// builder returns the formula of a predicate. One that cannot be reified may also use new variables.
type builder func(t *translator, c *model.Constraint) idlsmt.Term

var builders map[string]builder

// The builders lead back to this table by way of definitions, so it cannot be initialised where it is declared.
func init() {
	type tr = translator
	builders = map[string]builder{
		"bool_eq":  onBooleans((*tr).Eq),
		"bool_ne":  onBooleans((*tr).Xor),
		"bool_xor": onBooleans((*tr).Xor),
		"bool_le":  onBooleans((*tr).Implies),
		"bool_lt":  onBooleans(func(t *tr, a, b idlsmt.Term) idlsmt.Term { return t.And(t.Not(a), b) }),
		"bool_and": onBooleans(func(t *tr, a, b idlsmt.Term) idlsmt.Term { return t.And(a, b) }),
		"bool_or":  onBooleans(func(t *tr, a, b idlsmt.Term) idlsmt.Term { return t.Or(a, b) }),
		"bool_not": func(t *tr, c *model.Constraint) idlsmt.Term { return t.Not(t.boolean(c.Args[0][0])) },
		"bool2int": onIntegers((*tr).Eq),

		"array_bool_and": func(t *tr, c *model.Constraint) idlsmt.Term { return t.And(each(c.Args[0], t.boolean)...) },
		"array_bool_or":  func(t *tr, c *model.Constraint) idlsmt.Term { return t.Or(each(c.Args[0], t.boolean)...) },
		"array_bool_xor": func(t *tr, c *model.Constraint) idlsmt.Term { return t.parity(c.Args[0]) },
		"bool_clause": func(t *tr, c *model.Constraint) idlsmt.Term {
			return t.Or(append(each(c.Args[0], t.boolean), each(each(c.Args[1], t.boolean), t.Not)...)...)
		},
		"set_in": func(t *tr, c *model.Constraint) idlsmt.Term { return t.member(c.Args[0][0], model.AsSet(c.Args[1])) },

		"int_plus":      function(func(t *tr, a, b idlsmt.Term) idlsmt.Term { return t.Add(a, b) }),
		"int_times":     function((*tr).Mul),
		"int_abs":       (*tr).absolute,
		"int_div":       (*tr).divide,
		"int_mod":       (*tr).divide,
		"int_pow":       (*tr).power,
		"int_pow_fixed": (*tr).power,

		"int_max": func(t *tr, c *model.Constraint) idlsmt.Term {
			return t.extreme(c.Args[2][0], slices.Concat(c.Args[:2]...), t.Le)
		},
		"int_min": func(t *tr, c *model.Constraint) idlsmt.Term {
			return t.extreme(c.Args[2][0], slices.Concat(c.Args[:2]...), t.Ge)
		},
		"array_int_maximum": func(t *tr, c *model.Constraint) idlsmt.Term { return t.extreme(c.Args[0][0], c.Args[1], t.Le) },
		"array_int_minimum": func(t *tr, c *model.Constraint) idlsmt.Term { return t.extreme(c.Args[0][0], c.Args[1], t.Ge) },

		"array_int_element":      (*tr).element,
		"array_var_int_element":  (*tr).element,
		"array_bool_element":     (*tr).booleanElement,
		"array_var_bool_element": (*tr).booleanElement,

		"idlsmt_all_different": func(t *tr, c *model.Constraint) idlsmt.Term { return t.allDifferent(c.Args[0]) },
		"idlsmt_table":         (*tr).listedTable,
		"idlsmt_regular":       (*tr).regular,
		"idlsmt_circuit":       (*tr).circuit,
		"idlsmt_subcircuit":    (*tr).circuit,
		"idlsmt_cumulative":    (*tr).cumulative,
	}
	differ := func(t *tr, a, b idlsmt.Term) idlsmt.Term { return t.Not(t.Eq(a, b)) }
	for name, relation := range map[string]binary{"eq": (*tr).Eq, "ne": differ, "le": (*tr).Le, "lt": (*tr).Lt} {
		builders["int_"+name] = onIntegers(relation)
		builders["bool_lin_"+name] = linear(relation)
		builders["int_lin_"+name] = linear(relation)
	}
	builders["int_lin_eq"] = (*tr).equation
}

type binary func(t *translator, a, b idlsmt.Term) idlsmt.Term

func onBooleans(f binary) builder {
	return func(t *translator, c *model.Constraint) idlsmt.Term {
		return f(t, t.boolean(c.Args[0][0]), t.boolean(c.Args[1][0]))
	}
}

func onIntegers(f binary) builder {
	return func(t *translator, c *model.Constraint) idlsmt.Term {
		return f(t, t.integer(c.Args[0][0]), t.integer(c.Args[1][0]))
	}
}

// function is for a predicate whose third argument is f of the first two.
func function(f binary) builder {
	return func(t *translator, c *model.Constraint) idlsmt.Term {
		return t.Eq(onIntegers(f)(t, c), t.integer(c.Args[2][0]))
	}
}

func linear(relation binary) builder {
	return func(t *translator, c *model.Constraint) idlsmt.Term {
		return relation(t, t.weighted(c.Args[0], c.Args[1]), t.integer(c.Args[2][0]))
	}
}

func (t *translator) weighted(weights, operands []model.Operand) idlsmt.Term {
	terms := each(operands, t.integer)
	for i, w := range weights {
		switch w.Value {
		case 1:
		case -1:
			terms[i] = t.Neg(terms[i])
		default:
			terms[i] = t.Mul(t.Int(w.Value), terms[i])
		}
	}
	return t.Add(terms...)
}

// parity is a balanced tree, so that its depth stays small.
func (t *translator) parity(list []model.Operand) idlsmt.Term {
	switch len(list) {
	case 0:
		return t.Bool(false)
	case 1:
		return t.boolean(list[0])
	}
	return t.Xor(t.parity(list[:len(list)/2]), t.parity(list[len(list)/2:]))
}

func (t *translator) is(x idlsmt.Term, value int64) idlsmt.Term { return t.Eq(x, t.Int(value)) }

func (t *translator) between(x idlsmt.Term, r model.Range) idlsmt.Term {
	if r == model.Integers[0] {
		return t.Bool(true)
	}
	return t.And(t.Le(t.Int(r.Low), x), t.Le(x, t.Int(r.High)))
}

// shortGap is the most values of a gap in a domain that are ruled out one by one.
const shortGap = 4

// within returns the formula for a domain: its two bounds, and its gaps.
func (t *translator) within(x idlsmt.Term, domain model.Set) idlsmt.Term {
	low, high := domain.Hull()
	parts := []idlsmt.Term{t.between(x, model.Range{Low: low, High: high})}
	for i := 1; i < len(domain); i++ {
		gap := model.Range{Low: domain[i-1].High + 1, High: domain[i].Low - 1}
		if uint64(gap.High-gap.Low) >= shortGap {
			parts = append(parts, t.Not(t.between(x, gap)))
			continue
		}
		for value := range (model.Set{gap}).Values {
			parts = append(parts, t.Not(t.is(x, value)))
		}
	}
	return t.And(parts...)
}

// fewValues is the size of a domain whose members are better named by their value literals than by bounds.
const fewValues = 64

func (t *translator) member(o model.Operand, set model.Set) idlsmt.Term {
	x, domain := t.integer(o), t.domain(o)
	set = set.Intersect(domain)
	if domain.Size() > fewValues || len(set) == 1 && set.Size() > 1 {
		return t.within(x, set)
	}
	var inside, outside []idlsmt.Term
	for value := range domain.Values {
		if set.Has(value) {
			inside = append(inside, t.is(x, value))
		} else {
			outside = append(outside, t.is(x, value))
		}
	}
	return t.And(t.Or(inside...), t.Not(t.Or(outside...)))
}
