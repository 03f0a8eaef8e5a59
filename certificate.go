package idlsmt

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/certify"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve/jobs"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// ErrNoCertificate says that a check has an answer, but that Options.Proof cannot get a certificate for it.
var ErrNoCertificate = certify.ErrBeyond

var (
	errFront      = detail.Of(&ErrNoCertificate, "a point of the Pareto front has none")
	errLeftOut    = detail.Of(&ErrNoCertificate, "the conflict needs a sum of reals or a product")
	errNotRefuted = errors.New("internal error: the search for a certificate found a model")
	errLateProof  = errors.New("the writers of certificates must be among the first options of a Solver, and cannot be changed")
)

// sameWriter cannot tell apart two of a type that has no equality.
func sameWriter(a, b any) bool {
	return reflect.TypeOf(a) == reflect.TypeOf(b) && (a == nil || !reflect.ValueOf(a).Comparable() || a == b)
}

// certify follows a check that has its answer.
func (s *Solver) certify(ctx context.Context, e *engine.Engine) error {
	c, claim := s.recorder, certify.Claim{Formulas: s.claimed()}
	for _, g := range s.goals {
		claim.Objectives = append(claim.Objectives, g.source)
	}
	optima, err := s.optimaToCertify()
	if err != nil {
		return err
	}
	if s.hasModel && (len(optima) == 0 || c.Lacking) {
		s.front.uncertified = s.listsFront()
		return nil
	}
	if !s.hasModel && (s.front.uncertified || c.Lacking && len(s.front.certified) > 0) {
		return errFront
	}
	if err := c.Announce(claim.Formulas, claim.Objectives); err != nil {
		return err
	}
	if !s.hasModel {
		claim.Front = s.front.certified
		return s.writeUnsat(ctx, e, claim)
	}
	for _, claim.Optimum = range optima {
		if err := s.write(ctx, e, claim); err != nil {
			return err
		}
		if s.listsFront() {
			s.front.certified = append(s.front.certified, claim.Optimum.Values)
		}
	}
	return nil
}

// claimed returns what is in force, less what a core has shown to be of no use.
func (s *Solver) claimed() (formulas []source.Ref) {
	c, needed := s.recorder, map[term.Ref]bool{}
	for _, r := range s.core {
		needed[r] = true
	}
	for _, a := range c.inForce() {
		if !s.hasCore || !a.tracked || needed[a.ref()] {
			formulas = append(formulas, a.source)
		}
	}
	for i := 0; c.Problem != nil && i < len(s.enumerations.variables); i++ {
		v := s.enumerations.variables[i]
		member := c.variables[c.byNode[v.id]]
		if s.signatures.has(member) {
			continue
		}
		member.sort = intSort
		formulas = append(formulas, s.And(s.Le(s.Int(0), member), s.Lt(member, s.Int(int64(s.enumerations.sizes[v.of-firstEnumeration])))).source)
	}
	return formulas
}

// optimaToCertify leaves out those that are unbounded or not attained, and what ranks below them.
func (s *Solver) optimaToCertify() (optima []*certify.Optimum, err error) {
	if !s.hasModel || len(s.optima) == 0 {
		return nil, nil
	}
	model := s.snapshot(s.engine.Model())
	for i, o := range s.optima {
		own, attained := &certify.Optimum{Objective: i}, !o.Unbounded && (o.Real == nil || o.Real.Epsilon == nil)
		switch {
		case s.options.Objectives == OrderBox:
			if !attained {
				continue
			}
			if err := s.SelectModel(i); err != nil {
				return nil, err
			}
			model = s.snapshot(s.engine.Model())
		case !attained && s.listsFront():
			return nil, nil
		case !attained:
			return optima, nil
		}
		for other := range s.goals {
			if other < i && s.options.Objectives != OrderBox || other > i && s.listsFront() {
				own.Others = append(own.Others, other)
			}
		}
		own.Model, own.Values = model[:len(s.recorder.variables)], model[len(s.recorder.variables):]
		optima = append(optima, own)
	}
	return optima, s.SelectModel(0)
}

// snapshot returns the value of each variable, and then of each goal.
func (s *Solver) snapshot(m *term.Model) (values []source.Fraction) {
	add := func(t Term) {
		value := source.Fraction{Denominator: num.One}
		switch {
		case s.verify(t.sort, t) != nil: // it has been popped
		case !t.IsBool():
			exact := m.Rat(t.value)
			value = source.Fraction{Numerator: num.OfBig(exact.Num()), Denominator: num.OfBig(exact.Denom())}
		case m.Holds(t.ref()):
			value.Numerator = num.One
		}
		values = append(values, value)
	}
	for _, v := range s.recorder.variables {
		add(v)
	}
	for _, g := range s.goals {
		add(g.Term)
	}
	return values
}

// writeUnsat leaves out the formulas with sums of reals or with products, which no certificate can state. The others may conflict without them.
func (s *Solver) writeUnsat(ctx context.Context, e *engine.Engine, claim certify.Claim) error {
	given := len(claim.Formulas)
	claim.Formulas = slices.DeleteFunc(claim.Formulas, s.recorder.isBeyond)
	err := s.write(ctx, e, claim)
	if errors.Is(err, errNotRefuted) && len(claim.Formulas) < given {
		return errLeftOut
	}
	return err
}

// write certifies an answer that the Engine has given.
func (s *Solver) write(ctx context.Context, e *engine.Engine, claim certify.Claim) error {
	model, err := s.refute(ctx, e, claim, nil)
	switch {
	case model != nil:
		return errNotRefuted
	case errors.Is(err, propagators.ErrIncomplete):
		return fmt.Errorf("%w: %w", ErrNoCertificate, err)
	}
	return err
}

func (s *Solver) refute(ctx context.Context, e *engine.Engine, claim certify.Claim, yield func(context.Context, uint64) bool) ([]source.Fraction, error) {
	config := plan.Config{Techniques: technique.Except(s.options.Disable) & technique.Justified, Seed: s.options.Seed, Threads: 1}
	return s.recorder.Write(ctx, claim, config.Techniques, func(w *proof.Writer) (*term.Model, error) {
		return e.Refute(ctx, engine.Refutation{Proof: w, Config: config, Yield: yield})
	})
}

// mayTakeOver reports whether the search for a certificate could answer a check by itself. It has
// nothing from earlier checks, gives no core, and knows a function's values only where they are asserted.
func (s *Solver) mayTakeOver() bool {
	c := s.recorder
	return s.options.Proof != nil && !s.checked && !c.hasFunctions && len(c.assumed) == 0 && len(s.hints)+len(s.branchings) == 0 && !s.store.HasProducts() && s.options.mode() == ModeAuto && s.options.Threads <= 1 &&
		!slices.ContainsFunc(c.asserted, func(p assertion) bool { return p.tracked })
}

// takeOver is a check whose hard part the search for a certificate does. If that has answered, settled is true.
func (s *Solver) takeOver(ctx context.Context, e *engine.Engine) (sat, settled bool, err error) {
	check := jobs.All.Start(ctx, e, engine.Query{Limit: e.ConflictsToSettle()})
	sat, err = check.Run(ctx)
	if !e.IsOwnLimit(err) {
		return sat, false, err
	}
	claim := certify.Claim{Formulas: s.claimed()}
	if err := s.recorder.Announce(claim.Formulas, nil); err != nil {
		return false, false, err
	}
	switch values, err := s.refute(ctx, e, claim, check.Yield); {
	case errors.Is(err, engine.ErrHasModel):
		return true, false, nil
	case values != nil:
		if s.engine.Adopt(engine.Query{}, func(m *term.Model) { s.setValues(m, values) }) == nil {
			return true, true, nil
		}
	case !errors.Is(err, engine.ErrOutdone) && !errors.Is(err, ErrNoCertificate):
		return false, true, err
	}
	sat, err = jobs.All.Check(ctx, e, engine.Query{})
	return sat, false, err
}

func (s *Solver) setValues(m *term.Model, values []source.Fraction) {
	m.Clear()
	for i, v := range s.recorder.variables {
		switch value := values[i]; {
		case value.Numerator.Sign() == 0 || s.verify(v.sort, v) != nil:
		case v.IsBool():
			m.SetBool(v.ref().ID(), true)
		default:
			m.SetInt(v.value.Plus, value.Numerator)
			if v.IsReal() {
				m.Scale = value.Denominator
			}
		}
	}
}
