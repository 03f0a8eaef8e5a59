// Package propagators is the interface between a search and its theories. Each
// theory is a package in this folder, with a line in package theories.
package propagators

import (
	"context"
	"errors"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Kind describes a propagator.
type Kind struct {
	// Technique has to be allowed, unless it is zero.
	Technique technique.Set
	// Needs, unless it is nil, says what the rest of the search has to provide.
	// The plan has its Survey by then, and says whether there are sums and resources.
	Needs func(*plan.Plan) plan.Needs
	// New returns nil if the propagator has nothing to do. It runs before anything is encoded.
	New func(*Host) Propagator
	// Counters are reported even when the propagator is not used.
	Counters []string
}

// Table is the propagators, the most urgent first. Any number can serve one search.
type Table []Kind

// Plan is plan.Make with the needs of all the propagators.
func (t Table) Plan(ctx context.Context, c plan.Config, problem recognise.Problem, f plan.Feedback) plan.Plan {
	return plan.Make(ctx, c, problem, f, func(p *plan.Plan) (all plan.Needs) {
		for _, kind := range t {
			if kind.Needs != nil && p.Allowed.Covers(kind.Technique) {
				own := kind.Needs(p)
				all = plan.Needs{Graph: all.Graph || own.Graph, Bounds: all.Bounds || own.Bounds, NoViews: all.NoViews || own.NoViews, Fixed: all.Fixed || own.Fixed}
			}
		}
		return all
	})
}

// Host is the search that a Propagator serves.
type Host struct {
	Plan    plan.Plan
	Sat     *dpllt.Solver
	Encoder *encode.Encoder
	// Proof, unless it is nil, needs a justification for each clause and explanation.
	Proof *proof.Search
	// Graph and Potential come from the propagator of the differences, if it has
	// them, by the end of its first Load. Potential is a model of the active edges.
	Graph     *idl.Graph
	Potential func(idl.Node) num.Int
	// Views has the nodes that it has replaced by others, which alone have bounds.
	Views idl.Views
	// CountValues, unless it is nil, returns how many values within the bounds of a node are still possible.
	CountValues func(idl.Node) int64
	// Leading says that the user's strategy makes the decisions, as far as it goes.
	Leading    bool
	Relaxation Relaxation
	Auditor
}

// Relaxation is a turn of the search with the linear relaxation.
type Relaxation struct {
	// Allowed is the work that it may do, which is zero outside a turn, and Done what it has done.
	Allowed, Done uint64
	// Goal, unless it is True, bounds the term to minimise.
	Goal dpllt.Lit
	// Given is the selectors and assumptions that the search starts with. With NoCore, nobody asks which of them it has needed.
	Given  []dpllt.Lit
	NoCore bool
	Scopes int // that are open
	// Conflicts counts those that it has found, and AllConflicts those of the search.
	Conflicts, AllConflicts uint64
	// Gap, if HasGap, estimates how far the goal can be below its bound.
	Gap    float64
	HasGap bool
}

// IsSpent reports whether a turn has used up its work.
func (r *Relaxation) IsSpent() bool { return r.Allowed > 0 && r.Done >= r.Allowed }

// Propagator is one theory in one search. It takes part in the search by a call of Sat.AddTheory.
type Propagator interface {
	// Load takes its share of what has been encoded since the last call. The first batch is outside
	// all scopes. If the plan no longer fits, the error is one that plan.Feedback can Note.
	Load(ctx context.Context, b *encode.Batch) error
	// Count adds its totals so far.
	Count(Counts)
	// Work estimates its time so far, in units of one propagation of a literal. Jobs share time by that.
	Work() uint64
}

// Valuer is a Propagator that holds a part of the model.
type Valuer interface {
	// Values calls set for each of its integers, with the distance from the origin.
	Values(set func(term.ID, num.Int))
}

// Tracer is a Propagator that rests on facts that its explanations do not mention.
type Tracer interface {
	// Premises names those that a refutation may have used.
	Premises(need func(term.Why))
}

// Quitter is a Propagator that may end the search without an answer.
type Quitter interface {
	// GaveUp returns ErrIncomplete, or an error that plan.Feedback can Note.
	// An assignment that it has accepted is then no model.
	GaveUp() error
}

// Counts are totals, by name.
type Counts map[string]uint64

// ErrIncomplete says that the methods for sums could not decide the problem.
var ErrIncomplete = errors.New("the sums or products over unbounded variables are beyond this solver")
