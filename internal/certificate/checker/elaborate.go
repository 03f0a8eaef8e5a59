package checker

import (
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
	unread      bool // only its sort is known, and the rest is a placeholder
}

func (v value) isUnread() bool { return v.unread }

// placeholder returns some constant of a sort.
func (s *script) placeholder(of *sort) value {
	return value{sort: of, literal: s.truth(false), denominator: one}
}

// unread returns the value of a well-formed term that has no node, such as a product.
func (s *script) unread(of *sort) value {
	v := s.placeholder(of)
	v.unread = !s.sortsOnly // the arguments of a call may make it linear
	s.doubt = s.doubt || v.unread
	return v
}

// derived marks the result of an operation on unread terms.
func (s *script) derived(result value, args ...value) value {
	if slices.ContainsFunc(args, value.isUnread) {
		return s.unread(result.sort)
	}
	return result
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

// maxDepth keeps the recursion within Go's limit on a stack. The body of a let does not count.
const maxDepth = 1 << 18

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
	s.depth++
	readable(s.depth <= maxDepth, "a term is nested too deeply")
	// Tools nest a let for each subterm, so those take no recursion.
	var bound []string
	for head(e) == "let" && s.function(&e.List[0]) == nil {
		arity(e.List, 3)
		bound = append(bound, s.let(e.List[1].List)...)
		e = &e.List[2]
	}
	var result value
	if e.Kind == sexpr.Open {
		result = s.evalList(e)
	} else {
		result = s.atom(e)
	}
	s.dropLocals(bound)
	s.depth--
	return result
}

// function returns the declared or defined one that heads a list, or nil.
func (s *script) function(e *sexpr.Expr) *symbol {
	if e.Kind != sexpr.Symbol || !e.Quoted && slices.Contains(reserved, e.Text) {
		return nil
	}
	f := s.find(e.Text)
	if f == nil && s.sortsOnly && slices.Contains(optional, e.Text) {
		s.push(usedMark+e.Text, nil, certain)
	}
	if f == nil || f.sorts == nil {
		return nil
	}
	return f
}

func (s *script) evalList(e *sexpr.Expr) value {
	require(len(e.List) > 0, "expected a term")
	operator, args := &e.List[0], e.List[1:]
	if operator.Kind == sexpr.Open {
		require(head(operator) == "_" && len(operator.List) > 2, "expected an operator")
		values := s.evalAll(args)
		return s.derived(s.indexed(nameOf(&operator.List[1]), operator.List[2:], values), values...)
	}
	if f := s.function(operator); f != nil {
		return s.call(f, s.evalAll(args))
	}
	switch nameOf(operator) {
	case "!":
		require(len(args) > 0, "expected a term")
		v := s.eval(&args[0])
		s.annotate(v, args[1:])
		return v
	case "as":
		arity(args, 2)
		nameOf(&args[0])
		v := s.atom(&args[0])
		require(v.sort == s.sortOf(&args[1]), "a term has the wrong sort")
		return v
	case "match":
		arity(args, 2)
		return s.match(s.eval(&args[0]), args[1].List)
	}
	require(s.isOperator(operator.Text), "unknown operator")
	values := s.evalAll(args)
	return s.derived(s.operate(operator.Text, values), values...)
}

func (s *script) annotate(v value, attributes []sexpr.Expr) {
	for len(attributes) > 0 {
		require(attributes[0].Kind == sexpr.Keyword, "expected an attribute")
		hasValue := len(attributes) > 1 && attributes[1].Kind != sexpr.Keyword
		if attributes[0].Text == ":named" {
			require(hasValue && !s.sortsOnly, "expected a name, outside any macro")
			s.bind(s.newName(&attributes[1]), &symbol{value: v})
		}
		attributes = attributes[1:]
		if hasValue {
			attributes = attributes[1:]
		}
	}
}

func (s *script) atom(e *sexpr.Expr) value {
	if e.Kind != sexpr.Symbol {
		require(e.Kind == sexpr.Numeral || e.Kind == sexpr.Decimal, "expected a term")
		return s.numeral(e.Text)
	}
	if bound := s.locals[e.Text]; len(bound) > 0 {
		return bound[len(bound)-1]
	}
	if constant := s.find(e.Text); constant != nil {
		require(constant.sorts == nil, "a function lacks its arguments")
		return constant.value
	}
	switch e.Text {
	case "true", "and": // z3py prints an empty conjunction or disjunction as its bare operator
		return boolean(s.truth(true))
	case "false", "or":
		return boolean(s.truth(false))
	}
	units, decimals, isReal := strings.Cut(e.Text, ".")
	if !e.Quoted && isNegativeNumeral(units) && (!isReal || isNegativeNumeral("-"+decimals)) {
		return s.numeral(e.Text)
	}
	penalty, found := s.penalty(e.Text)
	require(found, "unknown symbol")
	return penalty
}

func isNegativeNumeral(text string) bool {
	return len(text) > 1 && text[0] == '-' && strings.Trim(text[1:], "0123456789") == ""
}

// longNumeral is a number of digits from which a solver may be near its limits.
const longNumeral = 10_000

func (s *script) numeral(text string) value {
	s.doubt = s.doubt || len(text) > longNumeral
	units, decimals, isReal := strings.Cut(text, ".")
	digits := linear{constant: parseNumber(units + decimals)}
	if isReal {
		return fraction(realSort, digits, parseNumber("1"+strings.Repeat("0", len(decimals))))
	}
	return integer(digits)
}

// let makes its bindings, and returns their names.
func (s *script) let(bindings []sexpr.Expr) []string {
	require(len(bindings) > 0, "expected bindings")
	names, values := make([]string, len(bindings)), make([]value, len(bindings))
	for i, binding := range bindings {
		arity(binding.List, 2)
		names[i], values[i] = nameOf(&binding.List[0]), s.eval(&binding.List[1])
	}
	requireDistinct(names)
	s.addLocals(names, values)
	return names
}

func (s *script) with(names []string, values []value, body *sexpr.Expr) value {
	s.addLocals(names, values)
	result := s.eval(body)
	s.dropLocals(names)
	return result
}

func (s *script) addLocals(names []string, values []value) {
	for i, name := range names {
		s.locals[name] = append(s.locals[name], values[i])
	}
}

func (s *script) dropLocals(names []string) {
	for _, name := range names {
		s.locals[name] = s.locals[name][:len(s.locals[name])-1]
	}
}

// match is a chain of ite terms, whose last case needs no test.
func (s *script) match(subject value, cases []sexpr.Expr) value {
	require(subject.sort.isEnumeration() && len(cases) > 0, "expected a member of an enumeration, and cases")
	covered, isTotal := map[*symbol]bool{}, false
	tests, outcomes := make([]literal, len(cases)), make([]value, len(cases))
	for i, c := range cases {
		arity(c.List, 2)
		pattern := nameOf(&c.List[0])
		if member := s.find(pattern); member != nil && member.isMember && member.sort == subject.sort {
			covered[member] = true
			tests[i], outcomes[i] = s.equal(subject, member.value), s.eval(&c.List[1])
		} else {
			isTotal = true
			tests[i], outcomes[i] = s.truth(true), s.with([]string{pattern}, []value{subject}, &c.List[1])
		}
	}
	require(isTotal || int64(len(covered)) == subject.sort.size, "a match lacks a case")
	result := outcomes[len(cases)-1]
	for i := len(cases) - 2; i >= 0; i-- {
		result = s.either(tests[i], outcomes[i], result)
	}
	return s.derived(result, append(outcomes, subject)...)
}
