package idlsmt

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Branching is advice on what a search should decide first, as a search annotation of MiniZinc is.
type Branching struct {
	// Variables are integer variables, each plus any constant, and formulas, which count as 0 or 1. Other terms are passed over.
	Variables []Term
	// Select says which open variable comes next: "input_order" (the default), "first_fail",
	// "anti_first_fail", "smallest" or "largest".
	Select string
	// Try says which of its values come first: "min" (the default), "max", "split", "reverse_split", "middle" or "random".
	Try string
	// Strict has a check keep to the branchings until its first model. Otherwise they take turns with the solver's own search.
	// A variable that has been tried 4,096 times with over 65,536 values left is passed over while it has that many.
	// So is one that lacks the bound to start from, where a bound beyond ±2^32 may count as none.
	Strict bool
}

// The words of a Branching, in the order of the constants of package term.
var (
	selections = []string{"input_order", "first_fail", "anti_first_fail", "smallest", "largest"}
	trials     = []string{"min", "max", "split", "reverse_split", "middle", "random"}
)

// Branch adds a branching to the innermost scope, after the earlier ones. It constrains nothing. Only
// ModeAuto follows it, and only without real variables. The next check starts afresh.
func (s *Solver) Branch(b Branching) error {
	b.Select, b.Try = cmp.Or(b.Select, selections[0]), cmp.Or(b.Try, trials[0])
	if err := cmp.Or(oneOf(selections, b.Select), oneOf(trials, b.Try)); err != nil {
		return fmt.Errorf("a branching cannot have '%s' and '%s': %w", b.Select, b.Try, err)
	}
	own := term.Branching{Select: term.Selection(slices.Index(selections, b.Select)), Try: term.Trial(slices.Index(trials, b.Try)), Strict: b.Strict}
	for _, v := range b.Variables {
		if v.IsBool() {
			v = s.Ite(v, s.Int(1), s.Int(0))
		}
		if err := s.verify(intSort, v); err != nil {
			return err
		}
		if v.value.Minus == term.Zero && v.value.Plus != term.Zero {
			own.Variables = append(own.Variables, v.value)
		}
	}
	s.changes++ // so that Try frees none of its terms
	s.branchings = append(s.branchings, own)
	return nil
}

// passBranchings precedes a check, and follows a pop, which may free the terms of some.
func (s *Solver) passBranchings() { s.engine.SetStrategy(s.branchings) }

// isStrict reports whether the branchings have a check to themselves until its first model.
func (s *Solver) isStrict() bool {
	return s.options.techniques().Has(technique.Branchings) && term.AnyStrict(s.branchings)
}
