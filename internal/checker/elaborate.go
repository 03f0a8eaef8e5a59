package checker

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// value is a formula, or a linear over a positive denominator, in lowest terms.
type value struct {
	sort    *sort
	literal literal
	linear
	denominator number
}

func boolean(l literal) value { return value{sort: boolSort, literal: l} }

func integer(l linear) value { return value{sort: intSort, linear: l, denominator: one} }

func fraction(of *sort, numerator linear, denominator number) value {
	common := numerator.divisor(denominator.gcd(numerator.constant))
	return value{sort: of, linear: numerator.over(common), denominator: denominator.over(common)}
}

// as allows an integer for a real.
func (v value) as(of *sort) value {
	require(v.sort == of || v.sort == intSort && of == realSort, "a term has the wrong sort")
	v.sort = of
	return v
}

func (v value) formula() literal { return v.as(boolSort).literal }

func (v value) numeric() value {
	v.as(realSort)
	return v
}

func formulasOf(values []value) []literal {
	formulas := make([]literal, len(values))
	for i, v := range values {
		formulas[i] = v.formula()
	}
	return formulas
}

// maxDepth keeps the recursion within Go's limit on a stack.
const maxDepth = 1 << 18

func (s *symbols) descend() (ascend func()) {
	s.depth++
	require(s.depth <= maxDepth, "a term is nested too deeply")
	return func() { s.depth-- }
}

func (s *script) evalAll(list []sexpr.Expr) []value {
	values := make([]value, len(list))
	for i := range list {
		values[i] = s.eval(&list[i])
	}
	return values
}

func (s *script) eval(e *sexpr.Expr) value {
	if e.Kind != sexpr.Open {
		return s.atom(e)
	}
	defer s.descend()()
	require(len(e.List) > 0, "expected a term")
	name, args := head(e), e.List[1:]
	isName := e.List[0].Kind == sexpr.Symbol && (e.List[0].Quoted || name != "let" && name != "!" && name != "as" && name != "match")
	if f := s.lookUp(name); isName && f != nil && f.sorts != nil {
		return s.call(f, s.evalAll(args))
	}
	switch name {
	case "let":
		arity(args, 2)
		return s.let(args[0].List, &args[1])
	case "!":
		require(len(args) > 0, "expected a term")
		v := s.eval(&args[0])
		for i := 1; i+1 < len(args); i++ {
			if args[i].Kind == sexpr.Keyword && args[i].Text == ":named" {
				s.declare(nameOf(&args[i+1]), &symbol{value: v})
			}
		}
		return v
	case "as":
		arity(args, 2)
		return s.eval(&args[0]).as(s.sortOf(&args[1], nil))
	case "match":
		arity(args, 2)
		return s.match(s.eval(&args[0]), args[1].List)
	case "":
		require(head(&e.List[0]) == "_" && len(e.List[0].List) > 2, "expected an operator")
		return boolean(s.indexed(nameOf(&e.List[0].List[1]), e.List[0].List[2:], s.evalAll(args)))
	}
	return s.operate(name, s.evalAll(args))
}

func (s *script) atom(e *sexpr.Expr) value {
	if e.Kind == sexpr.Symbol {
		if bound := s.locals[e.Text]; len(bound) > 0 {
			return bound[len(bound)-1]
		}
		if constant := s.lookUp(e.Text); constant != nil && constant.sorts == nil {
			return constant.value
		}
		switch e.Text {
		case "true", "and": // z3py prints an empty conjunction or disjunction as its bare operator
			return boolean(s.truth(true))
		case "false", "or":
			return boolean(s.truth(false))
		}
	}
	require(e.Kind == sexpr.Numeral || e.Kind == sexpr.Decimal || e.Kind == sexpr.Symbol && !e.Quoted && e.Text[0] == '-', "unknown symbol")
	units, decimals, isReal := strings.Cut(e.Text, ".")
	if digits := (linear{constant: parseNumber(units + decimals)}); isReal {
		return fraction(realSort, digits, parseNumber("1"+strings.Repeat("0", len(decimals))))
	}
	return integer(linear{constant: parseNumber(units)})
}

func (s *script) let(bindings []sexpr.Expr, body *sexpr.Expr) value {
	names, values := make([]string, len(bindings)), make([]value, len(bindings))
	for i, binding := range bindings {
		arity(binding.List, 2)
		names[i], values[i] = nameOf(&binding.List[0]), s.eval(&binding.List[1])
	}
	requireDistinct(names)
	return s.with(names, values, body)
}

func (s *script) with(names []string, values []value, body *sexpr.Expr) value {
	for i, name := range names {
		s.locals[name] = append(s.locals[name], values[i])
	}
	result := s.eval(body)
	for _, name := range names {
		s.locals[name] = s.locals[name][:len(s.locals[name])-1]
	}
	return result
}

// call remembers its results, since definitions that call others twice would take exponential time.
func (s *script) call(f *symbol, args []value) value {
	require(len(args) == len(f.sorts), "wrong number of arguments")
	var key []byte
	for i := range args {
		if args[i] = args[i].as(f.sorts[i]); args[i].sort == boolSort {
			key = args[i].literal.max.appendTo(binary.AppendUvarint(key, uint64(args[i].literal.view.id())))
		} else {
			key = args[i].denominator.appendTo(args[i].appendTo(key))
		}
	}
	result, known := f.calls[string(key)]
	switch locals, horizon := s.locals, s.horizon; {
	case known:
	case f.body == nil:
		result = s.applyDeclared(f, args)
	default:
		s.locals, s.horizon = map[string][]value{}, f.place
		result = s.with(f.parameters, args, f.body).as(f.sort)
		s.locals, s.horizon = locals, horizon
	}
	f.calls[string(key)] = result
	return result
}

// match is a chain of ite terms, whose last case needs no test.
func (s *script) match(subject value, cases []sexpr.Expr) (result value) {
	covered, total := map[*symbol]bool{}, false
	for i, c := range slices.Backward(cases) {
		arity(c.List, 2)
		var outcome value
		fits := s.truth(true)
		if member := s.lookUp(nameOf(&c.List[0])); member != nil && member.isMember && member.sort == subject.sort {
			covered[member], fits, outcome = true, s.equal(subject, member.value), s.eval(&c.List[1])
		} else {
			total, outcome = true, s.with([]string{c.List[0].Text}, []value{subject}, &c.List[1])
		}
		if i < len(cases)-1 {
			outcome = s.either(fits, outcome, result)
		}
		result = outcome
	}
	require(total || len(cases) > 0 && int64(len(covered)) == subject.sort.size, "a match lacks a case")
	return result
}
