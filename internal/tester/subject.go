package tester

import (
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

// subject is the solver under test, through one of its two interfaces.
type subject interface {
	do(st step, position int) error
	check(ctx context.Context, script Script, now *state, assumptions []*expr) (answer, error)
}

type answer struct {
	status idlsmt.Status
	model  valuation // nil for none
	core   []*expr
	optima []idlsmt.Optimum
	// repeats says that core joins two lists, which may both name one formula.
	repeats bool
}

// library calls the Go API.
type library struct {
	solver *idlsmt.Solver
	vars   map[int]idlsmt.Term
	terms  map[int]idlsmt.Term // of the tracked assertions, by position
}

func newLibrary() (*library, error) {
	solver, err := idlsmt.New(idlsmt.Options{})
	return &library{solver, map[int]idlsmt.Term{}, map[int]idlsmt.Term{}}, err
}

func (l *library) do(st step, position int) error {
	s := l.solver
	switch st.action {
	case declare:
		if l.vars[st.exprs[0].index] = s.IntVar(); st.exprs[0].isBool() {
			l.vars[st.exprs[0].index] = s.BoolVar()
		}
	case require:
		return s.Assert(l.build(st.exprs[0]))
	case track:
		l.terms[position] = l.build(st.exprs[0])
		return s.AssertTracked(l.terms[position])
	case push:
		s.Push()
	case pop:
		return s.Pop()
	case resetAssertions:
		s.Reset()
	case minimize:
		return s.Minimize(l.build(st.exprs[0]))
	case maximize:
		return s.Maximize(l.build(st.exprs[0]))
	case configure:
		return s.SetOptions(st.options)
	}
	return nil
}

func (l *library) buildAll(exprs []*expr) []idlsmt.Term {
	terms := make([]idlsmt.Term, len(exprs))
	for i, e := range exprs {
		terms[i] = l.build(e)
	}
	return terms
}

func (l *library) build(e *expr) idlsmt.Term {
	s, args := l.solver, l.buildAll(e.args)
	switch {
	case e.isVar():
		return l.vars[e.index]
	case e.op == "":
		return s.BigInt(e.value.Big())
	case e.op == "ite":
		return s.Ite(args[0], args[1], args[2])
	case e.op == "and" || e.op == "or" || e.op == "distinct" || e.op == "+":
		return map[string]func(...idlsmt.Term) idlsmt.Term{"and": s.And, "or": s.Or, "distinct": s.Distinct, "+": s.Add}[e.op](args...)
	case len(args) == 1:
		return map[string]func(idlsmt.Term) idlsmt.Term{"not": s.Not, "-": s.Neg, "abs": s.Abs}[e.op](args[0])
	case e.op == "-":
		return s.Sub(args[0], args[1])
	}
	return map[string]func(a, b idlsmt.Term) idlsmt.Term{
		"*": s.Mul, "<=": s.Le, "<": s.Lt, ">=": s.Ge, ">": s.Gt, "=": s.Eq, "xor": s.Xor, "=>": s.Implies,
	}[e.op](args[0], args[1])
}

func (l *library) check(ctx context.Context, script Script, now *state, assumptions []*expr) (a answer, err error) {
	terms := l.buildAll(assumptions)
	a.status, err = l.solver.Check(ctx, terms...)
	if err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) && !errors.Is(err, idlsmt.ErrResourceLimit) {
		return a, err
	}
	if a.status == idlsmt.Unsat {
		for _, position := range now.tracked {
			terms = append(terms, l.terms[position])
		}
		return a, l.readCore(&a, terms, slices.Concat(assumptions, script.formulasAt(now.tracked)))
	}
	if a.optima, err = l.solver.Optima(); errors.Is(err, idlsmt.ErrNoModel) {
		return a, nil
	}
	a.model = valuation{}
	for _, v := range now.vars {
		t := l.vars[v.index]
		if v.isBool() {
			t = l.solver.Ite(t, l.solver.Int(1), l.solver.Int(0))
		}
		value, err := l.solver.Value(t)
		if err != nil {
			return a, err
		}
		a.model[v.index] = num.OfBig(value)
	}
	return a, nil
}

func (l *library) readCore(a *answer, terms []idlsmt.Term, formulas []*expr) error {
	core, err := l.solver.Core()
	for _, t := range core {
		if !slices.Contains(terms, t) {
			return errors.New("the core has a formula that was neither tracked nor assumed")
		}
		a.core = append(a.core, formulas[slices.Index(terms, t)])
	}
	return err
}
