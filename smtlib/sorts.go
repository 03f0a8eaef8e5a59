package smtlib

import (
	"math/big"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

type sort uint32

const (
	anySort sort = iota // the same for all arguments but the condition of an ite
	boolSort
	intSort
	realSort
	numberSort // Int or Real. Each later sort is this plus the number of an enumeration.
)

func sortOf(t idlsmt.Term) sort {
	switch {
	case t.IsBool():
		return boolSort
	case t.IsInt():
		return intSort
	case t.IsReal():
		return realSort
	}
	return numberSort + sort(t.Enum())
}

func isNumber(t idlsmt.Term) bool { return t.IsInt() || t.IsReal() }

// takes allows an integer for a real, as Z3 does. That also gives numerals their meaning in QF_RDL.
func (s sort) takes(t idlsmt.Term) bool { return sortOf(t) == s || s == realSort && t.IsInt() }

func toReal(s *idlsmt.Solver, t idlsmt.Term) idlsmt.Term {
	if t.IsReal() {
		return t
	}
	return s.Add(t, s.Real(new(big.Rat)))
}

// as returns a term in a sort that takes it.
func (in *Interpreter) as(s sort, t idlsmt.Term) idlsmt.Term {
	if s == realSort {
		return toReal(in.solver, t)
	}
	return t
}

func (in *Interpreter) sortName(s sort) string {
	if s > numberSort {
		return in.symbols.enumerations[s].name
	}
	return [...]string{"any", "Bool", "Int", "Real"}[s]
}

// placeholder returns a value of the sort, which is also that of a variable that nothing constrains.
func (in *Interpreter) placeholder(s sort) idlsmt.Term {
	switch s {
	case boolSort:
		return in.solver.Bool(false)
	case intSort, realSort:
		return in.as(s, in.solver.Int(0))
	}
	return in.symbols.enumerations[s].values[0]
}

func (in *Interpreter) newVariable(s sort) idlsmt.Term {
	switch s {
	case boolSort:
		return in.solver.BoolVar()
	case intSort:
		return in.solver.IntVar()
	case realSort:
		return in.solver.RealVar()
	}
	return in.solver.EnumVar(in.placeholder(s))
}

// alias is a define-sort, or the name of an enumeration.
type alias struct {
	name     symbolID
	arity    int
	target   sortValue
	declares bool // its target
	withheld bool // it only hides an earlier meaning
	shadowed int  // the retired alias of this name, plus one
}

// sortValue is a sort or, if that is anySort, the parameter of a define-sort.
type sortValue struct {
	sort      sort
	parameter int
}

func (in *Interpreter) sort() (sort, error) {
	value, err := in.sortWith(nil, 0)
	return value.sort, err
}

// sortWith reads a sort. params numbers the parameters in scope from 1.
func (in *Interpreter) sortWith(params map[symbolID]int, depth int) (sortValue, error) {
	t, err := in.next()
	if err != nil {
		return sortValue{}, err
	}
	return in.sortFrom(t, params, depth)
}

func (in *Interpreter) unsupportedSort(name *token) error {
	return in.fault("the sort %s is not supported: use Int, Real, Bool or an enumeration", in.brief(*name))
}

func (in *Interpreter) sortFrom(t *token, params map[symbolID]int, depth int) (_ sortValue, err error) {
	applied := t.kind == sexpr.Open
	if applied {
		t, err = in.next()
	}
	if applied && err == nil && t.kind == sexpr.Symbol && t.id == wordIndexed { // so that the error names BitVec
		t, err = in.next()
		if err == nil {
			err = in.unsupportedSort(t)
		}
	}
	switch {
	case err != nil:
		return sortValue{}, err
	case t.kind != sexpr.Symbol:
		return sortValue{}, in.unexpected(t, "a sort")
	case depth > maxSortDepth:
		return sortValue{}, in.beyond(in.fault("a sort is nested deeper than the limit of %d", maxSortDepth))
	case applied:
	case params[t.id] > 0:
		return sortValue{parameter: params[t.id] - 1}, nil
	case t.id == wordInt:
		return sortValue{sort: intSort}, nil
	case t.id == wordBool:
		return sortValue{sort: boolSort}, nil
	}

	index := in.symbols.aliasOf[t.id]
	switch {
	case index == 0 && t.id == wordReal && !applied: // a script about integers may have its own
		return sortValue{sort: realSort}, nil
	case index == 0:
		return sortValue{}, in.unsupportedSort(t)
	}
	a := in.symbols.aliases[index-1]
	if a.withheld {
		return sortValue{}, in.noMeaning(t, withheld)
	}
	if applied != (a.arity > 0) {
		return sortValue{}, in.fault("the sort %s takes %s", in.brief(*t), arguments(a.arity))
	}
	result := a.target
	for i := range a.arity {
		arg, err := in.sortWith(params, depth+1)
		if err != nil {
			return arg, err
		}
		if a.target == (sortValue{parameter: i}) {
			result = arg
		}
	}
	if applied {
		err = in.expectClose()
	}
	return result, err
}

// newSort reads a name that is free for a sort.
func (in *Interpreter) newSort() (symbolID, error) {
	t, err := in.expect(sexpr.Symbol, "the name of a sort")
	if err != nil {
		return 0, err
	}
	index := in.symbols.aliasOf[t.id]
	if t.id == wordInt || t.id == wordBool || index > in.symbols.retiredAliases && !in.symbols.aliases[index-1].withheld {
		return 0, in.fault("the sort %s is already defined", in.brief(*t))
	}
	in.binding.sorts = append(in.binding.sorts, in.symbols.name(t.id))
	return t.id, nil
}

func (s *symbols) addAlias(a alias) {
	a.shadowed = s.aliasOf[a.name]
	s.aliases = append(s.aliases, a)
	s.aliasOf[a.name] = len(s.aliases)
}

func (in *Interpreter) defineSort() error {
	name, err := in.newSort()
	if err != nil {
		return err
	}
	a := alias{name: name}
	if err := in.expectOpen("a list of parameters"); err != nil {
		return err
	}
	params := map[symbolID]int{}
	var t *token
	for t, err = in.next(); err == nil && t.kind == sexpr.Symbol; t, err = in.next() {
		if params[t.id] > 0 {
			return in.fault("%s is bound twice in one list", in.brief(*t))
		}
		params[t.id] = len(params) + 1
	}
	if err != nil {
		return err
	}
	if t.kind != sexpr.Close {
		return in.unexpected(t, "the name of a parameter")
	}
	a.arity = len(params)
	a.target, err = in.sortWith(params, 0)
	if err != nil {
		return err
	}
	in.symbols.addAlias(a)
	return in.finish()
}
