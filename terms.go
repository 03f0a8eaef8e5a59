package idlsmt

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Why a Term can be invalid. Test for them with errors.Is.
var (
	// ErrSort says that a term was given where another sort belongs.
	ErrSort = errors.New("term of the wrong sort")
	// ErrNotDifference says that a term is beyond what the solver takes, as a quotient of variables is.
	ErrNotDifference = term.ErrNotDifference
	// ErrTooLarge says that a term expands past a limit.
	ErrTooLarge = term.ErrTooLarge
	// ErrForeignTerm says that the Solver did not make the term, or has popped it.
	ErrForeignTerm = errors.New("term is zero, or from another solver or a popped scope")
)

// A Term is a formula, a number or a member of an enumeration, of one Solver. It is
// a small value that can serve as a map key. Equal Terms mean the same, but the same
// expression built twice need not give equal Terms.
//
// A method that cannot build its result returns an invalid Term, as does any
// method that is given one. The error surfaces in Assert, Check or Err.
type Term struct {
	value   term.Int // for a formula, Plus is its Ref; for an invalid term, K indexes failures
	stamp   uint32
	sort    sort
	source  source.Ref // with Options.Proof
	realSum bool       // it is a formula with a comparison of reals that is no difference as it stands
}

type sort uint32

const (
	invalidSort sort = iota
	boolSort
	intSort
	realSort
	firstEnumeration
)

// failures holds the errors that invalid terms refer to, so that a Term needs no pointer.
var failures = [...]error{
	ErrForeignTerm, ErrSort, ErrNotDifference, term.ErrNonlinear, term.ErrDivision, term.ErrByZero, term.ErrRealSum,
	term.ErrFull, term.ErrWideProduct, term.ErrLifting, term.ErrDegree, errManyDistinct, errDemand, errAmount, errDenied, errName,
}

var errManyDistinct = detail.OfLimit(&ErrTooLarge, "distinct has more than the limit of %d arguments", maxDistinct)

// maxDistinct keeps the pairs of one Distinct to about eight million.
const maxDistinct = 4096

// IsBool reports whether t is a formula.
func (t Term) IsBool() bool { return t.sort == boolSort }

// IsInt reports whether t is an integer expression.
func (t Term) IsInt() bool { return t.sort == intSort }

// IsReal reports whether t is a real expression.
func (t Term) IsReal() bool { return t.sort == realSort }

// Err returns why t could not be built, or nil.
//
// A formula that compares a sum of real variables has an error too, but can be used: see RealVar.
func (t Term) Err() error {
	switch {
	case t.sort == invalidSort:
		return failures[t.value.K]
	case t.realSum:
		return term.ErrRealSum
	}
	return nil
}

func (t Term) ref() term.Ref { return term.Ref(t.value.Plus) }

// top returns the newest node that t refers to.
func (t Term) top() term.ID {
	if t.sort == boolSort {
		return t.ref().ID()
	}
	return t.value.Top()
}

func failed(err error) Term {
	for i, known := range failures {
		if errors.Is(known, err) {
			return Term{value: term.Int{K: int64(i)}}
		}
	}
	return Term{}
}

func (s *Solver) formula(r term.Ref) Term {
	if err := s.terms().Full(); err != nil {
		return failed(err)
	}
	return s.wrap(r)
}

func (s *Solver) wrap(r term.Ref) Term {
	return Term{value: term.Int{Plus: term.ID(r)}, stamp: s.terms().Stamp(r.ID()), sort: boolSort, realSum: s.store.HasRealSum(r)}
}

func (s *Solver) integer(v term.Int) Term { return s.number(intSort, v) }

func (s *Solver) number(of sort, v term.Int) Term {
	if err := s.terms().Full(); err != nil {
		return failed(err)
	}
	return Term{value: v, stamp: s.terms().Stamp(v.Top()), sort: of}
}

// verify returns an error unless all terms are alive and of the wanted sort.
func (s *Solver) verify(want sort, terms ...Term) error {
	for _, t := range terms {
		switch {
		case t.sort == invalidSort:
			return t.Err()
		case t.stamp != s.terms().Stamp(t.top()):
			return ErrForeignTerm
		case t.sort != want && (t.sort != intSort || want != realSort):
			return ErrSort
		}
	}
	return nil
}

// commonSort is verify for terms of any one sort. Among reals, an integer counts as one.
func (s *Solver) commonSort(terms ...Term) (common sort, err error) {
	common = intSort
	for i, t := range terms {
		if i == 0 || t.sort == realSort {
			common = t.sort
		}
	}
	return common, s.verify(common, terms...)
}

// numericSort is commonSort for numbers.
func (s *Solver) numericSort(terms ...Term) (sort, error) {
	for _, t := range terms {
		if t.sort == realSort {
			return realSort, s.verify(realSort, terms...)
		}
	}
	return intSort, s.verify(intSort, terms...)
}

// Bool returns a constant formula.
func (s *Solver) Bool(value bool) Term {
	if value {
		return s.formula(term.True)
	}
	return s.Not(s.formula(term.True))
}

// BoolVar returns a new Boolean variable.
func (s *Solver) BoolVar() Term { return s.recorder.variable(s.formula(s.terms().NewBool())) }

// IntVar returns a new integer variable.
func (s *Solver) IntVar() Term { return s.recorder.variable(s.integer(s.terms().NewInt())) }

// Int returns an integer constant.
func (s *Solver) Int(value int64) Term { return s.whole(num.Of(value)) }

func (s *Solver) whole(k num.Int) Term {
	return s.recorder.constant(s.integer(s.terms().Const(k)), k, num.One)
}

// BigInt returns an integer constant of any size.
func (s *Solver) BigInt(value *big.Int) Term {
	if value == nil {
		return failed(ErrSort)
	}
	return s.whole(num.OfBig(new(big.Int).Set(value)))
}

// RealVar returns a new real variable. A comparison must have a difference of those, beside any integers, once
// every Ite is expanded and the asserted equalities that pin or define variables are put in. Otherwise Assert refuses it.
func (s *Solver) RealVar() Term { return s.recorder.variable(s.number(realSort, s.terms().NewReal())) }

// Real returns a rational constant. An integer term also serves wherever a real is due.
func (s *Solver) Real(value *big.Rat) Term {
	if value == nil {
		return failed(ErrSort)
	}
	numerator, denominator := num.OfBig(new(big.Int).Set(value.Num())), num.OfBig(new(big.Int).Set(value.Denom()))
	return s.recorder.constant(s.number(realSort, s.terms().Fraction(s.terms().Const(numerator), denominator)), numerator, denominator)
}

// IsConstant reports whether t has no variable, once like terms have cancelled.
func (s *Solver) IsConstant(t Term) bool {
	if s.verify(t.sort, t) != nil {
		return false
	}
	if t.IsBool() {
		return t.ref().ID() == term.True.ID()
	}
	_, isConstant := s.store.AsConst(t.value)
	return isConstant
}

// IsLinear reports whether a number has no product of variables, outside the conditions of its ite terms.
func (s *Solver) IsLinear(t Term) bool {
	return s.verify(realSort, t) == nil && s.store.IsLinear(t.value)
}

// Format writes a term for people, in SMT-LIB's syntax and in the Solver's normal
// form. name spells each variable. Past about 200 characters, "..." stands for the rest.
func (s *Solver) Format(t Term, name func(variable Term) string) string {
	if err := s.verify(t.sort, t); err != nil {
		return "(invalid: " + err.Error() + ")"
	}
	if t.IsBool() {
		return s.store.Format(t.ref(), s.namer(name))
	}
	return s.store.FormatInt(t.value, s.namer(name))
}

// namer turns a caller's way to spell variables into one for nodes.
func (s *Solver) namer(name func(variable Term) string) func(term.ID) string {
	return func(id term.ID) string {
		variable := Term{value: term.Int{Plus: id}, stamp: s.store.Stamp(id), sort: s.enumerations.sortOf(id)}
		switch {
		case name == nil:
			return fmt.Sprint("v", id)
		case s.store.Kind(id) == term.BoolVar:
			variable = s.wrap(id.Ref())
		case s.store.Kind(id) == term.RealVar:
			variable.sort = realSort
		}
		return name(s.recorder.variableOf(variable))
	}
}
