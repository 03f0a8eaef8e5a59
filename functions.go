package idlsmt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// Apply returns the value of an uninterpreted function, which is equal for equal arguments.
//
// A variable stands for the function, and gives the sort of its values and its Name. With Options.Proof, it must not be a
// value in any formula too. The arguments are integers, formulas or members of enumerations, and have the same sorts in each call.
func (s *Solver) Apply(function Term, args ...Term) Term {
	id, err := s.variableID(function)
	if err != nil {
		return failed(err)
	}
	if s.store.ApplicationOf(id) != nil {
		return failed(ErrSort)
	}
	values, sorts := make([]term.Int, len(args)), make([]sort, len(args))
	for i, arg := range args {
		if arg.IsBool() {
			arg = s.Ite(arg, s.Int(1), s.Int(0))
		}
		if err := s.verify(arg.sort, arg); err != nil {
			return failed(err)
		}
		values[i], sorts[i] = arg.value, args[i].sort
	}
	if len(args) == 0 || slices.Contains(sorts, realSort) || !s.signatures.admit(function, sorts) {
		return failed(ErrSort)
	}
	isNew := false
	value := s.store.Apply(id, values, func() term.ID {
		isNew = true
		return s.newVariable(function.sort)
	})
	return s.recorder.applied(s.variableAt(value, function.sort), id, isNew, args)
}

// signatures has the sorts of the arguments of each function, by the node of its variable.
type signatures map[term.ID]signature

type signature struct {
	stamp uint32 // of the node, whose ID a later one can have
	sorts []sort
}

func (all *signatures) admit(function Term, sorts []sort) bool {
	if *all == nil {
		*all = signatures{}
	}
	if all.has(function) {
		return slices.Equal((*all)[function.top()].sorts, sorts)
	}
	(*all)[function.top()] = signature{function.stamp, sorts}
	return true
}

// has reports whether a variable stands for a function.
func (all *signatures) has(variable Term) bool {
	known, found := (*all)[variable.top()]
	return found && known.stamp == variable.stamp
}

// variableID fails with ErrSort for a term that is no variable.
func (s *Solver) variableID(t Term) (term.ID, error) {
	if err := s.verify(t.sort, t); err != nil {
		return 0, err
	}
	id := t.top()
	kind := s.store.Kind(id)
	if kind != term.BoolVar && kind != term.IntVar && kind != term.RealVar || t.value != s.variableAt(id, t.sort).value {
		return 0, ErrSort
	}
	return id, nil
}

func (s *Solver) newVariable(of sort) term.ID {
	switch of {
	case boolSort:
		return s.terms().NewBool().ID()
	case realSort:
		return s.terms().NewReal().Plus
	}
	id := s.terms().NewInt().Plus
	if of >= firstEnumeration {
		s.enumerations.variables = append(s.enumerations.variables, member{id, of})
	}
	return id
}

func (s *Solver) variableAt(id term.ID, of sort) Term {
	if of == boolSort {
		return s.formula(id.Ref())
	}
	return s.number(of, term.Int{Plus: id})
}
