package tester

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt"
)

// subject is the solver under test, through one of its two interfaces.
type subject interface {
	do(st step, position int) error
	check(ctx context.Context, script Script, now *state, assumptions []*expr) (answer, error)
}

type answer struct {
	status      idlsmt.Status
	model       valuation // nil for none
	core        []*expr
	optima      []optimum
	incomplete  bool // that is the reason for unknown
	uncertified bool // or that the answer has no certificate
	// repeats says that core joins two lists, which may both name one formula.
	repeats bool
}

// optimum has nil for an infinite end.
type optimum struct {
	lower, upper       *big.Rat
	unbounded, epsilon bool
}

// library calls the Go API.
type library struct {
	solver    *idlsmt.Solver
	fixed     idlsmt.Options // those that cannot change
	vars      map[int]idlsmt.Term
	functions map[string]idlsmt.Term // by the sort of their values
	terms     map[int]idlsmt.Term    // of the tracked assertions, by position
}

func newLibrary(d *dossier) (*library, error) {
	l := &library{vars: map[int]idlsmt.Term{}, functions: map[string]idlsmt.Term{}, terms: map[int]idlsmt.Term{}}
	if d != nil {
		l.fixed = idlsmt.Options{Proof: &d.certificates, ProofProblem: &d.problem}
	}
	var err error
	l.solver, err = idlsmt.New(l.fixed)
	return l, err
}

func (l *library) do(st step, position int) error {
	s := l.solver
	switch st.action {
	case declare:
		l.vars[st.exprs[0].index] = l.declare(st.exprs[0])
	case hint:
		// Neither a hint nor a branching may change an answer, so one action serves for both.
		variable := l.build(st.exprs[0])
		branching := idlsmt.Branching{Select: []string{"", "first_fail", "largest"}[st.delay%3], Try: []string{"", "max", "split", "random"}[st.delay%4], Strict: st.delay%5 == 0}
		if !variable.IsReal() && variable.Enum() == 0 {
			branching.Variables = append(branching.Variables, variable)
		}
		return cmp.Or(s.Hint(variable, l.build(st.exprs[1])), s.Branch(branching))
	case wish:
		return s.AssertSoft(l.build(st.exprs[0]), l.build(st.exprs[1]), st.exprs[2].String())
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
		st.options.Proof, st.options.ProofProblem = l.fixed.Proof, l.fixed.ProofProblem
		return s.SetOptions(st.options)
	}
	return nil
}

func (l *library) declare(v *expr) idlsmt.Term {
	s := l.solver
	newVariable := map[string]func() idlsmt.Term{intVar: s.IntVar, boolVar: s.BoolVar, realVar: s.RealVar}[v.op]
	if v.at == nil {
		return newVariable()
	}
	if s.Apply(l.functions[v.op], l.buildAll(v.at)...).Err() != nil {
		l.functions[v.op] = newVariable() // there is none yet, or it has been popped
	}
	return s.Apply(l.functions[v.op], l.buildAll(v.at)...)
}

func (l *library) buildAll(exprs []*expr) []idlsmt.Term {
	terms := make([]idlsmt.Term, len(exprs))
	for i, e := range exprs {
		terms[i] = l.build(e)
	}
	return terms
}

func (l *library) build(e *expr) idlsmt.Term {
	if e.isResource() {
		return l.buildResource(e)
	}
	s, args := l.solver, l.buildAll(e.args)
	switch {
	case e.isVar():
		return l.vars[e.index]
	case e.op == "":
		return s.BigInt(e.value.Big())
	case e.op == fraction:
		return s.Real(new(big.Rat).SetFrac(e.value.Big(), big.NewInt(int64(e.denominator))))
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
		"*": s.Mul, "div": s.Div, "mod": s.Mod, "<=": s.Le, "<": s.Lt, ">=": s.Ge, ">": s.Gt, "=": s.Eq, "xor": s.Xor, "=>": s.Implies,
	}[e.op](args[0], args[1])
}

func (l *library) check(ctx context.Context, script Script, now *state, assumptions []*expr) (a answer, err error) {
	terms := l.buildAll(assumptions)
	a.status, err = l.solver.Check(ctx, terms...)
	a.uncertified = errors.Is(err, idlsmt.ErrNoCertificate)
	a.incomplete = errors.Is(err, idlsmt.ErrIncomplete) || a.uncertified
	if err != nil && !a.incomplete && !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) && !errors.Is(err, idlsmt.ErrResourceLimit) {
		return a, err
	}
	if a.status == idlsmt.Unsat {
		for _, position := range now.tracked {
			terms = append(terms, l.terms[position])
		}
		return a, l.readCore(&a, terms, slices.Concat(assumptions, script.formulasAt(now.tracked)))
	}
	optima, err := l.solver.Optima()
	for _, o := range optima {
		if o.Real == nil {
			o.Real = &idlsmt.RealOptimum{Lower: asRat(o.Lower), Upper: asRat(o.Upper)}
		}
		a.optima = append(a.optima, optimum{o.Real.Lower, o.Real.Upper, o.Unbounded, o.Real.Epsilon != nil})
	}
	if errors.Is(err, idlsmt.ErrNoModel) {
		return a, nil
	}
	values := make([]*big.Rat, len(now.vars))
	for i, v := range now.vars {
		t := l.vars[v.index]
		if v.isBool() {
			t = l.solver.Ite(t, l.solver.Int(1), l.solver.Int(0))
		}
		values[i], err = l.solver.RealValue(t)
		if err != nil {
			return a, err
		}
	}
	a.model = valuationOf(now.vars, values)
	return a, nil
}

func asRat(n *big.Int) *big.Rat {
	if n == nil {
		return nil
	}
	return new(big.Rat).SetInt(n)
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

func (l *library) buildResource(e *expr) idlsmt.Term {
	amount := func(e *expr) int64 { return e.value.Big().Int64() }
	var tasks []idlsmt.Task
	var events []idlsmt.Event
	for _, item := range e.items() {
		parts := l.buildAll(item)
		tasks = append(tasks, idlsmt.Task{Start: parts[0], Duration: parts[1], Demand: amount(item[2]), Present: parts[len(parts)-1]})
		events = append(events, idlsmt.Event{Time: parts[0], Change: amount(item[1]), Present: parts[2]})
	}
	switch e.op {
	case "no-overlap":
		return l.solver.NoOverlap(tasks...)
	case "cumulative":
		return l.solver.Cumulative(amount(e.args[0]), tasks...)
	}
	return l.solver.Stock(l.build(e.args[0]), amount(e.args[1]), amount(e.args[2]), events...)
}
