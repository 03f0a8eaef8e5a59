// Package propagators is the interface between a search and its theories. Each
// theory is a package in this folder, with one line in the engine's table.
package propagators

import (
	"context"
	"errors"
	"fmt"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/sat/derivation"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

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
	Auditor
}

// NewHost returns a search without constraints.
func NewHost(store *term.Store, p plan.Plan) *Host {
	// This keeps an allocation that no interrupt can cut short to some milliseconds.
	const maxReserved = 1 << 19
	sat := dpllt.New(p.Search)
	if p.Proof != nil {
		p.Encoding.Proof = p.Proof.NewSearch()
		derivation.Attach(sat, p.Encoding.Proof)
	}
	sat.Reserve(min(p.Variables, maxReserved))
	return &Host{Plan: p, Sat: sat, Encoder: encode.New(store, sat, p.Encoding), Proof: p.Encoding.Proof}
}

// A Maker returns its Propagator, or nil if the plan does not call for it. It runs before anything is encoded.
type Maker func(*Host) Propagator

// Propagator is one theory in one search.
type Propagator interface {
	// Load takes its share of what has been encoded since the last call. The first
	// batch is outside all scopes. If the plan no longer fits, the error is
	// ErrOverflow, a BoxError or a technique.UnfitError.
	Load(ctx context.Context, b *encode.Batch) error
	// Count adds its totals so far.
	Count(Counts)
}

// Valuer is a Propagator that holds a part of the model.
type Valuer interface {
	// Values calls set for each of its integers, with the distance from the origin.
	Values(set func(term.ID, num.Int))
}

// Tracer is a Propagator that rests on facts that its explanations do not mention.
type Tracer interface {
	// Needs names those that a refutation may have used.
	Needs(need func(term.Why))
}

// Doubter is a Propagator that may end the search without an answer.
type Doubter interface {
	// Doubt returns ErrIncomplete, ErrEndless or a technique.UnfitError once it has given up.
	// An assignment that it has accepted is then no model.
	Doubt() error
}

// Counts are totals of work, by name.
type Counts map[string]uint64

// ErrOverflow says that the weights need exact integers.
var ErrOverflow = errors.New("the weights could overflow a machine word")

// ErrIncomplete says that the methods for sums could not decide the problem.
var ErrIncomplete = errors.New("the sums over unbounded variables are beyond this solver")

// ErrEndless says that the search for start times has no end in sight, so that the resources have to be spelt out.
var ErrEndless = errors.New("the tasks have no horizon")

// BoxError says how wide the box around the variables has to be.
type BoxError int64

func (e BoxError) Error() string { return fmt.Sprintf("the box needs a radius of %d", int64(e)) }
