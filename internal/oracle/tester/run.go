package tester

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt"
)

// Runner checks scripts, and keeps count of what they exercise.
type Runner struct {
	Oracles []Oracle
	// Textual goes through the SMT-LIB interpreter in place of the Go API.
	Textual bool
	// Certified has the solver write certificates, and checks one for each unsat and optimum.
	Certified bool
	// Patience, unless zero, fails a check that takes longer. That finds a search without an end.
	Patience time.Duration
	// Tally counts the answers, the parts of plans, and the solver's own counters.
	Tally map[string]uint64
}

var errStalled = errors.New("the check has stalled")

// Run returns an error that holds a shrunk script, if any answer is wrong.
func (r *Runner) Run(script Script) error {
	err := r.run(script)
	if err == nil {
		return nil
	}
	if errors.Is(err, errStalled) {
		return fmt.Errorf("%w\n%v", err, script)
	}
	script = shrink(script, func(s Script) bool { return r.run(s) != nil })
	return fmt.Errorf("%w\nA shrunk script:\n%v", err, script)
}

func (s Script) formulasAt(positions []int) []*expr {
	formulas := make([]*expr, len(positions))
	for i, position := range positions {
		formulas[i] = s.steps[position].exprs[0]
	}
	return formulas
}

// session is one run of a script.
type session struct {
	*Runner
	Script
	state
	subject subject
	dossier *dossier // or nil
	options idlsmt.Options
	front   []*expr // for each Pareto point so far, that a model beats it somewhere
	asked   []*expr // the assumptions of those checks
}

func (r *Runner) run(script Script) (err error) {
	if r.Tally == nil {
		r.Tally = map[string]uint64{}
	}
	s := &session{Runner: r, Script: script}
	if r.Certified {
		s.dossier = new(dossier)
	}
	if r.Textual {
		s.subject, err = newTextual(s.dossier)
	} else {
		s.subject, err = newLibrary(s.dossier)
	}
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("panic: %v\n%s", fault, debug.Stack())
		}
		s.tell(nil)
		for _, o := range r.Oracles {
			err = errors.Join(err, o.judge())
		}
	}()
	for position := 0; err == nil && position < len(script.steps); position++ {
		err = s.take(script.steps[position], position)
		if err != nil {
			err = fmt.Errorf("step %d: %w", position, err)
		}
	}
	if l, ok := s.subject.(*library); ok {
		for name, count := range l.solver.Stats().Counts {
			r.Tally[name] += count
		}
	}
	if err == nil && r.Certified {
		err = s.dossier.verify(r.Tally)
	}
	return err
}

func (s *session) tell(st *step) {
	for _, o := range s.Oracles {
		o.follow(&s.state, st)
	}
}

func (s *session) take(st step, position int) error {
	switch {
	case !s.admits(st):
		return nil
	case st.action == check || st.action == interruptedCheck:
		return s.check(st)
	case st.action == configure:
		s.options = st.options
		// The options leave a list of Pareto points as it is, so a change of scope ends that.
		if err := errors.Join(s.subject.do(step{action: push}, position), s.subject.do(step{action: pop}, position)); err != nil {
			return err
		}
	}
	if st.action != declare && st.action != hint {
		s.front = nil
	}
	s.tell(&st)
	s.advance(st, position)
	return s.subject.do(st, position)
}

func (s *session) check(st step) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if st.action == interruptedCheck {
		defer time.AfterFunc(time.Duration(st.delay)*time.Microsecond, cancel).Stop()
	}
	if s.Patience > 0 && st.action == check {
		defer time.AfterFunc(s.Patience, cancel).Stop()
	}
	if s.front != nil && (len(st.exprs) > 0 || len(s.asked) > 0) { // whether those are the same is the solver's to say
		if err := s.take(step{action: configure, options: s.options}, 0); err != nil {
			return err
		}
	}
	s.asked = st.exprs
	a, err := s.subject.check(ctx, s.Script, &s.state, st.exprs)
	if s.Certified {
		s.dossier.expect(a)
	}
	if ctx.Err() != nil && st.action == check {
		return errStalled
	}
	if errors.Is(err, idlsmt.ErrNoCore) && s.front != nil {
		s.expect(false, slices.Concat(s.formulasAt(s.tracked), st.exprs, s.front), "the Pareto front has more points")
		s.front = nil
		return nil
	}
	if err != nil {
		return err
	}
	s.Tally[a.status.String()]++
	if l, ok := s.subject.(*library); ok {
		for part := range strings.SplitSeq(l.solver.Stats().Plan, ",") {
			s.Tally[part]++
		}
	}

	more := slices.Concat(s.formulasAt(s.tracked), st.exprs)
	limited := st.action == interruptedCheck || s.options.Timeout > 0 || s.options.ResourceLimit > 0
	switch {
	case a.status == idlsmt.Unsat:
		s.verifyCore(a, s.options.MinimalCores && !limited && !a.repeats)
		return nil
	case a.uncertified && (s.hasSums || slices.ContainsFunc(s.objectives, func(o step) bool { return o.exprs[0].isReal() })):
		s.Tally["uncertified"]++
		return nil
	case a.incomplete && s.hasSums:
		s.Tally["incomplete"]++
		return nil
	case a.status == idlsmt.Unknown && !limited:
		return errors.New("unknown without a limit")
	case a.model == nil && a.status == idlsmt.Unknown:
		s.verifyBounds(a, slices.Concat(more, s.front))
		return nil
	case !a.model.holdsAll(s.required) || !a.model.holdsAll(more) || !a.model.isFunctional(s.vars):
		return errors.New("the model is wrong")
	}
	s.expect(true, more, "the oracle finds no model")
	return s.verifyOptima(a, slices.Concat(more, s.front))
}

func (s *session) expect(satisfiable bool, more []*expr, complaint string) {
	for _, o := range s.Oracles {
		o.expect(&s.state, more, claim{satisfiable, errors.New(complaint)})
	}
}

// verifyCore also verifies the verdict, since a core is a subset of what was checked.
func (s *session) verifyCore(a answer, minimal bool) {
	s.expect(false, a.core, "the verdict unsat, or its core, is wrong")
	for i := 0; minimal && i < len(a.core); i++ {
		s.expect(true, slices.Delete(slices.Clone(a.core), i, i+1), "the core is not minimal")
	}
}
