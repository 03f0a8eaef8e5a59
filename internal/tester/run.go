package tester

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Runner checks scripts, and keeps count of what they exercise.
type Runner struct {
	Oracles []Oracle
	// Textual goes through the SMT-LIB interpreter in place of the Go API.
	Textual bool
	// Tally counts the answers, the parts of plans, and the solver's own counters.
	Tally map[string]uint64
}

// Run returns an error that holds a shrunk script, if any answer is wrong.
func (r *Runner) Run(script Script) error {
	err := r.run(script)
	if err == nil {
		return nil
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
	options idlsmt.Options
}

func (r *Runner) run(script Script) (err error) {
	if r.Tally == nil {
		r.Tally = map[string]uint64{}
	}
	s := &session{Runner: r, Script: script}
	if r.Textual {
		s.subject, err = newTextual()
	} else {
		s.subject, err = newLibrary()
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
		if err = s.take(script.steps[position], position); err != nil {
			err = fmt.Errorf("step %d: %w", position, err)
		}
	}
	if l, ok := s.subject.(*library); ok {
		for name, count := range l.solver.Stats().Counts {
			r.Tally[name] += count
		}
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
	a, err := s.subject.check(ctx, s.Script, &s.state, st.exprs)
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
	case a.status == idlsmt.Unknown && !limited:
		return errors.New("unknown without a limit")
	case a.model == nil && a.status == idlsmt.Unknown:
		return nil
	case !a.model.holdsAll(s.required) || !a.model.holdsAll(more):
		return errors.New("the model is wrong")
	}
	s.expect(true, more, "the oracle finds no model")
	return s.verifyOptima(a, more)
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

func (s *session) verifyOptima(a answer, more []*expr) error {
	if len(a.optima) != len(s.objectives) {
		return errors.New("an objective has no result")
	}
	unfinished := false
	for i, o := range a.optima {
		s.Tally["optima"]++
		goal := s.objectives[i].exprs[0]
		better, proved, attained, far := "<", o.Lower, o.Upper, new(big.Int).Lsh(big.NewInt(-1), 200)
		if s.objectives[i].action == maximize {
			better, proved, attained, far = ">", o.Upper, o.Lower, far.Neg(far)
		}
		beats := func(value *big.Int) []*expr {
			return append(slices.Clone(more), apply(better, goal, &expr{value: num.OfBig(value)}))
		}
		var err error
		switch {
		case o.Unbounded:
			s.expect(true, beats(far), "the objective is not unbounded")
		case unfinished:
			if attained != nil {
				err = errors.New("an objective has a value although an earlier one may yet change")
			}
		case attained == nil && a.status == idlsmt.Unknown && i > 0: // the earlier one was cut short at its bound
		case attained == nil || a.model.value(goal).Big().Cmp(attained) != 0:
			err = errors.New("the model does not attain the objective's value")
		case a.status == idlsmt.Sat && (proved == nil || proved.Cmp(attained) != 0):
			err = errors.New("sat, but the optimum is not proved")
		case proved != nil:
			s.expect(false, beats(proved), "the optimum, or the bound on it, is wrong")
		}
		if err != nil {
			return err
		}
		if proved != nil && attained != nil && proved.Cmp(attained) == 0 {
			more = append(more, apply("=", goal, &expr{value: num.OfBig(proved)}))
		} else if !o.Unbounded {
			unfinished = true
		}
	}
	return nil
}
