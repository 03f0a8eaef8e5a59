package encode

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

// reliance says that a refutation that involves a variable may need some premises.
type reliance struct {
	variable dpllt.Var
	why      term.Why
}

// State encodes a fact, outside all scopes. One that rests on premises gets a
// selector, which is true from the start and only serves to trace its use.
func (e *Encoder) State(ctx context.Context, f term.Fact) error {
	if e.proof != nil {
		e.because = proof.Because{Step: e.proof.StepOf(f)}
	} else if f.Why != e.given.why {
		e.given = reliance{dpllt.True.Var(), f.Why}
		if f.Why != 0 {
			e.given.variable = e.sat.NewVar()
			e.sat.AddClause(e.given.variable.Lit())
			e.reliances = slab.Push(e.reliances, e.given)
		}
	}
	return e.Assert(ctx, e.given.variable.Lit(), f.Formula)
}

// isOutright reports whether guard is true for good.
func (e *Encoder) isOutright(guard dpllt.Lit) bool {
	return guard == dpllt.True || guard == e.given.variable.Lit()
}

// standIn notes that l takes the place of an outright guard, and returns l.
func (e *Encoder) standIn(guard, l dpllt.Lit) dpllt.Lit {
	if guard != dpllt.True {
		e.reliances = slab.Push(e.reliances, reliance{l.Var(), e.given.why})
	}
	return l
}

// Premises names those that the last refutation may have used.
func (e *Encoder) Premises(need func(term.Why)) { e.PremisesOf(e.sat.Involved, need) }

// PremisesOf names those that a derivation may have used, given the variables of its clauses.
func (e *Encoder) PremisesOf(involved func(dpllt.Var) bool, need func(term.Why)) {
	for _, r := range e.reliances {
		if involved(r.variable) {
			need(r.why)
		}
	}
}
