package engine

import (
	"errors"
	"math"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Query is what one check asks.
type Query struct {
	Assumptions []term.Ref
	// Limit is a number of conflicts for this check alone, or zero.
	Limit uint64
	// Purpose says where the check stands in an optimisation.
	Purpose Purpose
	// Leads has the user's strategy make the decisions.
	Leads bool
	// Relaxes is the work that the linear relaxation may do, which ends the check like a Limit.
	// It minimises what the last assumption bounds.
	Relaxes uint64

	untracked   bool // leave out the tracked assertions
	lastingOnly bool // and use no side instance
}

// Purpose is the role of a check.
type Purpose uint8

// In an optimisation, each model guides the next search until Unguide is called.
const (
	Plain       Purpose = iota
	FirstModel          // many checks under further constraints will follow
	BetterModel         // one of those, whose core nobody reads
	LowerBound          // one of those, whose core has only the assumptions that were added since the first
)

// Within returns q with a Limit.
func (q Query) Within(conflicts uint64) Query {
	q.Limit = conflicts
	return q
}

func (q Query) isStep() bool { return q.Purpose >= BetterModel }

// Begin starts the count of conflicts that Controls limits, and that says when a problem is hard.
func (e *Engine) Begin() { e.spent, e.productRounds = 0, 0 }

// Spent returns the conflicts since Begin.
func (e *Engine) Spent() uint64 { return e.spent }

// IsOwnLimit tells the Limit of one query from the limit in Controls.
func (e *Engine) IsOwnLimit(err error) bool {
	return errors.Is(err, dpllt.ErrConflictLimit) && (e.Conflicts == 0 || e.spent < e.Conflicts)
}

// Work estimates the time of all searches so far, in units of one propagation of a literal.
// Unlike a clock, it is the same each time that a run is repeated.
func (e *Engine) Work() uint64 { return e.work }

// WorkPerConflict returns the mean so far. It starts low, since the first conflicts follow a long descent.
func (e *Engine) WorkPerConflict() float64 {
	return float64(e.work) / float64(hardAfter/2+e.conflicts/uint64(e.config.Threads))
}

// ConflictsFor returns about as many as some work allows, or zero for work without a limit.
func (e *Engine) ConflictsFor(work uint64) uint64 {
	// With fewer, starting and stopping would cost more than the search.
	const fewest = 50
	if work == math.MaxUint64 {
		return 0
	}
	return max(fewest, uint64(float64(work)*float64(e.conflicts)/float64(1+e.work)))
}

// Relaxation returns that of the last step of a check, in its first search.
func (e *Engine) Relaxation() propagators.Relaxation { return e.relaxed }
