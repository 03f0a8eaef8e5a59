package checker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// sort is Bool, Int, Real or an enumeration, whose members are numbered from 0.
type sort struct{ size int64 } // zero if it is infinite

var boolSort, intSort, realSort = &sort{2}, &sort{}, &sort{}

// symbol is the meaning of a name. Sorts have names of their own, which start with sortMark here.
type symbol struct {
	value // of a constant; for a function, only the sort
	name  string
	// A function has parameters, and a body unless it is declared. So has a defined sort, but without their sorts.
	parameters  []string
	sorts       []*sort
	body        *sexpr.Expr
	calls       map[string]value
	applied     []applied
	isMember    bool
	isRecursive bool // no term has its parameter's sort, so it only keeps a built-in of its name from being used

	place    int // in declared, from 1
	shadowed *symbol
}

const sortMark = "|"

type symbols struct {
	meanings map[string]*symbol
	declared []*symbol
	retired  int // so many are from before a reset-assertions, and may be declared again
	horizon  int // inside a definition, its place: it sees nothing later
	locals   map[string][]value
	depth    int
}

func newSymbols() symbols { return symbols{meanings: map[string]*symbol{}} }

func (s *symbols) lookUp(name string) *symbol {
	found := s.meanings[name]
	for found != nil && s.horizon > 0 && found.place >= s.horizon {
		found = found.shadowed
	}
	return found
}

func (s *symbols) declare(name string, meaning *symbol) {
	old := s.meanings[name]
	require(old == nil || old.place <= s.retired || old.isRecursive, "the name is already declared")
	require(!slices.Contains(core, name), "the name is built in")
	meaning.name, meaning.place, meaning.shadowed = name, len(s.declared)+1, old
	s.meanings[name], s.declared = meaning, append(s.declared, meaning)
}

func (s *symbols) undeclare(kept int) {
	for len(s.declared) > kept {
		last := s.declared[len(s.declared)-1]
		if s.meanings[last.name], s.declared = last.shadowed, s.declared[:len(s.declared)-1]; last.shadowed == nil {
			delete(s.meanings, last.name)
		}
	}
}

// core is the names that every logic has.
var core = strings.Fields("not and or => xor = distinct ite <= < >= > + - * true false |Int |Bool")

func requireDistinct(names []string) {
	require(len(names) < 2 || len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names), "a name is bound twice")
}

func nameOf(e *sexpr.Expr) string {
	require(e.Kind == sexpr.Symbol, "expected a name")
	return e.Text
}

// declaration passes over any other command that constrains nothing.
func (s *script) declaration(command string, args []sexpr.Expr) {
	switch command {
	case "declare-const", "define-const":
		require(len(args) > 0, "expected a name")
		s.declaration(strings.Replace(command, "const", "fun", 1), slices.Insert(slices.Clone(args), 1, sexpr.Expr{Kind: sexpr.Open}))
	case "declare-fun":
		arity(args, 3)
		s.function(args, nil)
	case "define-fun":
		arity(args, 4)
		s.function(args, &args[3])
	case "define-sort":
		arity(args, 3)
		alias := &symbol{body: &args[2], calls: map[string]value{}}
		for i := range args[1].List {
			alias.parameters = append(alias.parameters, nameOf(&args[1].List[i]))
		}
		s.declare(sortMark+nameOf(&args[0]), alias)
	case "declare-datatype":
		arity(args, 2)
		s.enumeration(nameOf(&args[0]), args[1].List)
	case "declare-datatypes":
		arity(args, 2)
		for i, datatype := range args[1].List {
			if len(args[0].List) == 0 && head(&datatype) != "" { // Z3's older form
				s.enumeration(head(&datatype), datatype.List[1:])
				continue
			}
			arity(args[0].List, len(args[1].List))
			s.enumeration(head(&args[0].List[i]), datatype.List)
		}
	case "define-fun-rec":
		arity(args, 4)
		s.declare(nameOf(&args[0]), &symbol{sorts: []*sort{nil}, isRecursive: true})
	case "define-funs-rec":
		arity(args, 2)
		for _, signature := range args[0].List {
			s.declare(head(&signature), &symbol{sorts: []*sort{nil}, isRecursive: true})
		}
	default:
		require(isHarmless(command), "unknown command")
	}
}

func (s *script) function(args []sexpr.Expr, body *sexpr.Expr) {
	name, f := nameOf(&args[0]), &symbol{value: value{sort: s.sortOf(&args[2], nil)}, body: body}
	require(args[1].Kind == sexpr.Open, "expected a list of parameters")
	for _, parameter := range args[1].List {
		if body != nil {
			arity(parameter.List, 2)
			f.parameters, parameter = append(f.parameters, nameOf(&parameter.List[0])), parameter.List[1]
		}
		f.sorts = append(f.sorts, s.sortOf(&parameter, nil))
	}
	requireDistinct(f.parameters)
	switch {
	case f.sorts != nil:
		hasInts := strings.Contains(s.logic, "ALL") || strings.HasSuffix(s.logic, "IA") || strings.HasSuffix(s.logic, "IRA")
		require(!hasInts || name != "abs" && name != "div" && name != "mod", "an operator cannot be redefined")
		f.calls = map[string]value{}
	case body != nil:
		f.value, f.body = s.eval(body).as(f.sort), nil
	default:
		f.value = s.valueOf(s.variable(name, f.sort, nil), f.sort)
	}
	s.declare(name, f)
}

func (s *script) enumeration(name string, constructors []sexpr.Expr) {
	of := &sort{int64(len(constructors))}
	require(of.size > 0, "expected constructors")
	s.declare(sortMark+name, &symbol{value: value{sort: of}})
	for i, constructor := range constructors {
		if len(constructor.List) == 1 {
			constructor = constructor.List[0]
		}
		s.declare(nameOf(&constructor), &symbol{value: value{sort: of, linear: linear{constant: whole(int64(i))}, denominator: one}, isMember: true})
	}
}

// sortOf reads a sort, given the parameters of the definition that it is in.
func (s *script) sortOf(e *sexpr.Expr, parameters map[string]*sort) *sort {
	defer s.descend()()
	name := e.Text + head(e)
	alias := s.lookUp(sortMark + name)
	switch {
	case parameters[name] != nil:
		return parameters[name]
	case alias == nil:
		known := map[string]*sort{"Bool": boolSort, "Int": intSort, "Real": realSort}[e.Text]
		require(known != nil, "unknown sort")
		return known
	case alias.body == nil:
		return alias.sort
	}
	arity(e.List[min(1, len(e.List)):], len(alias.parameters))
	arguments, key := map[string]*sort{}, ""
	for i, parameter := range alias.parameters {
		arguments[parameter] = s.sortOf(&e.List[i+1], parameters)
		key += fmt.Sprintf("%p", arguments[parameter])
	}
	if _, known := alias.calls[key]; !known {
		defer func(outer int) { s.horizon = outer }(s.horizon)
		s.horizon = alias.place
		alias.calls[key] = value{sort: s.sortOf(alias.body, arguments)}
	}
	return alias.calls[key].sort
}

// variable returns the node of a constant, or of a function at some numbers.
func (s *script) variable(name string, of *sort, args []value) *node {
	n := node{kind: application, symbol: name}
	for _, arg := range args {
		n.operands = append(n.operands, arg.linear, linear{constant: arg.denominator})
	}
	if of == realSort {
		n.up, s.hasReals = 1, true
	}
	return s.intern(n, of.size)
}

func (s *script) valueOf(variable *node, of *sort) value {
	switch of {
	case boolSort:
		return boolean(variable.holds())
	case realSort:
		return value{sort: of, linear: variable.terms, denominator: s.denominator.times(s.grain)}
	}
	return value{sort: of, linear: variable.terms, denominator: one}
}

// applied is a declared function at some numbers.
type applied struct {
	args   []value
	result value
}

// applyDeclared takes arguments that are new to f.
func (s *script) applyDeclared(f *symbol, args []value) value {
	args = slices.Clone(args)
	for i, arg := range args {
		if arg.sort == boolSort {
			args[i] = s.count(arg.literal, one)
		}
	}
	own := applied{args, s.valueOf(s.variable(f.name, f.sort, args), f.sort)}
	isOpen := func(arg value) bool { return !arg.isConstant() }
	for _, other := range f.applied {
		if slices.ContainsFunc(args, isOpen) || slices.ContainsFunc(other.args, isOpen) {
			equalities := make([]literal, len(args))
			for i := range args {
				equalities[i] = s.equal(args[i], other.args[i])
			}
			s.axioms = append(s.axioms, s.or(s.and(equalities...).not(), s.equal(own.result, other.result)))
		}
	}
	f.applied = append(f.applied, own)
	return own.result
}
