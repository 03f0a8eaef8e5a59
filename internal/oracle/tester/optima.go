package tester

import (
	"errors"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt"
)

func (s *session) verifyOptima(a answer, more []*expr) error {
	if len(a.optima) != len(s.objectives) {
		return errors.New("an objective has no result")
	}
	if !a.model.holdsAll(s.front) {
		return errors.New("an earlier point of the Pareto front is as good")
	}
	box, unfinished, beaten := s.options.Objectives == idlsmt.OrderBox, false, apply("or")
	for i, o := range a.optima {
		s.Tally["optima"]++
		goal := s.objectives[i].exprs[0]
		better, proved, attained, far := "<", o.lower, o.upper, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(-1), 200))
		if s.objectives[i].action == maximize {
			better, proved, attained, far = ">", o.upper, o.lower, far.Neg(far)
		}
		with := func(op string, value *big.Rat) []*expr {
			return append(slices.Clone(more), apply(op, goal, goal.like(value)))
		}
		beaten.args = append(beaten.args, apply(better, goal, goal.like(a.model.value(goal).Number)))
		var err error
		switch {
		case o.unbounded:
			s.expect(true, with(better, far), "the objective is not unbounded")
		case unfinished:
			if attained != nil {
				err = errors.New("an objective has a value although an earlier one may yet change")
			}
		case attained == nil && a.status == idlsmt.Unknown && i > 0: // the earlier one was cut short at its bound
		case a.status == idlsmt.Sat && (proved == nil || proved.Cmp(attained) != 0):
			err = errors.New("sat, but the optimum is not proved")
		case o.epsilon:
			s.Tally["epsilon"]++
			s.expect(false, with(better+"=", proved), "the optimum is attained")
			s.expect(true, with(better, new(big.Rat).Sub(proved, big.NewRat(int64(far.Sign()), 1<<40))), "no model comes close to the optimum")
			if !box {
				return s.notePoint(a, nil) // what comes after an infinitesimal cannot be asked
			}
		case box && i > 0:
			s.expect(true, with("=", attained), "no model attains the objective's value")
			if proved != nil {
				s.expect(false, with(better, proved), "the optimum, or the bound on it, is wrong")
			}
		case attained == nil || a.model.value(goal).Number.Cmp(attained) != 0:
			err = errors.New("the model does not attain the objective's value")
		case proved != nil:
			s.expect(false, with(better, proved), "the optimum, or the bound on it, is wrong")
		}
		switch {
		case err != nil:
			return err
		case box:
		case proved != nil && attained != nil && proved.Cmp(attained) == 0:
			more = with("=", proved)
		case !o.unbounded:
			unfinished = true
		}
	}
	return s.notePoint(a, beaten)
}

// notePoint adds to the Pareto front. A front over the reals may have no end, so the next check starts it again.
func (s *session) notePoint(a answer, beaten *expr) error {
	if s.options.Objectives != idlsmt.OrderPareto || len(s.objectives) < 2 || a.status != idlsmt.Sat {
		return nil
	}
	if slices.ContainsFunc(s.objectives, func(o step) bool { return o.exprs[0].isReal() }) {
		return s.take(step{action: configure, options: s.options}, 0)
	}
	s.Tally["pareto"]++
	s.front = append(s.front, beaten)
	return nil
}

// verifyBounds follows a limit that has struck before the first model. The bounds then hold for every model.
func (s *session) verifyBounds(a answer, more []*expr) {
	for i, o := range a.optima {
		goal := s.objectives[i].exprs[0]
		for relation, bound := range map[string]*big.Rat{"<": o.lower, ">": o.upper} {
			if bound != nil {
				s.expect(false, append(slices.Clip(more), apply(relation, goal, goal.like(bound))), "a bound without a model is wrong")
			}
		}
	}
}
