package idlsmt

import (
	"fmt"
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/optimise"
)

// Minimize adds an objective to the innermost scope: a variable or a
// difference, with any factor and offset. Check then optimises the
// objectives in order of addition.
func (s *Solver) Minimize(t Term) error { return s.addGoal(t, false) }

// Maximize is the counterpart of Minimize.
func (s *Solver) Maximize(t Term) error { return s.addGoal(s.Neg(t), true) }

func (s *Solver) addGoal(t Term, maximum bool) error {
	if err := s.verify(intSort, t); err != nil {
		return err
	}
	x, y, slope, ok := s.store.Difference(t.value)
	if (!ok || t.pending) && s.store.TakesSums {
		s.knowPins()
		var err error
		if t.value, err = s.pins.ResolveInt(s.store, t.value); err != nil {
			return s.explainSum(err)
		}
		x, y, slope, ok = s.store.Difference(t.value)
	}
	if !ok || s.store.PendingInt(t.value) {
		return fmt.Errorf("%w: an objective must be a variable or a difference", ErrNotDifference)
	}
	s.change()
	s.goals = append(s.goals, optimise.Goal{Term: t.value, X: x, Y: y, Slope: slope, Maximum: maximum})
	return nil
}

// Optimum is what a check has proved about the best value of an objective.
type Optimum struct {
	// Lower and Upper enclose the best value, and are equal once it is proved.
	// A nil end is infinite.
	Lower, Upper *big.Int
	// Unbounded says that there is no best value. Both ends are then nil.
	Unbounded bool
}

// Optima returns the result for each objective, in order of addition. It needs
// a model, which a check that ended in Unknown may have too.
func (s *Solver) Optima() ([]Optimum, error) {
	if !s.hasModel {
		return nil, ErrNoModel
	}
	optima := make([]Optimum, len(s.optima))
	for i, o := range s.optima {
		if s.goals[i].Maximum {
			optima[i] = Optimum{scaled(o.Upper, -1), scaled(o.Lower, -1), o.Unbounded}
		} else {
			optima[i] = Optimum{scaled(o.Lower, 1), scaled(o.Upper, 1), o.Unbounded}
		}
	}
	return optima, nil
}

func scaled(n *num.Int, sign int64) *big.Int {
	if n == nil {
		return nil
	}
	return new(big.Int).Mul(n.Big(), big.NewInt(sign))
}
