package checker

import (
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// isOperator is asked before the arguments are read, as a solver does, since one of those may be beyond the checker.
func (s *script) isOperator(name string) bool {
	return slices.Contains(core, name) || slices.Contains(optional, name) || s.tested(name) != nil
}

// tested returns the constructor of a tester such as is-red, or nil.
func (s *script) tested(operator string) *symbol {
	name, isTester := strings.CutPrefix(operator, "is-")
	if !isTester || s.find(operator) != nil {
		return nil
	}
	if member := s.find(name); member != nil && member.isMember {
		return member
	}
	return nil
}

func (s *script) operate(name string, args []value) value {
	takes := func(fewest, most int) { require(fewest <= len(args) && len(args) <= most, "wrong number of arguments") }
	switch name {
	case "and":
		return boolean(s.and(formulasOf(args)...))
	case "or":
		return boolean(s.or(formulasOf(args)...))
	case "no-overlap", "cumulative", "stock":
		return boolean(s.resource(name, args))
	case "not":
		takes(1, 1)
		return boolean(args[0].formula().not())
	case "=>", "implies":
		takes(2, len(args))
		formulas := formulasOf(args)
		formulas[len(args)-1] = formulas[len(args)-1].not()
		return boolean(s.and(formulas...).not())
	case "ite":
		takes(3, 3)
		return s.either(args[0].formula(), args[1], args[2])
	case "=", "<=", "<", ">=", ">":
		takes(2, len(args))
		links := make([]literal, len(args)-1)
		for i := range links {
			links[i] = s.compare(name, args[i], args[i+1])
		}
		return boolean(s.and(links...))
	case "distinct":
		return boolean(s.distinct(args))
	}
	takes(1, len(args))
	if name == "+" || name == "-" || name == "*" {
		s.countFormulas(args)
	}
	switch name {
	case "+":
		return total(args, len(args))
	case "-":
		return total(args, min(1, len(args)-1))
	case "abs":
		takes(1, 1)
		return s.either(s.compare(">=", args[0], integer(linear{})), args[0], total(args, 0))
	case "to_real":
		takes(1, 1)
		return args[0].as(realSort)
	case "xor":
		args[0].formula()
	case "*":
		args[0].numeric()
	case "/", "div":
		takes(2, len(args))
	case "mod", "rem":
		takes(2, 2)
	default:
		member := s.tested(name)
		require(len(args) == 1 && member != nil, "unknown operator")
		return boolean(s.equal(args[0], member.value))
	}
	result := args[0]
	for _, arg := range args[1:] {
		result = s.derived(s.fold(name, result, arg), result)
	}
	return result
}

// countFormulas makes 1 or 0 of each formula.
func (s *script) countFormulas(args []value) {
	for i, arg := range args {
		if arg.sort == boolSort {
			args[i] = s.derived(s.count(arg.literal, one), arg)
		}
	}
}

func (s *script) fold(name string, a, b value) value {
	if name == "xor" {
		return boolean(s.xor(a.formula(), b.formula()))
	}
	of := commonSort(a.numeric(), b.numeric())
	if name == "*" && !b.isConstant() {
		a, b = b, a
	}
	require(of == intSort || name == "*" || name == "/", "a term has the wrong sort")
	if name == "/" {
		of = realSort
	}
	if !b.isConstant() || name != "*" && b.constant == zero {
		return s.unread(of)
	}
	s.doubt = s.doubt || b.constant.wide != nil // a solver limits the width of a product
	size := b.constant.abs()
	switch name {
	case "*":
		return fraction(of, a.times(b.constant), a.denominator.times(b.denominator))
	case "/":
		return fraction(realSort, a.times(b.denominator.times(b.constant.over(size))), a.denominator.times(size))
	}
	sign, quotient := b.constant.over(size), s.floor(a.linear, size)
	switch name {
	case "div":
		return integer(quotient.times(sign))
	case "rem":
		return integer(combine(sign, a.linear, b.constant.negated(), quotient))
	}
	return integer(combine(one, a.linear, size.negated(), quotient))
}

// commonSort counts an integer among reals as one.
func commonSort(values ...value) *sort {
	of := values[0].sort
	for _, v := range values {
		if v.sort == realSort {
			of = realSort
		}
	}
	for _, v := range values {
		v.as(of)
	}
	return of
}

// total adds the first so many numbers, and subtracts the others.
func total(args []value, added int) value {
	var l linear
	denominator := one
	for _, arg := range args {
		denominator = denominator.over(denominator.gcd(arg.numeric().denominator)).times(arg.denominator)
	}
	for i, arg := range args {
		if factor := denominator.over(arg.denominator); i < added {
			l.add(factor, arg.linear)
		} else {
			l.add(factor.negated(), arg.linear)
		}
	}
	return fraction(commonSort(args...), l.normal(), denominator)
}

func (s *script) either(c literal, a, b value) value {
	of := commonSort(a, b)
	if of == boolSort {
		return boolean(s.ite(c, a.literal, b.literal))
	}
	return fraction(of, s.choose(c, a.times(b.denominator), b.times(a.denominator)), a.denominator.times(b.denominator))
}

// count returns weight if a formula holds, and otherwise 0.
func (s *script) count(formula literal, weight number) value {
	return integer(s.choose(formula, linear{constant: weight}, linear{}))
}

func (s *script) atMost(a, b value) literal {
	return s.nonPositive(combine(b.denominator, a.linear, a.denominator.negated(), b.linear))
}

func (s *script) equal(a, b value) literal {
	if commonSort(a, b) == boolSort {
		return s.xor(a.literal, b.literal).not()
	}
	return s.and(s.atMost(a, b), s.atMost(b, a))
}

func (s *script) compare(relation string, a, b value) literal {
	if relation == "=" {
		return s.equal(a, b)
	}
	if relation == ">=" || relation == "<" {
		a, b = b, a
	}
	return negateIf(len(relation) == 1, s.atMost(a.numeric(), b.numeric()))
}

// maxDistinct keeps the pairs to about eight million.
const maxDistinct = 4096

func (s *script) distinct(args []value) literal {
	require(len(args) > 0, "wrong number of arguments")
	if commonSort(args...) == boolSort && len(args) > 2 || s.sortsOnly {
		return s.truth(false)
	}
	readable(len(args) <= maxDistinct, "a distinct has too many arguments")
	var pairs []literal
	for i, a := range args {
		for _, b := range args[:i] {
			pairs = append(pairs, s.equal(a, b).not())
		}
	}
	return s.and(pairs...)
}

// indexed applies (_ name index ...).
func (s *script) indexed(name string, indices []sexpr.Expr, args []value) value {
	relation := map[string]string{"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}[name]
	weighted := strings.HasPrefix(name, "pb")
	require(len(indices) == 1 && !weighted || len(indices) == 1+len(args) && weighted, "wrong number of indices")
	require(relation != "" || len(args) == 1 && (name == "is" || name == "divisible"), "unknown operator")
	if name == "is" {
		constructor := &indices[0]
		if len(constructor.List) > 0 { // Z3 prints it with its signature
			constructor = &constructor.List[0]
		}
		member := s.find(nameOf(constructor))
		require(member != nil && member.isMember, "expected a constructor")
		return boolean(s.equal(args[0], member.value))
	}
	index := func(i int) value {
		require(indices[i].Kind == sexpr.Numeral || isNegativeNumeral(nameOf(&indices[i])), "expected a numeral")
		return s.numeral(indices[i].Text)
	}
	if name == "divisible" {
		rest := s.fold("mod", args[0], index(0))
		return s.derived(boolean(s.equal(rest, integer(linear{}))), rest)
	}
	counts := []value{integer(linear{})}
	for i, arg := range args {
		weight := one
		if weighted {
			weight = index(i + 1).constant
		}
		counts = append(counts, s.count(arg.formula(), weight))
	}
	return boolean(s.compare(relation, total(counts, len(counts)), index(0)))
}
