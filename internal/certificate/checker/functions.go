package checker

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/idlsmt/idlsmt/sexpr"
)

// keyOf tells a declaration from those of its name in other epochs, which a retired definition can still refer to.
func keyOf(name string, epoch int) string { return name + "|" + strconv.Itoa(epoch) }

func (s *script) declare(nameExpr *sexpr.Expr, parameters []sexpr.Expr, result *sexpr.Expr) {
	name := s.newName(nameExpr)
	f := &symbol{key: keyOf(name, s.epoch)}
	for i := range parameters {
		f.sorts = append(f.sorts, s.sortOf(&parameters[i]))
	}
	f.sort = s.sortOf(result)
	old := s.visible[name]
	switch {
	case f.sorts != nil:
		s.requireDefinable(name)
	case old != nil && old.symbol != nil && old.key != "" && old.sorts == nil && old.sort == f.sort:
		f = old.symbol
	default:
		f.value = s.valueOf(s.variable(f.key, f.sort, nil), f.sort)
	}
	s.bind(name, f)
}

func (s *script) define(nameExpr *sexpr.Expr, parameters []sexpr.Expr, result, body *sexpr.Expr) {
	name := s.newName(nameExpr)
	f := &symbol{body: body}
	var placeholders []value
	for _, parameter := range parameters {
		arity(parameter.List, 2)
		of := s.sortOf(&parameter.List[1])
		f.parameters = append(f.parameters, nameOf(&parameter.List[0]))
		f.sorts = append(f.sorts, of)
		placeholders = append(placeholders, s.placeholder(of))
	}
	requireDistinct(f.parameters)
	if f.sorts != nil {
		s.requireDefinable(name)
	}
	of := s.sortOf(result)
	if s.visible[name] != nil {
		s.push(name, nil, certain) // the body must not see an earlier meaning
	}
	s.sortsOnly = f.sorts != nil
	f.value = s.with(f.parameters, placeholders, body).as(of)
	s.sortsOnly = false
	f.horizon = len(s.bindings) + 1
	s.bind(name, f)
}

// variable returns the node of a constant, or of a function at some numbers.
func (s *script) variable(key string, of *sort, args []value) *node {
	n := node{kind: application, symbol: key}
	for _, arg := range args {
		n.operands = append(n.operands, arg.linear, linear{constant: arg.denominator})
	}
	if of == realSort {
		n.up = 1
		s.hasReals = true
	}
	return s.intern(n, of.size)
}

func (s *script) valueOf(variable *node, of *sort) value {
	switch of {
	case boolSort:
		return boolean(variable.holds())
	case realSort:
		return value{sort: of, linear: variable.terms, denominator: s.denominator.times(s.subdivision)}
	}
	return value{sort: of, linear: variable.terms, denominator: one}
}

// expansion is a macro at some arguments.
type expansion struct {
	macro *symbol
	args  string
}

func (s *script) call(f *symbol, args []value) value {
	require(len(args) == len(f.sorts), "wrong number of arguments")
	for i := range args {
		args[i] = args[i].as(f.sorts[i])
	}
	switch {
	case s.sortsOnly:
		return s.placeholder(f.sort)
	case f.body != nil:
		return s.expand(f, args)
	case slices.ContainsFunc(args, value.isUnread):
		return s.unread(f.sort)
	}
	for i, arg := range args {
		if arg.sort == boolSort {
			args[i] = s.count(arg.literal, one)
		}
	}
	return s.valueOf(s.variable(f.key, f.sort, args), f.sort)
}

// expand remembers its results, since macros that call others twice would take exponential time.
func (s *script) expand(f *symbol, args []value) value {
	var key []byte
	for _, arg := range args {
		key = strconv.AppendBool(key, arg.unread)
		if arg.sort == boolSort {
			key = arg.literal.max.appendTo(binary.AppendUvarint(key, uint64(arg.literal.view.id())))
		} else {
			key = arg.denominator.appendTo(arg.appendTo(key))
		}
	}
	result, known := s.expanded[expansion{f, string(key)}]
	if known {
		return result
	}
	locals, horizon := s.locals, s.horizon
	s.locals, s.horizon = map[string][]value{}, f.horizon
	result = s.with(f.parameters, args, f.body).as(f.sort)
	s.locals, s.horizon = locals, horizon
	if s.expanded == nil {
		s.expanded = map[expansion]value{}
	}
	s.expanded[expansion{f, string(key)}] = result
	return result
}

// isCongruence reports whether a formula follows from a function's having equal values for equal arguments.
func (s *script) isCongruence(formula literal) bool {
	var denied []literal
	seen := map[*view]bool{}
	for todo := []literal{formula.not()}; len(todo) > 0; {
		l := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if n := l.view.node; n.kind != conjunction || !l.is(n.holds()) {
			denied = append(denied, l)
		} else if !seen[l.view] {
			seen[l.view] = true
			todo = append(todo, n.args...)
		}
	}
	follows := func(l literal) bool {
		return l.is(s.truth(true)) || slices.ContainsFunc(denied, func(d literal) bool { return implies(d, l) })
	}
	return slices.ContainsFunc(denied, func(l literal) bool {
		a, b := s.toldApart(l)
		if a == nil || a.kind != application || b.kind != application || !a.shared || !b.shared {
			return false
		}
		if a.symbol != b.symbol || len(a.operands) != len(b.operands) || a.spread != b.spread || a.views[0].natural != b.views[0].natural {
			return false
		}
		for i := 0; i < len(a.operands); i += 2 {
			x := value{linear: a.operands[i], denominator: a.operands[i+1].constant}
			y := value{linear: b.operands[i], denominator: b.operands[i+1].constant}
			if !follows(s.atMost(x, y)) || !follows(s.atMost(y, x)) {
				return false
			}
		}
		return true
	})
}

// toldApart returns two nodes, if the formula says that they differ.
func (s *script) toldApart(l literal) (a, b *node) {
	n := l.view.node
	if n.kind == exclusion && l.is(n.holds()) {
		a, b = n.args[0].view.node, n.args[1].view.node
		if n.args[0].is(a.holds().not()) && n.args[1].is(b.holds().not()) && a.views[0].natural == one {
			return a, b
		}
	}
	if n.kind != conjunction || !l.is(n.holds().not()) || len(n.args) != 2 {
		return nil, nil
	}
	// Equal nodes satisfy any bound of zero on their difference.
	for _, arg := range n.args {
		gap := arg.view.node.terms
		if arg.max != zero || len(gap.monomials) != 2 || gap.monomials[1].coefficient != minusOne || !gap.equals(n.args[0].view.node.terms) {
			return nil, nil
		}
		if gap.monomials[0].coefficient != one {
			return nil, nil
		}
		a, b = gap.monomials[0].node, gap.monomials[1].node
	}
	return a, b
}
