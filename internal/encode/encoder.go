// Package encode turns terms into clauses and half-reified edges, by polarity:
// the literal of a formula implies it, and is implied by it only if the formula
// also occurs negated.
//
// Whatever it adds is true when each literal has the value of its formula. That
// is why clauses learnt from a scope's definitions may outlive the scope. It never
// looks at the state of the search, so that all threads number their variables alike.
package encode

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Config chooses among encodings.
type Config struct {
	// Origin is the variable that becomes node 0.
	Origin term.ID
	// Nodes are variables to number next, in this order.
	Nodes []term.ID
	// Level says which constraints enter the graph, as in the paper's section 5.1.
	Level int
	// Reify gives every atom a literal with an edge for each value.
	Reify bool
	// BothWays defines each literal in both polarities at once, which propagates more.
	BothWays bool
	// Compact lets the condition of an outright ite guard its branches, and bounds a maximum or minimum outright.
	Compact bool
	// Nest gives counts partial sums.
	Nest bool
	// KeepClauses puts the clauses in the Batch too.
	KeepClauses bool
	// KeepMeanings has Comparisons yield those too that are no terms. It needs a search without scopes.
	KeepMeanings bool
	// Ranges has the variables whose equalities with constants become value literals.
	Ranges map[term.ID]recognise.Range
	// Sums is what the propagators are prepared for.
	Sums Sums
	// Proof, unless it is nil, gets the meaning of each variable and a justification for each clause and edge.
	Proof *proof.Search
}

// Delegate is a theory that has Booleans of its own for some integers.
type Delegate interface {
	// Takes reports whether it has a Literal that is equivalent to an atom.
	Takes(atom term.Difference) bool
	Literal(atom term.Difference) dpllt.Lit
	// Cases visits each distance from the origin that a variable can have, if it is one of its own.
	Cases(variable term.ID, visit func(value int64, l dpllt.Lit))
}

// Batch is the theory's share of what has been encoded.
type Batch struct {
	Graph    []idl.Edge
	Separate []idl.Edge // those that the level keeps out of the graph
	Wide     []WideEdge // those whose weight is beyond a machine word
	Splits   []bounds.Split
	// Equalities repeats each fact From - To = Weight, which allows a view.
	Equalities []idl.Edge

	Values        []Value
	Disequalities []Disequality
	Resources     []Resource
	Products      []Product

	Clauses []dpllt.Lit // each ends with True

	Rows   []Row
	Hulls  []Hull
	Limits []Limit
	Sums   Sums // what all these need

	FirstNode idl.Node // of those that are new
	// LongestPath bounds every path without a repeated node, over all batches in scope.
	LongestPath int64
}

// WideEdge is an edge with its true weight.
type WideEdge struct {
	idl.Edge
	Exact num.Int
}

// Variable ties a variable of the formula to its node or literal.
type Variable struct {
	ID   term.ID
	Slot uint32
}

// Encoder feeds one search.
type Encoder struct {
	Batch
	// Ints and Bools are the variables met so far.
	Ints, Bools []Variable

	store    *term.Store
	sat      *dpllt.Solver
	config   Config
	delegate Delegate
	weights  weights

	proof    *proof.Search
	because  proof.Because
	edgeStep proof.Step // of the latest edge

	given     reliance // the selector of the latest fact
	reliances []reliance

	entries []entry   // by ID
	sumOf   []term.ID // by node, up to the last sum; Zero for any other
	reified map[idl.Edge]dpllt.Lit
	jobs    []job
	meant   []meaning // with KeepMeanings
	values  []Value   // likewise
	halved  []term.ID // equalities whose level depends on polarities still to come

	scopes     []scope
	changes    []change   // to entries, while a scope is open
	newReified []idl.Edge // likewise

	refs, stack []term.Ref
	lits        []dpllt.Lit
}

type entry struct {
	slot    uint32 // a formula's literal, or an integer's node plus one; zero for none
	defined uint8  // bit 0: the literal implies the formula; bit 1: the converse. For an integer, see bound.
}

type change struct {
	id  term.ID
	old entry
}

type scope struct {
	changes, reified, ints, bools int
	weights                       weights
}

// job stands for guard ⇒ formula.
type job struct {
	guard    dpllt.Lit
	formula  term.Ref
	why      proof.Step
	defining bool // guard is the formula's own literal
	bounding bool // no implication, but an argument for define
}

// New returns an Encoder that adds to sat, which must have no integers yet.
func New(store *term.Store, sat *dpllt.Solver, config Config) *Encoder {
	e := &Encoder{store: store, sat: sat, config: config, proof: config.Proof, reified: map[idl.Edge]dpllt.Lit{}}
	e.cover()
	e.Node(config.Origin)
	for _, id := range config.Nodes {
		e.Node(id)
	}
	return e
}

// Delegate hands some atoms to a theory. It comes before anything is encoded.
func (e *Encoder) Delegate(d Delegate) { e.delegate = d }

func (e *Encoder) cover() {
	if len(e.entries) < e.store.Len() {
		e.entries = slab.Extend(e.entries, e.store.Len(), entry{})
	}
}

// Assert encodes guard ⇒ formula.
func (e *Encoder) Assert(ctx context.Context, guard dpllt.Lit, formula term.Ref) error {
	e.cover()
	e.push(guard, formula)
	return e.work(ctx)
}

// Literal returns a literal that implies formula.
func (e *Encoder) Literal(ctx context.Context, formula term.Ref) (dpllt.Lit, error) {
	e.cover()
	l := e.literal(formula)
	return l, e.work(ctx)
}

// Schedule is Literal for a propagator that is being made. The definition follows with the facts.
func (e *Encoder) Schedule(formula term.Ref) dpllt.Lit { return e.literal(formula) }

// Flush encodes the definitions that have been scheduled.
func (e *Encoder) Flush(ctx context.Context) error { return e.work(ctx) }

// Finish completes the Batch. The caller empties it with Reset.
func (e *Encoder) Finish() {
	for _, id := range e.halved {
		level := 2
		if e.entries[id].defined == 3 {
			level = 3
		}
		e.equality(dpllt.Lit(e.entries[id].slot), id, level)
	}
	e.halved = e.halved[:0]
	e.weights.add(e.Graph)
	e.weights.add(e.Separate)
	e.FirstNode, e.weights.nodes = idl.Node(e.weights.nodes), int64(e.sat.NumInts())
	e.LongestPath = e.weights.longestPath()
	for _, edges := range [...][]idl.Edge{e.Graph, e.Separate} {
		for _, edge := range edges {
			e.sat.Freeze(edge.Guard.Var())
		}
	}
	for _, edge := range e.Wide {
		e.sat.Freeze(edge.Guard.Var())
	}
}

// Reset empties b and keeps its memory.
func (b *Batch) Reset() {
	*b = Batch{Graph: b.Graph[:0], Separate: b.Separate[:0], Wide: b.Wide[:0], Splits: b.Splits[:0], Equalities: b.Equalities[:0]}
}

// Push opens a scope.
func (e *Encoder) Push() {
	e.scopes = append(e.scopes, scope{len(e.changes), len(e.newReified), len(e.Ints), len(e.Bools), e.weights})
}

// Pop forgets what was encoded since the matching Push.
func (e *Encoder) Pop() {
	to := e.scopes[len(e.scopes)-1]
	e.scopes = e.scopes[:len(e.scopes)-1]
	for i := len(e.changes) - 1; i >= to.changes; i-- {
		e.entries[e.changes[i].id] = e.changes[i].old
	}
	for _, edge := range e.newReified[to.reified:] {
		delete(e.reified, edge)
	}
	e.changes, e.newReified = e.changes[:to.changes], e.newReified[:to.reified]
	e.Ints, e.Bools, e.weights = e.Ints[:to.ints], e.Bools[:to.bools], to.weights
	e.sumOf = e.sumOf[:min(len(e.sumOf), int(e.weights.nodes))]
}

func (e *Encoder) edit(id term.ID) *entry {
	if len(e.scopes) > 0 {
		e.changes = append(e.changes, change{id, e.entries[id]})
	}
	return &e.entries[id]
}

func (e *Encoder) push(guard dpllt.Lit, formula term.Ref) {
	j := job{guard: guard, formula: formula}
	if e.proof != nil {
		j.why = e.proof.Lemma(e.because, e.proof.Meaning(guard).Not(), formula)
	}
	e.jobs = append(e.jobs, j)
}

// work runs the jobs from a list, so that the depth of a formula does not matter.
func (e *Encoder) work(ctx context.Context) error {
	const pollEvery = 4096
	for done := 1; len(e.jobs) > 0; done++ {
		j := e.jobs[len(e.jobs)-1]
		e.jobs = e.jobs[:len(e.jobs)-1]
		if j.bounding {
			e.define(j.formula)
		} else {
			e.implication(j)
		}
		if done%pollEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}
