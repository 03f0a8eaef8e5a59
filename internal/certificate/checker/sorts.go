package checker

import (
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// sort is Bool, Int, Real or an enumeration, whose members are numbered from 0.
type sort struct{ size int64 } // zero if it is infinite

var boolSort, intSort, realSort = &sort{2}, &sort{}, &sort{}

func (s *sort) isEnumeration() bool { return s.size > 0 && s != boolSort }

// alias is the meaning of the name of a sort: a sort or, if that is nil, one of its own parameters.
type alias struct {
	arity     int
	sort      *sort
	parameter int
}

const maxSortDepth = 1000

func (s *script) sortOf(e *sexpr.Expr) *sort { return s.resolve(e, nil, 0).sort }

// resolve reads a sort, given the parameters of the definition that it is in.
func (s *script) resolve(e *sexpr.Expr, parameters []string, depth int) alias {
	readable(depth <= maxSortDepth, "a sort is nested too deeply")
	var args []sexpr.Expr
	if e.Kind == sexpr.Open {
		require(len(e.List) > 1, "expected a sort")
		e, args = &e.List[0], e.List[1:]
	}
	name := nameOf(e)
	if i := slices.Index(parameters, name); i >= 0 && args == nil {
		return alias{parameter: i}
	}
	result := alias{sort: map[string]*sort{"Bool": boolSort, "Int": intSort, "Real": realSort}[name]}
	if defined := s.find(sortMark + name); defined != nil {
		result = *defined.alias
	} else {
		require(result.sort != nil, "unknown sort")
	}
	arity(args, result.arity)
	given := make([]alias, len(args))
	for i := range args {
		given[i] = s.resolve(&args[i], parameters, depth+1)
	}
	if result.sort == nil {
		return given[result.parameter]
	}
	return alias{sort: result.sort}
}

func (s *script) defineSort(args []sexpr.Expr) {
	arity(args, 3)
	name := sortMark + nameOf(&args[0])
	s.requireFree(name)
	var parameters []string
	for _, parameter := range listOf(&args[1]) {
		parameters = append(parameters, nameOf(&parameter))
	}
	requireDistinct(parameters)
	meaning := s.resolve(&args[2], parameters, 0)
	meaning.arity = len(parameters)
	s.bind(name, &symbol{alias: &meaning})
}

func (s *script) declareDatatypes(sorts, datatypes []sexpr.Expr) {
	if len(sorts) == 0 { // Z3's older form starts each with its name
		for _, datatype := range datatypes {
			require(len(datatype.List) > 0, "expected a datatype")
			s.enumeration(&datatype.List[0], datatype.List[1:])
		}
		return
	}
	arity(sorts, len(datatypes))
	for i, signature := range sorts {
		arity(signature.List, 2)
		require(signature.List[1].Kind == sexpr.Numeral && signature.List[1].Text == "0", "a datatype has parameters")
		s.enumeration(&signature.List[0], datatypes[i].List)
	}
}

func (s *script) enumeration(name *sexpr.Expr, constructors []sexpr.Expr) {
	of := &sort{int64(len(constructors))}
	require(of.size > 0, "expected constructors")
	s.bind(sortMark+nameOf(name), &symbol{alias: &alias{sort: of}})
	for i, constructor := range constructors {
		if len(constructor.List) == 1 {
			constructor = constructor.List[0]
		}
		member := value{sort: of, linear: linear{constant: whole(int64(i))}, denominator: one}
		s.bind(s.newName(&constructor), &symbol{value: member, isMember: true})
	}
}

// setLogic passes over a logic without numbers or enumerations, as idlsmt does.
func (s *script) setLogic(name string) {
	require(s.logic == "", "the logic is already set")
	hasPart := func(part string) bool { return strings.Contains(name, part) }
	if slices.Contains(strings.Fields("QF_UF QF_DT QF_UFDT QF_FD"), name) || slices.ContainsFunc(strings.Fields("ALL DL IA RA"), hasPart) {
		s.logic = name
	}
}
